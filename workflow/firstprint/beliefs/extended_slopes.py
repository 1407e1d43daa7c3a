"""Derivatives of the extended filter's likelihood, by running its steps in reverse.

`by_x` is the derivative of the log likelihood in x. The Jacobians of the filter depend on the
state, so the control's second derivatives enter; one complex step gives them along the one
direction needed.
"""

import math

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.extended import (
    ERRORS,
    FACTOR,
    LAGS,
    PATH_COLUMNS,
    TAPE_ROWS,
    ExtendedData,
    aligned_zeros,
    run_filter,
    slots,
    unemployment_slopes,
)
from firstprint.beliefs.phelps import control
from firstprint.beliefs.tiles import RANK, multiply
from firstprint.compiled import fused_kernel, reordering_kernel, view_kernel

_STEP = 1e-30


@reordering_kernel
def _dot(left: Floats, i: int, right: Floats, k: int) -> float:
    total = 0.0
    for j in range(left.shape[1]):
        total += left[i, j] * right[k, j]
    return total


@view_kernel
def _undo_update(
    record: Floats,
    whitened: Floats,
    by_state: Floats,
    by_cov: Floats,
    work: Floats,
    by_rows: Floats,
    by_f: Floats,
    by_errors: Floats,
    transposed: Floats,
    z: Floats,
) -> None:
    """Through (A.9), (A.10) and the month's likelihood, to the covariances M, to F and to the
    errors.
    """
    size = by_state.shape[1]
    for k in range(RANK):
        z[k] = 0.0  # F⁻¹·errors
        for i in range(RANK):
            transposed[k, i] = record[FACTOR + RANK * i + k]
            z[k] += transposed[k, i] * record[ERRORS + i]
    multiply(work, transposed, whitened, RANK)  # the gain, F⁻¹M
    multiply(by_rows, work, by_cov, RANK)
    for k in range(RANK):
        by_errors[k] = _dot(work, k, by_state, 0) - z[k]
    for k in range(RANK):
        for i in range(k + 1):
            total = _dot(by_rows, k, work, i) - 0.5 * (
                by_errors[k] * z[i] + by_errors[i] * z[k] + z[k] * z[i]
            )
            for j in range(k, RANK):
                total -= 0.5 * transposed[k, j] * transposed[i, j]
            by_f[k, i] = by_f[i, k] = total
    for k in range(RANK):
        for j in range(size):
            by_rows[k, j] = z[k] * by_state[0, j] - 2 * by_rows[k, j]


@view_kernel
def _add_symmetric(by_cov: Floats, used: tuple[int, ...], rows: Floats) -> None:
    """Add the eight `rows` to the rows and to the columns `used`."""
    for i in range(8):
        for j in range(len(by_cov)):
            by_cov[used[i], j] += rows[i, j]
    for j in range(len(by_cov)):
        for i in range(8):
            by_cov[j, used[i]] += rows[i, j]


