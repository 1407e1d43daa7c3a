"""The likelihood of `extended.py`, at a cost that does not grow with the horizon f.

That filter carries f months of unemployment, only to take in their final reports. This one carries
eight states: the beliefs, u(-1) and u(-2). It runs three months behind, where a month's preliminary
reports are all known and make one signal, and looks ahead to the point of linearization.

Final reports are taken in blocks of f - 3 months. Once the filter has passed a block, a smoother
(Durbin and Koopman 2012, 4.4 and 4.7) gives the surprise in each of its final reports, given the
earlier ones, and that surprise's covariance c with the state. Eight further states λ then join the
filter, with a variance of zero and the identity as their covariance with the first eight. A
surprise is measured as c·λ plus noise, which has just the right moments, and nothing is inverted.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.beliefs.model.extended import (
    CONTROL,
    GRADIENT,
    LAST_U,
    U_BEFORE,
    ExtendedData,
    policy,
)
from firstprint.beliefs.model.factors import P_START, V_START, packed, square
from firstprint.beliefs.model.lanes import Lanes, Table, above, local, part, repeated
from firstprint.beliefs.model.signals import RECENT, Merged
from firstprint.compiled import view_kernel

# A month's equations in the state x are `_SEEN` = g·x + a shock, which is inflation less a known
# part, and u = φ·x + `_LEVEL` + noise. These are their places, with the two variances.
_G, _PHI, _SEEN, _LEVEL, _SHOCK, _NOISE, _EQUATIONS = 0, 8, 16, 17, 18, 19, 20
# Notes on a month in a block. Each measurement leaves its gain, error and precision. Then come the
# final report's covariance with the state, surprise and variance, and the smoother's weights.
_OF_PI, _OF_U, _ERROR, _PRECISION = 0, 10, 8, 9
_COVARIANCE, _SURPRISE, _VARIANCE, _WEIGHTS, _NOTES = 20, 28, 29, 30, 38
_MEAN, _COV = 0, 16  # in a filter, whose covariance is packed


class _Model(NamedTuple):
    """Months count from the first that the initial state holds, which is before the sample."""

    signals: Merged
    drift: Table
    equations: Table  # a ring
    notes: Table
    block: int  # months


def workspace(data: ExtendedData) -> int:
    return (_EQUATIONS + _NOTES) * (data.history.size + 1)


@view_kernel
def _equations(model: _Model, month: int) -> Table:
    return part(model.equations, _EQUATIONS * (month % (model.block + RECENT + 1)), 1)


@view_kernel
def _notes(model: _Model, month: int) -> Table:
    return part(model.notes, _NOTES * (month % model.block), 1)


@view_kernel
def _dot(x: Table, first: int, y: Table, other: int) -> Lanes:
    even, odd = x[first] * y[other], x[first + 1] * y[other + 1]
    for i in range(2, 8, 2):
        even += x[first + i] * y[other + i]
        odd += x[first + i + 1] * y[other + i + 1]
    return even + odd


@view_kernel
def _covary(size: int, own: Table, first: int, weights: Table, column: Table) -> None:
    """Each state's covariance with a weighted sum of the eight from `first` on."""
    for j in range(size):
        total = own[_COV + packed(j, first)] * weights[0]
        for i in range(1, 8):
            total += own[_COV + packed(j, first + i)] * weights[i]
        column[j] = total


@view_kernel
def _observe(size: int, own: Table, column: Table, error: Lanes, var: Lanes, note: Table) -> None:
    precision = 1 / above(var, 0.0)
    for i in range(size):
        gain = column[i] * precision
        own[_MEAN + i] += gain * error
        for j in range(i + 1):
            own[_COV + packed(i, 0) + j] -= gain * column[j]
    for i in range(8):
        note[i] = column[i] * precision
    note[_ERROR], note[_PRECISION] = error, precision


@view_kernel
def _filter(model: _Model, month: int, age: int, size: int, own: Table, notes: Table) -> None:
    """Go through a month, with the reports that are known at this `age`."""
    equations, cov, column = _equations(model, month), part(own, _COV, 1), local(16, 1)
    _covary(size, own, 0, part(equations, _G, 1), column)
    error = equations[_SEEN] - _dot(equations, _G, own, _MEAN)
    var = equations[_SHOCK] + _dot(equations, _G, column, 0)
    _observe(size, own, column, error, var, part(notes, _OF_PI, 1))

    _covary(size, own, 0, part(equations, _PHI, 1), column)
    var = equations[_NOISE] + _dot(equations, _PHI, column, 0)
    own[LAST_U], own[U_BEFORE] = equations[_LEVEL] + _dot(equations, _PHI, own, _MEAN), own[LAST_U]
    column[LAST_U], column[U_BEFORE] = var, column[LAST_U]
    cov[packed(U_BEFORE, U_BEFORE)] = cov[packed(LAST_U, LAST_U)]
    for j in range(size):
        if j != LAST_U and j != U_BEFORE:
            cov[packed(j, U_BEFORE)] = cov[packed(j, LAST_U)]
        cov[packed(j, LAST_U)] = column[j]
    if month >= RECENT:
        for i in range(21):
            cov[i] += model.drift[i]
    error = model.signals.values[month, age] - own[LAST_U]
    var += model.signals.variances[month, age]
    _observe(size, own, column, error, var, part(notes, _OF_U, 1))


