"""Derivatives of the extended filter's likelihood, by running its steps in reverse.

`by_x` is the derivative of the log likelihood in x. The Jacobians of the filter depend on the
state, so the control's second derivatives enter; a central difference gives them along the one
direction needed.
"""

import numpy as np

from firstprint.beliefs.model.extended import (
    ERRORS,
    FACTOR,
    GRADIENT,
    HEAD,
    INFLATION,
    LAST_U,
    U_BEFORE,
    ExtendedData,
    layout,
    linearize,
    measured_slots,
    policy,
    prefetch_entries,
    run_filter,
    slots_in_use,
)
from firstprint.beliefs.model.factors import P_START, V_START, packed, undo_square
from firstprint.beliefs.model.lanes import Lanes, Table, local, part, repeated
from firstprint.compiled import bare_kernel, view_kernel

_NUDGE = 1e-5
_Derivatives = tuple[Table, Table, Table, Table]  # in the state, its covariance, F and the errors


@view_kernel
def _symmetric_product(
    size: int, by_cov: Table, rows: Table, product: Table, earlier: Table
) -> None:
    """product = by_cov·rows, for six columns. This is most of the backward pass.

    Meanwhile the record of the `earlier` month is fetched.
    """
    for left in range(0, 6, 3):  # three columns fit the cache, and two rows of them the registers
        source, target = part(rows, left, 6), part(product, left, 6)
        for i in range(0, size, 2):
            upper, lower = part(by_cov, packed(i, 0), 1), part(by_cov, packed(i + 1, 0), 1)
            prefetch_entries(earlier, HEAD + 7 * (i + left // 3 * size), 14)
            own, total = local(2, 3), local(2, 3)
            for k in range(3):
                own[0, k], own[1, k] = source[i, k], source[i + 1, k]
                total[0, k] = upper[i] * own[0, k] + lower[i] * own[1, k]
                total[1, k] = lower[i] * own[0, k] + lower[i + 1] * own[1, k]
            for j in range(i):
                x, y = upper[j], lower[j]
                for k in range(3):
                    entry = source[j, k]
                    total[0, k] += x * entry
                    total[1, k] += y * entry
                    target[j, k] = target[j, k] + x * own[0, k] + y * own[1, k]
            for k in range(3):
                target[i, k], target[i + 1, k] = total[0, k], total[1, k]


@view_kernel
def _undo_update(
    data: ExtendedData, t: int, record: Table, by: _Derivatives, product: Table
) -> None:
    """Through (A.9) and (A.10). The derivatives in F and the errors are in whitened terms."""
    by_state, by_cov, by_f, by_errors = by
    size, slots = slots_in_use(data, t), measured_slots(data, t)
    rows, inverse = part(record, HEAD, 6), part(record, FACTOR, 6)
    errors, by_row = part(record, ERRORS, 1), local(6, 1)
    _symmetric_product(size, by_cov, rows, product, part(record, -layout(data)[2], 1))
    for j in range(size):
        for k in range(6):
            by_errors[k] += rows[j, k] * by_state[j]
            by_row[k] = 0.5 * by_state[j] * errors[k] - product[j, k]
            for i in range(6):
                if i <= k:
                    by_f[k, i] += product[j, k] * rows[j, i]
        for k in range(6):
            total = inverse[5, k] * by_row[5]
            for i in range(5):
                if i >= k:
                    total += inverse[i, k] * by_row[i]
            by_cov[packed(j, slots[k])] += 2 * total if j == slots[k] else total


@view_kernel
def _undo_measure(data: ExtendedData, t: int, record: Table, by: _Derivatives) -> None:
    """Through the month's likelihood and the whitening."""
    by_state, by_cov, by_f, by_errors = by
    slots, inverse = measured_slots(data, t), part(record, FACTOR, 6)
    errors, half = part(record, ERRORS, 1), local(6, 6)
    for k in range(6):
        for i in range(k + 1):
            by_f[k, i] = by_f[i, k] = by_f[k, i] + 0.5 * (
                errors[k] * (errors[i] - by_errors[i]) - errors[i] * by_errors[k] - (i == k) * 1.0
            )
    for k in range(6):
        for i in range(k, 6):
            by_state[slots[k]] += inverse[i, k] * (errors[i] - by_errors[i])
            for j in range(6):
                half[k, j] += inverse[i, k] * by_f[i, j]
        for j in range(k + 1):
            total = repeated(0.0)
            for i in range(j, 6):
                total += half[k, i] * inverse[i, j]
            by_cov[packed(slots[k], slots[j])] += total


@view_kernel
def _undo_advance(by_cov: Table, by_v: Table) -> None:
    for i in range(21):
        by_v[i] += by_cov[i]


@view_kernel
def _add_curvature(data: ExtendedData, t: int, point: Table, along: Table, by_point: Table) -> None:
    """Add the control's Hessian times `along`."""
    nudged, rule, norm = local(8, 1), local(9, 1), repeated(1e-30)
    for i in range(8):
        norm += along[i] * along[i]
    for sign in (-1.0, 1.0):
        step = sign * _NUDGE / np.sqrt(norm)
        for i in range(8):
            nudged[i] = point[i] + step * along[i]
        policy(data, t, nudged, rule)
        for i in range(8):
            by_point[i] += rule[GRADIENT + i] * (0.5 / step)


@view_kernel
def _undo_forecast(
    data: ExtendedData, t: int, shock: Lanes, record: Table, by_state: Table, by_cov: Table
) -> Lanes:
    """Inflation and unemployment hand back their slots. Returns the derivative in 1/ζ1²."""
    size, slots = slots_in_use(data, t), measured_slots(data, t)
    used, new = (0, 1, 2, 3, 4, 5, slots[2], slots[3]), slots[1]
    sources, rule, by_u = part(record, HEAD + 6 * size, 8), local(9, 1), local(8, 1)
    linearize(data, t, record, rule, by_u)
    by_pi, a0 = part(rule, GRADIENT, 1), record[0]
    own = packed(INFLATION, INFLATION), packed(new, INFLATION), packed(new, new)
    by_var_pi, by_both, by_var_u = by_cov[own[0]], by_cov[own[1]], by_cov[own[2]]
    by_cov[own[0]] = by_cov[own[1]] = by_cov[own[2]] = 0.0
    for i in range(8):
        by_cov[packed(used[i], INFLATION)] += 0.5 * (by_var_pi * by_pi[i] + by_both * by_u[i])
        by_cov[packed(used[i], new)] += 0.5 * (by_both * by_pi[i] + by_var_u * by_u[i])

    # Derivatives in the gradients of inflation and of unemployment.
    of_pi, of_u, by_point = local(8, 1), local(8, 1), local(8, 1)
    for j in range(size):
        with_pi, with_u = by_cov[packed(j, INFLATION)], by_cov[packed(j, new)]
        by_cov[packed(j, INFLATION)] = by_cov[packed(j, new)] = 0.0
        for i in range(8):
            of_pi[i] += 2 * with_pi * sources[j, i]
            of_u[i] += 2 * with_u * sources[j, i]
        if j != INFLATION and j != new:
            for i in range(8):
                total = with_pi * by_pi[i] + with_u * by_u[i]
                by_cov[packed(j, used[i])] += 2 * total if j == used[i] else total
    for i in range(8):
        with_pi = with_u = repeated(0.0)
        for k in range(8):
            with_pi += by_pi[k] * sources[used[i], k]
            with_u += by_u[k] * sources[used[i], k]
        of_u[i] += by_both * with_pi + by_var_u * with_u
        of_pi[i] += by_var_pi * with_pi + by_both * with_u + a0 * of_u[i]

    # And through the point of linearization.
    _add_curvature(data, t, record, of_pi, by_point)
    for i in range(8):
        by_point[i] += by_state[new] * by_u[i] + (by_state[INFLATION] + of_u[0]) * by_pi[i]
        by_point[0] += of_u[i] * by_pi[i]
    by_point[0] += 2 * shock * (by_both + a0 * by_var_u)
    for belief, lag in ((2, LAST_U), (4, U_BEFORE)):
        by_point[belief] += of_u[lag]
        by_point[lag] += of_u[belief]
    by_state[INFLATION] = by_state[new] = 0.0
    for i in range(8):
        by_state[used[i]] += by_point[i]
    return by_var_pi + a0 * (2 * by_both + a0 * by_var_u)


@view_kernel
def clear_gradient(data: ExtendedData, work: Table) -> None:
    """The backward pass keeps its derivatives where the filter kept its state and covariance."""
    for i in range(layout(data)[1]):
        work[i] = 0.0


@bare_kernel
def undo_months(
    data: ExtendedData, zeta: Lanes, work: Table, until: int | np.intp, by_v: Table
) -> Lanes:
    """From the last month back to the start of month `until`. Returns the derivative in ζ1."""
    (size, first, length), months, shock = layout(data), len(data.reports), 1 / (zeta * zeta)
    by_state, by_cov, spare = work, part(work, size, 1), part(work, first + length * months, 6)
    by_shock = repeated(0.0)
    for t in range(months - 1, until - 1, -1):
        record = part(work, first + length * t, 1)
        by = by_state, by_cov, local(6, 6), local(6, 1)
        _undo_update(data, t, record, by, spare)
        _undo_measure(data, t, record, by)
        _undo_advance(by_cov, by_v)
        by_shock += _undo_forecast(data, t, shock, record, by_state, by_cov)
    return -2 * by_shock * shock / zeta


@bare_kernel
def likelihood_gradient(data: ExtendedData, psi: Table, work: Table, gradient: Table) -> Lanes:
    """The log likelihood. Fills `gradient` with its derivatives in Ψ."""
    (size, _, length), by_v = layout(data), local(21, 1)
    total = run_filter(data, psi, work, length)
    clear_gradient(data, work)
    gradient[0] = undo_months(data, psi[0], work, np.intp(0), by_v)
    undo_square(psi, V_START, by_v, gradient)
    undo_square(psi, P_START, part(work, size, 1), gradient)
    return total
