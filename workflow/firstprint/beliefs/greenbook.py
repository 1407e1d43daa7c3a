"""The model's unemployment forecasts against the Greenbook's (Pruitt 2008, A.III)."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.econometrics.hac import long_run_covariance, quadratic_spectral_weights


def quarterly_greenbook(greenbook: pd.DataFrame) -> pd.Series:
    """The mean of a quarter's forecasts that were published in it or in the month before."""
    month = pd.PeriodIndex(greenbook["survey"], freq="M")
    forecasts = []
    for ahead, column in ((-1, "B1"), (0, "F0"), (1, "F1"), (2, "F2")):
        target = pd.PeriodIndex(greenbook["quarter"]) + ahead
        is_timely = (month.asfreq("Q") == target) | ((month + 1).asfreq("Q") == target)
        if column in greenbook:
            forecasts.append(greenbook[column].set_axis(target)[is_timely])
    return pd.concat(forecasts).groupby(level=0).mean().dropna()


def diebold_mariano(differences: Floats) -> float:
    """The mean over its standard error, with a quadratic-spectral long-run variance."""
    if differences.size < 8 or not np.isfinite(differences).all():
        return np.nan
    variance = long_run_covariance(
        differences - differences.mean(), quadratic_spectral_weights(differences)
    )
    return float(differences.mean() / np.sqrt(variance[0, 0] / differences.size))
