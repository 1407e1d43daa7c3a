"""P(1|0) in the basis in which the extended filter first measures the beliefs.

The prior is simple in the Cholesky factor L of P(1|0). The likelihood is not: it cares about the
doubt that is left along each new measurement, which is a curved function of L. With orthonormal
rows F that span those measurements in turn, it is far straighter in the factor T of F·P(1|0)·F′.
`by_x` is a derivative in x.
"""

from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.extended import ExtendedData
from firstprint.beliefs.extended_slopes import likelihood_slopes
from firstprint.beliefs.factors import P_START, SIZE, packed
from firstprint.beliefs.paths import first_points
from firstprint.beliefs.phelps import control
from firstprint.beliefs.posterior import COLUMNS, ROWS, Posterior, pack
from firstprint.compiled import bare_kernel, view_kernel
from firstprint.econometrics.sampling.dynamics import Geometry, Group, follow
from firstprint.econometrics.sampling.lanes import Lanes, Table, above, local, part, repeated
from firstprint.econometrics.sampling.target import Follow

# The opening's data, F, the prior's standard deviations for L, and 1 over the likelihood's power.
_Turned = tuple[ExtendedData, Floats, Floats, float]


def measured_basis(data: ExtendedData) -> Floats:
    """F, from the slopes of inflation and unemployment in the beliefs over the first months.

    They hardly depend on Ψ, so a plain value serves. F affects only the speed of the sampler.
    """
    psi, pi, rows = pack(5.0, 1e-4 * np.eye(6), np.eye(6)), data.inflation, []
    for t, point in enumerate(first_points(data, psi[None], 3)[0]):
        lags = (pi[t + 1], point[6], pi[t], point[7])
        rows += [control(data.goal, tuple(point[:6]), lags)[1:7], (pi[t + 2], *lags, 1.0)]
    return np.linalg.qr(np.nan_to_num(np.array([*rows[:4], rows[5], rows[4]])).T)[0].T.copy()


def turned(rows: Floats, basis: Floats) -> Floats:
    """Rows of Ψ with the factor of basis·P(1|0)·basis′, whose diagonal is positive."""
    factor = np.zeros((len(rows), 6, 6))
    factor[:, ROWS, COLUMNS] = rows[:, P_START:]
    factor = np.linalg.qr((basis @ factor).mT).R.mT
    factor *= np.copysign(1, factor.diagonal(axis1=1, axis2=2))[:, None]
    return np.hstack([rows[:, :P_START], factor[:, ROWS, COLUMNS]])


@view_kernel
def _turn_back(basis: Floats, t: Table, factor: Table, q: Table) -> None:
    """F′·T = L·Q, by Gram-Schmidt."""
    for i in range(6):
        for j in range(6):
            for k in range(j, 6):
                q[i, j] += basis[k, i] * t[packed(k, j)]
        for k in range(i + 1):
            product = repeated(0.0)
            for j in range(6):
                product += q[i, j] * q[k, j]
            factor[packed(i, k)] = entry = product if k < i else np.sqrt(product)
            for j in range(6):
                q[i, j] = q[i, j] - entry * q[k, j] if k < i else q[i, j] / entry


@view_kernel
def _undo_turn(basis: Floats, factor: Table, q: Table, by_factor: Table, by_t: Table) -> None:
    """Add to `by_t` what comes through L: F·L⁻ᵀ·S·Q, where S mirrors the triangle of L′·by_L."""
    s = local(6, 6)
    for i in range(6):
        for j in range(i + 1):
            for k in range(i, 6):
                s[i, j] += factor[packed(k, i)] * by_factor[packed(k, j)]
            s[j, i] = s[i, j]
    for i in range(5, -1, -1):
        for j in range(6):
            for k in range(i + 1, 6):
                s[i, j] -= factor[packed(k, i)] * s[k, j]
            s[i, j] /= factor[packed(i, i)]
    for i in range(6):
        for k in range(6):
            entry = repeated(0.0)
            for j in range(6):
                entry += basis[i, j] * s[j, k]
            for j in range(i + 1):
                by_t[packed(i, j)] += entry * q[k, j]


@view_kernel
def _swap_prior(
    sd: Floats, weight: float, t: Table, factor: Table, by_t: Table, by_factor: Table
) -> Lanes:
    """The sampler puts the normal prior on T. This moves it to L, with the Jacobian.

    NaN if a pivot of T has changed sign, so that the sampler keeps to one mirror image.
    """
    total, minors, jacobian = repeated(0.0), repeated(1.0), repeated(1.0)
    for i in range(21):
        precision = weight / sd[i] ** 2
        total += 0.5 * precision * (t[i] * t[i] - factor[i] * factor[i])
        by_t[i] = precision * t[i]
        by_factor[i] -= precision * factor[i]
    for i in range(5):
        pivot = packed(i, i)
        minors *= above(t[pivot], 0.0) / factor[pivot]
        jacobian *= minors
        by_t[pivot] += weight * (5 - i) / t[pivot]
        by_factor[pivot] -= weight * (5 - i) / factor[pivot]
    return total + weight * np.log(jacobian)


@bare_kernel
def _turned_slopes(model: _Turned, x: Table, work: Table, slopes: Table, tether: Table) -> Lanes:
    data, basis, sd, weight = model
    psi, by_psi, q = local(SIZE, 1), local(SIZE, 1), local(6, 6)
    t, by_t = part(x, P_START, 1), part(slopes, P_START, 1)
    factor, by_factor = part(psi, P_START, 1), part(by_psi, P_START, 1)
    for i in range(P_START):
        psi[i] = x[i]
    _turn_back(basis, t, factor, q)
    total = likelihood_slopes(data, psi, work, by_psi, tether)
    for i in range(P_START):
        slopes[i] = by_psi[i]
    total += _swap_prior(sd, weight, t, factor, by_t, by_factor)
    _undo_turn(basis, factor, q, by_factor, by_t)
    return total


@bare_kernel
def _follow(
    model: _Turned, work: Floats, geometry: Geometry, group: Group, steps: int, known: bool
) -> None:
    follow(_turned_slopes, model, work, geometry, group, steps, known)


@dataclass(frozen=True, eq=False)
class TurnedChart:
    opening: Posterior
    basis: Floats
    mirrors = np.r_[0, 1 + COLUMNS, 7 * (COLUMNS == 5)]  # of T, only the last pivot changes sign

    def into(self, rows: Floats) -> Floats:
        return turned(rows, self.basis)

    def back(self, rows: Floats) -> Floats:
        return turned(rows, self.basis.T)

    def follow(self, power: float) -> Follow:
        data, sd = self.opening.data, self.opening.prior_sd[P_START:]
        assert isinstance(data, ExtendedData)
        return lambda *path: _follow((data, self.basis, sd, 1 / power), self.opening.work, *path)
