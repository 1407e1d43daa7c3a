"""`python -m firstprint`."""

from firstprint.cli import main

main()
