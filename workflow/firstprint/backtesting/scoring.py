"""Scores of a group of forecasts, and of one group against another."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.comparing import (
    clark_west,
    clark_west_terms,
    diebold_mariano,
    mincer_zarnowitz,
)
from firstprint.backtesting.intervals import interval_scores


def overlap(rows: pd.DataFrame) -> int:
    """Over how many periods the errors of these forecasts overlap."""
    return int(rows["step"].to_numpy().max(initial=1))


def _by_period(values: Floats, period: pd.Series) -> Floats:
    """Several origins may forecast one period, and then count as one observation."""
    place = np.unique(period.array.asi8, return_inverse=True)[1]
    return np.bincount(place, values) / np.bincount(place)


def against(own: pd.Series, other: pd.Series, period: pd.Series, step: int) -> tuple[float, float]:
    """The ratio of root mean squared errors where both exist, and Diebold and Mariano's p."""
    both = (own.notna() & other.notna()).to_numpy()
    ours, theirs = own.to_numpy()[both] ** 2, other.to_numpy()[both] ** 2
    if not theirs.any():
        return np.nan, np.nan
    ratio = float(np.sqrt(ours.sum() / theirs.sum()))
    if np.allclose(ours, theirs, rtol=1e-8, atol=0):
        return ratio, np.nan
    return ratio, diebold_mariano(_by_period(ours - theirs, period[both]), step)


def head_to_head(pairs: pd.DataFrame, nested: bool) -> dict[str, float]:
    """`pairs` has the errors `own` and `other`, and perhaps how much older the other is."""
    ratio, p = against(pairs["own"], pairs["other"], pairs["period"], overlap(pairs))
    found = {"ratio": ratio, "p": p, "n": len(pairs)}
    if "age" in pairs:
        found["age"] = pairs["age"].mean()
    if nested:
        terms = clark_west_terms(pairs["own"].to_numpy(), pairs["other"].to_numpy())
        by_period = _by_period(terms, pairs["period"])
        found["nested, p"] = np.nan if np.isnan(p) else clark_west(by_period, overlap(pairs))
    return found


def score(rows: pd.DataFrame, quantiles: pd.DataFrame) -> dict[str, float]:
    """`rows` has the benchmarks' forecasts too, and the labels of its rows in `quantiles`."""
    rows = rows.dropna(subset="actual")
    error, step = rows["actual"] - rows["forecast"], overlap(rows)
    found = {
        "n": len(rows),
        "bias": error.mean(),
        "rmse": np.sqrt((error**2).mean()),
        "mae": error.abs().mean(),
    }
    for name in BENCHMARKS:
        pair = against(error, rows["actual"] - rows[name], rows["period"], step)
        found |= dict(zip((f"vs {name}", f"vs {name}, p"), pair, strict=True))
    last = rows.sort_values(["period", "origin"]).drop_duplicates("period", keep="last")
    fit = mincer_zarnowitz(last["forecast"].to_numpy(), last["actual"].to_numpy(), step)
    found |= dict(zip(("intercept", "slope", "efficient, p"), fit, strict=True))
    if "age" in rows:
        found["age"] = rows["age"].mean()
    if not quantiles.empty:
        found |= interval_scores(quantiles.loc[rows.index], rows["actual"])
    return found
