"""The likelihood (15) and its gradient, from the revisions' scatter matrices.

The parameter vector holds, for k = 0 to J - 1, the growth responses to one standard deviation of u
and then of e; the standard deviations of v(1) to v(J); that of w; the angle whose sine is the
correlation of e and w; and last, if periods are split, the factor on e in weak ones.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Flags, Floats
from firstprint.compiled import kernel


class Groups(NamedTuple):
    """Surveys that lack the same horizons, and are alike in being weak or not."""

    scatter: Floats  # with zeros for what is missing
    counts: Floats
    observed: Flags
    weak: Flags


def group_surveys(revisions: Floats, weak: Flags) -> Groups:
    patterns, membership = np.unique(
        np.column_stack([~np.isnan(revisions), weak]), axis=0, return_inverse=True
    )
    filled = np.nan_to_num(revisions)
    scatter = np.array(
        [filled[membership == g].T @ filled[membership == g] for g in range(len(patterns))]
    )
    return Groups(
        scatter,
        np.bincount(membership).astype(float),
        patterns[:, :-1].copy(),
        patterns[:, -1].copy(),
    )


@kernel
def loadings(parameters: Floats, size: int, factor: float) -> Floats:
    """B times a square root of Σ_S: the revisions' loadings on three independent shocks."""
    horizons = size - 2
    sd_w, angle = parameters[3 * horizons], parameters[3 * horizons + 1]
    result = np.zeros((size, 3))
    for k in range(size):
        result[k, 2] = sd_w
    for k in range(horizons):
        result[k, 0] = parameters[k]
        result[horizons, 0] -= parameters[k]  # by J the transitory shock has been undone
        result[k, 1] = factor * parameters[horizons + k] * math.cos(angle)
        result[k, 2] += factor * parameters[horizons + k] * math.sin(angle)
    return result


@kernel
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


@kernel
def _product(left: Floats, right: Floats) -> Floats:
    result = np.zeros((len(left), right.shape[1]))
    for i in range(len(left)):
        for k in range(len(right)):
            for j in range(right.shape[1]):
                result[i, j] += left[i, k] * right[k, j]
    return result


@kernel
def loss_and_slopes(parameters: Floats, groups: Groups) -> tuple[float, Floats]:
    """Minus the log likelihood, and its gradient."""
    size = groups.scatter.shape[1]
    horizons, total, slopes = size - 2, 0.0, np.zeros(parameters.size)
    sine, cosine = math.sin(parameters[3 * horizons + 1]), math.cos(parameters[3 * horizons + 1])
    for g in range(len(groups.counts)):
        factor, seen = parameters[-1] if groups.weak[g] else 1.0, groups.observed[g]
        load = loadings(parameters, size, factor)
        precision = _product(load, load.T.copy())
        for k in range(horizons):
            precision[k + 1, k + 1] += parameters[2 * horizons + k] ** 2
        for i in range(size):
            for j in range(size):
                if not (seen[i] and seen[j]):
                    precision[i, j] = i == j
        total += 0.5 * groups.counts[g] * (_invert(precision) + seen.sum() * math.log(2 * math.pi))
        weighted = _product(precision, groups.scatter[g])
        by_variance = _product(weighted, precision)  # becomes twice the derivative in the variance
        for i in range(size):
            total += 0.5 * weighted[i, i]
            for j in range(size):
                by_variance[i, j] = groups.counts[g] * precision[i, j] * seen[i] - by_variance[i, j]
        by_load = _product(by_variance, load)
        for k in range(size):
            slopes[3 * horizons] += by_load[k, 2]
        for k in range(horizons):
            response, by_response = (
                parameters[horizons + k],
                by_load[k, 1] * cosine + by_load[k, 2] * sine,
            )
            slopes[k] += by_load[k, 0] - by_load[horizons, 0]
            slopes[horizons + k] += factor * by_response
            slopes[2 * horizons + k] += by_variance[k + 1, k + 1] * parameters[2 * horizons + k]
            slopes[3 * horizons + 1] += (
                factor * response * (by_load[k, 2] * cosine - by_load[k, 1] * sine)
            )
            slopes[-1] += groups.weak[g] * response * by_response
    return (total, slopes) if math.isfinite(total) else (1e30, np.zeros(parameters.size))
