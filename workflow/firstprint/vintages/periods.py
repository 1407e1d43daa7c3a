"""Frequencies, and the names that periods go by."""

import datetime as dt
import re
from typing import TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError

Day: TypeAlias = str | dt.date | pd.Timestamp | np.datetime64

# Keyed by the first letter of a pandas frequency.
PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12, "W": 52, "D": 365}
FREQUENCY_NAMES = {"Y": "annual", "Q": "quarterly", "M": "monthly", "W": "weekly", "D": "daily"}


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
        `2008`, `2008Q4`, `2008-11`, or the date of a day or of a week's last day.

    Examples
    --------
    >>> list(period_labels(pd.period_range("2008-11", periods=2, freq="M")))
    ['2008-11', '2008-12']
    """
    if periods.freqstr.startswith("W"):
        periods = periods.asfreq("D", how="end")
    return periods.astype(str).rename("period")


def last_days(periods: pd.PeriodIndex) -> pd.DatetimeIndex:
    return periods.asfreq("D", how="end").to_timestamp().as_unit("s")


def to_day(date: Day) -> pd.Timestamp:
    try:
        is_quarter = isinstance(date, str) and re.fullmatch(r"\d{4}[Qq]\d", date)
        day = pd.Period(date).start_time if is_quarter else pd.Timestamp(str(date))
    except (ValueError, TypeError):
        day = pd.NaT
    if day is pd.NaT:
        raise DataError(f"{date!r} is not a date. Write it as 2009-02-15.")
    return day.tz_localize(None).normalize().as_unit("s")