@view_kernel
def _score(note: Table, tally: Table) -> None:
    """A `tally` has a product of precisions and a sum of squares, since a logarithm is dear."""
    tally[0] *= note[_PRECISION]
    tally[1] += note[_ERROR] * note[_ERROR] * note[_PRECISION]


@view_kernel
def _score_month(model: _Model, month: int, age: int, notes: Table, tally: Table) -> None:
    _score(part(notes, _OF_PI, 1), tally)
    if model.signals.variances[month, age] < math.inf:
        _score(part(notes, _OF_U, 1), tally)


@view_kernel
def _log_density(tally: Table) -> Lanes:
    return 0.5 * (np.log(tally[0]) - tally[1])


@view_kernel
def _carry(equations: Table, notes: Table, vectors: Table, start: int, step: int) -> None:
    """A covariance with the state's error, from before a month to after it."""
    x = local(8, 1)
    for i in range(8):
        x[i] = vectors[start + step * i]
    seen = _dot(equations, _G, x, 0)
    for i in range(8):
        x[i] -= notes[_OF_PI + i] * seen
    x[LAST_U], x[U_BEFORE] = _dot(equations, _PHI, x, 0), x[LAST_U]
    for i in range(8):
        vectors[start + step * i] = x[i] - notes[_OF_U + i] * x[LAST_U]


@view_kernel
def _carry_back(equations: Table, notes: Table, vectors: Table, start: int, step: int) -> None:
    """The transpose of `_carry`."""
    x = local(8, 1)
    for i in range(8):
        x[i] = vectors[start + step * i]
    of_u = x[LAST_U] - _dot(notes, _OF_U, x, 0)
    x[LAST_U], x[U_BEFORE] = x[U_BEFORE], 0.0
    for i in range(8):
        x[i] += equations[_PHI + i] * of_u
    seen = _dot(notes, _OF_PI, x, 0)
    for i in range(8):
        vectors[start + step * i] = x[i] - equations[_G + i] * seen


@view_kernel
def _smooth(model: _Model, start: int, settled: Table) -> None:
    """Note each month's surprise given all preliminary reports in the block, and its weights."""
    for month in range(start, start + model.block):
        notes = _notes(model, month)
        _filter(model, month, RECENT, 8, settled, notes)
        notes[_SURPRISE] = model.signals.finals[month] - settled[LAST_U]
        for i in range(8):
            notes[_COVARIANCE + i] = settled[_COV + packed(i, LAST_U)]
    score, information, by_u = local(8, 1), local(64, 1), local(8, 1)
    for month in range(start + model.block - 1, start - 1, -1):
        equations, notes = _equations(model, month), _notes(model, month)
        notes[_SURPRISE] -= _dot(notes, _COVARIANCE, score, 0)
        for i in range(8):
            notes[_WEIGHTS + i] = (i == LAST_U) * 1.0 - _dot(information, 8 * i, notes, _COVARIANCE)
            _carry_back(equations, notes, information, 8 * i, 1)
        _carry_back(equations, notes, score, 0, 1)
        overlap = _dot(notes, _OF_PI, equations, _PHI)
        for i in range(8):
            _carry_back(equations, notes, information, i, 8)
            by_u[i] = equations[_PHI + i] - overlap * equations[_G + i]
        for i in range(8):
            of_pi = equations[_G + i] * notes[_OF_PI + _PRECISION]
            of_u = by_u[i] * notes[_OF_U + _PRECISION]
            score[i] += of_pi * notes[_OF_PI + _ERROR] + of_u * notes[_OF_U + _ERROR]
            for j in range(8):
                information[8 * i + j] += of_pi * equations[_G + j] + of_u * by_u[j]


