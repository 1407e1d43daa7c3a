"""A survey's rounds as vintages, and days by which they had surely been published."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import last_days

# From the Philadelphia Fed's list of release dates, which starts with the round of 1990Q2.
_US_LISTED_FROM = pd.Period("1990Q2")
_US_LATE = {
    "1990Q2": "1990-08-31",  # taken after the fact, and published with the next
    "1990Q3": "1990-09-01",  # a day late, to keep the two apart
    "1993Q1": "1993-03-01",
    "1993Q2": "1993-06-01",
    "1996Q1": "1996-03-11",  # these three followed government shutdowns
    "2019Q1": "2019-03-22",
    "2026Q1": "2026-03-31",  # a bound, and not the day itself
}
_ECB_PROMPT_FROM = pd.Period("2002Q2")  # earlier rounds took up to 102 days from a quarter's start


def _middle_months_end(surveys: pd.PeriodIndex) -> pd.DatetimeIndex:
    return last_days(surveys.asfreq("M", "end") - 1)


def us_survey_days(surveys: pd.PeriodIndex) -> pd.DatetimeIndex:
    days = _middle_months_end(surveys).where(surveys >= _US_LISTED_FROM, last_days(surveys))
    late = pd.DatetimeIndex([_US_LATE.get(str(survey)) for survey in surveys]).as_unit("s")
    return days.where(late.isna(), late)


def ecb_survey_days(surveys: pd.PeriodIndex) -> pd.DatetimeIndex:
    slow = last_days(surveys) + pd.Timedelta(days=15)
    return _middle_months_end(surveys).where(surveys >= _ECB_PROMPT_FROM, slow)


def from_rounds(
    name: str,
    freq: str,
    days: pd.DatetimeIndex,
    entries: tuple[Ints, Ints, Floats],
    country: str,
    rate: str | None = None,
) -> Vintages | None:
    """`entries` hold a period, a position in the sorted `days`, and a forecast.

    A period that a round did not forecast is missing in it. None if no round forecast any.
    """
    period, position, value = (part[~np.isnan(entries[2])] for part in entries)
    if not value.size:
        return None
    cells = period * (len(days) + 1) + position
    lapses = ~np.isin(cells + 1, cells) & (position + 1 < len(days))
    entries = (
        np.r_[period, period[lapses]],
        np.r_[position, position[lapses] + 1],
        np.r_[value, np.full(lapses.sum(), np.nan)],
    )
    found = Vintages.from_entries(name, freq, days, entries)
    return replace(found, country=country, forecasts=True, rate=rate)
