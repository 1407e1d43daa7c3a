"""A row or column of labels, read together as periods or as vintage dates."""

import datetime as dt
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import FREQUENCY_NAMES
from firstprint.vintages.reading.cells.labels import (
    CENTURY_PIVOT,
    Label,
    parse_label,
    time_of_day,
    vintage_date,
    vintage_day,
)
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.options import ReadOptions, flag

_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_LETTERS = {name: letter for letter, name in FREQUENCY_NAMES.items()}


def _spacing(days: list[dt.date]) -> str | None:
    """The frequency that distinct dates keep to; None if they fit one that is not supported."""
    ordered = sorted(set(days))
    gaps = np.diff([day.toordinal() for day in ordered])
    if not (gaps % 7).any() and gaps.min() < 28:
        return "W"
    months = np.diff([day.year * 12 + day.month for day in ordered])
    if gaps.min() < 25 or months.min() == 0:
        return "D"
    step = int(np.gcd.reduce(months))
    return "Y" if step % 12 == 0 else {1: "M", 3: "Q"}.get(step)


def coarser_periods(months: Ints) -> tuple[Ints, str]:
    """Ordinals of months, as quarters or years if they are all that far apart."""
    step = int(np.gcd.reduce(np.diff(np.unique(months))))
    length = next((n for n in (12, 3) if step and step % n == 0), 1)
    return months // length, {12: "Y", 3: "Q", 1: "M"}[length]


class Axis:
    """The cells at `rows` and `columns` (one of them a single number), each distinct one parsed."""

    def __init__(
        self,
        grid: Grid,
        rows: Ints | int,
        columns: Ints | int,
        role: str,
        parse: Callable[[Any], Label | None] = parse_label,
    ) -> None:
        self.grid, self.role = grid, role
        self.rows, self.columns = np.broadcast_arrays(rows, columns)
        codes, self._first, self._inverse = np.unique(
            grid.codes[self.rows, self.columns], return_index=True, return_inverse=True
        )
        self._cells = [grid.values[code] for code in codes]
        parsed = [parse(cell) for cell in self._cells]
        if None in parsed:
            example = "2008Q4, 2008-11 or 2008-11-01" if "period" in role else "2009-02-27"
            raise self._error([p is None for p in parsed], f"is not a {role}. Write {example}.")
        self.labels = [label for label in parsed if label]

    def _error(self, flagged: list[bool], problem: str) -> DataError:
        position = self._first[flagged].min()
        row, column = self.rows[position], self.columns[position]
        text = quoted(self.grid.cell(row, column))
        return self.grid.error(
            row, column, f"{text if len(text) > 2 else 'an empty cell'} {problem}"
        )

    @cached_property
    def _readings(self) -> dict[str, list[dt.date | None]]:
        return {order: [label.date(order) for label in self.labels] for order in ("mdy", "dmy")}

    def date_orders(self) -> set[str]:
        """The orders under which every date like 3/4/2008 exists."""
        orders = {order for order, days in self._readings.items() if None not in days}
        if not orders:
            raise self._error(
                [not label.date("mdy") for label in self.labels],
                "has the day first, but other dates have the month first.",
            )
        if len(orders) == 2 and self.role == "period" and self._depends_on_order():
            # 1/4/2008, 1/7/2008, 1/10/2008, 1/1/2009 are quarters, not a few days each January.
            regular = {o for o in orders if _spacing(self._days(o)) in ("Y", "Q", "M")}
            if len(regular) == 1 and len({label.year for label in self.labels}) > 1:
                return regular
        return orders

    def _depends_on_order(self) -> bool:
        return len(set(self.labels)) > 1 and self._days("mdy") != self._days("dmy")

    def _days(self, order: str) -> list[dt.date]:
        days = self._readings[order]
        if None in days:
            raise self._error([day is None for day in days], f"is no date in the order {order}.")
        return [day for day in days if day]

    def sort_keys(self, order: str) -> Ints:
        """Numbers that order the cells by the day on which each begins."""
        keys = [
            372 * day.year + 31 * (3 * day.month - 2 if label.kind == "Q" else day.month) + day.day
            for day, label in zip(self._days(order), self.labels, strict=True)
        ]
        return np.array(keys)[self._inverse]

    def _settled_days(self, orders: set[str]) -> list[dt.date]:
        if any(label.short_year for label in self.labels):
            self.grid.note(
                f"two-digit years are read as {1900 + CENTURY_PIVOT} to {1999 + CENTURY_PIVOT}."
            )
        readings = [self._days(order) for order in sorted(orders)]
        if readings[0] != readings[-1]:
            raise self._error(
                [a != b for a, b in zip(*readings, strict=True)],
                "could have the month or the day first, and no other date tells. "
                f"Set the option date_order: {flag('date_order', 'mdy')} if the month is first, "
                f"or {flag('date_order', 'dmy')}.",
            )
        return readings[0]

    def _numbered_kind(self, frequency: str | None) -> str:
        """Whether 2008:1 counts quarters or months."""
        if frequency:
            return "Q" if frequency == "quarterly" else "M"
        if max(label.part for label in self.labels) > 4:
            return "M"
        raise self._error(
            [label.kind == "N" for label in self.labels],
            "could be a quarter or a month. Write 2008Q1 or 2008M1"
            + (f", or set {flag('frequency', 'quarterly')}." if self.role == "period" else "."),
        )

    def _kinds(self, frequency: str | None) -> list[str]:
        kinds = ["D" if label.kind == "S" else label.kind for label in self.labels]
        if "N" in kinds:
            numbered = self._numbered_kind(frequency)
            kinds = [numbered if kind == "N" else kind for kind in kinds]
        beyond = [
            kind == "Q" and lab.part > 4 for kind, lab in zip(kinds, self.labels, strict=True)
        ]
        if any(beyond):
            raise self._error(beyond, "is not a quarter.")
        texts = [f"{cell:.0f}" if isinstance(cell, float) else str(cell) for cell in self._cells]
        if len(texts) > 2 and all(re.fullmatch(r"(19|20)\d\d[1-4]", text) for text in texts):
            raise self._error([True] * len(texts), "could be a date serial or a quarter: add a Q.")
        return kinds

    def _dated_frequency(self, days: list[dt.date], frequency: str | None) -> str:
        if frequency:
            return _LETTERS[frequency]
        letter = _spacing(days) if len(set(days)) > 1 else None
        if letter is None:
            raise self._error(
                [True] * len(days),
                "and the other periods do not show whether the series is annual, quarterly, "
                "monthly, weekly or daily. Set the option frequency, as in "
                f"{flag('frequency', 'monthly')}.",
            )
        return letter

    def _named_frequency(
        self, kind: str, days: list[dt.date], frequency: str | None, coarsen: bool
    ) -> str:
        """Quarters and years are often written as their first or last month."""
        allowed = kind
        if kind == "M" and not any(label.is_typed for label in self.labels):
            coarser = coarser_periods(np.array([12 * day.year + day.month - 1 for day in days]))[1]
            allowed = "MQY" if len(set(days)) == 1 else "MQY"[: "MQY".index(coarser) + 1]
            if coarsen and not frequency and coarser != "M":
                self.grid.note(
                    f"the periods are written as months, but are as far apart as "
                    f"{FREQUENCY_NAMES[coarser]} ones, and are read as that. Set "
                    f"{flag('frequency', FREQUENCY_NAMES[coarser])} to agree, or "
                    f"{flag('frequency', 'monthly')}."
                )
                return coarser
        if frequency and _LETTERS[frequency] not in allowed:
            raise self._error([True] * len(days), f"is not a {frequency} period.")
        return _LETTERS[frequency] if frequency else kind

    def periods(
        self, orders: set[str], frequency: str | None, coarsen: bool = True
    ) -> tuple[Ints, str]:
        """Each cell's period ordinal, and the pandas frequency."""
        kinds, days = self._kinds(frequency), self._settled_days(orders)
        usual = max(sorted(set(kinds)), key=kinds.count)
        # Spreadsheets turn some of a column's 2008-11 into dates and leave the rest as text.
        odd = [kind != usual and {kind, usual} != {"M", "D"} for kind in kinds]
        if any(odd):
            raise self._error(odd, "is a different kind of period from the others.")
        if any(day.year > 2400 for day in days):
            raise self._error([day.year > 2400 for day in days], "is too far in the future.")
        if usual == "Q":
            days = [day.replace(month=3 * day.month) for day in days]
        named = next((kind for kind in kinds if kind != "D"), None)
        if named:
            freq = self._named_frequency(named, days, frequency, coarsen)
        else:
            freq = self._dated_frequency(days, frequency)
        if freq == "W":
            freq = f"W-{_WEEKDAYS[days[0].weekday()]}"
        ordinals = pd.DatetimeIndex(np.array(days, "datetime64[s]")).to_period(freq).asi8
        return ordinals[self._inverse], freq

    def days(self, orders: set[str]) -> Ints:
        """Each cell's date, in days since 1970. A year, quarter or month stands for its middle."""
        days = list(map(vintage_day, self._settled_days(orders), self._kinds(None)))
        return np.array(days, "datetime64[D]").astype(np.int64)[self._inverse]

    def seconds(self) -> Ints:
        return np.array([time_of_day(cell) for cell in self._cells])[self._inverse]


