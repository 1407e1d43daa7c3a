"""What the extended filter's first months, its opening, pass on to the rest of the likelihood.

The numbers are ζ1, V, and the mean and covariance C of the beliefs and the last two unemployment
rates. Each matrix M is given as the Cholesky factor of I + B·M·B′, in which the rest of the
likelihood is far simpler than in M. This only guides the sampler's proposals. Matrices are packed,
and `by_x` is a derivative in x.
"""

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.extended import ExtendedData, layout, measured_slots, run_filter
from firstprint.beliefs.model.extended_gradient import clear_gradient, undo_months
from firstprint.beliefs.model.factors import (
    SIZE,
    V_START,
    factorize,
    packed,
    rebase,
    square,
    undo_factorize,
)
from firstprint.beliefs.model.lanes import Table, grouped, local, part, table, ungrouped
from firstprint.beliefs.sampling.surrogate.training import Examples
from firstprint.compiled import bare_kernel, view_kernel

OPENING = 5  # months; with more, the rest is no easier to learn
_STATES, _MEAN, _COV, HANDOVER = 8, 22, 30, 66  # then where each part starts, and the end
_DOUBT = 0.05  # B is the identity over this, for C
_DRIFT = 0.001  # for V, B gives the drift's effect on unemployment in units of this


def opening_data(data: ExtendedData) -> ExtendedData:
    """Without final reports the filter is small. The exact test makes up for any left out."""
    values = data.signals.values.copy()
    values[:, -1] = np.nan
    return data._replace(
        reports=data.reports[:OPENING],
        history=data.history[:4],
        signals=data.signals._replace(values=values),
    )


def drift_basis(data: ExtendedData) -> Floats:
    """B for V. First come the directions that the data say least about, which drift the most."""
    pi, u = data.inflation[2:], data.reports[:, 0]
    phi = np.column_stack([pi[2:], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(u.size - 2)])
    phi = phi[np.isfinite(phi).all(axis=1)]
    sizes, directions = np.linalg.eigh(phi.T @ phi / len(phi))
    return np.ascontiguousarray((directions * np.sqrt(sizes.clip(1e-6))).T / _DRIFT)


@view_kernel
def _slots(data: ExtendedData) -> tuple[int, ...]:
    slots = measured_slots(data, OPENING - 1)
    return 0, 1, 2, 3, 4, 5, slots[1], slots[2]


@view_kernel
def _gather(data: ExtendedData, work: Table, numbers: Table, scale: float) -> None:
    """The filter's state and `scale` times its covariance, or the derivatives in them."""
    slots, cov = _slots(data), part(work, layout(data)[0], 1)
    for i in range(_STATES):
        numbers[_MEAN + i] = work[slots[i]]
        for j in range(i + 1):
            numbers[_COV + packed(i, j)] = scale * cov[packed(slots[i], slots[j])]


@bare_kernel
def hand_over(data: ExtendedData, basis: Floats, psi: Table, work: Table, numbers: Table) -> None:
    """Fill `numbers`, once the filter has run through the opening."""
    v, numbers[0] = local(21, 1), psi[0]
    square(psi, V_START, v)
    rebase(basis, v, part(numbers, V_START, 1))
    _gather(data, work, numbers, 1 / _DOUBT**2)
    for start, size in ((V_START, 6), (_COV, _STATES)):
        for i in range(size):
            numbers[start + packed(i, i)] += 1.0
        factorize(size, part(numbers, start, 1))


@bare_kernel
def take_back(
    data: ExtendedData, basis: Floats, numbers: Table, by_numbers: Table, work: Table, by_v: Table
) -> None:
    """Start the opening's backward pass from the derivatives in the numbers."""
    for start, size in ((V_START, 6), (_COV, _STATES)):
        undo_factorize(size, part(numbers, start, 1), part(by_numbers, start, 1))
    rebase(basis.T, part(by_numbers, V_START, 1), by_v)
    clear_gradient(data, work)
    slots, by_cov = _slots(data), part(work, layout(data)[0], 1)
    for i in range(_STATES):
        work[slots[i]] = by_numbers[_MEAN + i]
        for j in range(i + 1):
            by_cov[packed(slots[i], slots[j])] = by_numbers[_COV + packed(i, j)] * (1 / _DOUBT**2)


@bare_kernel
def _handed(data: ExtendedData, basis: Floats, psi: Floats, work: Floats, found: Floats) -> None:
    """The numbers, and then the opening's log likelihood."""
    table(found)[HANDOVER] = run_filter(data, table(psi), table(work), layout(data)[2])
    hand_over(data, basis, table(psi), table(work), table(found))


@bare_kernel
def _pulls(data: ExtendedData, psi: Floats, work: Floats, found: Floats) -> None:
    """The later months' derivatives in ζ1, V and the state, and then the whole log likelihood."""
    zeta, pulls, by_v = table(psi)[0], table(found), local(21, 1)
    pulls[HANDOVER] = run_filter(data, table(psi), table(work), layout(data)[2])
    clear_gradient(data, table(work))
    pulls[0] = undo_months(data, zeta, table(work), OPENING, by_v)
    for i in range(21):
        pulls[V_START + i] = by_v[i]
    _gather(data, table(work), pulls, 1.0)


def _by_factor(factor: Floats, by_matrix: Floats, basis: Floats) -> Floats:
    """Derivatives in the factor of I + B·M·B′, from those in M."""
    (rows, columns), inverse = np.tril_indices(len(basis)), np.linalg.inv(basis)
    lower, symmetric = np.zeros((2, len(factor), *basis.shape))
    lower[:, rows, columns] = factor
    symmetric[:, rows, columns] = symmetric[:, columns, rows] = by_matrix
    return (2 * inverse.T @ symmetric @ inverse @ lower)[:, rows, columns]


def examples_of_the_rest(
    whole: tuple[ExtendedData, Floats],
    opening: tuple[ExtendedData, Floats],
    basis: Floats,
    rows: Floats,
) -> Examples:
    """Of what the opening leaves of the log likelihood. Data come with their scratch space."""
    groups = grouped(rows, SIZE)
    found = np.empty((2, len(groups), HANDOVER + 1, groups.shape[-1]))
    for psi, early, late in zip(groups, *found, strict=True):
        _handed(opening[0], basis, psi, opening[1], early)
        _pulls(whole[0], psi, whole[1], late)
    handed, pulls = (ungrouped(half, len(rows)) for half in found)
    for own, b in ((slice(V_START, _MEAN), basis), (slice(_COV, -1), np.eye(_STATES) / _DOUBT)):
        pulls[:, own] = _by_factor(handed[:, own], pulls[:, own], b)
    return Examples(handed[:, :-1], pulls[:, -1] - handed[:, -1], pulls[:, :-1])
