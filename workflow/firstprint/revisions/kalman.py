"""A small linear Gaussian state-space model, observed without error and with gaps.

Out-of-sample scoring refits and refilters thousands of times, so the filter is compiled. Its
derivatives come from running its steps in reverse: `by_x` is that of the log likelihood in x.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.compiled import bare_kernel, view_kernel
from firstprint.renamed import keep_names

# Two releases can be identical, which would make a forecast variance exactly zero.
VARIANCE_FLOOR = 1e-9


class System(NamedTuple):
    """y = mean + design·s, and s' = transition·s + a shock with variance `covariance`."""

    mean: Floats
    design: Floats
    transition: Floats
    covariance: Floats


class _Tape(NamedTuple):
    """What the backward pass needs of each period."""

    gains: Floats  # by observation: its covariance with the state, minus its error, its variance
    moved: Floats  # the transition times last period's variance
    states: Floats
    pulls: Floats  # left by the backward pass: `by`, for the state before the period's data


def stationary_covariance(transition: Floats, covariance: Floats) -> Floats:
    """By doubling, which sums up to 2³⁰ terms of the Lyapunov series."""
    total, power = covariance, transition
    for _ in range(30):
        total, power = total + power @ total @ power.T, power @ power
        if not np.abs(power).max() > 1e-9:
            break
    return total


@view_kernel
def _product(left: Floats, right: Floats, out: Floats) -> None:
    """The first rows of `out` become left·rightᵀ. The zeros of `left` are skipped."""
    for i in range(len(left)):
        for j in range(len(right)):
            out[i, j] = 0.0
        for k in range(len(left)):
            if left[i, k] != 0:
                for j in range(len(right)):
                    out[i, j] += left[i, k] * right[j, k]


@bare_kernel
def _forward(system: System, data: Floats, now: Floats, half: Floats, tape: _Tape) -> float:
    """`now` holds the variance, with the state as one more row. Takes one observation at a time."""
    mean, design, transition, covariance = system
    size, total = len(transition), 0.0
    for t in range(len(data)):
        if t > 0:
            _product(transition, now, half)
            _product(transition, half, now)
            for i in range(size):
                now[size, i] = half[i, size]
                for k in range(size):
                    now[i, k] += covariance[i, k]
                    tape.moved[t, i, k] = half[i, k]
        for n in range(data.shape[1]):
            if math.isnan(data[t, n]):
                continue
            error, spread, gain = data[t, n] - mean[n], VARIANCE_FLOOR, tape.gains[t, n]
            for i in range(size):
                gain[i] = 0.0
            for k in range(size):
                if design[n, k] != 0:
                    error -= design[n, k] * now[size, k]
                    for i in range(size):
                        gain[i] += design[n, k] * now[k, i]
            for k in range(size):
                spread += design[n, k] * gain[k]
            total -= 0.5 * (np.log(2 * math.pi * spread) + error**2 / spread)
            gain[size], gain[size + 1] = -error, spread
            for i in range(size + 1):
                weight = gain[i] / spread
                for k in range(size):
                    now[i, k] -= weight * gain[k]
        for k in range(size):
            tape.states[t, k] = now[size, k]
    return total


@bare_kernel
def _backward(
    system: System, data: Floats, tape: _Tape, back: Floats, by: Floats, half: Floats, out: System
) -> None:
    """`by` holds derivatives in what `now` does, and `back` is the transition's transpose."""
    size = len(back)
    for t in range(len(data) - 1, -1, -1):
        for n in range(data.shape[1] - 1, -1, -1):
            if math.isnan(data[t, n]):
                continue
            gain, by_gain, design = tape.gains[t, n], half[0], system.design[n]
            error, weight, along, across = -gain[size], 1 / gain[size + 1], 0.0, 0.0
            for i in range(size):
                pulled = 0.0
                for k in range(size):
                    pulled += by[i, k] * gain[k]
                by_gain[i] = weight * (error * by[size, i] - 2 * pulled)
                along, across = along + by[size, i] * gain[i], across + pulled * gain[i]
            by_error = weight * (along - error)
            by_spread = weight * (weight * (across - along * error + 0.5 * error**2) - 0.5)
            out.mean[n] -= by_error
            for k in range(size):
                if design[k] != 0:
                    by[size, k] -= by_error * design[k]
                    for i in range(size):
                        share = 0.5 * design[k] * (by_gain[i] + by_spread * design[i])
                        by[k, i] += share
                        by[i, k] += share
        for i in range(size + 1):
            for k in range(size):
                tape.pulls[t, i, k] = by[i, k]
        if t == 0:
            break
        for i in range(size):
            for k in range(size):
                out.covariance[i, k] += by[i, k]
                if back[k, i] != 0 or i == 0:
                    total = by[size, i] * tape.states[t - 1, k]
                    for j in range(size):
                        total += 2 * by[i, j] * tape.moved[t, j, k]
                    out.transition[i, k] += total
        _product(back, by, half)
        _product(back, half, by)
        for i in range(size):
            by[size, i] = half[i, size]


def _filtered(system: System, data: Floats, start: Floats) -> tuple[float, Floats, _Tape]:
    size, periods = len(start), len(data)
    shapes = (periods, data.shape[1], size + 2), (periods, size, size), (periods, size)
    now = np.vstack([start, np.zeros(size)])
    tape = _Tape(*map(np.empty, [*shapes, (periods, *now.shape)]))
    return _forward(system, data, now, np.empty((size, size + 1)), tape), now, tape


def run_filter(
    system: System, data: Floats, start: Floats | None = None
) -> tuple[float, Floats, Floats]:
    """Log likelihood, and the last state's mean and variance. `start` is the stationary one."""
    start = stationary_covariance(*system[2:]) if start is None else start
    total, now, _ = _filtered(system, data, start)
    return total, now[-1], now[:-1]


def _both_ways(system: System, data: Floats) -> tuple[float, Floats, _Tape, System]:
    start, back = stationary_covariance(*system[2:]), system.transition.T.copy()
    total, now, tape = _filtered(system, data, start)
    out = System(*(np.zeros(part.shape) for part in system))
    _backward(system, data, tape, back, np.zeros(now.shape), np.empty(now.shape[::-1]), out)
    return total, start, tape, out


def likelihood_gradient(system: System, data: Floats) -> tuple[float, System]:
    """The log likelihood, and its derivatives in the mean and the covariance.

    Those in the transition are whole for its first row and for its elements that are not zero.
    """
    total, start, tape, out = _both_ways(system, data)
    by_start = stationary_covariance(system.transition.T, tape.pulls[0, :-1])  # through Lyapunov
    by_transition = out.transition + 2 * by_start @ system.transition @ start
    return total, out._replace(transition=by_transition, covariance=out.covariance + by_start)


def smoothed(system: System, data: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """By period, the mean and variance of weights·s given all the data.

    The smoother's r and N (Durbin and Koopman 2012, 4.4) are derivatives of the likelihood: r in
    the predicted state, and (rr′ - N)/2 in its variance.
    """
    _, start, tape, _ = _both_ways(system, data)
    moved = weights @ system.transition
    links = np.vstack([start @ weights, tape.moved[1:] @ moved + system.covariance @ weights])
    shifts = np.vecdot(links, tape.pulls[:, -1])
    gained = shifts**2 - 2 * np.einsum("ti,tij,tj->t", links, tape.pulls[:, :-1], links)
    return np.r_[0, tape.states[:-1] @ moved] + shifts, links @ weights - gained


keep_names(__name__)