def shared_date_orders(axes: list[Axis], given: str | None) -> set[str]:
    """One file has one date order, so a date that tells it settles the other columns too."""
    if given:
        return {given}
    orders = {"mdy", "dmy"}
    for axis in axes:
        if not orders & axis.date_orders():
            raise DataError(
                f"{axis.grid.source}: the periods and the vintages put day and month in different "
                "orders. Write the dates as 2008-11-01."
            )
        orders &= axis.date_orders()
    return orders


def date_orders(axes: list[Axis], options: ReadOptions) -> set[str]:
    has_slashes = any(label.kind == "S" for axis in axes for label in axis.labels)
    return shared_date_orders(axes, options.use("date_order") if has_slashes else None)


def time_order(grid: Grid, rows: Ints, column: int) -> Ints:
    """Each row's rank among a column's dates, as far as can be told before they are checked."""
    codes, inverse = np.unique(grid.codes[rows, column], return_inverse=True)
    cells = [grid.values[code] for code in codes]
    stamps = [
        (*label[1:4], label.kind, time_of_day(cell)) if (label := vintage_date(cell)) else (0, i)
        for i, cell in enumerate(cells)
    ]
    ranks = {stamp: rank for rank, stamp in enumerate(sorted(set(stamps)))}
    return np.array([ranks[stamp] for stamp in stamps])[inverse]


def day_index(days: Ints) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(days.astype("datetime64[D]").astype("datetime64[s]"))
