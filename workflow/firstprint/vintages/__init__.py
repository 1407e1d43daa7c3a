"""Real-time data: every value that a series has had, and when it had it."""

from importlib import import_module
from types import ModuleType
from typing import Any

from firstprint.vintages import periods
from firstprint.vintages.archive import Archive
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import period_labels
from firstprint.vintages.transforms import TRANSFORMS

__all__ = ["TRANSFORMS", "Archive", "Vintages", "period_labels"]


def _readers() -> ModuleType:
    """The readers build on the types, and are joined to them only here.

    They are imported by name, so that an edit to a reader does not count as one to every model.
    """
    return import_module("firstprint.vintages.reading")


def _read_frame(frame: Any, **options: Any) -> Vintages:
    return _readers().read_vintages(frame, **options)


Vintages._read_frame = staticmethod(_read_frame)
periods.typed_dates = lambda: _readers().typed
