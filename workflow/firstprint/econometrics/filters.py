"""The Hodrick-Prescott filter, for one series or for millions."""

from functools import lru_cache

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from firstprint.arrays import Floats

QUARTERLY_SMOOTHING = 1600.0
_LONGEST_FOR_A_MATRIX = 400


def hp_factor(length: int, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Bands of the Cholesky factor of I + λD'D. One serves all samples."""
    bands = np.zeros((3, length))
    for offset, products in enumerate(([1.0, 4.0, 1.0], [-2.0, -2.0], [1.0])):
        bands[offset, : length - offset] = smoothing * np.convolve(np.ones(length - 2), products)
    bands[0] += 1
    return cholesky_banded(bands, lower=True)


@lru_cache(maxsize=2)
def _hp_matrix(bands: bytes) -> Floats:
    factor = np.frombuffer(bands).reshape(3, -1)
    return hp_cycle_of_rows(np.eye(factor.shape[1]), factor)


def hp_cycle_of_rows(rows: Floats, factor: Floats) -> Floats:
    """Along the last axis. Many short series go faster as one product with the filter's matrix."""
    length = rows.shape[-1]
    if length**2 < rows.size and length <= _LONGEST_FOR_A_MATRIX:
        return rows @ _hp_matrix(factor.tobytes())
    trend = cho_solve_banded((factor, True), rows.reshape(-1, length).T, check_finite=False)
    return rows - trend.T.reshape(rows.shape)


def hp_cycle(series: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Deviations from the trend, along the first axis."""
    rows = np.asarray(series, dtype=float).reshape(len(series), -1).T
    return hp_cycle_of_rows(rows, hp_factor(len(series), smoothing)).T.reshape(np.shape(series))


def hp_gain(frequency: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Gain of the cyclical filter in an endless sample."""
    penalty = 4 * smoothing * (1 - np.cos(frequency)) ** 2
    return penalty / (1 + penalty)
