"""Bands around a guess of the final value, as wide as that guess's own past errors."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.revisions.fits import COVERAGES

FEWEST_ERRORS = 20
_YEARS, _FEWEST_KEPT = 10, 40  # of errors, since revisions have shrunk over the decades


def errors_kept(per_year: int) -> int:
    return max(_YEARS * per_year, _FEWEST_KEPT)


def conformal_rank(count: Ints | int, coverage: int) -> Ints:
    """The position, from 0, of the sorted error that gives a band its half-width.

    With n errors, the ⌈(n + 1)·coverage⌉-th smallest is exceeded by a new one no more often than
    the band says, if all are alike.
    """
    return -(-(np.asarray(count) + 1) * coverage // 100) - 1


def past_reach(errors: Floats, known_at: Ints, made_at: Ints, per_year: int) -> dict[int, Floats]:
    """By coverage: each period's half-width, from the errors that were known when it was guessed.

    `known_at` and `made_at` are positions of vintages.
    """
    reach = {coverage: np.full(made_at.size, np.nan) for coverage in COVERAGES}
    sizes, known_at = np.abs(errors[~np.isnan(errors)]), known_at[~np.isnan(errors)]
    for t in np.flatnonzero(made_at >= 0):
        past = np.sort(sizes[known_at <= made_at[t]][-errors_kept(per_year) :])
        if past.size >= FEWEST_ERRORS:
            for coverage in COVERAGES:
                reach[coverage][t] = past[conformal_rank(past.size, coverage)]
    return reach


def recalibrated(recent: pd.DataFrame, reach: dict[int, float]) -> pd.DataFrame:
    """The newest period gets `reach`. The model says only how much narrower older periods' are."""
    newest = recent["error"].iloc[-1]
    shape = (recent["error"] / newest).clip(upper=1) if newest > 0 else 1.0
    bands = {}
    for coverage, width in reach.items():
        bands[f"lower {coverage}"] = recent["nowcast"] - width * shape
        bands[f"upper {coverage}"] = recent["nowcast"] + width * shape
    return recent.assign(**bands)


def covered(errors: pd.Series, reach: pd.Series) -> pd.Series:
    """Whether each band held, for the periods that have both a band and a final value."""
    return (errors.abs() <= reach * (1 + 1e-9))[errors.notna() & reach.notna()]
