"""A change of base year or of units is no forecast error, so rebased levels get no scores."""

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import detect_rebasings

_SMALLEST_IN_LOGS, _FAR = 0.002, 6  # a factor; and usual changes from period to period
_FEWEST_PAIRS, _UNEXPLAINED = 12, 0.25


def _is_rebasing(series: Vintages, day: pd.Timestamp, factor: float, is_plain: bool) -> bool:
    position = series.dates.get_loc(day)
    before, after = series.values_in(position - 1), series.values_in(position)
    if (before <= 0).any():  # changes or rates: the factor must explain nearly all that moved
        moved, left = (after - before).abs(), (after - factor * before).abs()
        return moved.count() >= _FEWEST_PAIRS and left.median() < _UNEXPLAINED * moved.median()
    # A new base shifts logarithms by a small share, but by many of their usual changes.
    return is_plain or abs(factor - 1) * before.median() > _FAR * before.diff().std()


def _rebasings(series: Vintages) -> pd.Series:
    plain, factors = detect_rebasings(series), detect_rebasings(series, _SMALLEST_IN_LOGS)
    return factors.loc[[d for d, f in factors.items() if _is_rebasing(series, d, f, d in plain)]]


def require_one_base(series: Vintages, origins: pd.DatetimeIndex, ends: pd.DatetimeIndex) -> None:
    """Refuse if `series` is rebased after some origin, and by the end that goes with it."""
    factors = _rebasings(series)
    factors = factors.loc[[day for day in factors.index if ((origins < day) & (day <= ends)).any()]]
    if factors.empty:
        return
    day = np.log(factors).abs().idxmax()
    others = f", and {len(factors) - 1} more vintages rescale it too" if len(factors) > 1 else ""
    cure = "annualized" if series.frequency == "quarterly" else "growth"
    raise DataError(
        f"The levels of {series.name} are rebased: the vintage of {day:%Y-%m-%d} multiplies the "
        f"whole history by about {factors[day]:.3g}{others}. Scores would measure that change of "
        "base year or of units, and not the forecasts, so none are given. Forecast growth rates, "
        f"with --transform {cure} (in Python, the transform {cure!r} of the levels). If these are "
        "true revisions, pass --allow-rebasing (in Python, allow_rebasing=True)."
    )
