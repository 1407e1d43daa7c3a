"""The parameter vector Ψ, its prior (Pruitt 2008, A.IV), and the posterior of either model.

Functions of Ψ take one vector or a row for each.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model import extended, late_finals, linear
from firstprint.beliefs.model.factors import P_START, SIZE, V_START
from firstprint.beliefs.model.lanes import aligned_zeros, grouped, part, table
from firstprint.beliefs.model.signals import RECENT, Merged, merged_signals
from firstprint.beliefs.settings import Estimates
from firstprint.compiled import bare_kernel
from firstprint.settings import or_block

ROWS, COLUMNS = np.tril_indices(6)
MIRRORS = np.r_[0, 1 + COLUMNS, 7 + COLUMNS]  # a factor's column may change sign
_UPPER = np.triu_indices(6)
_FACTOR_SD = np.tile(np.where(ROWS == COLUMNS, 5.0, 2.5), 2) * np.sqrt(0.5)
_CANDIDATES = 20
_LONG_HORIZON = 24  # months, beyond which `late_finals` is the faster filter


def matrices(psi: Floats) -> tuple[Floats, Floats]:
    """V and P(1|0)."""
    factors = np.zeros((2, *psi.shape[:-1], 6, 6))
    factors[0][..., ROWS, COLUMNS] = psi[..., V_START:P_START]
    factors[1][..., ROWS, COLUMNS] = psi[..., P_START:]
    v, p = factors @ factors.swapaxes(-1, -2)
    return v, p


def pack(zeta: float, v: Floats, p: Floats) -> Floats:
    return np.r_[zeta, np.linalg.cholesky(v)[ROWS, COLUMNS], np.linalg.cholesky(p)[ROWS, COLUMNS]]


def as_printed(matrix: Floats) -> Floats:
    """The upper triangle by rows: standard deviations on the diagonal, correlations off it."""
    sd = np.sqrt(matrix.diagonal(axis1=-2, axis2=-1))
    first, second = sd[..., _UPPER[0]], sd[..., _UPPER[1]]
    return np.where(_UPPER[0] == _UPPER[1], first, matrix[..., *_UPPER] / (first * second))


def from_printed(triangle: Sequence[float]) -> Floats:
    """The inverse of `as_printed`.

    Rounding can leave a negative eigenvalue, which is raised to near zero.
    """
    matrix = np.zeros((6, 6))
    matrix[_UPPER] = triangle
    sizes, directions = np.linalg.eigh(np.where(np.eye(6), 1.0, matrix + matrix.T))
    correlations = directions * np.maximum(sizes, 1e-8) @ directions.T
    return correlations * np.outer(matrix.diagonal(), matrix.diagonal())


@or_block
def printed_point(estimates: Estimates) -> Floats:
    """Ψ from a block of `beliefs.printed`."""
    return pack(estimates.zeta1, from_printed(estimates.V), from_printed(estimates.P))


@bare_kernel
def _linear_values(data: linear.LinearData, groups: Floats, work: Floats, values: Floats) -> None:
    for g in range(len(groups)):
        psi = part(table(groups), SIZE * g, 1)
        table(values)[g] = linear.log_likelihood(data, psi, table(work))


@bare_kernel
def _extended_values(
    data: extended.ExtendedData, groups: Floats, work: Floats, values: Floats
) -> None:
    for g in range(len(groups)):
        psi = part(table(groups), SIZE * g, 1)
        table(values)[g] = extended.log_likelihood(data, psi, table(work))


@bare_kernel
def _late_values(
    data: extended.ExtendedData, signals: Merged, groups: Floats, work: Floats, values: Floats
) -> None:
    for g in range(len(groups)):
        psi = part(table(groups), SIZE * g, 1)
        table(values)[g] = late_finals.log_likelihood(data, signals, psi, table(work))


@dataclass(frozen=True, eq=False)
class Posterior:
    """Beliefs that cannot be stabilized give a likelihood of minus infinity, which rejects the
    draw.
    """

    data: linear.LinearData | extended.ExtendedData
    prior_scale: float = 1.0  # multiplies the paper's prior for the two factors
    prior_mean = np.r_[5.0, np.zeros(SIZE - 1)]

    def __post_init__(self) -> None:
        """The kernels check no index."""
        data, months = self.data, self.data.inflation.size - 2
        if isinstance(data, linear.LinearData):
            fits = data.unemployment.size == months + 2
        else:
            rows = min(months, len(data.signals.values), len(data.signals.variances))
            fits = len(data.reports) <= rows and data.history.size >= RECENT
        if not (fits and data.belief.size == 6):
            raise ValueError("The model's series differ in length, or it has not six beliefs.")

    @cached_property
    def prior_sd(self) -> Floats:
        return np.r_[5 / 3, self.prior_scale * _FACTOR_SD]

    @cached_property
    def work(self) -> Floats:
        """The kernels' scratch space."""
        if isinstance(self.data, linear.LinearData):
            return aligned_zeros(linear.workspace(self.data))
        return aligned_zeros(extended.workspace(self.data))

    @cached_property
    def _for_late_finals(self) -> tuple[Merged, Floats]:
        data = self.data
        assert isinstance(data, extended.ExtendedData)
        signals = merged_signals(data.signals, len(data.reports), data.history.size)
        return signals, aligned_zeros(late_finals.workspace(data))

    def log_likelihood(self, rows: Floats) -> Floats:
        groups = grouped(rows, SIZE)
        values = np.empty(groups[:, 0].size)
        if isinstance(self.data, linear.LinearData):
            _linear_values(self.data, groups, self.work, values)
        elif self.data.history.size > _LONG_HORIZON:
            signals, work = self._for_late_finals
            _late_values(self.data, signals, groups, work, values)
        else:
            _extended_values(self.data, groups, self.work, values)
        return np.where(np.isfinite(values), values, -np.inf)[: len(rows)]

    def dispersed_starts(self, rng: np.random.Generator, count: int) -> Floats:
        """Each is the likeliest of a few draws from the prior, shrunk between 10 and 1,000 times.

        At the prior's own scale the extended filter nearly always diverges.
        """
        shape = (count, _CANDIDATES)
        shrunk = self.prior_sd * rng.standard_normal((*shape, SIZE))
        shrunk *= 10 ** rng.uniform(-3, -1, (*shape, 1))
        shrunk[..., 0] = rng.uniform(1, 9, shape)
        values = self.log_likelihood(shrunk.reshape(-1, SIZE)).reshape(shape)
        return shrunk[np.arange(count), values.argmax(axis=1)]
