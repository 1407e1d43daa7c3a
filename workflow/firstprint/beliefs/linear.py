"""The model without data uncertainty: Kalman beliefs (eq. 3.5, 3.6) and the control each month."""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.phelps import Objective, control
from firstprint.compiled import fused_kernel

GAINS = 11  # row of `filter_beliefs`


class LinearData(NamedTuple):
    """Both series start two months before the sample. Unemployment may have gaps."""

    inflation: Floats
    unemployment: Floats
    belief: Floats  # a(1|0)
    noise: float  # 1/ζ2²
    goal: Objective
    scores_unemployment: bool = False  # the modified likelihood of A.IV.3


@fused_kernel
def filter_beliefs(data: LinearData, v: Floats, p: Floats) -> Floats:
    """Rows: the six beliefs before each month's data, u(-1), u(-2), the control, the innovation,
    its variance, and PΦ. A month without unemployment is filled with its forecast.
    """
    pi, months = data.inflation, data.inflation.size - 2
    out = np.empty((GAINS + 6, months))
    a, cov, gain = data.belief.copy(), p.copy(), np.empty(6)
    u2, u1 = data.unemployment[0], data.unemployment[1]
    for t in range(months):
        phi, u = (pi[t + 2], pi[t + 1], u1, pi[t], u2, 1.0), data.unemployment[t + 2]
        forecast, variance = 0.0, data.noise
        for i in range(6):
            out[i, t], total = a[i], 0.0
            for j in range(6):
                total += cov[i, j] * phi[j]
            gain[i] = out[GAINS + i, t] = total
            forecast += a[i] * phi[i]
            variance += total * phi[i]
        weight = 1 / variance
        if math.isnan(u):
            u, weight = forecast, 0.0
        for i in range(6):
            a[i] += gain[i] * weight * (u - forecast)
            for j in range(6):
                cov[i, j] += v[i, j] - gain[i] * gain[j] * weight
        out[6, t], out[7, t], out[9, t], out[10, t] = u1, u2, u - forecast, variance
        u2, u1 = u1, u
    # Beliefs do not depend on the control, so all months are solved at once.
    controls = np.empty(months)
    for t in range(months):
        beliefs = (out[0, t], out[1, t], out[2, t], out[3, t], out[4, t], out[5, t])
        controls[t] = control(data.goal, beliefs, (pi[t + 1], out[6, t], pi[t], out[7, t]))[0]
    out[8] = controls
    return out


@fused_kernel
def _score(data: LinearData, zeta: float, out: Floats) -> float:
    squares = 0.0
    months = out.shape[1]
    for t in range(months):
        squares += (data.inflation[t + 2] - out[8, t]) ** 2
    total = months * (np.log(abs(zeta)) - 0.5 * math.log(2 * math.pi)) - 0.5 * zeta**2 * squares
    if data.scores_unemployment:
        for t in range(months):
            total -= 0.5 * (np.log(2 * math.pi * out[10, t]) + out[9, t] ** 2 / out[10, t])
    return total if math.isfinite(total) else -math.inf


@fused_kernel
def log_likelihood(data: LinearData, zeta: float, v: Floats, p: Floats) -> float:
    """Of inflation around the control (eq. 3.1); minus infinity if some belief has no control."""
    return _score(data, zeta, filter_beliefs(data, v, p))


@fused_kernel
def likelihood_slopes(
    data: LinearData, zeta: float, v: Floats, p: Floats
) -> tuple[float, float, Floats, Floats]:
    """The log likelihood and its derivatives in ζ1, V and P(1|0), by a backward pass."""
    out, pi = filter_beliefs(data, v, p), data.inflation
    months = out.shape[1]
    direct = np.empty((6, months))
    for t in range(months):
        beliefs = (out[0, t], out[1, t], out[2, t], out[3, t], out[4, t], out[5, t])
        rule = control(data.goal, beliefs, (pi[t + 1], out[6, t], pi[t], out[7, t]))
        for i in range(6):
            direct[i, t] = zeta**2 * (pi[t + 2] - rule[0]) * rule[1 + i]

    by_a, by_gain, by_v, by_p, squares = (
        np.zeros(6),
        np.empty(6),
        np.zeros((6, 6)),
        np.zeros((6, 6)),
        0.0,
    )
    for t in range(months - 1, -1, -1):
        phi, error, weight = (
            (pi[t + 2], pi[t + 1], out[6, t], pi[t], out[7, t], 1.0),
            out[9, t],
            1 / out[10, t],
        )
        by_error = by_variance = 0.0
        for i in range(6):
            pulled = 0.0
            for j in range(6):
                pulled += by_p[i, j] * out[GAINS + j, t]
            by_gain[i] = weight * (by_a[i] * error - 2 * pulled)
            by_error += weight * by_a[i] * out[GAINS + i, t]
            by_variance += weight**2 * out[GAINS + i, t] * (pulled - by_a[i] * error)
        if data.scores_unemployment:
            by_error -= error * weight
            by_variance += 0.5 * weight * (error**2 * weight - 1)
        for i in range(6):
            by_gain[i] += by_variance * phi[i]
            by_a[i] += direct[i, t] - by_error * phi[i]
        for i in range(6):
            for j in range(6):
                by_v[i, j] += by_p[i, j]
                by_p[i, j] += 0.5 * (by_gain[i] * phi[j] + by_gain[j] * phi[i])
        squares += (pi[t + 2] - out[8, t]) ** 2
    return _score(data, zeta, out), months / zeta - zeta * squares, by_v, by_p
