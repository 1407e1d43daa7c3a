"""Tell from short chains which of them share a mode, and give each mode a region of its own."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats

STRAYS = "s"  # follows the name of the mode that they were cut from
_APART = 4.0  # standard deviations between the centres of two modes
_NARROW = 3.0  # times less spread than is usual in its cluster, for a chain to be set apart
_SHRINKAGE = 0.01  # of a covariance towards its diagonal


def _moments(points: Floats, floor: Floats) -> tuple[Floats, Floats]:
    rows = points.reshape(-1, points.shape[-1])
    covariance = np.atleast_2d(np.cov(rows.T))
    return rows.mean(axis=0), covariance + np.diag(_SHRINKAGE * covariance.diagonal() + floor)


def _floor(landmarks: Floats) -> Floats:
    """Keeps a variance positive even for a chain that did not move."""
    return 1e-3 * np.median(landmarks.var(axis=1), axis=0) + 1e-12


def _without_spikes(landmarks: Floats, chains: list[int], floor: Floats) -> list[list[int]]:
    """A broad cluster is near everything, and so swallows chains that sit in narrow spikes.

    A chain that started there would stay, so each is made a mode, to be weighed by itself.
    """
    spreads = np.log(landmarks[chains].var(axis=1) + floor).mean(axis=1) / 2
    is_narrow = spreads < np.median(spreads) - np.log(_NARROW)
    members = np.array(chains)
    return [members[~is_narrow].tolist(), *members[is_narrow, None].tolist()]


def cluster(landmarks: Floats, apart: float = _APART) -> list[list[int]]:
    """Join the two nearest sets of chains until all are far apart, by Mahalanobis' distance.

    `landmarks` is by chain, draw and landmark.
    """
    floor = _floor(landmarks)
    moments: dict[tuple[int, ...], tuple[Floats, Floats]] = {
        (chain,): _moments(points, floor) for chain, points in enumerate(landmarks)
    }

    def distance(first: tuple[int, ...], second: tuple[int, ...]) -> float:
        (one, spread), (other, other_spread) = moments[first], moments[second]
        return float((one - other) @ np.linalg.solve((spread + other_spread) / 2, one - other))

    squares = {(a, b): distance(a, b) for a in moments for b in moments if a < b}
    while squares and min(squares.values()) < apart**2:
        first, second = min(squares, key=squares.__getitem__)
        joined = first + second
        del moments[first], moments[second]
        squares = {pair: d for pair, d in squares.items() if all(p in moments for p in pair)}
        moments[joined] = _moments(landmarks[list(joined)], floor)
        squares |= {
            (other, joined): distance(other, joined) for other in moments if other != joined
        }
    return [own for chains in moments for own in _without_spikes(landmarks, sorted(chains), floor)]


def without_satellites(landmarks: Floats, clusters: list[list[int]]) -> list[list[int]]:
    """Drop the clusters that are near the largest, as measured by its spread alone.

    A pilot chain that mixes slowly has too small a spread, and so seems to be a mode apart. Its
    region would cut a hole in the true mode, whose chains would then have to go round it.
    """
    floor, largest = _floor(landmarks), max(clusters, key=len)
    centre, spread = _moments(landmarks[largest], floor)
    gaps = np.array([landmarks[own].mean(axis=(0, 1)) for own in clusters]) - centre
    is_far = (gaps * np.linalg.solve(spread, gaps.T).T).sum(axis=1) >= _APART**2
    return [own for own, far in zip(clusters, is_far, strict=True) if far or own is largest]


@dataclass(frozen=True, eq=False)
class Regions:
    """A point belongs to the mode whose normal approximation gives it the highest density.

    The regions cover the space and do not overlap, so no mass is lost or counted twice, even where
    two of them are really one mode.
    """

    centres: Floats
    whiteners: Floats

    @classmethod
    def around(cls, landmarks: Floats, clusters: list[list[int]], alike: bool = False) -> "Regions":
        """If the modes are taken to be `alike` in spread, each gets the points nearest to it.

        Otherwise the broadest gets all that no pilot chain has seen, with any modes that lie there.
        """
        floor = _floor(landmarks)
        centres, spreads = zip(*(_moments(landmarks[c], floor) for c in clusters), strict=True)
        if alike:
            spreads = (np.average(spreads, 0, list(map(len, clusters))),) * len(clusters)
        return cls(np.array(centres), np.linalg.inv(np.linalg.cholesky(np.array(spreads))))

    def of(self, landmarks: Floats) -> NDArray[np.int64]:
        z = (landmarks - self.centres[:, None]) @ self.whiteners.mT
        heights = np.log(self.whiteners.diagonal(axis1=1, axis2=2)).sum(axis=1, keepdims=True)
        return (heights - 0.5 * (z**2).sum(axis=-1)).argmax(axis=0)


class Cut(NamedTuple):
    """Parts the first of the regions, where most of a mode's chains are, from all the others."""

    regions: Regions
    keeps_strays: bool

    def keeps(self, landmarks: Floats) -> NDArray[np.bool_]:
        return (self.regions.of(landmarks) > 0) == self.keeps_strays
