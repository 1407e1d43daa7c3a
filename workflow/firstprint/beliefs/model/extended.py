"""The model with data uncertainty: the extended Kalman filter of Pruitt (2008), A.II.

The state is the six beliefs, this month's inflation, and a ring of true unemployment rates, in
which a new month takes the slot of the one that has just become final. Reports enter as the
independent signals of `signals.py`. Each month has four steps: forecast inflation and unemployment,
advance the beliefs by their drift, measure the errors, and update the state with them.

The kernels run several values of Ψ at once, in the vector lanes of `lanes.py`.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.factors import P_START, V_START, packed, square
from firstprint.beliefs.model.lanes import Lanes, Table, above, local, part, prefetch, repeated
from firstprint.beliefs.model.phelps import Objective, control
from firstprint.beliefs.model.signals import RECENT, Signals
from firstprint.compiled import bare_kernel, view_kernel

INFLATION, _RING = 6, 7  # slots
# A month's record: the beliefs, u(-1) and u(-2), the six measured slots' forecasts, the whitened
# errors, and the inverse of F's Cholesky factor. Then, for each slot, its whitened covariances with
# the measurements, and its covariances with the beliefs, u(-1) and u(-2).
LAST_U, U_BEFORE, FORECASTS, ERRORS, FACTOR, HEAD = 6, 7, 8, 14, 20, 56
CONTROL, GRADIENT = 0, 1  # in a `rule`


class ExtendedData(NamedTuple):
    inflation: Floats  # starts two months before the sample
    reports: Floats  # by month: u0, u1, u2, u3 and uf of (3.7), with gaps
    signals: Signals
    belief: Floats  # a(1|0)
    history: Floats  # unemployment in the f months before the sample, newest first
    revision_variances: Floats  # of ν1, ν2, ν3 and νf
    noise: float  # 1/ζ2²
    goal: Objective


@view_kernel
def slots_in_use(data: ExtendedData, t: int) -> int:
    """The ring fills up over the first f months. The count is even, as rows are taken in pairs."""
    return (_RING + min(t + RECENT, data.history.size) + 2) & -2


@view_kernel
def layout(data: ExtendedData) -> tuple[int, int, int]:
    """Of the table `work`: the slots, where the first record starts, and a record's length.

    Before the records come the state and its packed covariance.
    """
    size = slots_in_use(data, len(data.reports))
    return size, size + packed(size, 0), HEAD + 14 * size


def workspace(data: ExtendedData) -> int:
    """Entries of the table `work`. The backward pass uses a spare record."""
    _, first, length = layout(data)
    return first + length * (len(data.reports) + 1)


@view_kernel
def _slot(data: ExtendedData, month: int) -> int:
    return _RING + max(month + RECENT, 0) % (data.history.size + 1)


@view_kernel
def measured_slots(data: ExtendedData, t: int) -> tuple[int, ...]:
    """Inflation, then unemployment 0, 1, 2, 3 and f months ago."""
    return (
        INFLATION, _slot(data, t), _slot(data, t - 1), _slot(data, t - 2), _slot(data, t - 3),
        _slot(data, t - data.history.size),
    )  # fmt: skip


@view_kernel
def _six(rows: Table, i: int) -> tuple[Lanes, ...]:
    return rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3], rows[i, 4], rows[i, 5]


@view_kernel
def _less_dot(total: Lanes, x: tuple[Lanes, ...], y: tuple[Lanes, ...]) -> Lanes:
    return total - x[0] * y[0] - x[1] * y[1] - x[2] * y[2] - x[3] * y[3] - x[4] * y[4] - x[5] * y[5]


@bare_kernel
def policy(data: ExtendedData, t: int, point: Table, rule: Table) -> None:
    """The control and its eight derivatives, at `point`: the beliefs, u(-1) and u(-2)."""
    lags = (data.inflation[t + 1], point[LAST_U], data.inflation[t], point[U_BEFORE])
    found = control(data.goal, _six(part(point, 0, 6), 0), lags)
    for i in range(9):
        rule[i] = found[i]


@view_kernel
def linearize(data: ExtendedData, t: int, point: Table, rule: Table, by_u: Table) -> Lanes:
    """Fills `rule`, and the gradient of (3.10) in `point`. Returns the forecast of unemployment."""
    policy(data, t, point, rule)
    by_u[0], by_u[1], by_u[2] = rule[CONTROL], data.inflation[t + 1], point[LAST_U]
    by_u[3], by_u[4], by_u[5] = data.inflation[t], point[U_BEFORE], 1.0
    by_u[LAST_U], by_u[U_BEFORE] = point[2], point[4]
    forecast = repeated(0.0)
    for i in range(6):
        forecast += point[i] * by_u[i]
    for i in range(8):
        by_u[i] += point[0] * rule[GRADIENT + i]  # through the control
    return forecast


@view_kernel
def _forecast(
    data: ExtendedData, t: int, shock: Lanes, state: Table, cov: Table, record: Table
) -> None:
    """Put this month's inflation and unemployment in their slots. `shock` is 1/ζ1²."""
    size, slots = slots_in_use(data, t), measured_slots(data, t)
    used, new = (0, 1, 2, 3, 4, 5, slots[2], slots[3]), slots[1]
    sources, rule, by_u = part(record, HEAD + 6 * size, 8), local(9, 1), local(8, 1)
    for i in range(8):
        record[i] = state[used[i]]
    state[new] = linearize(data, t, record, rule, by_u)
    state[INFLATION] = rule[CONTROL]
    for j in range(size):
        with_pi = with_u = repeated(0.0)
        for i in range(8):
            source = sources[j, i] = cov[packed(j, used[i])]
            with_pi += rule[GRADIENT + i] * source
            with_u += by_u[i] * source
        cov[packed(j, INFLATION)], cov[packed(j, new)] = with_pi, with_u
    var_pi, both, var_u = shock, record[0] * shock, record[0] * record[0] * shock + data.noise
    for i in range(8):
        var_pi += rule[GRADIENT + i] * cov[packed(used[i], INFLATION)]
        both += rule[GRADIENT + i] * cov[packed(used[i], new)]
        var_u += by_u[i] * cov[packed(used[i], new)]
    cov[packed(INFLATION, INFLATION)], cov[packed(new, new)] = var_pi, var_u
    cov[packed(new, INFLATION)] = both


