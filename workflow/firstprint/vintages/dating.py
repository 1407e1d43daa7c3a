"""Days of release that a file does not give."""

import re
import warnings

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import FREQUENCY_NAMES, last_days

UNITS = {"d": "days", "w": "weeks", "m": "months", "y": "years"}


def time_span(text: str) -> tuple[int, str] | None:
    """`90d` as (90, "days")."""
    match = re.fullmatch(r"\+?(\d{1,3}) ?([dwmy])", text.strip().lower())
    return (int(match[1]), UNITS[match[2]]) if match else None


def published_once(
    series: pd.Series, delay: str
) -> tuple[str, pd.DatetimeIndex, tuple[Ints, Ints, Floats]]:
    """The frequency, dates and entries of values that each come out `delay` after their period."""
    if not (span := time_span(str(delay))):
        raise DataError(
            f"{delay!r} is no delay. Say how long after its period ends a value is known, such as "
            "0d, 5d, 2w or 1m."
        )
    index = getattr(series, "index", None)
    if not isinstance(series, pd.Series) or not isinstance(index, pd.PeriodIndex):
        raise DataError(
            "unrevised needs a Series on a PeriodIndex, as from read_series. Dates do not say when "
            "a period ends; convert them with, for monthly data, series.to_period('M')."
        )
    if index.freqstr[0] not in FREQUENCY_NAMES or index.freqstr.startswith("ms"):
        raise DataError(f"Periods must be {', '.join(FREQUENCY_NAMES.values())}.")
    if index.has_duplicates or index.hasnans:
        raise DataError("The series lists a period twice, or has a value without a period.")
    numbers = pd.to_numeric(series, errors="coerce").astype(float)
    if (is_bad := series.notna() & ~np.isfinite(numbers)).any():
        raise DataError(f"The value for {is_bad.idxmax()} is not a finite number.")
    known, day = numbers.dropna(), pd.Timedelta(days=1)
    # Counted from the next period's first day, a month after February ends on 31 March.
    days = last_days(known.index) + day + pd.DateOffset(**{span[1]: span[0]}) - day
    dates, vintage = np.unique(days, return_inverse=True)
    return index.freqstr, pd.DatetimeIndex(dates), (known.index.asi8, vintage, known.to_numpy())


def matched_by_month(
    assumed: pd.DatetimeIndex, true: pd.DatetimeIndex, name: str
) -> pd.DatetimeIndex:
    """Of several true days in a month, the last by the assumed one, or else the last of all."""
    months = assumed.to_period("M")
    if months.has_duplicates:
        raise DataError(
            f"{name} has several vintages in {months[months.duplicated()][0]}, so they cannot be "
            "matched by month. with_dates is for files that date vintages only by their month."
        )
    days = pd.Series(true, true.to_period("M")).sort_values()
    is_early = days <= pd.Series(assumed, months).reindex(days.index)
    last_early, last = (
        own.groupby(level=0).last().reindex(months) for own in (days[is_early], days)
    )
    found = pd.DatetimeIndex(last_early.fillna(last))
    if found.isna().all():
        raise DataError(f"None of the dates falls in a month in which {name} has a vintage.")
    if found.hasnans:
        warnings.warn(
            f"No date was given for {found.isna().sum()} of the {len(months)} vintages of {name}, "
            f"such as that of {months[found.isna()][-1]}. Those keep their assumed days.",
            stacklevel=3,
        )
    return found.where(found.notna(), assumed)
