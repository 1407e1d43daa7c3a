"""Could revisions have been forecast, with hindsight and without it?"""

import numpy as np
import pandas as pd
from scipy import stats

from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.revisions.measures import EstimateName, choose_estimate, previous_periods
from firstprint.revisions.statistics import FEWEST, seasonal_dummies
from firstprint.vintages import Vintages

TRAINING = 20  # revisions seen before the first real-time forecast
RULES = {"past mean": 1, "regression": 3}  # how many of the predictors each uses


def predictors(vintages: Vintages, initial: EstimateName = "first") -> pd.DataFrame:
    """What the vintage of the initial estimate shows: that estimate, and its revision to the period
    before.
    """
    positions, before = choose_estimate(vintages, initial).positions, previous_periods(vintages)
    recent = vintages.changes.at(before, positions) - vintages.changes.at(before, positions - 1)
    table = {
        "constant": 1.0,
        "initial": vintages.values_in(positions),
        "recent revision": np.nan_to_num(recent),
    }
    return pd.DataFrame(table)


def ex_post_test(revision: pd.Series, known: pd.DataFrame) -> dict[str, float]:
    """In-sample fit of the predictors, seasons and a trend, against the forecast of no revision."""
    extra = seasonal_dummies(revision.index).assign(trend=np.linspace(-1, 1, len(revision)))
    regressors = known.loc[revision.index]
    # The HAC test rejects too often with many restrictions, so short samples get the few.
    if len(revision) >= 10 * (known.shape[1] + extra.shape[1]):
        regressors = regressors.join(extra)
    fit = newey_west(revision, regressors)
    return {
        "periods": fit.nobs,
        "RMSE ratio": np.sqrt(fit.ssr / fit.uncentered_tss),
        "p": joint_p_value(fit),
    }


def real_time_forecasts(
    vintages: Vintages,
    initial: EstimateName = "first",
    final: EstimateName = "latest",
    learn_from: pd.PeriodIndex | None = None,
) -> pd.DataFrame:
    """Each rule's forecast of each period's revision, from the vintages up to its initial estimate.

    A final value that lies in one fixed vintage is not yet known then, so the rules learn from the
    revisions made so far.
    """
    start, end = choose_estimate(vintages, initial).positions, choose_estimate(vintages, final)
    known = predictors(vintages, initial).to_numpy()
    ordinals, usable = vintages.periods.asi8, np.isfinite(known).all(axis=1)
    teaches = usable if learn_from is None else usable & vintages.periods.isin(learn_from)
    forecasts = np.full((len(known), len(RULES)), np.nan)
    for today in np.unique(start[usable]):
        seen = np.minimum(end.positions, today) if end.is_one_vintage else end.positions
        is_known = end.is_one_vintage | (end.settled <= today)
        past = np.flatnonzero(teaches & (seen > start) & is_known)
        revision = vintages.changes.at(ordinals[past], seen[past]) - known[past, 1]
        past, revision = past[np.isfinite(revision)], revision[np.isfinite(revision)]
        if past.size >= TRAINING:
            now = usable & (start == today)
            for column, count in enumerate(RULES.values()):
                slopes = np.linalg.lstsq(known[past, :count], revision)[0]
                forecasts[now, column] = known[now, :count] @ slopes
    return pd.DataFrame(forecasts, vintages.periods, list(RULES)).dropna()


def score_against_zero(revision: pd.Series, forecast: pd.Series) -> dict[str, float]:
    """RMSE against the zero forecast, which every rule nests, and Clark and West's (2007) test."""
    revision, forecast = revision.align(forecast.dropna(), join="inner")
    if len(revision) < FEWEST or not revision.any():
        return {}
    gain = 2 * revision * forecast  # r² - ((r - f)² - f²)
    error = mean_error(gain)
    return {
        "periods": len(revision),
        "RMSE ratio": np.sqrt(((revision - forecast) ** 2).sum() / (revision**2).sum()),
        "p": float(stats.norm.sf(gain.mean() / error)) if error > 0 else float(gain.mean() <= 0),
    }
