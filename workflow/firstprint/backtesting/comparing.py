"""Tests of forecasts. Each takes one value for each period forecast, in order of time."""

import numpy as np
from scipy.fft import dct
from scipy.special import fdtrc

from firstprint.arrays import Floats
from firstprint.econometrics.hac import cosine_p_value

FEWEST, _PERIODS_A_STEP = 16, 4


def _is_too_short(count: int, step: int) -> bool:
    return count < max(FEWEST, _PERIODS_A_STEP * step)


def diebold_mariano(difference: Floats, step: int) -> float:
    """Two-sided p, that a difference of losses has mean zero.

    Its variance comes from a few slow cosines, so errors may overlap, and may persist beyond that.
    """
    n, centred = difference.size, difference - difference.mean() if difference.size else difference
    if _is_too_short(n, step) or not centred.any():
        return np.nan
    lags = 1, step, step + 1, step + 2
    rho, *beyond = (centred[lag:] @ centred[:-lag] / (centred @ centred) for lag in lags)
    rho += (1 + 4 * rho) / n  # its bias in a short sample
    # More cosines give more power, but only the slowest are safe if errors outlast their overlap.
    scale = 0.45 if np.mean(beyond) < 0.05 else 0.3
    cosines = max(3, min(int(scale * n ** (2 / 3)), n // (2 * step)))
    return cosine_p_value(difference, cosines, float(np.clip(rho, 0, 1 - 2 / n)))


def clark_west_terms(larger: Floats, smaller: Floats) -> Floats:
    """From two nested models' errors: the larger's gain, with its estimation noise added back."""
    return smaller**2 - larger**2 + (smaller - larger) ** 2


def clark_west(terms: Floats, step: int) -> float:
    """One-sided p, that the larger model's further terms are useless (Clark and West 2007)."""
    half = diebold_mariano(terms, step) / 2
    return half if terms.sum() > 0 else 1 - half


def mincer_zarnowitz(forecast: Floats, actual: Floats, step: int) -> tuple[float, float, float]:
    """The intercept and slope of `actual` on `forecast`, and p that they are zero and one.

    The covariance comes from the scores' slowest cosines, with an F distribution to match (Lazarus,
    Lewis, Stock and Watson 2018). Newey-West errors reject far too often in such short samples.
    """
    n = forecast.size
    if _is_too_short(n, step) or np.ptp(forecast) <= 1e-12 * np.abs(forecast).max():
        return np.nan, np.nan, np.nan
    centred, error = forecast - forecast.mean(), actual - forecast
    slope = float(centred @ actual / (centred @ centred))
    # Less the mean so far, since the whole sample's mean would correlate with the errors.
    surprise = forecast - forecast.cumsum() / np.arange(1, n + 1)
    waves = dct(np.column_stack([error, error * surprise]), norm="ortho", axis=0)
    count = max(4, min(int(0.4 * n ** (2 / 3)), n // (2 * step)))
    covariance = waves[1 : count + 1].T @ waves[1 : count + 1] / count
    try:
        square = waves[0] @ np.linalg.solve(covariance, waves[0])
    except np.linalg.LinAlgError:
        square = np.nan
    p = fdtrc(2, count - 1, square * (count - 1) / (2 * count))
    return float(actual.mean() - slope * forecast.mean()), slope, float(p)
