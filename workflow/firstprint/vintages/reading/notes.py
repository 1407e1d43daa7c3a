"""Notes on what was assumed in reading. Each is given once, and names the series it concerns."""

import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

from firstprint.errors import ReadingNote

Gathered: TypeAlias = dict[str, dict[tuple[str, str], None]]  # by message: sources and series

_MOST_NOTES, _MOST_SERIES = 12, 8
_NOTES: ContextVar[Gathered | None] = ContextVar("notes", default=None)
_SERIES: ContextVar[str] = ContextVar("series", default="")


@contextmanager
def set_to(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def note(source: str, message: str, series: str = "") -> None:
    if (gathered := _NOTES.get()) is None:
        place = f"{source}, series {series}" if series else source
        warnings.warn(f"{place}: {message}", ReadingNote, stacklevel=2)
    else:
        gathered.setdefault(message, {})[source, series] = None


def series_note(source: str, message: str) -> None:
    """About the series that is being read, and not about its whole table."""
    note(source, message, _SERIES.get())


def about_series(label: str) -> AbstractContextManager[None]:
    return set_to(_SERIES, label)


def muted_notes() -> AbstractContextManager[None]:
    """For a trial reading, whose result the user does not get."""
    return set_to(_NOTES, {})


@contextmanager
def gathered_notes(whole: str) -> Iterator[None]:
    """Give each note once, however many series or files of `whole` it concerns."""
    gathered: Gathered = {}
    with set_to(_NOTES, gathered):
        yield
    for message, places in list(gathered.items())[:_MOST_NOTES]:
        sources = {source for source, _ in places}
        names = list(dict.fromkeys(series for _, series in places if series))
        more = f" and {len(names) - _MOST_SERIES:,} more" if len(names) > _MOST_SERIES else ""
        series = ", ".join(names[:_MOST_SERIES]) + more
        note(sources.pop() if len(sources) == 1 else whole, message, series)
    if (left := len(gathered) - _MOST_NOTES) > 0:
        note(whole, f"{left} more notes. Read fewer series to see those that concern them.")
