"""Dates and periods that come as arguments or as a model's labels, read as a file's cells are."""

import datetime as dt
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import FREQUENCY_NAMES, period_index, period_labels
from firstprint.vintages.reading.cells.axes import Axis, date_orders, day_index
from firstprint.vintages.reading.cells.label_sets import Undecided
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.notes import muted_notes
from firstprint.vintages.reading.options import ReadOptions

# A command's -o options hold for the dates in its flags too.
COMMAND_OPTIONS: ContextVar[ReadOptions | None] = ContextVar("command options", default=None)


class _Arguments(Grid):
    def error(self, row: int, column: int, problem: str) -> DataError:
        return DataError(problem)


def _axis(cells: Iterable[Any], role: str, options: ReadOptions | None = None) -> Axis:
    plain = (pd.Timestamp(c) if isinstance(c, np.datetime64) else c for c in cells)
    rows = [[c.item() if isinstance(c, np.generic) else c] for c in plain]
    grid, options = _Arguments.from_rows("the dates given", rows), options or COMMAND_OPTIONS.get()
    parse = parse_label if role == "period" else vintage_date
    return Axis(grid, np.arange(len(rows)), 0, role, parse, options)


def _days(axis: Axis) -> pd.DatetimeIndex:
    try:
        return day_index(axis.days(date_orders([axis], axis.options)))
    except Undecided as error:
        if COMMAND_OPTIONS.get() or "S" not in axis.written_kinds:
            raise
        problem = str(error).partition(" Set the option")[0]
        raise DataError(
            f"{problem} Write it as 2009-02-15: date_order serves only files and commands."
        ) from None


def vintage_days(cells: Iterable[Any]) -> pd.DatetimeIndex:
    """As in a column of vintages, so that a quarter stands for its middle."""
    cells = list(cells)
    return _days(_axis(cells, "date")) if cells else pd.DatetimeIndex([]).as_unit("s")


def span(text: str) -> tuple[pd.Timestamp, pd.Timestamp] | None:
    """The first and last day of what `text` names; None if it is no date or period."""
    if (label := parse_label(text)) is None or label.kind == "E":
        return None
    options = COMMAND_OPTIONS.get() or ReadOptions()
    if label.kind in "DS":
        (day,) = _days(_axis([text], "date"))
        return day, day
    if label.kind in "YQ":  # a plain year is the calendar's, whatever the file's are
        options = ReadOptions()
    period = period_index(*_axis([text], "period", options).periods({"mdy"}, None))
    return period.start_time[0], period.end_time[0].normalize()


def periods_of(axis: Axis, orders: set[str], freq: str) -> Ints:
    """The ordinals of a target's periods. A day stands for the period that holds it."""
    name = FREQUENCY_NAMES[freq[0]]
    is_open = axis.written_kinds <= set("DSN") or axis.counts_weeks(None, freq) or name == "monthly"
    frequency = axis.options.use("frequency")
    if is_open and axis.written_kinds <= set("DSNMW") and not axis.names_fiscal_years(None, freq):
        frequency = frequency or name
    own = period_index(*axis.periods(orders, frequency, hint=freq))
    theirs = own.asfreq(freq, "start")
    if own.freqstr != freq:
        odd = (own.start_time != theirs.start_time) | (own.end_time != theirs.end_time)
        if odd.any():
            first = int(odd.argmax())
            row, column = axis.rows[first], axis.columns[first]
            like = theirs[[first]]
            raise axis.grid.error(
                row,
                column,
                f"{quoted(axis.grid.cell(row, column))} is not one period of the target, which is "
                f"{name}: its {period_labels(like)[0]} runs from {like.start_time[0]:%Y-%m-%d} to "
                f"{like.end_time[0]:%Y-%m-%d}.",
            )
    return theirs.asi8


def labelled_periods(labels: pd.Index, wanted: pd.PeriodIndex) -> Ints | None:
    """The ordinals that a model's labels name; None if they are no dates, such as 0, 1, 2."""
    cells, freq = labels.tolist(), wanted.freqstr
    if sorted(map(str, cells)) == sorted(wanted.astype(str)):
        return wanted.asi8[wanted.astype(str).get_indexer(list(map(str, cells)))]

    def is_date(cell: Any) -> bool:
        """A row's number can pass for a year or for a spreadsheet's day."""
        if isinstance(cell, str | dt.date | pd.Period):
            return parse_label(cell) is not None
        label = parse_label(cell)
        return label is not None and (cell >= 100_000 or (label.kind == "Y" and freq[0] in "YQ"))

    if not any(map(is_date, cells)):
        return None
    with muted_notes():
        axis = _axis(cells, "period", ReadOptions())
        readings = [periods_of(axis, {order}, freq) for order in sorted(axis.date_orders())]
    return max(readings, key=lambda ordinals: np.isin(wanted.asi8, ordinals).sum())
