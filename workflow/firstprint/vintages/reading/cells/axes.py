"""A row or column of labels, read together as periods or as vintage dates."""

import datetime as dt
from collections import Counter
from contextlib import suppress

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import FREQUENCY_NAMES, HALF_YEARS
from firstprint.vintages.reading.cells import calendars
from firstprint.vintages.reading.cells.calendars import FiscalYear, coarser_periods, spacing
from firstprint.vintages.reading.cells.label_sets import ORDERS, LabelSet, Undecided
from firstprint.vintages.reading.cells.labels import (
    MONTHS,
    time_of_day,
)
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid
from firstprint.vintages.reading.notes import muted_notes, series_note
from firstprint.vintages.reading.options import ReadOptions, flag

_FREQS = {name: letter for letter, name in FREQUENCY_NAMES.items()} | {"half-yearly": HALF_YEARS}
FEW_PERIODS = 2


class Axis(LabelSet):
    """Labels as periods of one frequency, or as days.

    `hint` is a pandas frequency that the rest of the source suggests. It settles only what the
    cells and the options leave open.
    """

    def _fiscal_year(self, hint: str | None) -> FiscalYear:
        if typed := {label.year_end for label in self.labels} - {0}:
            if len(typed) > 1:
                raise self.error(None, "and the other periods are of different fiscal years.")
            return FiscalYear(typed.pop())
        if (given := self.options.use("fiscal_year_end")) is not None:
            year = FiscalYear.from_option(given)
            if year.end == 12 and not all(x.form == "fy" or x.kind in "YQ" for x in self.labels):
                raise self.error(None, "spans two years, and so cannot end in December.")
            return year
        if hint and MONTHS.get(hint[-3:].lower(), 12) < 12:
            return FiscalYear(MONTHS[hint[-3:].lower()])
        # The United States writes FY2021; Britain, Canada and India write 2020-21.
        names_one_year = self._forms == {"fy"}
        year = FiscalYear(9 if names_one_year else 3)
        self.grid.note(
            f"fiscal years are taken to end in {year.month}"
            f"{' of the year that names them' if names_one_year else ''}. Set "
            f"{flag('fiscal_year_end', year.month)} to agree, or name another month."
        )
        return year

    def _weeks(self, hint: str | None) -> tuple[list[dt.date], str]:
        """Their last days, and their frequency."""
        if given := self.options.use("weeks"):
            freq = calendars.WEEKS[given]
        elif self.is_numbered and hint and hint in calendars.WEEKS.values():
            freq = hint
        else:
            freq = calendars.WEEKS["epi" if self._forms & {"epi", "digits"} else "iso"]
            if self.is_numbered:
                self.grid.note(
                    "six-digit dates are read as epidemiological weeks, from Sunday to Saturday. "
                    f"Set {flag('weeks', 'epi')} to agree, or {flag('weeks', 'iso')}."
                )
        ends = [calendars.week_end(label, freq) for label in self.labels]
        if None in ends:
            other = next(name for name, own in calendars.WEEKS.items() if own != freq)
            fits = all(calendars.week_end(x, calendars.WEEKS[other]) for x in self.labels)
            cure = f" Set {flag('weeks', other)}, under which it has." if fits else ""
            raise self.error([e is None for e in ends], f"is a week that its year has not.{cure}")
        return [end for end in ends if end], freq

    def _dated_frequency(self, days: list[dt.date], frequency: str | None, hint: str | None) -> str:
        freq = _FREQS[frequency] if frequency else spacing(days)
        is_weak = freq is None or (freq == HALF_YEARS and len(set(days)) == 2)
        if hint and hint[0] != (freq or "")[:1] and is_weak and not frequency:
            name, freq = FREQUENCY_NAMES[hint[0]], hint
            series_note(
                self.grid.source, f"too few periods to tell; read as {name}, like the rest."
            )
        if freq is None:
            error = self.error(
                None,
                "and the other periods do not show whether the series is annual, half-yearly, "
                "quarterly, monthly, weekly or daily. Set the option frequency, as in "
                f"{flag('frequency', 'monthly')}.",
            )
            raise Undecided(str(error))
        if freq[0] in "YQ" and (given := self.options.use("fiscal_year_end")) is not None:
            return FiscalYear.from_option(given).freq(freq[0])
        if freq == HALF_YEARS and not calendars.are_halves(np.array([d.month - 1 for d in days])):
            self.grid.note("each date is read as the half of the calendar year that holds it.")
        if hint and frequency and hint[0] == freq[0]:
            return hint
        if freq == "Y" and not frequency and (first := min(days)).month not in (1, 12):
            end = FiscalYear(first.month - 1 if first.day == 1 else first.month)
            self.grid.note(
                "dates a year apart are read as their calendar years. Set "
                f"{flag('frequency', 'annual')} to agree, or for fiscal years "
                f"{flag('fiscal_year_end', end.month)}."
            )
        return f"W-{calendars.WEEKDAYS[days[0].weekday()]}" if freq == "W" else freq

    def _monthly_frequency(
        self, days: list[dt.date], frequency: str | None, coarsen: bool, hint: str | None
    ) -> str:
        """Quarters and years are often written as their first or last month."""
        if any(label.is_typed for label in self.labels):
            return "M"
        coarser = coarser_periods(np.array([12 * day.year + day.month - 1 for day in days]))[1]
        if frequency:
            freq = _FREQS[frequency]
            is_apart = len(set(calendars.ordinals_of(days, freq))) == len(set(days))
            fits = freq[0] not in "WD" and is_apart and (coarser != "M" or len(set(days)) == 1)
            return self._dated_frequency(days, frequency, hint) if fits else "M"
        if hint and hint[0] not in "WD" and len(set(days)) == 1:
            coarser = hint
        if not coarsen or coarser == "M":
            return "M"
        name = FREQUENCY_NAMES[coarser[0]]
        self.grid.note(
            f"the periods are written as months, but are as far apart as {name} ones, and are read "
            f"as that. Set {flag('frequency', name)} to agree, or {flag('frequency', 'monthly')}."
        )
        return self._dated_frequency(days, name, hint)

    def _first_days(self, kinds: list[str], days: list[dt.date]) -> list[dt.date]:
        if "N" not in self.written_kinds:
            return days
        pairs = zip(self.labels, kinds, days, strict=True)
        return [(x._replace(kind=k).date() or d) if x.kind == "N" else d for x, k, d in pairs]

    def periods(
        self,
        orders: set[str],
        frequency: str | None,
        coarsen: bool = True,
        hint: str | None = None,
    ) -> tuple[Ints, str]:
        """Each cell's period ordinal, and the pandas frequency."""
        kinds = self._kinds(frequency, hint)
        days, counts = self._first_days(kinds, self._settled_days(orders)), Counter(kinds)
        kind = max(sorted(counts), key=counts.__getitem__)
        # Spreadsheets turn some of a column's 2008-11 into dates and leave the rest as text.
        if counts.keys() == {"M", "D"}:
            kind = "M"
        elif len(counts) > 1:
            odd = [own != kind and {own, kind} != {"M", "D"} for own in kinds]
            raise self.error(odd, "is a different kind of period from the others.")
        if kind == "E":
            raise self.error(None, "is not a period. Write 2008Q4, 2008-11 or 2008-11-01.")
        if max(days).year > 2400:
            raise self.error([day.year > 2400 for day in days], "is too far in the future.")
        if kind in "FG" or (kind in "YQ" and self.options.fiscal_year_end is not None):
            year = self._fiscal_year(hint)
            days, freq = list(map(year.first_day, self.labels)), year.freq(kind)
        elif kind == "W":
            days, freq = self._weeks(hint)
        elif kind == "D":
            freq = self._dated_frequency(days, frequency, hint)
        elif kind == "M":
            freq = self._monthly_frequency(days, frequency, coarsen, hint)
        else:
            freq = HALF_YEARS if kind == "H" else kind
        if frequency and (name := FREQUENCY_NAMES[freq[0]]) != frequency:
            raise self.error(None, f"is not a {frequency} period, but {name}.")
        return calendars.ordinals_of(days, freq)[self._inverse], freq

    def hint_from(self, rows: Ints, orders: set[str]) -> str | None:
        """If these periods are few, the frequency of all the `rows` of their column."""
        if len(self.labels) <= FEW_PERIODS and not self.options.frequency:
            with suppress(DataError), muted_notes():
                whole = Axis(self.grid, rows, self.columns[0], self.role, options=self.options)
                if len(whole.labels) > len(self.labels):
                    return whole.periods(orders, None)[1]
        return None

    def days(self, orders: set[str], hint: str | None = None) -> Ints:
        """Each cell's date, in days since 1970.

        A month or a quarter stands for its middle, and a week or anything longer for its last day.
        """
        kinds = self._kinds(None, hint)
        if 2 * kinds.count("M") > len(kinds):  # a spreadsheet has made 1 June of the others' "June"
            pairs = zip(self._cells, kinds, strict=True)
            kinds = ["M" if isinstance(c, dt.date) and c.day == 1 else k for c, k in pairs]
        days = self._first_days(kinds, self._settled_days(orders))
        if "W" in kinds and any(others := [kind != "W" for kind in kinds]):
            raise self.error(others, "is no numbered week, but other dates are.")
        if "W" in kinds:
            days = self._weeks(hint)[0]
        if {"F", "G"} & set(kinds):
            year, triples = self._fiscal_year(None), zip(self.labels, kinds, days, strict=True)
            days = [year.first_day(x) if kind in "FG" else day for x, kind, day in triples]
        is_late = bool({"M", "Q"} & set(kinds)) and self.options.use("vintage_day") == "last"
        for i, (day, kind) in enumerate(zip(days, kinds, strict=True)):
            if kind in "MQ" and not is_late:
                days[i] = day.replace(month=day.month + (kind == "Q"), day=15)
            elif kind not in "DW":
                days[i] = calendars.last_day(day, kind)
        self._note_vague_days(kinds, days)
        return np.array(days, "datetime64[D]").astype(np.int64)[self._inverse]

    def _note_vague_days(self, kinds: list[str], days: list[dt.date]) -> None:
        for flagged, remark in (
            ([kind not in "DMQ" for kind in kinds], "names no day, and stands for its last"),
            ([x.says_more for x in self.labels], "holds more than one date, and stands for"),
        ):
            if any(flagged):
                day = days[min(np.flatnonzero(flagged), key=self._first.__getitem__)]
                self.grid.note(
                    f"{self._example(flagged)[2]} {remark}: {day}. Others of its kind do too."
                )

    def seconds(self) -> Ints:
        return np.array([time_of_day(cell) for cell in self._cells])[self._inverse]


