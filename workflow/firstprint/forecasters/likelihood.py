"""The likelihood (15) and its gradient, from the revisions' scatter matrices.

The parameter vector holds, for k = 0 to J - 1, the growth responses to one standard deviation of u
and then of e; the standard deviations of v(1) to v(J); that of w; the angle whose sine is the
correlation of e and w; and last, if periods are split, the factor on e in weak ones.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Flags, Floats
from firstprint.compiled import bare_kernel, view_kernel
from firstprint.econometrics.optimizer import minimize
from firstprint.renamed import keep_names


class Groups(NamedTuple):
    """Surveys that lack the same horizons, and are alike in being weak or not."""

    scatter: Floats  # with zeros for what is missing
    counts: Floats
    observed: Flags
    weak: Flags


def group_surveys(revisions: Floats, weak: Flags) -> Groups:
    flags = np.column_stack([~np.isnan(revisions), weak])
    as_text = np.ascontiguousarray(flags).view(f"S{flags.shape[1]}")[:, 0]  # sorts far faster
    _, first, membership = np.unique(as_text, return_index=True, return_inverse=True)
    patterns, filled = flags[first], np.where(flags[:, :-1], revisions, 0)
    scatter = np.array(
        [filled[membership == g].T @ filled[membership == g] for g in range(len(patterns))]
    )
    return Groups(
        scatter,
        np.bincount(membership).astype(float),
        patterns[:, :-1].copy(),
        patterns[:, -1].copy(),
    )


@view_kernel
def _fill_loadings(parameters: Floats, factor: float, result: Floats) -> None:
    horizons = len(result) - 2
    sd_w, angle = parameters[3 * horizons], parameters[3 * horizons + 1]
    for k in range(len(result)):
        result[k, 0], result[k, 1], result[k, 2] = 0.0, 0.0, sd_w
    for k in range(horizons):
        result[k, 0] = parameters[k]
        result[horizons, 0] -= parameters[k]  # by J the transitory shock has been undone
        result[k, 1] = factor * parameters[horizons + k] * math.cos(angle)
        result[k, 2] += factor * parameters[horizons + k] * math.sin(angle)


def loadings(parameters: Floats, size: int, factor: float) -> Floats:
    """B times a square root of Σ_S: the revisions' loadings on three independent shocks."""
    _fill_loadings(parameters, factor, result := np.empty((size, 3)))
    return result


@view_kernel
def _invert(matrix: Floats) -> float:
    """In place, by sweeping. Returns the log determinant, or NaN unless it is positive definite."""
    total = 0.0
    for k in range(len(matrix)):
        pivot = matrix[k, k]
        total += np.log(pivot)
        matrix[k, k] = 1.0
        for j in range(len(matrix)):
            matrix[k, j] /= pivot
        for i in range(len(matrix)):
            if i != k:
                weight, matrix[i, k] = matrix[i, k], 0.0
                for j in range(len(matrix)):
                    matrix[i, j] -= weight * matrix[k, j]
    return total


@view_kernel
def _product(left: Floats, right: Floats, result: Floats) -> None:
    for i in range(len(left)):
        for j in range(right.shape[1]):
            total = 0.0
            for k in range(len(right)):
                total += left[i, k] * right[k, j]
            result[i, j] = total


class Scratch(NamedTuple):
    load: Floats
    by_load: Floats
    precision: Floats
    weighted: Floats
    by_variance: Floats

    @classmethod
    def of(cls, groups: Groups) -> "Scratch":
        size = groups.scatter.shape[1]
        return cls(*np.empty((2, size, 3)), *np.empty((3, size, size)))


@view_kernel
def _group_loss(parameters: Floats, groups: Groups, g: int, scratch: Scratch) -> float:
    """Leaves the derivatives in the loadings, and twice those in the variance, in `scratch`."""
    load, by_load, precision, weighted, by_variance = scratch
    size, seen, count, total = len(load), groups.observed[g], groups.counts[g], 0.0
    for i in range(size):
        total += 0.5 * count * seen[i] * math.log(2 * math.pi)
        for j in range(size):
            shared = load[i, 0] * load[j, 0] + load[i, 1] * load[j, 1] + load[i, 2] * load[j, 2]
            precision[i, j] = shared if seen[i] and seen[j] else 1.0 * (i == j)
        if seen[i] and 0 < i < size - 1:
            precision[i, i] += parameters[2 * size - 5 + i] ** 2
    total += 0.5 * count * _invert(precision)
    _product(precision, groups.scatter[g], weighted)
    _product(weighted, precision, by_variance)
    for i in range(size):
        total += 0.5 * weighted[i, i]
        for j in range(size):
            by_variance[i, j] = count * precision[i, j] * seen[i] - by_variance[i, j]
    _product(by_variance, load, by_load)
    return total


@bare_kernel
def loss(parameters: Floats, groups: Groups, scratch: Scratch, gradient: Floats) -> float:
    """Minus the log likelihood, or 1e30 where there is none. Fills in its `gradient`."""
    by_load, horizons, total = scratch.by_load, len(scratch.load) - 2, 0.0
    sine, cosine = math.sin(parameters[3 * horizons + 1]), math.cos(parameters[3 * horizons + 1])
    for k in range(gradient.size):
        gradient[k] = 0.0
    for g in range(len(groups.counts)):
        factor = parameters[-1] if groups.weak[g] else 1.0
        _fill_loadings(parameters, factor, scratch.load)
        total += _group_loss(parameters, groups, g, scratch)
        for k in range(horizons + 2):
            gradient[3 * horizons] += by_load[k, 2]
        for k in range(horizons):
            response, sd_v = parameters[horizons + k], parameters[2 * horizons + k]
            by_response = by_load[k, 1] * cosine + by_load[k, 2] * sine
            by_angle = by_load[k, 2] * cosine - by_load[k, 1] * sine
            gradient[k] += by_load[k, 0] - by_load[horizons, 0]
            gradient[horizons + k] += factor * by_response
            gradient[2 * horizons + k] += scratch.by_variance[k + 1, k + 1] * sd_v
            gradient[3 * horizons + 1] += factor * response * by_angle
            gradient[-1] += groups.weak[g] * response * by_response
    return total if math.isfinite(total) else 1e30


def loss_and_gradient(parameters: Floats, groups: Groups) -> tuple[float, Floats]:
    gradient = np.empty(parameters.size)
    return loss(parameters, groups, Scratch.of(groups), gradient), gradient


@bare_kernel
def _descend(
    scale: Floats, groups: Groups, scratch: Scratch, inverse: Floats, rows: Floats
) -> float:
    return minimize(loss, groups, scratch, scale, inverse, rows)


def descend(start: Floats, scale: Floats, groups: Groups) -> tuple[Floats, float, Floats]:
    """The point reached, its loss and its gradient. `scale` is each parameter's rough size."""
    rows = np.tile(start, (6, 1))
    inverse = np.diag(scale**2 / (4 * groups.counts.sum()))
    value = _descend(scale, groups, Scratch.of(groups), inverse, rows)
    return rows[0].copy(), value, rows[1]


keep_names(__name__)
