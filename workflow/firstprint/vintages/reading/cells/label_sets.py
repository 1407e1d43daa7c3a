"""What a row or column of labels tells that no one cell does: their order and their kind."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.reading.cells.calendars import spacing
from firstprint.vintages.reading.cells.labels import (
    CENTURY_PIVOT,
    Label,
    parse_label,
)
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.options import ReadOptions, flag

ORDERS = {"mdy": "month", "dmy": "day", "ymd": "year"}  # and what each puts first
_TWO_YEARS = ("hyphen", "slash")  # the forms of a month that could be a fiscal year


class Undecided(DataError):
    """These cells are too few to tell their order or frequency. Others in the source may tell."""


class LabelSet:
    """The cells at `rows` and `columns` (one of them a single number), each distinct one parsed."""

    def __init__(
        self,
        grid: Grid,
        rows: Ints | int,
        columns: Ints | int,
        role: str,
        parse: Callable[[Any], Label | None] = parse_label,
        options: ReadOptions | None = None,
    ) -> None:
        self.grid, self.role, self.options = grid, role, options or ReadOptions()
        self.rows, self.columns = np.broadcast_arrays(rows, columns)
        codes, self._first, self._inverse = np.unique(
            grid.codes[self.rows, self.columns], return_index=True, return_inverse=True
        )
        self._cells = [grid.values[code] for code in codes]
        parsed = [parse(cell) for cell in self._cells]
        if None in parsed:
            example = "2008Q4, 2008-11 or 2008-11-01" if "period" in role else "2009-02-27"
            raise self.error([p is None for p in parsed], f"is not a {role}. Write {example}.")
        self.labels = [label for label in parsed if label]
        self.written_kinds = {label.kind for label in self.labels}
        self._forms = {label.form for label in self.labels}
        self.is_numbered = "digits" in self._forms  # as 202103, a month or a week

    def _example(self, flagged: Sequence[bool] | None = None) -> tuple[int, int, str]:
        position = (self._first if flagged is None else self._first[list(flagged)]).min()
        row, column = self.rows[position], self.columns[position]
        text = quoted(self.grid.cell(row, column))
        return row, column, text if len(text) > 2 else "an empty cell"

    def error(self, flagged: Sequence[bool] | None, problem: str) -> DataError:
        """About the first of the `labels` that is flagged, or the first of all."""
        row, column, text = self._example(flagged)
        return self.grid.error(row, column, f"{text} {problem}")

    @cached_property
    def _readings(self) -> dict[str, list[dt.date | None]]:
        if "S" not in self.written_kinds:
            days = [label.date() for label in self.labels]
            return dict.fromkeys(ORDERS, days)
        orders = [order for order in ORDERS if order != "ymd" or "padded" in self._forms]
        found = {order: [label.date(order) for label in self.labels] for order in orders}
        found.setdefault("ymd", [None] * len(self.labels))
        return found

    def date_orders(self) -> set[str]:
        """The orders under which every date like 3/4/2008 exists."""
        if "S" not in self.written_kinds:
            return set(ORDERS)
        orders = {order for order, days in self._readings.items() if None not in days}
        if not orders:
            raise self.error(
                [not label.date("mdy") for label in self.labels],
                "has the day first, but other dates have the month first.",
            )
        if len(orders) > 1 and "ymd" in orders and max(self._days("ymd")) > dt.date.today():
            orders.remove("ymd")
        if len(orders) > 1 and self.role == "period" and len(set(self.labels)) > 1:
            # 1/4/2008, 1/7/2008, 1/10/2008, 1/1/2009 are quarters, not a few days each January.
            regular = {o for o in orders if spacing(self._days(o)) not in ("D", "W", None)}
            if len(regular) == 1 and len({label.year for label in self.labels}) > 1:
                return regular
        return orders

    def _days(self, order: str) -> list[dt.date]:
        days = self._readings[order]
        if None in days:
            raise self.error([day is None for day in days], f"is no date in the order {order}.")
        return [day for day in days if day]

    def sort_keys(self, order: str) -> Ints:
        """Numbers that order the cells by the day on which each begins."""
        return np.array([day.toordinal() for day in self._days(order)])[self._inverse]

    def _settled_days(self, orders: set[str]) -> list[dt.date]:
        if any(label.short_year for label in self.labels):
            self.grid.note(
                f"two-digit years are read as {1900 + CENTURY_PIVOT} to {1999 + CENTURY_PIVOT}."
            )
        if "S" not in self.written_kinds:
            return self._days("mdy")
        readings = {order: self._days(order) for order in ORDERS if order in orders}
        # Spreadsheets write the year last. In a file's name it comes first as often.
        year_first = (
            readings.pop("ymd", None) if len(readings) > 1 and self.role != "name" else None
        )
        days, *others = readings.values()
        if differing := next((other for other in others if other != days), None):
            cures = [f"{flag('date_order', o)} if the {ORDERS[o]} is first" for o in readings]
            error = self.error(
                [a != b for a, b in zip(days, differing, strict=True)],
                f"could have the {' or the '.join(ORDERS[o] for o in readings)} first, and no "
                f"other date tells. Set the option date_order: {', or '.join(cures)}.",
            )
            raise Undecided(str(error))
        if year_first and year_first != days:
            self.grid.note(
                "dates of three two-digit numbers are read with the year last. If it is first, "
                f"set {flag('date_order', 'ymd')}."
            )
        return days

    def _numbered_kind(self, frequency: str | None) -> str:
        """Whether 2008:1 counts quarters or months."""
        if frequency:
            return {"quarterly": "Q", "half-yearly": "H"}.get(frequency, "M")
        if "M" in self.written_kinds or max(label.part for label in self.labels) > 4:
            return "M"
        cure = f", or set {flag('frequency', 'quarterly')}" if self.role == "period" else ""
        error = self.error(
            [label.kind == "N" for label in self.labels],
            f"could be a quarter or a month. Write 2008Q1 or 2008M1{cure}.",
        )
        raise Undecided(str(error))

    def counts_weeks(self, frequency: str | None = None, hint: str | None = None) -> bool:
        """Whether these are numbered weeks, which 202103 alone does not tell."""
        if not self.is_numbered:
            return "W" in self.written_kinds
        if frequency:
            return frequency == "weekly"
        known = {label[1:3] for label in self.labels}
        if any((y + 1, 1) in known and (y, 52) not in known for y, n in known if n == 12):
            return False  # December runs into January
        return "W" in self.written_kinds or bool(self.options.weeks) or (hint or "")[:1] == "W"

    def names_fiscal_years(self, frequency: str | None = None, hint: str | None = None) -> bool:
        """2007-08 is August among other months, and a fiscal year among its like."""
        if not all(label.kind == "F" or label.form in _TWO_YEARS for label in self.labels):
            return False
        if "F" in self.written_kinds or frequency:
            return frequency in (None, "annual") or "F" in self.written_kinds
        if self.role == "period" and (self.options.fiscal_year_end or len(self.labels) > 1):
            return True
        return hint[0] == "Y" if hint else "slash" in self._forms or len(self.labels) > 2

    def _kinds(self, frequency: str | None, hint: str | None) -> list[str]:
        if self.names_fiscal_years(frequency, hint):
            return ["F"] * len(self.labels)
        meant = {"S": "D"}
        if "N" in self.written_kinds:
            meant["N"] = self._numbered_kind(frequency)
        kinds = [meant.get(label.kind, label.kind) for label in self.labels]
        if self.is_numbered:
            kind = "W" if self.counts_weeks(frequency, hint) else "M"
            pairs = zip(self.labels, kinds, strict=True)
            kinds = [kind if label.form == "digits" else own for label, own in pairs]
        for kind, name, most in (("M", "month", 12), ("Q", "quarter", 4), ("H", "half-year", 2)):
            if kind in kinds:
                pairs = zip(self.labels, kinds, strict=True)
                if any(beyond := [own == kind and label.part > most for label, own in pairs]):
                    raise self.error(beyond, f"is not a {name}.")
        texts = (f"{cell:.0f}" if isinstance(cell, float) else str(cell) for cell in self._cells)
        if len(kinds) > 2 and all(re.fullmatch(r"(19|20)\d\d[1-4]", text) for text in texts):
            raise self.error(None, "could be a date serial or a quarter: add a Q.")
        if set(kinds) == {"M"} and "name" not in self._forms and not frequency:
            self._doubt_months()
        return kinds

    def _doubt_months(self) -> None:
        parts = {label.part for label in self.labels}
        if parts == {1, 2, 3, 4} and len({label.year for label in self.labels}) > 1:
            self.grid.note(
                f"{self._example()[2]} and its like are read as months, although none is after "
                "April. If they are quarters, write them as 2008Q1."
            )
        elif self.role == "period" and len(self.labels) == 1 and self._forms & set(_TWO_YEARS):
            self.grid.note(
                f"{self._example()[2]} is read as a month. If it is a fiscal year, set "
                f"{flag('frequency', 'annual')}."
            )
