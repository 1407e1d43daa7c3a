"""The model with data uncertainty: the extended Kalman filter of Pruitt (2008), A.II.

The paper's state holds revisions. This one holds the reports still to come, which is the same
thing: month t's second, third and fourth reports, and the truth, are each observed exactly 1, 2, 3
and f months later. So each lives in a ring of that many slots, and the slot just observed is taken
over by the new month. Past inflation is known and needs no slot. Slots 0 to 5 are the beliefs.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.phelps import Objective, control
from firstprint.beliefs.tiles import RANK, TILE, multiply, subtract_tile
from firstprint.compiled import fused_kernel, inlined_kernel, view_kernel

FIRST_TRUTH = 12  # slot
# Columns of the path: six beliefs, then each measurement's forecast, then u(-1) and u(-2), the
# whitened errors, and the inverse of F's Cholesky factor.
FORECASTS, LAGS, ERRORS, FACTOR, PATH_COLUMNS = 6, 12, 14, 20, 56
# Rows of the tape that the derivatives need: the whitened covariances of the measurements with the
# state, then the covariances of the beliefs, u(-1) and u(-2) with it.
TAPE_ROWS = RANK + 8


class ExtendedData(NamedTuple):
    inflation: Floats  # starts two months before the sample
    reports: Floats  # by month: u0, u1, u2, u3 and uf of (3.7), with gaps
    horizon: int  # f
    state: Floats  # before the first month; its length is a multiple of TILE
    covariance: Floats  # of `state`, with zeros for the beliefs
    revision_variances: Floats  # of ν1, ν2, ν3 and νf
    noise: float  # 1/ζ2²
    goal: Objective


@inlined_kernel
def slots(month: int, horizon: int) -> tuple[int, int, int, int]:
    """Of a month's second, third and fourth reports and of its true value."""
    return 6, 7 + month % 2, 9 + month % 3, FIRST_TRUTH + month % horizon


