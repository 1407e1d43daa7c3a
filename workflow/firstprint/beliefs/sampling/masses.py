"""Mass matrices, learned from the forces that chains have met.

A mass matrix is the second moment of the forces, which for a normal target is its inverse
covariance. Any combination of fields along which the density hardly changes gets a small mass, and
so moves fast.
"""

import numpy as np

from firstprint.arrays import Floats

_OUTLIER = 4.0  # times the median squared length


def robust_moments(samples: Floats, guess: Floats) -> Floats:
    """Second moments of the rows, with those that are very long under `guess` shortened."""
    lengths = (np.linalg.solve(guess, samples.mT).mT * samples).sum(axis=-1, keepdims=True)
    limit = _OUTLIER * np.median(lengths, axis=-2, keepdims=True)
    clipped = samples * np.sqrt(np.minimum(1, limit / np.maximum(lengths, 1e-300)))
    return clipped.mT @ clipped / samples.shape[-2]


def updated(guess: Floats, forces: Floats, alike: Floats, least: Floats) -> Floats:
    """A few forces say nothing of some directions, so a little of `guess` is kept.

    `alike` marks the pairs whose product is the same in every mirror image; others average to zero.
    """
    kept, found = 12 / (40 + forces.shape[-2]), robust_moments(forces, guess) * alike
    return (1 - kept) * (found + least + 1e-12 * found * np.eye(len(least))) + kept * guess


def whiteners(masses: Floats) -> Floats:
    return np.linalg.inv(np.linalg.cholesky(masses))
