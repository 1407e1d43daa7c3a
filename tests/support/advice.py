"""Read as a user would who heeds every message."""

import re
import shlex
import warnings

import firstprint as fp


def advised(message):
    """The options in a message, as (name, value) in their order."""
    found = re.findall(r"-o ('[^']*'|\S+)", str(message))
    return [tuple(shlex.split(text.rstrip(".,;"))[0].split("=", 1)) for text in found]


def with_notes(read, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", fp.ReadingNote)
        result = read(*arguments, **options)
    return result, "\n".join(str(w.message) for w in caught if w.category is fp.ReadingNote)
