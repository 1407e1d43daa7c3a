"""Long-run variances, for errors that are heteroskedastic and autocorrelated."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import dct
from scipy.special import stdtr

from firstprint.arrays import Floats


def rule_of_thumb_lags(count: int) -> int:
    """Newey and West (1994)."""
    return int(4 * (count / 100) ** (2 / 9))


def _first_autocorrelation(x: Floats) -> float:
    x = x - x.mean()
    return float(np.clip(x[1:] @ x[:-1] / (x @ x), -0.97, 0.97)) if x.any() else 0.0


def persistence_lags(series: ArrayLike) -> int:
    """Andrews' (1991) bandwidth for the Bartlett kernel under an AR(1), but no less than the rule
    of thumb.
    """
    x = np.asarray(series, dtype=float)
    rho = _first_autocorrelation(x)
    lags = 1.1447 * (4 * rho**2 / (1 - rho**2) ** 2 * x.size) ** (1 / 3)
    return max(rule_of_thumb_lags(x.size), min(int(lags), x.size // 4))


def bartlett_weights(lags: int) -> Floats:
    return 1 - np.arange(1, lags + 1) / (lags + 1)


def long_run_covariance(moments: ArrayLike, weights: Floats) -> Floats:
    """Weighted sum of the autocovariances of mean-zero `moments` (time by variable), from lag 1."""
    x = np.asarray(moments, dtype=float)
    x = x.reshape(len(x), -1)
    total = x.T @ x
    for lag, weight in enumerate(weights[: len(x) - 1], 1):
        product = x[lag:].T @ x[:-lag]
        total += weight * (product + product.T)
    return total / len(x)


def mean_error(series: ArrayLike, lags: int | None = None) -> float:
    """Newey-West standard error of a mean."""
    x = np.asarray(series, dtype=float)
    weights = bartlett_weights(persistence_lags(x) if lags is None else lags)
    return float(np.sqrt(long_run_covariance(x - x.mean(), weights)[0, 0] / x.size))


def cosine_p_value(series: ArrayLike, cosines: int, persistence: float = 0) -> float:
    """Two-sided, that the mean is zero, by the equal-weighted cosine test.

    The slowest `cosines` waves in the series estimate its long-run variance, and the statistic has
    a t distribution with as many degrees of freedom (Lazarus, Lewis, Stock and Watson 2018).
    Even slow waves understate that variance in a persistent series. They are scaled up by what
    they would miss in an AR(1) with the coefficient `persistence`.
    """
    waves = dct(np.asarray(series, dtype=float), norm="ortho")
    slow = waves[1 : cosines + 1]
    angles = np.pi * np.arange(1, slow.size + 1) / waves.size
    missed = 2 * persistence * (1 - np.cos(angles)) / (1 - persistence) ** 2
    spread = np.sqrt(np.mean(slow**2 * (1 + missed)))
    return float(2 * stdtr(cosines, -abs(waves[0]) / spread)) if spread > 0 else float(not waves[0])


def quadratic_spectral_weights(series: ArrayLike) -> Floats:
    """For every lag, with Andrews' (1991) bandwidth under an AR(1)."""
    x = np.asarray(series, dtype=float)
    rho = _first_autocorrelation(x)
    bandwidth = max(1.3221 * (4 * rho**2 / (1 - rho) ** 4 * x.size) ** 0.2, 1e-6)
    angle = 1.2 * np.pi * np.arange(1, x.size) / bandwidth
    return 3 * (np.sin(angle) / angle - np.cos(angle)) / angle**2
