"""The days that periods span, in the calendar year, in fiscal years and in numbered weeks."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import HALF_YEARS
from firstprint.vintages.reading.cells.labels import MONTH_NAMES, MONTHS, Label

WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
WEEKS = {"iso": "W-SUN", "epi": "W-SAT"}
MONTHS_LONG = {"Y": 12, "F": 12, "H": 6, "Q": 3, "G": 3, "M": 1, "E": 1}  # by kind of label


@dataclass(frozen=True)
class FiscalYear:
    end: int  # the last month
    lead: int = 0  # 1 where FY2021 is the year that begins in 2021, as in Japan

    @classmethod
    def from_option(cls, value: object) -> "FiscalYear":
        text, plus, _ = str(value).casefold().partition("+1")
        month = int(text) if re.fullmatch(r"[0-9]{1,2}", text) else MONTHS.get(text, 0)
        if not 1 <= month <= 12:
            raise DataError(
                f"The option fiscal_year_end is {value!r}; it must be a month, such as June or 6."
            )
        return cls(month, len(plus) // 2)

    @property
    def month(self) -> str:
        return MONTH_NAMES[self.end - 1].title()

    def freq(self, kind: str) -> str:
        return f"{'Q' if kind in 'QG' else 'Y'}-{self.month[:3].upper()}"

    def first_day(self, label: Label) -> dt.date:
        names_one_year = label.form == "fy" or label.kind in "YQ"
        last_year = label.year + (self.lead if names_one_year else label.kind == "M")
        month = 12 * (last_year - 1) + self.end + (3 * label.part - 3 if label.kind in "QG" else 0)
        return dt.date(month // 12, month % 12 + 1, 1)


def week_end(label: Label, freq: str) -> dt.date | None:
    """In both systems week 1 is the first with four days in the year. None past the last week."""
    fourth = dt.date(label.year, 1, 4)
    end = fourth + dt.timedelta((WEEKDAYS.index(freq[2:]) - fourth.weekday()) % 7)
    end += dt.timedelta(weeks=label.part - 1)
    return end if (end - dt.timedelta(3)).year == label.year else None


def last_day(first: dt.date, kind: str) -> dt.date:
    month = 12 * first.year + first.month - 1 + MONTHS_LONG[kind]
    return dt.date(month // 12, month % 12 + 1, 1) - dt.timedelta(1)


def are_halves(months: Ints) -> bool:
    """Whether months that are six apart begin or end the halves of calendar years."""
    return months[0] % 6 in (0, 5)


def spacing(days: Sequence[dt.date]) -> str | None:
    """The frequency that distinct dates keep to; None if they fit one that is not supported."""
    ordered = sorted(set(days))
    if len(ordered) < 2:
        return None
    gaps = np.diff([day.toordinal() for day in ordered])
    if not (gaps % 7).any() and gaps.min() < 28:
        return "W"
    months = np.array([day.year * 12 + day.month - 1 for day in ordered])
    if gaps.min() < 25 or np.diff(months).min() == 0:
        return "D"
    step = int(np.gcd.reduce(np.diff(months)))
    if step == 6 and are_halves(months):
        return HALF_YEARS
    return "Y" if step % 12 == 0 else {1: "M", 3: "Q"}.get(step)


def coarser_periods(months: Ints) -> tuple[Ints, str]:
    """Ordinals of months, as quarters, half-years or years if they are all that far apart."""
    distinct = np.unique(months)
    step = int(np.gcd.reduce(np.diff(distinct)))
    if step == 6 and distinct.size > 2 and are_halves(months):
        return months // 6 * 6, HALF_YEARS
    length = next((n for n in (12, 3) if step and step % n == 0), 1)
    return months // length, {12: "Y", 3: "Q", 1: "M"}[length]


def ordinals_of(days: Sequence[dt.date], freq: str) -> Ints:
    """Of the periods that hold these days."""
    numbers = np.array([day.toordinal() for day in days]) - dt.date(1970, 1, 1).toordinal()
    ordinals = pd.PeriodIndex.from_ordinals(numbers, freq="D").asfreq(freq).asi8
    return ordinals // 6 * 6 if freq == HALF_YEARS else ordinals