@view_kernel
def _take_finals(model: _Model, start: int, settled: Table) -> None:
    """Make each surprise independent of the earlier ones, and bring its covariance to the end.

    `settled` is the filter that knows every final report before the block, and then those in it.
    """
    _smooth(model, start, settled)
    shift, explained = local(8, 1), local(64, 1)  # by the final reports so far
    for month in range(start, start + model.block):
        equations, notes = _equations(model, month), _notes(model, month)
        _carry(equations, notes, shift, 0, 1)
        for i in range(8):
            _carry(equations, notes, explained, 8 * i, 1)
        for i in range(8):
            _carry(equations, notes, explained, i, 8)
        if not math.isnan(model.signals.finals[month]):
            for i in range(8):
                notes[_COVARIANCE + i] -= _dot(explained, 8 * i, notes, _WEIGHTS)
            notes[_SURPRISE] -= _dot(shift, 0, notes, _WEIGHTS)
            notes[_VARIANCE] = _dot(notes, _COVARIANCE, notes, _WEIGHTS)
            precision = 1 / notes[_VARIANCE]
            for i in range(8):
                gain = notes[_COVARIANCE + i] * precision
                shift[i] += gain * notes[_SURPRISE]
                for j in range(8):
                    explained[8 * i + j] += gain * notes[_COVARIANCE + j]
    onward = local(64, 1)
    for i in range(8):
        onward[9 * i] = 1.0
        settled[_MEAN + i] += shift[i]
        for j in range(i + 1):
            settled[_COV + packed(i, j)] -= explained[8 * i + j]
    for month in range(start + model.block - 1, start - 1, -1):
        equations, notes = _equations(model, month), _notes(model, month)
        for i in range(8):
            shift[i] = _dot(onward, 8 * i, notes, _COVARIANCE)
            _carry_back(equations, notes, onward, 8 * i, 1)
        for i in range(8):
            notes[_COVARIANCE + i] = shift[i]


@view_kernel
def _linearize(data: ExtendedData, t: int, point: Table, shock: Lanes, equations: Table) -> None:
    """(3.10) around `point`, with the inflation shock that this month's inflation implies."""
    rule, phi, pi = local(9, 1), part(equations, _PHI, 1), data.inflation
    policy(data, t, point, rule)
    phi[0], phi[1], phi[2], phi[3] = rule[CONTROL], pi[t + 1], point[LAST_U], pi[t]
    phi[4], phi[5], phi[LAST_U], phi[U_BEFORE] = point[U_BEFORE], 1.0, point[2], point[4]
    for i in range(8):
        equations[_G + i] = rule[GRADIENT + i]
    miss = pi[t + 2] - rule[CONTROL]
    equations[_SEEN] = miss + _dot(rule, GRADIENT, point, 0)
    equations[_LEVEL] = point[0] * miss - point[2] * point[LAST_U] - point[4] * point[U_BEFORE]
    equations[_SHOCK], equations[_NOISE] = shock, data.noise


@view_kernel
def _copy(source: Table, copy: Table) -> None:
    for i in range(8):
        copy[_MEAN + i] = source[_MEAN + i]
    for i in range(36):
        copy[_COV + i] = source[_COV + i]


@view_kernel
def log_likelihood(data: ExtendedData, signals: Merged, psi: Table, work: Table) -> Lanes:
    """NaN if the filter breaks down. The horizon must be over three months."""
    block, months, zeta = data.history.size - RECENT, len(data.reports), above(psi[0], 0.0)
    model = _Model(signals, local(21, 1), part(work, _NOTES * block, 1), work, block)
    behind, ahead, settled, notes = local(152, 1), local(52, 1), local(52, 1), local(20, 1)
    square(psi, V_START, model.drift)
    square(psi, P_START, part(behind, _COV, 1))
    for i in range(6):
        behind[_MEAN + i] = data.belief[i]
    _copy(behind, settled)
    for month in range(RECENT):  # before the sample, unemployment is its published value plus noise
        equations = _equations(model, month)
        for i in range(_LEVEL):
            equations[i] = 0.0
        equations[_LEVEL], equations[_SHOCK] = data.history[RECENT - 1 - month], 1.0
        equations[_NOISE] = data.revision_variances[3]

    total, tally = repeated(data.signals.constant + signals.constant), local(2, 1)
    for t in range(months + 1):
        tally[0], tally[1] = 1.0, 0.0
        _copy(behind, ahead)
        for month in range(t, t + RECENT):
            _filter(model, month, t + RECENT - 1 - month, 8, ahead, notes)
            if t == months:
                _score_month(model, month, t + RECENT - 1 - month, notes, tally)
        if t == months:
            break
        _linearize(data, t, ahead, 1 / (zeta * zeta), _equations(model, t + RECENT))
        if t and t % block == 0:
            _take_finals(model, t - block, settled)
            for i in range(8, 16):
                behind[_MEAN + i] = 0.0
                for j in range(i + 1):
                    behind[_COV + packed(i, j)] = (j == i - 8) * 1.0
        _filter(model, t, RECENT, 16, behind, notes)
        _score_month(model, t, RECENT, notes, tally)
        if t >= block and not math.isnan(signals.finals[t - block]):
            final, column = _notes(model, t - block), local(16, 1)
            _covary(16, behind, 8, part(final, _COVARIANCE, 1), column)
            error = final[_SURPRISE] - _dot(final, _COVARIANCE, behind, _MEAN + 8)
            var = final[_VARIANCE] + _dot(final, _COVARIANCE, column, 8)
            _observe(16, behind, column, error, var, notes)
            _score(notes, tally)
        total += _log_density(tally)
    return total + _log_density(tally)
