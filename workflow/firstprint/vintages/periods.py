"""Frequencies, and the names that periods go by."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.lookup import readers

Day: TypeAlias = str | dt.date | pd.Timestamp | np.datetime64

# pandas has no half-years of its own. These are numbered by their first months, six apart.
HALF_YEARS = "6M"
# Keyed by the first character of a pandas frequency.
PERIODS_A_YEAR = {"Y": 1, "6": 2, "Q": 4, "M": 12, "W": 52, "D": 365}
FREQUENCY_NAMES = {
    "Y": "annual",
    "6": "half-yearly",
    "Q": "quarterly",
    "M": "monthly",
    "W": "weekly",
    "D": "daily",
}
_ISO_PERIOD = re.compile(r"\d{4}([Qq][1-4]|-(0[1-9]|1[0-2])(-\d\d)?)?", re.ASCII)


def stride(freq: str) -> int:
    """How far apart the ordinals of two neighbouring periods are."""
    return 6 if freq == HALF_YEARS else 1


def period_index(ordinals: Ints, freq: str) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_ordinals(ordinals, freq=freq, name="period")


def period_labels(periods: pd.PeriodIndex) -> pd.Index:
    """Periods as firstprint prints them.

    Parameters
    ----------
    periods
        Of any frequency.

    Returns
    -------
    pandas.Index
        `2008`, `2008/09` for a fiscal year, `2008H2`, `2008Q4`, `2008-11`, or the date of a day or
        of a week's last day. A fiscal quarter is named as the calendar quarter that it spans, or
        else as `FY2008Q4`.

    Examples
    --------
    >>> list(period_labels(pd.period_range("2008-11", periods=2, freq="M")))
    ['2008-11', '2008-12']
    """
    freq = periods.freqstr
    if freq == HALF_YEARS:
        return pd.Index([f"{p.year}H{1 + p.month // 7}" for p in periods], name="period")
    if freq[0] == "Y" and freq != "Y-DEC":
        return pd.Index([f"{year - 1}/{year % 100:02}" for year in periods.year], name="period")
    if freq[0] == "Q" and freq[2:] not in ("MAR", "JUN", "SEP", "DEC"):
        return pd.Index("FY" + periods.astype(str), name="period")
    if freq[0] in "QW":
        periods = periods.asfreq("D" if freq[0] == "W" else "Q", how="end")
    return periods.astype(str).rename("period")


def last_days(periods: pd.PeriodIndex) -> pd.DatetimeIndex:
    return periods.asfreq("D", how="end").to_timestamp().as_unit("s")


def day_span(date: Day) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last day of a date or a period, in any spelling that a file may have."""
    text = str(date).strip()
    is_spelt = not isinstance(date, dt.date | np.datetime64 | pd.Period)
    if is_spelt and not _ISO_PERIOD.fullmatch(text) and (found := readers().typed.span(text)):
        return found
    try:
        if isinstance(date, pd.Period) or _ISO_PERIOD.fullmatch(text):
            period = date if isinstance(date, pd.Period) else pd.Period(text)
            first, last = period.start_time, period.end_time
        elif is_spelt and re.search(r"(?<![\d/.-])\d\d?[-/. ]\d\d?[-/. ]\d", text):
            first = last = pd.NaT  # pandas would guess the order
        else:
            first = last = pd.Timestamp(text)
    except (ValueError, TypeError):
        first = last = pd.NaT
    if first is pd.NaT:
        raise DataError(f"{date!r} is not a date. Write it as 2009-02-15.")
    return first.tz_localize(None).normalize(), last.tz_localize(None).normalize()


def to_day(date: Day) -> pd.Timestamp:
    """A period stands for its first day."""
    return day_span(date)[0].as_unit("s")


def vintage_days(dates: Iterable[Day]) -> pd.DatetimeIndex:
    """Days of publication, read together as a file's column of vintages is."""
    dates = list(dates)
    if all(isinstance(date, dt.date | np.datetime64) for date in dates):
        return pd.DatetimeIndex([to_day(date) for date in dates]).as_unit("s")
    return readers().typed.vintage_days(dates)
