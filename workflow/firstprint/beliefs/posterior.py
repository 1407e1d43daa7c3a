"""The parameter vector Ψ, its prior (Pruitt 2008, A.IV), and the posterior of either model."""

from dataclasses import dataclass
from functools import cached_property
from types import ModuleType

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs import extended, extended_slopes, linear
from firstprint.compiled import kernel

_ROWS, _COLUMNS = np.tril_indices(6)
SIZE = 1 + 2 * _ROWS.size  # ζ1, then the Cholesky factors of V and P(1|0) by rows
_CANDIDATES = 20
PRIOR_MEAN = np.r_[5.0, np.zeros(SIZE - 1)]
PRIOR_SD = np.r_[5 / 3, np.tile(np.where(_ROWS == _COLUMNS, 5.0, 2.5), 2) * np.sqrt(0.5)]


@kernel
def matrices(psi: Floats) -> tuple[Floats, Floats]:
    """V and P(1|0)."""
    both = np.zeros((2, 6, 6))
    for m in range(2):
        for i in range(6):
            for j in range(i + 1):
                for k in range(j + 1):
                    both[m, i, j] += (
                        psi[1 + 21 * m + i * (i + 1) // 2 + k]
                        * psi[1 + 21 * m + j * (j + 1) // 2 + k]
                    )
                both[m, j, i] = both[m, i, j]
    return both[0], both[1]


@kernel
def _chain_rule(psi: Floats, by_zeta: float, by_v: Floats, by_p: Floats) -> Floats:
    slopes = np.zeros(psi.size)
    slopes[0] = by_zeta
    for m, by_matrix in enumerate((by_v, by_p)):
        for i in range(6):
            for j in range(i + 1):
                for k in range(j, 6):
                    slopes[1 + 21 * m + i * (i + 1) // 2 + j] += (
                        2 * by_matrix[i, k] * psi[1 + 21 * m + k * (k + 1) // 2 + j]
                    )
    return slopes


def pack(zeta: float, v: Floats, p: Floats) -> Floats:
    return np.r_[
        zeta, np.linalg.cholesky(v)[_ROWS, _COLUMNS], np.linalg.cholesky(p)[_ROWS, _COLUMNS]
    ]


@dataclass(frozen=True, eq=False)
class Posterior:
    """Beliefs that cannot be stabilized give a likelihood of minus infinity, which rejects the
    draw.
    """

    data: linear.LinearData | extended.ExtendedData
    prior_mean = PRIOR_MEAN
    prior_sd = PRIOR_SD

    @cached_property
    def _kernels(self) -> tuple[ModuleType, ModuleType]:
        return (
            (linear, linear)
            if isinstance(self.data, linear.LinearData)
            else (extended, extended_slopes)
        )

    @property
    def blocks(self) -> tuple[int, ...]:
        """With data uncertainty, P(1|0) lies on a thin curved sheet that forces short steps.

        So ζ1 and V also get a move of their own.
        """
        return (SIZE,) if isinstance(self.data, linear.LinearData) else (1 + _ROWS.size, SIZE)

    def log_likelihood(self, psi: Floats) -> float:
        return (
            self._kernels[0].log_likelihood(self.data, psi[0], *matrices(psi))
            if psi[0] > 0
            else -np.inf
        )

    def dispersed_start(self, rng: np.random.Generator) -> Floats:
        """The likeliest of a few draws from the prior, shrunk between 10 and 1,000 times.

        At the prior's own scale the extended filter nearly always diverges.
        """
        shrunk = (
            PRIOR_SD
            * rng.standard_normal((_CANDIDATES, SIZE))
            * 10 ** rng.uniform(-3, -1, (_CANDIDATES, 1))
        )
        shrunk[:, 0] = rng.uniform(1, 9, _CANDIDATES)
        return max(shrunk, key=self.log_likelihood)

    def likelihood_and_slopes(self, psi: Floats) -> tuple[float, Floats]:
        if not psi[0] > 0:
            return -np.inf, np.zeros(SIZE)
        value, *slopes = self._kernels[1].likelihood_slopes(self.data, psi[0], *matrices(psi))
        return value, _chain_rule(psi, *slopes)
