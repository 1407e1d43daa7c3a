"""Which of a period's successive values is meant by a name such as `first` or `3y`."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.dating import time_span
from firstprint.vintages.periods import to_day

EstimateName: TypeAlias = str | int | dt.date
_ORDINALS = {"first": 1, "second": 2, "third": 3}
_DAYS = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}


@dataclass(frozen=True, eq=False)
class Estimate:
    description: str
    positions: Ints  # of the vintage that holds each period's estimate; -1 if none does
    settled: Ints  # of the first vintage by whose date the estimate is known to be this one
    is_one_vintage: bool = False  # as against one that moves with the period
    release: int = 0  # its number, if it is named by one
    days: float = 0  # about how long after the first release, if it is named by that


def choose_estimate(vintages: Vintages, name: EstimateName) -> Estimate:
    """`first` to `third` or a number; `3y`, `18m`, `90d` after the first; a date; or `latest`."""
    text, first, count = str(name).strip().lower(), vintages.first_vintage, len(vintages.dates)
    if text == "latest":
        positions = np.full(first.size, count - 1)
        return Estimate("the latest value", positions, positions, is_one_vintage=True)
    if text in _ORDINALS or re.fullmatch(r"[1-9]\d{0,2}", text):
        n = _ORDINALS.get(text) or int(text)
        positions = np.where((first >= 0) & (first + n <= count), first + n - 1, -1)
        words = f"the {list(_ORDINALS)[n - 1]} release" if n <= 3 else f"release {n}"
        return Estimate(words, positions, positions, release=n)
    is_day = re.match(r"\d{4}-\d\d-\d\d|\d+[-/. ]\w+[-/. ]\d+$", text)
    if is_day or re.fullmatch(r"\+?\d{1,3} ?[dwmy]|\d{4}-.*", text):
        vintages.require_dates(f"give the estimate {text}")
    if span := time_span(text):
        amount, unit = span
        due = vintages.dates[first] + pd.DateOffset(**{unit: amount})
        positions = np.where((first >= 0) & (due <= vintages.dates[-1]), vintages.position(due), -1)
        words = (
            f"the value {amount} {unit.removesuffix('s') if amount == 1 else unit} after the first"
        )
        # Until the day is reached, another vintage could still come before it.
        settled = np.where(positions < 0, -1, vintages.dates.searchsorted(due))
        return Estimate(words, positions, settled, days=amount * _DAYS[unit])
    if is_day:
        day = to_day(text)
        positions = np.full(first.size, vintages.position(pd.DatetimeIndex([day]))[0])
        return Estimate(f"the value on {day:%Y-%m-%d}", positions, positions, is_one_vintage=True)
    raise DataError(
        f"{name!r} names no estimate. Use first, second, third or a release's number; a time after "
        "the first release such as 3y, 18m or 90d; a date such as 2009-02-15; or latest."
    )
