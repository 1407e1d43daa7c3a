"""Least squares with Newey-West errors."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.linear_model import OLS

from firstprint.econometrics.hac import persistence_lags


def independent_columns(regressors: pd.DataFrame) -> pd.DataFrame:
    """Without any column that earlier ones already span."""
    scaled = regressors / np.maximum(np.sqrt((regressors**2).sum()), 1e-300)
    kept: list[Any] = []
    for name in regressors:
        if np.linalg.matrix_rank(scaled[[*kept, name]], tol=1e-9) > len(kept):
            kept.append(name)
    return regressors[kept]


def newey_west(outcome: pd.Series, regressors: pd.DataFrame, lags: int | None = None) -> Any:
    """Statsmodels' results on the complete rows.

    By default the residuals' persistence sets the lags.
    """
    complete = outcome.notna() & regressors.notna().all(axis=1)
    model = OLS(outcome[complete], independent_columns(regressors[complete]))
    lags = persistence_lags(model.fit().resid) if lags is None else lags
    return model.fit(cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": True}, use_t=True)


def joint_p_value(fit: Any, names: list[str] | None = None) -> float:
    """Of the F test that these coefficients, by default all, are zero."""
    names = [name for name in fit.params.index if names is None or name in names]
    if not names:
        return np.nan
    errors = fit.bse[names].to_numpy()
    if fit.ssr <= 1e-20 * fit.uncentered_tss or not errors.all():
        return 0.0 if fit.params[names].abs().max() > 1e-9 else 1.0  # an exact fit
    ratios = fit.params[names].to_numpy() / errors
    correlation = fit.cov_params().loc[names, names].to_numpy() / np.outer(errors, errors)
    statistic = ratios @ np.linalg.pinv(correlation, hermitian=True) @ ratios / len(names)
    return float(stats.f.sf(statistic, len(names), fit.df_resid))