@fused_kernel
def likelihood_slopes(
    data: ExtendedData, zeta: float, v: Floats, p: Floats
) -> tuple[float, float, Floats, Floats]:
    """The log likelihood and its derivatives in ζ1, V and P(1|0)."""
    pi, months, size = data.inflation, len(data.reports), data.state.size
    path, tape = np.empty((months, PATH_COLUMNS)), np.empty((months, TAPE_ROWS, size))
    total = run_filter(data, zeta, v, p, path, tape)
    by_state, by_cov = np.zeros((1, size)), aligned_zeros(size, size)
    by_rows, work = aligned_zeros(RANK, size), aligned_zeros(8, size)
    by_f, by_errors, by_v, by_variance = (
        np.empty((RANK, RANK)),
        np.empty(RANK),
        np.zeros((6, 6)),
        0.0,
    )
    transposed, z, halves = np.empty((RANK, RANK)), np.empty(RANK), np.empty((8, 2))
    of_pi, of_u = np.empty(8), np.empty(8)  # by the slopes of inflation and of unemployment
    for t in range(months - 1 if math.isfinite(total) else -1, -1, -1):
        record, recorded, due = path[t], tape[t], slots(t, data.horizon)
        used = (0, 1, 2, 3, 4, 5, slots(t - 1, data.horizon)[3], slots(t - 2, data.horizon)[3])
        a = (record[0], record[1], record[2], record[3], record[4], record[5])
        rule = control(data.goal, a, (pi[t + 1], record[LAGS], pi[t], record[LAGS + 1]))
        phi, pi_slopes = (rule[0], pi[t + 1], record[LAGS], pi[t], record[LAGS + 1], 1.0), rule[1:]
        u_slopes = unemployment_slopes(a, phi, pi_slopes)

        _undo_update(
            record, recorded, by_state, by_cov, work, by_rows, by_f, by_errors, transposed, z
        )
        for k in range(1, RANK):
            if math.isnan(data.reports[t, k - 1]):
                by_f[k, k] = 0.0
        for i in range(6):
            for j in range(6):
                by_v[i, j] += by_cov[i, j]

        # The new month hands the four slots back.
        by_var_pi, by_cov_pi_u, by_var_u, by_forecast = (
            by_f[0, 0],
            2 * by_f[1, 0],
            by_f[1, 1],
            -by_errors[1],
        )
        for slot in due:
            by_cov_pi_u += by_rows[0, slot]
            by_var_u += by_rows[1, slot]
            by_forecast += by_state[0, slot]
            for other in due:
                by_var_u += by_cov[slot, other]
        for slot in due:
            for j in range(size):
                by_rows[1, j] += 2 * by_cov[slot, j]
        for k in range(4):
            by_rows[0, due[k]], by_rows[1, due[k]] = 2 * by_f[2 + k, 0], 2 * by_f[2 + k, 1]
            for i in range(4):
                by_rows[1, due[k]] += by_rows[2 + k, due[i]]
                by_rows[2 + k, due[i]] = by_f[2 + k, 2 + i]
            by_state[0, due[k]] = -by_errors[2 + k]
        for k in range(4):
            for j in range(size):
                by_cov[due[k], j] = 0.5 * by_rows[2 + k, j]
            for j in range(size):
                by_cov[j, due[k]] = 0.5 * by_rows[2 + k, j]
        for k in range(4):
            for i in range(4):
                by_cov[due[k], due[i]] = by_f[2 + k, 2 + i]

        # Back through the covariances of inflation and unemployment with the state.
        for i in range(8):
            by_rows[0, used[i]] += by_var_pi * pi_slopes[i]
            by_rows[1, used[i]] += by_cov_pi_u * pi_slopes[i] + by_var_u * u_slopes[i]
        for i in range(8):
            with_pi = with_u = 0.0
            for k in range(8):
                with_pi += pi_slopes[k] * recorded[RANK + k, used[i]]
                with_u += u_slopes[k] * recorded[RANK + k, used[i]]
            of_u[i] = by_var_u * with_u + _dot(recorded, RANK + i, by_rows, 1)
            of_pi[i] = (
                by_var_pi * with_pi
                + by_cov_pi_u * with_u
                + _dot(recorded, RANK + i, by_rows, 0)
                + a[0] * of_u[i]
            )
            halves[i, 0], halves[i, 1] = pi_slopes[i] / 2, u_slopes[i] / 2
        multiply(work, halves, by_rows, 8)
        _add_symmetric(by_cov, used, work)

        # And through the point of linearization.
        h = 1j * _STEP
        nudged = (
            a[0] + h * of_pi[0], a[1] + h * of_pi[1], a[2] + h * of_pi[2],
            a[3] + h * of_pi[3], a[4] + h * of_pi[4], a[5] + h * of_pi[5],
        )  # fmt: skip
        lags = (pi[t + 1] + 0j, phi[2] + h * of_pi[6], pi[t] + 0j, phi[4] + h * of_pi[7])
        curved = control(data.goal, nudged, lags)
        for i in range(8):
            by_state[0, used[i]] += (
                by_forecast * u_slopes[i]
                + (of_u[0] - by_errors[0]) * pi_slopes[i]
                + curved[1 + i].imag / _STEP
            )
            by_state[0, 0] += of_u[i] * pi_slopes[i]
        by_state[0, 0] += (by_cov_pi_u + 2 * a[0] * by_var_u) / zeta**2
        by_state[0, 2] += of_u[6]
        by_state[0, 4] += of_u[7]
        by_state[0, used[6]] += of_u[2]
        by_state[0, used[7]] += of_u[4]
        by_variance += by_var_pi + a[0] * by_cov_pi_u + a[0] ** 2 * by_var_u
    return total, -2 * by_variance / zeta**3, by_v, by_cov[:6, :6].copy()
