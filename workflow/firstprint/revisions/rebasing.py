"""Changes of base year or of units, which swamp the true revisions to a level."""

import numpy as np
import pandas as pd

from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import detect_rebasings

_YEARS = 33  # over which guesses and comparisons look back


def rebasings(levels: Vintages, transform: str) -> pd.Series:
    """By vintage, the factors of those that show in the transformed series."""
    if transform not in ("level", "log", "diff") or not levels.dated:
        return pd.Series([], pd.DatetimeIndex([]), float)
    # A small change of scale hardly moves a difference.
    return detect_rebasings(levels, 0.05 if transform == "diff" else 0.02)


def recent_rebasings(levels: Vintages, transform: str) -> pd.Series:
    factors = rebasings(levels, transform)
    return factors[factors.index > levels.dates[-1] - pd.DateOffset(years=_YEARS)]


def rebased_text(factors: pd.Series, vintages: Vintages) -> str:
    day, others = np.log(factors).abs().idxmax(), ""
    if len(factors) > 1:
        others = f", and {len(factors) - 1} more of the vintages rescale it too"
    cure = "annualized" if vintages.freq[0] == "Q" else "growth"
    return (
        f"These levels are rebased: the vintage of {day:%Y-%m-%d} multiplies the whole history by "
        f"about {factors[day]:.3g}{others}. That is what a change of base year or of units does, "
        "and it would swamp the true revisions. Compare growth rates instead, with --transform "
        f"{cure} (in Python or a config, the transform {cure!r})."
    )
