"""What follows from acting on economic data that will later be revised."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from firstprint.errors import FirstprintError, ReadingNote
    from firstprint.vintages import Vintages
    from firstprint.vintages.reading import read_series, read_vintages

__all__ = ["FirstprintError", "ReadingNote", "Vintages", "read_series", "read_vintages"]

# Loaded on first use: the command line starts fast, and a model that reads no files does not
# depend on the readers.
_HOMES = {
    "FirstprintError": "firstprint.errors",
    "ReadingNote": "firstprint.errors",
    "Vintages": "firstprint.vintages",
    "read_series": "firstprint.vintages.reading",
    "read_vintages": "firstprint.vintages.reading",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'firstprint' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
