"""Cholesky factors in other bases.

The prior is simple in the factor L of V or of P(1|0). The likelihood is not: it cares about the
doubt that is left along each new measurement, which is a curved function of L. With well-chosen
orthonormal rows F, the posterior is far straighter in the factor T of F·L·L′·F′. The Jacobian
|∂L/∂T| is the product of (T_ii / L_ii)^(5 - i), counting i from 0.
"""

import math
from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.extended import ExtendedData
from firstprint.beliefs.model.factors import P_START, V_START, packed
from firstprint.beliefs.model.paths import first_points
from firstprint.beliefs.model.phelps import control
from firstprint.beliefs.model.posterior import COLUMNS, ROWS, matrices, pack
from firstprint.compiled import kernel

_PIVOTS = np.flatnonzero(np.r_[False, ROWS == COLUMNS, ROWS == COLUMNS])
_JACOBIAN_POWERS = np.tile(np.arange(5, -1, -1), 2)
_PIVOT_POWER = 0.3  # makes a pivot, which spans orders of magnitude, about normal


def measured_basis(data: ExtendedData) -> Floats:
    """F for P(1|0), from the gradients of inflation and unemployment in the first beliefs.

    They hardly depend on Ψ, so a plain value serves. F affects only the speed of the sampler.
    """
    psi, pi, rows = pack(5.0, 1e-4 * np.eye(6), np.eye(6)), data.inflation, []
    for t, point in enumerate(first_points(data, psi[None], 3)[0]):
        lags = (pi[t + 1], point[6], pi[t], point[7])
        rows += [control(data.goal, tuple(point[:6]), lags)[1:7], (pi[t + 2], *lags, 1.0)]
    return np.linalg.qr(np.nan_to_num(np.array([*rows[:4], rows[5], rows[4]])).T)[0].T.copy()


@kernel
def _rotate(rows: Floats, basis: Floats, start: int) -> None:
    """Givens rotations make F·L triangular. Factorizing its square would lose the tiny pivots."""
    factor = np.empty((6, 6))
    for n in range(len(rows)):
        for i in range(6):
            for j in range(6):
                factor[i, j] = 0.0
                for k in range(j, 6):
                    factor[i, j] += basis[i, k] * rows[n, start + packed(k, j)]
        for i in range(6):
            for j in range(i + 1, 6):
                length = math.sqrt(factor[i, i] ** 2 + factor[i, j] ** 2)
                if length != 0:
                    cos, sin = factor[i, i] / length, factor[i, j] / length
                    for k in range(i, 6):
                        x, y = factor[k, i], factor[k, j]
                        factor[k, i], factor[k, j] = cos * x + sin * y, cos * y - sin * x
            for j in range(i + 1):
                rows[n, start + packed(i, j)] = abs(factor[i, j]) if i == j else factor[i, j]


def rotated(rows: Floats, basis: Floats, start: int = P_START) -> Floats:
    """Rows of Ψ with T, whose diagonal is positive, for the factor that begins at `start`."""
    if basis.shape != (6, 6) or not 0 <= start <= rows.shape[1] - ROWS.size:
        raise ValueError("A factor and its basis must have six rows.")  # the kernel checks no index
    rows = np.array(rows, float, order="C")
    _rotate(rows, np.ascontiguousarray(basis, float), start)
    return rows


@dataclass(frozen=True, eq=False)
class RotatedFactors:
    """Coordinates in which a mode is nearly normal, and its mirror images are one."""

    drift_basis: Floats
    doubt_basis: Floats

    @classmethod
    def around(cls, rows: Floats, doubt_basis: Floats | None) -> "RotatedFactors":
        """Unless one is given, a basis is the mean matrix's eigenvectors, the largest first."""
        drift, doubt = (np.linalg.eigh(m.mean(axis=0))[1].T[::-1] for m in matrices(rows))
        return cls(drift, doubt if doubt_basis is None else doubt_basis)

    @staticmethod
    def _log_jacobian(rows: Floats, rotated_rows: Floats) -> Floats:
        plain, pivots = np.log(np.abs(rows[:, _PIVOTS])), np.log(rotated_rows[:, _PIVOTS])
        return (pivots - plain) @ _JACOBIAN_POWERS + (1 - _PIVOT_POWER) * pivots.sum(axis=1)

    def into(self, rows: Floats) -> tuple[Floats, Floats]:
        points = rotated(rotated(rows, self.drift_basis, V_START), self.doubt_basis)
        log_jacobian = self._log_jacobian(rows, points)
        points[:, _PIVOTS] = points[:, _PIVOTS] ** _PIVOT_POWER / _PIVOT_POWER
        return points, log_jacobian

    def back(self, points: Floats) -> tuple[Floats, Floats]:
        is_inside, points = (points[:, _PIVOTS] > 0).all(axis=1), points.copy()
        points[:, _PIVOTS] = np.abs(_PIVOT_POWER * points[:, _PIVOTS]) ** (1 / _PIVOT_POWER)
        rows = rotated(rotated(points, self.drift_basis.T, V_START), self.doubt_basis.T)
        return rows, np.where(is_inside, self._log_jacobian(rows, points), -np.inf)
