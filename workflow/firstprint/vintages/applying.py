"""Run a function on each vintage, and keep its results as vintages."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import differs


def _as_series(result: Any, data: pd.Series | pd.DataFrame) -> pd.Series:
    if not isinstance(result, pd.Series):
        if np.shape(result) != (len(data),):
            raise TypeError("return a Series on periods, or one number for each period given")
        result = pd.Series(np.asarray(result), data.index)
    if not isinstance(result.index, pd.PeriodIndex) or result.index.has_duplicates:
        raise TypeError("the result needs a PeriodIndex in which no period is repeated")
    result = result.astype(float).dropna()
    if np.isinf(result).any():
        raise ValueError("the result is infinite")
    return result


def applied(
    function: Callable[[Any], Any], dates: pd.DatetimeIndex, known_on: Callable[[Any], Any]
) -> tuple[str, tuple[Ints, Ints, Floats]]:
    """The results' frequency and entries. Only what differs from the vintage before is kept."""
    freq, before, entries = "", None, []
    for position, day in enumerate(dates):
        data = known_on(day)
        try:
            result = function(data.copy()) if len(data) else None
            if result is None:
                if before is None:
                    continue
                result = before[:0]
            now = _as_series(result, data)
            if (freq := freq or now.index.freqstr) != now.index.freqstr:
                raise TypeError("the result's frequency changed")
        except Exception as error:
            raise DataError(
                f"The function failed on the vintage of {day:%Y-%m-%d} ({type(error).__name__}: "
                f"{error}). It may return None for a vintage that is too short."
            ) from error
        old, new = (now[:0] if before is None else before).align(now)
        changed, before = new[differs(old.to_numpy(), new.to_numpy())], now
        entries.append((changed.index.asi8, np.full(len(changed), position), changed.to_numpy()))
    if not entries:
        raise DataError("The function gave no result for any vintage.")
    period, vintage, value = map(np.concatenate, zip(*entries, strict=True))
    return freq, (period, vintage, value)
