"""What follows from acting on economic data that will later be revised."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from firstprint import renamed

if TYPE_CHECKING:
    from firstprint.backtesting import backtest, explain_change, score_forecasts
    from firstprint.errors import FirstprintError, ReadingNote
    from firstprint.pipeline.fetching import fetch
    from firstprint.sources.examples import example
    from firstprint.vintages import Archive, Vintages
    from firstprint.vintages.reading import read_archive, read_series, read_vintages

__all__ = [
    "Archive",
    "FirstprintError",
    "ReadingNote",
    "Vintages",
    "backtest",
    "example",
    "explain_change",
    "fetch",
    "read_archive",
    "read_series",
    "read_vintages",
    "score_forecasts",
]

# Loaded on first use: the command line starts fast, and a model that reads no files does not
# depend on the readers.
_HOMES = {
    "Archive": "firstprint.vintages",
    "FirstprintError": "firstprint.errors",
    "ReadingNote": "firstprint.errors",
    "Vintages": "firstprint.vintages",
    "backtest": "firstprint.backtesting",
    "explain_change": "firstprint.backtesting",
    "score_forecasts": "firstprint.backtesting",
    "example": "firstprint.sources.examples",
    "fetch": "firstprint.pipeline.fetching",
    "read_archive": "firstprint.vintages.reading",
    "read_series": "firstprint.vintages.reading",
    "read_vintages": "firstprint.vintages.reading",
}


renamed.install()


def __getattr__(name: str) -> Any:
    if name == "__version__":  # from pyproject.toml, by way of the installed package
        return import_module("importlib.metadata").version("firstprint")
    if name not in _HOMES:
        raise AttributeError(f"module 'firstprint' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
