"""The Hodrick-Prescott filter, for one series or for millions."""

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


def hp_cycle_of_rows(rows: Floats, factor: Floats) -> Floats:
    """Many short series are filtered faster by one product with the filter's matrix."""
    count, length = rows.shape
    if length < count and length <= _LONGEST_FOR_A_MATRIX:
        return rows @ hp_cycle_of_rows(np.eye(length), factor)
    return rows - cho_solve_banded((factor, True), rows.T, check_finite=False).T


def hp_cycle(series: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Deviations from the trend, along the first axis."""
    rows = np.asarray(series, dtype=float).reshape(len(series), -1).T
    return hp_cycle_of_rows(rows, hp_factor(len(series), smoothing)).T.reshape(np.shape(series))


def hp_gain(frequency: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Gain of the cyclical filter in an endless sample."""
    penalty = 4 * smoothing * (1 - np.cos(frequency)) ** 2
    return penalty / (1 + penalty)