@inlined_kernel
def aligned_zeros(rows: int, columns: int) -> Floats:
    """Zeros whose rows start on cache lines."""
    buffer = np.zeros(rows * columns + TILE)
    skip = (TILE - np.int64(buffer.ctypes.data // 8) % TILE) % TILE
    return buffer[skip : skip + rows * columns].reshape(rows, columns)


@view_kernel
def _read_row(cov: Floats, slot: int, rows: Floats, into: int) -> None:
    """Only the upper triangle of `cov` is kept up to date."""
    for j in range(np.uintp(slot)):
        rows[into, j] = cov[j, slot]
    for j in range(np.uintp(slot), np.uintp(len(cov))):
        rows[into, j] = cov[slot, j]


@inlined_kernel
def unemployment_slopes(
    a: tuple[float, ...], phi: tuple[float, ...], by_pi: tuple[float, ...]
) -> tuple[float, ...]:
    """Of (3.10) in the beliefs, u(-1) and u(-2), directly and through the control."""
    return (
        phi[0] + a[0] * by_pi[0], phi[1] + a[0] * by_pi[1], phi[2] + a[0] * by_pi[2],
        phi[3] + a[0] * by_pi[3], phi[4] + a[0] * by_pi[4], phi[5] + a[0] * by_pi[5],
        a[2] + a[0] * by_pi[6], a[4] + a[0] * by_pi[7],
    )  # fmt: skip


@view_kernel
def _invert_factor(f: Floats, inverse: Floats) -> float:
    """The inverse of the Cholesky factor of F, whose lower triangle is used up. Returns log |F|."""
    determinant = 1.0
    for k in range(RANK):
        determinant *= f[k, k]
        inverse[k, k] = 1 / np.sqrt(f[k, k])
        for i in range(k + 1, RANK):
            f[i, k] *= inverse[k, k]
            for j in range(k + 1, i + 1):
                f[i, j] -= f[i, k] * f[j, k]
        for j in range(k):
            total = 0.0
            for i in range(j, k):
                total -= f[k, i] * inverse[i, j]
            inverse[k, j] = total * inverse[k, k]
    return np.log(determinant)


@fused_kernel
def run_filter(
    data: ExtendedData, zeta: float, v: Floats, p: Floats, path: Floats, tape: Floats
) -> float:
    """The log likelihood, or minus infinity.

    Fills `path` and `tape` by month, unless they are empty.
    """
    pi, size = data.inflation, data.state.size
    state, cov = data.state.copy(), aligned_zeros(size, size)
    for i in range(size):
        for j in range(size):
            cov[i, j] = p[i, j] if i < 6 and j < 6 else data.covariance[i, j]
    rows, sources, fresh = aligned_zeros(RANK, size), aligned_zeros(8, size), aligned_zeros(1, size)
    f, inverse, errors = np.empty((RANK, RANK)), np.zeros((RANK, RANK)), np.empty(RANK)
    slopes, whitened, identity = np.empty((2, 8)), np.empty((1, RANK)), np.eye(RANK)
    nu = data.revision_variances
    # How far each of the four new values is from the truth, in variance.
    apart = (nu[1] + nu[2] + nu[3], nu[2] + nu[3], nu[3], 0.0)
    total = 0.0
    for t in range(len(data.reports)):
        due = slots(t, data.horizon)
        one, two = slots(t - 1, data.horizon)[3], slots(t - 2, data.horizon)[3]
        a = (state[0], state[1], state[2], state[3], state[4], state[5])
        rule = control(data.goal, a, (pi[t + 1], state[one], pi[t], state[two]))
        phi = (rule[0], pi[t + 1], state[one], pi[t], state[two], 1.0)

        by_pi = rule[1:]
        by_u = unemployment_slopes(a, phi, by_pi)
        multiply(sources, identity, cov, 6)
        _read_row(cov, one, sources, 6)
        _read_row(cov, two, sources, 7)
        for i in range(8):
            slopes[0, i], slopes[1, i] = by_pi[i], by_u[i]
        multiply(rows, slopes, sources, 2)
        var_pi, cov_pi_u, var_u, forecast = (
            zeta**-2,
            a[0] * zeta**-2,
            (a[0] / zeta) ** 2 + data.noise,
            0.0,
        )
        for i, slot in enumerate((0, 1, 2, 3, 4, 5, one, two)):
            var_pi += by_pi[i] * rows[0, slot]
            cov_pi_u += by_pi[i] * rows[1, slot]
            var_u += by_u[i] * rows[1, slot]
        for i in range(6):
            forecast += a[i] * phi[i]

        # The six measurements: their errors, variance F, and covariance with the state.
        errors[0], errors[1] = pi[t + 2] - rule[0], data.reports[t, 0] - forecast
        f[0, 0], f[1, 0], f[1, 1] = var_pi, cov_pi_u, var_u + apart[0] + nu[0]
        for k in range(4):
            _read_row(cov, due[k], rows, 2 + k)
            errors[2 + k] = data.reports[t, 1 + k] - state[due[k]]
            for i in range(3 + k):
                f[2 + k, i] = rows[i, due[k]]
        if len(path):
            for i in range(6):
                path[t, i] = a[i]
            path[t, FORECASTS], path[t, FORECASTS + 1] = rule[0], forecast
            for k in range(4):
                path[t, FORECASTS + 2 + k] = state[due[k]]
            path[t, LAGS], path[t, LAGS + 1] = phi[2], phi[4]

        # The new month takes over the four slots, and beliefs drift.
        for j in range(size):
            fresh[0, j] = rows[1, j]
        for k in range(4):
            slot = due[k]
            for j in range(np.uintp(slot)):
                cov[j, slot] = fresh[0, j]
            for j in range(np.uintp(slot), np.uintp(size)):
                cov[slot, j] = fresh[0, j]
            state[slot], rows[0, slot], rows[1, slot] = forecast, cov_pi_u, var_u + apart[k]
            for i in range(4):
                rows[2 + i, slot] = fresh[0, due[i]]
        for k in range(4):
            for i in range(k + 1):
                cov[due[i], due[k]] = var_u + apart[k]
        for i in range(6):
            for j in range(6):
                cov[i, j] += v[i, j]

        for k in range(1, RANK):
            if math.isnan(data.reports[t, k - 1]):
                for j in range(size):
                    rows[k, j] = 0.0
                for i in range(RANK):
                    f[k, i] = f[i, k] = 0.0
                errors[k], f[k, k], total = 0.0, 1.0, total + 0.5 * math.log(2 * math.pi)
        total -= 0.5 * (_invert_factor(f, inverse) + RANK * math.log(2 * math.pi))
        for k in range(RANK):
            error = 0.0
            for i in range(RANK):
                error += inverse[k, i] * errors[i]
            whitened[0, k], total = error, total - 0.5 * error**2
        if not math.isfinite(total):
            return -math.inf
        multiply(rows, inverse, rows, RANK)
        if len(tape):
            for k in range(RANK):
                path[t, ERRORS + k] = whitened[0, k]
                for i in range(RANK):
                    path[t, FACTOR + RANK * k + i] = inverse[k, i]
                for j in range(size):
                    tape[t, k, j] = rows[k, j]
            for i in range(8):
                for j in range(size):
                    tape[t, RANK + i, j] = sources[i, j]
        multiply(fresh, whitened, rows, 1)
        for j in range(size):
            state[j] += fresh[0, j]
        for top in range(0, size, TILE):
            for left in range(top, size, TILE):
                subtract_tile(cov, rows, top, left)
    return total


@fused_kernel
def log_likelihood(data: ExtendedData, zeta: float, v: Floats, p: Floats) -> float:
    return run_filter(data, zeta, v, p, np.empty((0, 0)), np.empty((0, 0, 0)))
