"""Could revisions have been forecast, with hindsight and without it?"""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from firstprint.arrays import Flags, Floats, Ints
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.revisions import labels
from firstprint.revisions.measures import Estimate, EstimateName, choose_estimate, previous_periods
from firstprint.revisions.statistics import FEWEST, seasonal_dummies
from firstprint.vintages import Vintages

TRAINING = 20  # revisions seen before the first real-time forecast
RULES = {"past mean": 1, "regression": 3}  # how many of the predictors each uses
_CELLS_A_BLOCK = 1_000_000


def _predictor_array(vintages: Vintages, positions: Ints) -> Floats:
    at, before = vintages.changes.at, previous_periods(vintages)
    recent = np.nan_to_num(at(before, positions) - at(before, positions - 1))
    return np.column_stack([np.ones(recent.size), at(vintages.periods.asi8, positions), recent])


def predictors(vintages: Vintages, initial: EstimateName = "first") -> pd.DataFrame:
    """What the vintage of the initial estimate shows: that estimate, and its revision to the period
    before.
    """
    table = _predictor_array(vintages, choose_estimate(vintages, initial).positions)
    return pd.DataFrame(table, vintages.periods, ["constant", "initial", "recent revision"])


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
        labels.RMSE_RATIO: np.sqrt(fit.ssr / fit.uncentered_tss),
        "p": joint_p_value(fit),
    }


def forecast_array(
    vintages: Vintages, start: Ints, end: Estimate, teaches: Flags | bool = True
) -> Floats:
    """`real_time_forecasts` for every period, with NaN where there is none."""
    known, ordinals = _predictor_array(vintages, start), vintages.periods.asi8
    usable = np.isfinite(known).all(axis=1)
    forecasts = np.full((len(known), len(RULES)), np.nan)
    if not vintages.dated or not usable.any():
        return forecasts
    past = np.flatnonzero(usable & teaches)
    centred = known - [0, known[usable, 1][0], 0]  # keeps the normal equations well conditioned
    products = (centred[past, :, None] * centred[past, None, :]).reshape(past.size, 9)
    rows = np.flatnonzero(usable)
    for now in np.array_split(rows, 1 + rows.size * past.size // _CELLS_A_BLOCK):
        today, final = start[now, None], end.positions[past]
        seen = np.minimum(final, today) if end.is_one_vintage else final
        revision = vintages.changes.at(ordinals[past], seen) - known[past, 1]
        counts = (seen > start[past]) & np.isfinite(revision)
        counts = counts & (end.is_one_vintage | (end.settled[past] <= today))
        ready = counts.sum(axis=1) >= TRAINING
        gram = (counts[ready] @ products).reshape(-1, 3, 3)
        moments = np.where(counts, revision, 0)[ready] @ centred[past]
        sizes = np.sqrt(gram.diagonal(axis1=1, axis2=2))
        sizes = np.where(sizes > 0, sizes, 1)
        gram = gram / sizes[:, :, None] / sizes[:, None, :]
        for column, k in enumerate(RULES.values()):
            # The tiny ridge gives a predictor that has not yet varied a slope of zero.
            slopes = np.linalg.solve(
                gram[:, :k, :k] + 1e-12 * np.eye(k), (moments / sizes)[:, :k, None]
            )
            forecasts[now[ready], column] = (
                (centred[now[ready]] / sizes)[:, :k] * slopes[..., 0]
            ).sum(axis=1)
    return forecasts


def real_time_forecasts(
    vintages: Vintages,
    initial: EstimateName = "first",
    final: EstimateName = "latest",
    learn_from: pd.PeriodIndex | None = None,
) -> pd.DataFrame:
    """Forecast each period's revision from what was known at its initial estimate.

    A final value that lies in one fixed vintage is not yet known then, so the rules learn from
    the revisions made so far.

    Parameters
    ----------
    vintages
        The series, already transformed.
    initial, final
        Which two values of each period are compared: `first`, `second`, `third` or a release's
        number; a time after the first release, such as `3y`; a date; or `latest`.
    learn_from
        The periods that the rules may learn from; by default all.

    Returns
    -------
    pandas.DataFrame
        A column for each rule, in the series' units, once there are 20 revisions to learn from.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> list(real_time_forecasts(growth))
    ['past mean', 'regression']
    """
    start, end = choose_estimate(vintages, initial).positions, choose_estimate(vintages, final)
    teaches = learn_from is None or vintages.periods.isin(learn_from)
    forecasts = forecast_array(vintages, start, end, teaches)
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
        labels.RMSE_RATIO: np.sqrt(((revision - forecast) ** 2).sum() / (revision**2).sum()),
        "p": float(ndtr(-gain.mean() / error)) if error > 0 else float(gain.mean() <= 0),
    }
