"""The Hodrick-Prescott filter, for one series or for millions."""

import numpy as np
from scipy.linalg import cholesky_banded

from firstprint.arrays import Floats
from firstprint.compiled import kernel

QUARTERLY_SMOOTHING = 1600.0


def hp_factor(length: int, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Bands of the Cholesky factor of I + λD'D, with the diagonal inverted.

    One serves all samples.
    """
    bands = np.zeros((3, length))
    for offset, products in enumerate(([1.0, 4.0, 1.0], [-2.0, -2.0], [1.0])):
        bands[offset, : length - offset] = smoothing * np.convolve(np.ones(length - 2), products)
    bands[0] += 1
    factor = cholesky_banded(bands, lower=True)
    factor[0] = 1 / factor[0]
    return np.ascontiguousarray(factor)


@kernel
def hp_cycle_into(series: Floats, factor: Floats, cycle: Floats) -> None:
    """Write the cyclical part of each column of `series` (time by variable) into `cycle`."""
    length, count = series.shape
    for t in range(length):
        for j in range(count):
            value = series[t, j]
            if t >= 1:
                value -= factor[1, t - 1] * cycle[t - 1, j]
            if t >= 2:
                value -= factor[2, t - 2] * cycle[t - 2, j]
            cycle[t, j] = value * factor[0, t]
    for t in range(length - 1, -1, -1):
        for j in range(count):
            value = cycle[t, j]
            if t + 1 < length:
                value -= factor[1, t] * cycle[t + 1, j]
            if t + 2 < length:
                value -= factor[2, t] * cycle[t + 2, j]
            cycle[t, j] = value * factor[0, t]
    for t in range(length):
        for j in range(count):
            cycle[t, j] = series[t, j] - cycle[t, j]


def hp_cycle(series: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Deviations from the trend, along the first axis."""
    columns = np.array(series, dtype=float, order="C").reshape(len(series), -1)
    cycle = np.empty_like(columns)
    hp_cycle_into(columns, hp_factor(len(series), smoothing), cycle)
    return cycle.reshape(np.shape(series))


def hp_gain(frequency: Floats, smoothing: float = QUARTERLY_SMOOTHING) -> Floats:
    """Gain of the cyclical filter in an endless sample."""
    penalty = 4 * smoothing * (1 - np.cos(frequency)) ** 2
    return penalty / (1 + penalty)
