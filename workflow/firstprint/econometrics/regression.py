"""Least squares with Newey-West errors.

The tests check it against statsmodels, which takes longer to import than a series takes to analyse.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from firstprint.arrays import Floats
from firstprint.econometrics.hac import bartlett_weights, long_run_covariance, persistence_lags


def independent(regressors: Floats) -> list[int]:
    """The positions of the columns that earlier ones do not span."""
    scaled = regressors / np.maximum(np.linalg.norm(regressors, axis=0), 1e-300)
    kept: list[int] = []
    for column in range(regressors.shape[1]):
        if np.linalg.matrix_rank(scaled[:, [*kept, column]], tol=1e-9) > len(kept):
            kept.append(column)
    return kept


def independent_columns(regressors: pd.DataFrame) -> pd.DataFrame:
    return regressors.iloc[:, independent(regressors.to_numpy(float))]


@dataclass(frozen=True, eq=False)
class Regression:
    """Names follow statsmodels'."""

    params: pd.Series
    covariance: Floats
    nobs: int
    ssr: float  # the sum of squared residuals
    uncentered_tss: float  # and that of the outcome

    @property
    def bse(self) -> pd.Series:
        return pd.Series(np.sqrt(self.covariance.diagonal().clip(0)), self.params.index)

    @property
    def df_resid(self) -> int:
        return self.nobs - self.params.size


def newey_west(outcome: pd.Series, regressors: pd.DataFrame, lags: int | None = None) -> Regression:
    """On the complete rows. By default the residuals' persistence sets the lags."""
    complete = outcome.notna() & regressors.notna().all(axis=1)
    y, kept = outcome[complete].to_numpy(float), independent_columns(regressors[complete])
    x = kept.to_numpy(float)
    weights = np.linalg.pinv(x)
    residuals = y - x @ (slopes := weights @ y)
    lags = persistence_lags(residuals) if lags is None else lags
    spread = long_run_covariance(weights.T * residuals[:, None], bartlett_weights(lags))
    covariance = spread * y.size**2 / (y.size - slopes.size or np.nan)
    return Regression(
        pd.Series(slopes, kept.columns), covariance, y.size, residuals @ residuals, y @ y
    )


def joint_p_value(fit: Regression, names: list[str] | None = None) -> float:
    """Of the F test that these coefficients, by default all, are zero."""
    chosen = [i for i, name in enumerate(fit.params.index) if names is None or name in names]
    if not chosen:
        return np.nan
    slopes, errors = fit.params.to_numpy()[chosen], fit.bse.to_numpy()[chosen]
    if fit.ssr <= 1e-20 * fit.uncentered_tss or not errors.all():
        return 0.0 if np.abs(slopes).max() > 1e-9 else 1.0  # an exact fit
    correlation = fit.covariance[np.ix_(chosen, chosen)] / np.outer(errors, errors)
    statistic = slopes / errors @ np.linalg.pinv(correlation, hermitian=True) @ (slopes / errors)
    return float(fdtrc(len(chosen), fit.df_resid, max(statistic, 0) / len(chosen)))
