"""A small linear Gaussian state-space model, observed without error and with gaps.

Out-of-sample scoring refits and refilters thousands of times, so the filter is compiled.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.compiled import kernel

# Two releases can be identical, which would make a forecast variance exactly zero.
VARIANCE_FLOOR = 1e-9


class System(NamedTuple):
    """y = mean + design·s, and s' = transition·s + a shock with variance `covariance`."""

    mean: Floats
    design: Floats
    transition: Floats
    covariance: Floats


@kernel
def _product(left: Floats, right: Floats, out: Floats) -> None:
    """out = left·rightᵀ, skipping the zeros of `left`."""
    out[:] = 0.0
    for i in range(len(left)):
        for k in range(len(left)):
            if left[i, k] != 0:
                for j in range(len(left)):
                    out[i, j] += left[i, k] * right[j, k]


@kernel
def stationary_covariance(transition: Floats, covariance: Floats) -> Floats:
    """By doubling, which sums 2³⁰ terms of the Lyapunov series."""
    total, power = covariance.copy(), transition.copy()
    half, term = np.empty_like(total), np.empty_like(total)
    for _ in range(30):
        _product(power, total, half)
        _product(power, half, term)
        total += term
        _product(power, power.T.copy(), half)
        power[:] = half
    return total


@kernel
def run_filter(system: System, data: Floats) -> tuple[float, Floats, Floats]:
    """Log likelihood, and the last state's mean and variance. Takes one observation at a time."""
    mean, design, transition, covariance = system
    size = len(transition)
    state, variance = np.zeros(size), stationary_covariance(transition, covariance)
    gain, moved, half, total = np.empty(size), np.empty(size), np.empty((size, size)), 0.0
    for t in range(len(data)):
        if t > 0:
            for i in range(size):
                moved[i] = 0.0
                for k in range(size):
                    moved[i] += transition[i, k] * state[k]
            state, moved = moved, state
            _product(transition, variance, half)
            _product(transition, half, variance)
            variance += covariance
        for n in range(data.shape[1]):
            if math.isnan(data[t, n]):
                continue
            error, spread = data[t, n] - mean[n], VARIANCE_FLOOR
            gain[:] = 0.0
            for k in range(size):
                if design[n, k] != 0:
                    error -= design[n, k] * state[k]
                    for i in range(size):
                        gain[i] += design[n, k] * variance[k, i]
            for k in range(size):
                spread += design[n, k] * gain[k]
            total -= 0.5 * (np.log(2 * math.pi * spread) + error**2 / spread)
            for i in range(size):
                weight = gain[i] / spread
                state[i] += weight * error
                for k in range(size):
                    variance[i, k] -= weight * gain[k]
    return total, state, variance
