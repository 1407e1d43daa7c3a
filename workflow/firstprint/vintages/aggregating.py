"""From shorter periods to longer ones."""

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import Changes
from firstprint.vintages.periods import FREQUENCY_NAMES

_AGGREGATES = ("mean", "sum", "last")


def frequency_letter(frequency: str) -> str:
    letters = {FREQUENCY_NAMES[letter]: letter for letter in "YQM"}
    if frequency not in letters:
        raise DataError(f"frequency is {frequency!r}; it must be {' or '.join(letters)}.")
    return letters[frequency]


def require_aggregate(how: str) -> None:
    if how not in _AGGREGATES:
        raise DataError(f"how is {how!r}; it must be {' or '.join(_AGGREGATES)}.")


def aggregated(series: pd.Series, freq: str, how: str) -> pd.Series:
    """A longer period gets a value only once the series has reached its end, without gaps."""
    groups = series.groupby(series.index.asfreq(freq, how="end"))
    result = groups.agg(how)
    first, last = series.index[0] - 1, series.index[-1] + 1
    begun = result.index > first.asfreq(freq, how="end")
    ended = result.index < last.asfreq(freq, how="end")
    complete = ended & ((groups.count() == groups.size()) & begun if how != "last" else True)
    return result.where(complete & series.notna().groupby(groups.keys).last())


def vintages_that_matter(
    changes: Changes, periods: pd.PeriodIndex, is_release: np.ndarray, freq: str
) -> Ints:
    """All but those that only add to an unfinished longer period, as most of a daily series' do."""
    longer = periods.asfreq(freq, how="end").asi8
    is_inner = (np.diff(longer, prepend=longer[0] - 1) == 0) & (
        (periods + 1).asfreq(freq, how="end").asi8 == longer
    )
    return np.unique(np.delete(changes.vintage, changes.starts[is_inner & is_release]))
