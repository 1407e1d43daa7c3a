"""What the gradient sampler is told about the shape of the two posteriors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs import extended_slopes, linear
from firstprint.beliefs.extended import ExtendedData
from firstprint.beliefs.factors import P_START, SIZE, V_START
from firstprint.beliefs.handover import HANDOVER, OPENING, pulls_on_handover
from firstprint.beliefs.posterior import COLUMNS, Posterior, matrices
from firstprint.compiled import bare_kernel
from firstprint.econometrics.sampling.dynamics import Geometry, Group, follow
from firstprint.econometrics.sampling.target import Opening

_linear_slopes, _extended_slopes = linear.likelihood_slopes, extended_slopes.likelihood_slopes


def _row_operations() -> np.ndarray:
    """A field for each way of adding a row of a Cholesky factor to itself or to a later row.

    These rescale a coefficient's doubt, or turn a direction in which there is almost none.
    """

    def place(start: int, row: int, column: int) -> int:
        return start + row * (row + 1) // 2 + column

    return np.array(
        [
            (SIZE - 1 + place(start, i, k), place(start, i, j), place(start, k, j))
            for start in (V_START, P_START)
            for i in range(6)
            for j in range(i + 1)
            for k in range(j, i + 1)
        ]
    )


@bare_kernel
def _follow_linear(
    data: linear.LinearData, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_linear_slopes, data, work, geometry, group, steps, known)


@bare_kernel
def _follow_extended(
    data: ExtendedData, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_extended_slopes, data, work, geometry, group, steps, known)


@dataclass(frozen=True, eq=False)
class Terrain(Posterior):
    terms, handover = _row_operations(), HANDOVER
    mirrors = np.r_[0, 1 + COLUMNS, 7 + COLUMNS]  # a factor's column may change sign

    @cached_property
    def opening(self) -> Opening | None:
        """With data uncertainty, P(1|0) acts through the first months, and chaotically."""
        if isinstance(self.data, linear.LinearData):
            return None
        data = self.data._replace(reports=self.data.reports[:OPENING])
        if np.isnan(data.signals.values[:OPENING, -1]).all():  # old truths need no slots
            data = data._replace(history=data.history[:4])
        early = Terrain(data, self.prior_scale)
        return Opening(early.follow, np.arange(P_START, SIZE), pulls_on_handover)

    def follow(self, geometry: Geometry, group: Group, steps: int, is_evaluated: bool) -> None:
        if isinstance(self.data, linear.LinearData):
            _follow_linear(self.data, self.work, geometry, group, steps, is_evaluated)
        else:
            _follow_extended(self.data, self.work, geometry, group, steps, is_evaluated)

    def landmarks(self, rows: Floats) -> Floats:
        """ζ1, the log variances, and the Kalman gains that V gives in an average month and P(1|0)
        in the first. Modes differ most in which belief a surprise is blamed on.
        """
        marks = [rows[:, :1]]
        for matrix, phi in zip(matrices(rows), self._regressors, strict=True):
            gain = matrix @ phi / (matrix @ phi @ phi + self.data.noise)[:, None]
            marks += [gain[:, :5], np.log(matrix.diagonal(axis1=1, axis2=2))]
        return np.hstack(marks)

    @cached_property
    def _regressors(self) -> tuple[Floats, Floats]:
        data, pi = self.data, self.data.inflation
        if isinstance(data, linear.LinearData):
            u = data.unemployment
        else:
            u = np.r_[data.history[1::-1], data.reports[:, 0]]
        phi = np.column_stack([pi[2:], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(u.size - 2)])
        return np.nanmean(phi, axis=0), phi[0]
