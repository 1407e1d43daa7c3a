"""What joins the library to Snakemake: the config, the plan of inputs, and jobs."""

from pathlib import Path

# Failed jobs leave their messages here, to be shown last, below Snakemake's own output.
FAILURES = Path(".snakemake/firstprint/failures.txt")
# Set in the environment while the progress display replaces Snakemake's output.
QUIET = "FIRSTPRINT_QUIET"