@view_kernel
def _advance(v: Table, cov: Table) -> None:
    """The beliefs drift as a random walk. Their block is the first of the packed covariance."""
    for i in range(21):
        cov[i] += v[i]


@view_kernel
def _measure(data: ExtendedData, t: int, state: Table, cov: Table, record: Table) -> Lanes:
    """Record F's inverse factor and the whitened errors. Returns the month's log likelihood."""
    slots, f, inverse = measured_slots(data, t), local(6, 6), part(record, FACTOR, 6)
    errors, squares, scale = local(6, 1), repeated(0.0), repeated(1.0)
    for k in range(6):
        for i in range(k + 1):
            f[k, i] = cov[packed(slots[k], slots[i])]
    for k in range(6):
        value = data.signals.values[t, k - 1] if k else data.inflation[t + 2]
        record[FORECASTS + k] = state[slots[k]]
        if math.isnan(value):
            inverse[k, k] = 0.0
        else:
            inverse[k, k] = 1 / np.sqrt(f[k, k] + (data.signals.variances[t, k - 1] if k else 0.0))
            errors[k] = value - state[slots[k]]
            scale *= inverse[k, k]
        for i in range(k + 1, 6):
            f[i, k] *= inverse[k, k]
            for j in range(k + 1, i + 1):
                f[i, j] -= f[i, k] * f[j, k]
        error = inverse[k, k] * errors[k]
        for j in range(k):
            total = repeated(0.0)
            for i in range(j, k):
                total -= f[k, i] * inverse[i, j]
            inverse[k, j] = total * inverse[k, k]
            error += inverse[k, j] * errors[j]
        record[ERRORS + k] = error
        squares += error * error
    return np.log(scale) - 0.5 * squares


@view_kernel
def prefetch_entries(record: Table, start: int | np.intp, count: int) -> None:
    """The records outgrow the caches, so a month's longest loop fetches the next one on its way."""
    for k in range(count):
        prefetch(record, start + k)


@view_kernel
def _update(
    data: ExtendedData, t: int, state: Table, cov: Table, record: Table, stride: int | np.intp
) -> None:
    """(A.9) and (A.10). The last loop is most of the filter's work."""
    size, slots = slots_in_use(data, t), measured_slots(data, t)
    rows, inverse, raw = part(record, HEAD, 6), part(record, FACTOR, 6), local(6, 1)
    for j in range(size):
        mean = state[j]
        for k in range(6):
            raw[k] = cov[packed(j, slots[k])]
        for k in range(6):
            total = inverse[k, 0] * raw[0]
            for i in range(1, 6):
                if i <= k:
                    total += inverse[k, i] * raw[i]
            rows[j, k] = total
            mean += total * record[ERRORS + k]
        state[j] = mean
    for i in range(0, size, 2):
        upper, lower = part(cov, packed(i, 0), 1), part(cov, packed(i + 1, 0), 1)
        x, y = _six(rows, i), _six(rows, i + 1)
        if stride:
            prefetch_entries(record, stride + HEAD + 14 * i, 28)
        for j in range(i + 1):
            w = _six(rows, j)
            upper[j], lower[j] = _less_dot(upper[j], x, w), _less_dot(lower[j], y, w)
        lower[i + 1] = _less_dot(lower[i + 1], y, y)


@bare_kernel
def run_from(
    data: ExtendedData, zeta: Lanes, v: Table, p: Table, work: Table, stride: int | np.intp
) -> Lanes:
    """The log likelihood, or NaN if the filter breaks down. Records are `stride` apart."""
    size, first, _ = layout(data)
    state, cov, zeta = work, part(work, size, 1), above(zeta, 0.0)
    for i in range(first):
        work[i] = 0.0
    for i in range(21):
        cov[i] = p[i]
    for i in range(6):
        state[i] = data.belief[i]
    for age in range(RECENT):
        slot = _slot(data, -1 - age)
        state[slot], cov[packed(slot, slot)] = data.history[age], data.revision_variances[3]
    total = repeated(data.signals.constant)
    for t in range(len(data.reports)):
        record = part(work, first + stride * t, 1)
        _forecast(data, t, 1 / (zeta * zeta), state, cov, record)
        _advance(v, cov)
        total += _measure(data, t, state, cov, record)
        _update(data, t, state, cov, record, stride)
    return total


@view_kernel
def run_filter(data: ExtendedData, psi: Table, work: Table, stride: int | np.intp) -> Lanes:
    v, p = local(21, 1), local(21, 1)
    square(psi, V_START, v)
    square(psi, P_START, p)
    return run_from(data, psi[0], v, p, work, stride)


@view_kernel
def log_likelihood(data: ExtendedData, psi: Table, work: Table) -> Lanes:
    return run_filter(data, psi, work, np.intp(0))  # a literal would be compiled apart
