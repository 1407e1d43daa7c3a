"""Mass matrices, learned from the forces that chains have met.

A mass matrix is the second moment of the forces, which for a normal target is its inverse
covariance. Any combination of fields along which the density hardly changes gets a small mass, and
so moves fast. Where one matrix cannot suit the whole posterior, there are several.
"""

import numpy as np
from scipy.special import softmax

from firstprint.arrays import Floats

_OUTLIER = 4.0  # times the median squared length
_MOST_KINDS, _FORCES_PER_KIND, _ROUNDS = 6, 200, 6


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


def fitness(roots: Floats, forces: Floats) -> Floats:
    """By force and mass: the log density of the one under a normal with the other as covariance."""
    heights = np.log(roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
    return heights - 0.5 * ((forces @ roots.mT) ** 2).sum(axis=-1).T


def chances(roots: Floats, forces: Floats) -> Floats:
    """Of using each mass. They are blunted, so that a move can end where another fits best."""
    return 0.85 * softmax(0.15 * fitness(roots, forces), axis=1) + 0.15 / len(roots)


def kinds(guess: Floats, forces: Floats, alike: Floats, least: Floats) -> Floats:
    """Sort the forces into a few kinds, at first by length, and give each kind a mass."""
    overall = updated(guess, forces, alike, least)
    count = int(np.clip(len(forces) // _FORCES_PER_KIND, 1, _MOST_KINDS))
    ranks = fitness(whiteners(overall[None]), forces)[:, 0].argsort().argsort()
    kind, masses = ranks * count // len(forces), np.tile(overall, (count, 1, 1))
    for _ in range(_ROUNDS if count > 1 else 0):
        parts = [(mass, forces[kind == k]) for k, mass in enumerate(masses)]
        masses = np.array([updated(*part, alike, least) for part in parts if len(part[1]) > 40])
        kind = fitness(whiteners(masses), forces).argmax(axis=1)
    return masses
