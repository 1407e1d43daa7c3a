"""The model without data uncertainty: Kalman beliefs (eq. 3.5, 3.6) and the control each month.

The kernels run several values of Ψ at once, in the vector lanes of `lanes.py`.
`by_x` is the derivative of the log likelihood in x.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.factors import P_START, V_START, packed, square, undo_square
from firstprint.beliefs.model.lanes import Lanes, Table, above, local, part, repeated
from firstprint.beliefs.model.phelps import Objective, control
from firstprint.compiled import bare_kernel, view_kernel

# Columns of the tape, which has a row a month: the beliefs before that month's data, PΦ, the
# innovation, the inverse of its variance, the control, and the pull of its miss on the beliefs.
_GAIN, _ERROR, _WEIGHT, CONTROL, _PULL, COLUMNS = 6, 12, 13, 14, 15, 21


class LinearData(NamedTuple):
    """Both series start two months before the sample."""

    inflation: Floats
    unemployment: Floats
    belief: Floats  # a(1|0)
    noise: float  # 1/ζ2²
    goal: Objective
    scores_unemployment: bool = False  # the modified likelihood of A.IV.3


def workspace(data: LinearData) -> int:
    """Entries of the table `work`."""
    return COLUMNS * (data.inflation.size - 2)


@view_kernel
def _regressors(data: LinearData, t: int) -> tuple[Lanes, ...]:
    pi, u = data.inflation, data.unemployment
    return (
        repeated(pi[t + 2]), repeated(pi[t + 1]), repeated(u[t + 1]),
        repeated(pi[t]), repeated(u[t]), repeated(1.0),
    )  # fmt: skip


@bare_kernel
def _filter_beliefs(data: LinearData, psi: Table, work: Table) -> Lanes:
    """Fills the tape. Returns what unemployment adds to the log likelihood, if it is scored."""
    tape, months = part(work, 0, COLUMNS), data.inflation.size - 2
    a, gain, v, cov = local(6, 1), local(6, 1), local(21, 1), local(21, 1)
    square(psi, V_START, v)
    square(psi, P_START, cov)
    for i in range(6):
        a[i] = data.belief[i]
    total, weights = repeated(0.0), repeated(1.0)
    for t in range(months):
        phi = _regressors(data, t)
        error, variance = repeated(data.unemployment[t + 2]), repeated(data.noise)
        for i in range(6):
            covariance = cov[packed(i, 5)]
            for j in range(5):
                covariance += cov[packed(i, j)] * phi[j]
            tape[t, i], tape[t, _GAIN + i], gain[i] = a[i], covariance, covariance
            error -= a[i] * phi[i]
            variance += covariance * phi[i]
        weight = 1 / variance
        tape[t, _ERROR], tape[t, _WEIGHT] = error, weight
        for i in range(6):
            scaled = gain[i] * weight
            a[i] += scaled * error
            for j in range(6):
                if j <= i:
                    cov[packed(i, j)] = cov[packed(i, j)] + v[packed(i, j)] - scaled * gain[j]
        if data.scores_unemployment:
            total -= error * error * weight + math.log(2 * math.pi)
            weights *= weight
            if t % 4 == 3 or t == months - 1:  # logarithms are slow
                total, weights = total + np.log(weights), repeated(1.0)
    return 0.5 * total


@view_kernel
def _rule(data: LinearData, tape: Table, t: int) -> tuple[Lanes, ...]:
    beliefs = (tape[t, 0], tape[t, 1], tape[t, 2], tape[t, 3], tape[t, 4], tape[t, 5])
    return control(data.goal, beliefs, _regressors(data, t)[1:5])


@view_kernel
def _inflation_score(months: int, zeta: Lanes, squares: Lanes) -> Lanes:
    return months * np.log(zeta / math.sqrt(2 * math.pi)) - 0.5 * zeta * zeta * squares


@bare_kernel
def log_likelihood(data: LinearData, psi: Table, work: Table) -> Lanes:
    """Of inflation around the control (eq. 3.1); NaN if some belief has no control."""
    total, squares = _filter_beliefs(data, psi, work), repeated(0.0)
    tape, months, zeta = part(work, 0, COLUMNS), data.inflation.size - 2, above(psi[0], 0.0)
    for t in range(months):
        tape[t, CONTROL] = _rule(data, tape, t)[0]
        miss = data.inflation[t + 2] - tape[t, CONTROL]
        squares += miss * miss
    return total + _inflation_score(months, zeta, squares)


@bare_kernel
def likelihood_gradient(data: LinearData, psi: Table, work: Table, gradient: Table) -> Lanes:
    """The log likelihood. Fills `gradient` with its derivatives in Ψ, by a backward pass."""
    total = _filter_beliefs(data, psi, work)
    tape, months, zeta = part(work, 0, COLUMNS), data.inflation.size - 2, above(psi[0], 0.0)
    squares = repeated(0.0)
    for t in range(months):
        rule = _rule(data, tape, t)
        miss = data.inflation[t + 2] - rule[0]
        squares += miss * miss
        for i in range(6):
            tape[t, _PULL + i] = zeta * zeta * miss * rule[1 + i]

    by_a, by_gain = local(6, 1), local(6, 1)
    by_v, by_p = local(21, 1), local(21, 1)
    for t in range(months - 1, -1, -1):
        phi, error, weight = _regressors(data, t), tape[t, _ERROR], tape[t, _WEIGHT]
        by_error = by_variance = repeated(0.0)
        for i in range(6):
            pulled = by_p[packed(i, 5)] * tape[t, _GAIN + 5]
            for j in range(5):
                pulled += by_p[packed(i, j)] * tape[t, _GAIN + j]
            by_gain[i] = weight * (0.5 * error * by_a[i] - pulled)  # half of it
            by_error += by_a[i] * tape[t, _GAIN + i]
            by_variance += pulled * tape[t, _GAIN + i]
        by_error, by_variance = (
            weight * by_error,
            weight * weight * (by_variance - by_error * error),
        )
        if data.scores_unemployment:
            by_error -= error * weight
            by_variance += 0.5 * weight * (error * error * weight - 1)
        for i in range(6):
            by_gain[i] += 0.5 * by_variance * phi[i]
            by_a[i] += tape[t, _PULL + i] - by_error * phi[i]
        for i in range(6):
            for j in range(6):
                if j <= i:
                    by_v[packed(i, j)] += by_p[packed(i, j)]
                    by_p[packed(i, j)] = (
                        by_p[packed(i, j)] + by_gain[i] * phi[j] + by_gain[j] * phi[i]
                    )
    gradient[0] = months / zeta - zeta * squares
    undo_square(psi, V_START, by_v, gradient)
    undo_square(psi, P_START, by_p, gradient)
    return total + _inflation_score(months, zeta, squares)
