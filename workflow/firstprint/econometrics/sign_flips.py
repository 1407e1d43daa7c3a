"""Tests that a sum of unforeseeable terms has mean zero, by giving the terms random signs.

If a term is as likely to be positive as negative whatever came before it, every pattern of signs is
as likely as the one that occurred. No variance has to be estimated, so the test keeps its size in
short samples, and when a few terms are far larger than the rest.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from firstprint.arrays import Floats
from firstprint.seeds import generator

DRAWS = 1999  # so that p is a multiple of 1/2000
_TIE, _FIRST_LOOK = 1e-9, 400


@lru_cache(maxsize=4)
def _signs(seed: int, width: int) -> Floats:
    """Terms down and draws across. The first draw is the pattern that occurred."""
    signs = 2.0 * generator(seed, "sign flips").integers(2, size=(width, DRAWS + 1), dtype=bool) - 1
    signs[:, 0] = 1
    return signs


def _share_as_extreme(
    terms: Floats,
    statistic: Callable[[Floats], Floats],
    seed: int,
    enough: float,
    observed: Callable[[Floats], float] | None = None,
) -> float:
    """Of the patterns of signs. Counting stops once the share is sure to reach `enough`."""
    signs, count = _signs(seed, -(-len(terms) // 256) * 256)[: len(terms)], 0
    for part in (signs[:, :_FIRST_LOOK], signs[:, _FIRST_LOOK:]):
        values = statistic(sums := terms.T @ part)
        if part.shape[1] == _FIRST_LOOK:
            threshold = (observed(sums[:, 0]) if observed else values[0]) - _TIE
        count += int(np.count_nonzero(values >= threshold))
        if count >= enough * (DRAWS + 1):
            break
    return count / (DRAWS + 1)


def _orthonormal(terms: Floats) -> Floats:
    terms = terms.reshape(len(terms), -1)
    sizes = np.sqrt(np.vecdot(terms.T, terms.T))
    scaled = terms[:, sizes > 0] / sizes[sizes > 0]
    if scaled.shape[1] < 2:
        return scaled
    basis, spread, _ = np.linalg.svd(scaled, False)
    return basis[:, spread > 1e-8 * spread[0]]


def flip_p_value(groups: Sequence[Floats], seed: int, enough: float = 1.0) -> float:
    """Two-sided. Each group has terms down and one or more sums across, which it tests jointly.

    The statistic is that of the most striking group, so p allows for having tried several.
    """
    bases = [basis for basis in map(_orthonormal, groups) if basis.size]
    if not bases:
        return 1.0

    def most_striking(sums: Floats) -> Floats:
        squares, extreme, first = sums**2, -np.inf, 0
        for count in (basis.shape[1] for basis in bases):
            mean, first = squares[first : first + count].sum(axis=0) / count, first + count
            # Wilson and Hilferty's normal score puts chi-squares of any size on one scale.
            variance = 2 / (9 * count)
            extreme = np.maximum(extreme, (np.cbrt(mean) + (variance - 1)) / variance**0.5)
        return np.asarray(extreme)

    return _share_as_extreme(np.hstack(bases), most_striking, seed, enough)


def one_sided_flip_p_value(
    terms: Floats, eligible: Sequence[bool], seed: int, enough: float = 1.0
) -> float:
    """That one of the `eligible` columns has a positive mean, allowing for all that were tried."""
    if not any(eligible):
        return 1.0
    sizes = np.linalg.norm(terms, axis=0)
    return _share_as_extreme(
        terms / np.where(sizes > 0, sizes, 1),
        lambda sums: sums.max(axis=0),
        seed,
        enough,
        lambda sums: sums[np.asarray(eligible)].max(),
    )
