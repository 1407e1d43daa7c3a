"""A cheap surrogate for the likelihood with data uncertainty: its opening, and a network.

It comes in two charts. The rotated one (`reparameterization.py`) straightens the likelihood in
P(1|0). But there the prior has a sharp ridge wherever a pivot of L is tiny, which the plain one
does not. `by_x` is a derivative in x.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.extended import ExtendedData, layout, run_from
from firstprint.beliefs.model.extended_gradient import undo_months
from firstprint.beliefs.model.factors import (
    P_START,
    V_START,
    factorize,
    packed,
    rebase,
    square,
    undo_factorize,
    undo_square,
)
from firstprint.beliefs.model.lanes import Lanes, Table, above, local, part, repeated
from firstprint.beliefs.model.posterior import COLUMNS, MIRRORS, Posterior
from firstprint.beliefs.sampling.dynamics import Geometry, Group, follow
from firstprint.beliefs.sampling.interface import Follow
from firstprint.beliefs.sampling.reparameterization import measured_basis, rotated
from firstprint.beliefs.sampling.surrogate.handover import (
    HANDOVER,
    drift_basis,
    examples_of_the_rest,
    hand_over,
    opening_data,
    take_back,
)
from firstprint.beliefs.sampling.surrogate.network import Network, network_gradient
from firstprint.beliefs.sampling.surrogate.training import Examples
from firstprint.compiled import bare_kernel, view_kernel

_ROTATED_SHARE = 0.65


class _Model(NamedTuple):
    opening: ExtendedData
    drift_basis: Floats
    network: Network
    is_rotated: bool
    basis: Floats  # F
    prior_sd: Floats  # of L
    weight: float  # of the prior: one over the likelihood's power


@view_kernel
def _swap_prior(model: _Model, t: Table, p: Table, by_t: Table, by_p: Table) -> Lanes:
    """The sampler puts the normal prior on T. This moves it to L, with the Jacobian.

    NaN if a pivot of T has changed sign, so that the sampler keeps to one mirror image.
    """
    factor, by_factor = local(21, 1), local(21, 1)
    for i in range(21):
        factor[i] = p[i]
    factorize(6, factor)
    total, minors, jacobian = repeated(0.0), repeated(1.0), repeated(1.0)
    for i in range(21):
        precision = model.weight / model.prior_sd[i] ** 2
        total += 0.5 * precision * (t[i] * t[i] - factor[i] * factor[i])
        by_t[i], by_factor[i] = precision * t[i], -precision * factor[i]
    for i in range(5):
        pivot = packed(i, i)
        minors *= above(t[pivot], 0.0) / factor[pivot]
        jacobian *= minors
        by_t[pivot] += model.weight * (5 - i) / t[pivot]
        by_factor[pivot] -= model.weight * (5 - i) / factor[pivot]
    undo_factorize(6, factor, by_factor)
    for i in range(21):
        by_p[i] += by_factor[i]
    return total + model.weight * np.log(jacobian)


@bare_kernel
def _gradient(model: _Model, x: Table, work: Table, gradient: Table) -> Lanes:
    data, (size, _, length) = model.opening, layout(model.opening)
    v, by_v, own, p, by_t = local(21, 1), local(21, 1), local(21, 1), local(21, 1), local(21, 1)
    numbers, by_numbers, by_p = local(HANDOVER, 1), local(HANDOVER, 1), part(work, size, 1)
    square(x, V_START, v)
    square(x, P_START, own)
    rebase(model.basis.T, own, p)
    total = run_from(data, x[0], v, p, work, length)
    hand_over(data, model.drift_basis, x, work, numbers)
    total += network_gradient(model.network, numbers, by_numbers)
    take_back(data, model.drift_basis, numbers, by_numbers, work, by_v)
    gradient[0] = by_numbers[0] + undo_months(data, x[0], work, np.intp(0), by_v)
    if model.is_rotated:
        total += _swap_prior(model, part(x, P_START, 1), p, by_t, by_p)
    rebase(model.basis, by_p, own)
    undo_square(x, V_START, by_v, gradient)
    undo_square(x, P_START, own, gradient)
    for i in range(21):
        gradient[P_START + i] += by_t[i]
    return total


@bare_kernel
def _follow(
    model: _Model, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_gradient, model, work, geometry, group, steps, known)


@dataclass(frozen=True, eq=False)
class _Chart:
    opening: "BeliefsOpening"
    is_rotated: bool
    basis: Floats
    share: float
    mirrors: np.ndarray

    def into(self, rows: Floats) -> Floats:
        return rotated(rows, self.basis) if self.is_rotated else rows

    def back(self, rows: Floats) -> Floats:
        return rotated(rows, self.basis.T) if self.is_rotated else rows

    def follow(self, network: Network, power: float) -> Follow:
        if network.inputs != HANDOVER:  # the kernels check no index
            raise ValueError(f"The network must take {HANDOVER} numbers.")
        early, drift = self.opening.early, self.opening.drift_basis
        prior = early.prior_sd[P_START:], 1 / power
        model = _Model(self.opening.early_data, drift, network, self.is_rotated, self.basis, *prior)
        return lambda *path: _follow(model, early.work, *path)


@dataclass(frozen=True, eq=False)
class BeliefsOpening:
    """P(1|0) acts through the first months, and chaotically. The rest is smooth."""

    data: ExtendedData
    whole: Posterior
    smooth_parameters = np.arange(P_START)

    @cached_property
    def early_data(self) -> ExtendedData:
        return opening_data(self.data)

    @cached_property
    def early(self) -> Posterior:
        return Posterior(self.early_data, self.whole.prior_scale)

    @cached_property
    def drift_basis(self) -> Floats:
        return drift_basis(self.data)

    @cached_property
    def charts(self) -> tuple[_Chart, _Chart]:
        last_pivot = np.r_[MIRRORS[:P_START], 7 * (COLUMNS == 5)]  # of T, only it changes sign
        return (
            _Chart(self, False, np.eye(6), 1 - _ROTATED_SHARE, MIRRORS),
            _Chart(self, True, measured_basis(self.early_data), _ROTATED_SHARE, last_pivot),
        )

    def examples(self, rows: Floats) -> Examples:
        whole, early = (self.data, self.whole.work), (self.early_data, self.early.work)
        return examples_of_the_rest(whole, early, self.drift_basis, rows)
