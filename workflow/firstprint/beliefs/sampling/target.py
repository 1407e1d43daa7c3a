"""What the gradient sampler is told about the shape of the two posteriors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model import extended_gradient, linear
from firstprint.beliefs.model.extended import ExtendedData
from firstprint.beliefs.model.factors import P_START, SIZE, V_START
from firstprint.beliefs.model.paths import first_points
from firstprint.beliefs.model.posterior import MIRRORS, Posterior, matrices
from firstprint.beliefs.sampling.dynamics import Geometry, Group, follow
from firstprint.beliefs.sampling.reparameterization import RotatedFactors
from firstprint.beliefs.sampling.surrogate.likelihood import BeliefsOpening
from firstprint.compiled import bare_kernel

_linear_gradient = linear.likelihood_gradient
_extended_gradient = extended_gradient.likelihood_gradient


def _matrix_operations(on_columns: bool) -> np.ndarray:
    """A field for each way of adding a row or a column of a Cholesky factor to itself or another.

    Row operations rescale a coefficient's doubt, or turn a direction in which there is almost none.
    Column operations reshape the doubt, and leave those directions as they are.
    """

    def place(start: int, row: int, column: int) -> int:
        return start + row * (row + 1) // 2 + column

    terms = []
    for start in (V_START, P_START):
        for i in range(6):
            for j in reversed(range(i + 1)):
                to = place(start, i, j)
                for k in range(j, i + 1):
                    terms.append((SIZE - 1 + place(start, i, k), to, place(start, k, j)))
                    if on_columns:
                        terms.append((2 * SIZE - 2 + place(start, k, j), to, place(start, i, k)))
    return np.array(terms)


@bare_kernel
def _follow_linear(
    data: linear.LinearData, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_linear_gradient, data, work, geometry, group, steps, known)


@bare_kernel
def _follow_extended(
    data: ExtendedData, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_extended_gradient, data, work, geometry, group, steps, known)


@dataclass(frozen=True, eq=False)
class BeliefsTarget(Posterior):
    mirrors = MIRRORS

    @cached_property
    def terms(self) -> np.ndarray:
        """Column operations pay only under the modified likelihood, where P(1|0) has rank three."""
        return _matrix_operations(getattr(self.data, "scores_unemployment", False))

    @cached_property
    def opening(self) -> BeliefsOpening | None:
        return BeliefsOpening(self.data, self) if isinstance(self.data, ExtendedData) else None

    def reparameterization(self, rows: Floats) -> RotatedFactors:
        return RotatedFactors.around(rows, self.opening.charts[1].basis if self.opening else None)

    def follow(self, geometry: Geometry, group: Group, steps: int, is_evaluated: bool) -> None:
        if isinstance(self.data, linear.LinearData):
            _follow_linear(self.data, self.work, geometry, group, steps, is_evaluated)
        else:
            _follow_extended(self.data, self.work, geometry, group, steps, is_evaluated)

    def landmarks(self, rows: Floats) -> Floats:
        """With data uncertainty, modes differ in the route that beliefs take in the first months.

        Without it they differ in which belief a surprise is blamed on. So these are ζ1, the log
        variances, and the Kalman gains that V gives in an average month and P(1|0) in the first.
        """
        if isinstance(self.data, ExtendedData):
            route = first_points(self.data, rows, 4)[:, [2, 2, 3], [1, 5, 5]]
            return np.where(np.isfinite(route), route, 0.0)
        pi, u, marks = self.data.inflation, self.data.unemployment, [rows[:, :1]]
        phis = np.column_stack([pi[2:], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(u.size - 2)])
        for matrix, phi in zip(matrices(rows), (phis.mean(axis=0), phis[0]), strict=True):
            gain = matrix @ phi / (matrix @ phi @ phi + self.data.noise)[:, None]
            marks += [gain[:, :5], np.log(matrix.diagonal(axis1=1, axis2=2))]
        return np.hstack(marks)