def shared_date_orders(axes: list[Axis], given: str | None) -> set[str]:
    """One file has one date order, so a date that tells it settles the other columns too."""
    if given:
        return {given}
    orders = set(ORDERS)
    for axis in axes:
        orders &= axis.date_orders()
        if not orders:
            raise DataError(
                f"{axis.grid.source}: the periods and the vintages put day and month in different "
                "orders. Write the dates as 2008-11-01."
            )
    return orders


def date_orders(axes: list[Axis], options: ReadOptions) -> set[str]:
    has_slashes = any("S" in axis.written_kinds for axis in axes)
    return shared_date_orders(axes, options.use("date_order") if has_slashes else None)


def time_order(grid: Grid, rows: Ints, column: int) -> Ints:
    """Each row's rank among a column's dates, as far as can be told before they are checked."""
    codes, inverse = np.unique(grid.codes[rows, column], return_inverse=True)
    cells = [grid.values[code] for code in codes]
    labels = list(map(vintage_date, cells))
    is_day_first = any(label and label.kind == "S" and label.part > 12 for label in labels)
    stamps = [
        (label.year, *label[2:4][:: -1 if is_day_first else 1], label.kind, time_of_day(cell))
        if label
        else (0, i)
        for i, (label, cell) in enumerate(zip(labels, cells, strict=True))
    ]
    ranks = {stamp: rank for rank, stamp in enumerate(sorted(set(stamps)))}
    return np.array([ranks[stamp] for stamp in stamps])[inverse]


def day_index(days: Ints) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(days.astype("datetime64[D]").astype("datetime64[s]"))
