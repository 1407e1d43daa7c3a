"""Chains that advance side by side. They share their tuning late in the warm-up, and no state."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.climbing import empty_tether
from firstprint.econometrics.sampling.modes import Regions
from firstprint.econometrics.sampling.moves import Move, Points, evaluate
from firstprint.econometrics.sampling.target import Target, log_prior
from firstprint.econometrics.sampling.tethering import TetheredMove

_DISTANCE = 10.0  # the longest trajectory, in steps of size one
_DIVERGENCE = 1000.0


def _free_parameters(target: Target) -> NDArray[np.int64]:
    """Those that move under the whole likelihood, and not under a tether."""
    tethered = target.opening.parameters if target.opening else np.empty(0, int)
    return np.setdiff1d(np.arange(target.prior_sd.size), tethered)


@dataclass(eq=False)
class Ensemble:
    points: Points
    move: Move
    tethered: TetheredMove | None
    region: tuple[Regions, int] | None = None  # which the chains may not leave
    counts: Counter[str] = field(default_factory=Counter)

    @classmethod
    def at(cls, target: Target, rows: Floats) -> "Ensemble":
        move = Move.of(target, _free_parameters(target), target.mirrors, len(rows))
        tethered = TetheredMove.of(target, target.opening, len(rows)) if target.opening else None
        points = evaluate(target.follow, move.geometry, rows, empty_tether(target, len(rows)))
        return cls(points, move, tethered)

    def offspring(
        self, target: Target, chains: NDArray[np.int64], rows: Floats, region: tuple[Regions, int]
    ) -> "Ensemble":
        """New chains at `rows`, which begin with the tuning of `chains`."""
        tethered = self.tethered.take(chains) if self.tethered else None
        return Ensemble(Ensemble.at(target, rows).points, self.move.take(chains), tethered, region)

    def contains(self, target: Target, rows: Floats) -> NDArray[np.bool_]:
        if self.region is None:
            return np.ones(len(rows), bool)
        regions, own = self.region
        return regions.of(target.landmarks(rows)) == own

    @np.errstate(all="ignore")
    def advance(
        self,
        target: Target,
        rng: np.random.Generator,
        most_steps: int,
        tethered_moves: int,
        power: float = 1.0,
        pace: float = 0.0,
    ) -> Floats:
        """One transition, under the likelihood raised to `power`. A positive `pace` also tunes.

        Returns each chain's position and log posterior.
        """
        start = self.points
        if self.tethered:
            rows = self.tethered.run(target, start, tethered_moves, power, rng, pace)
            end = evaluate(target.follow, self.move.geometry, rows, start.tether)
            start = start.replaced(self.contains(target, rows) & np.isfinite(end.value), end)
        longest = min(most_steps, _DISTANCE / np.median(self.move.step))
        steps = int(np.ceil(longest * rng.uniform(0.4, 1)))
        end, odds = self.move.run(target.follow, start, power, steps, rng, pace)
        if not pace:
            self.counts["divergences"] += int((odds < -_DIVERGENCE).sum())
        accepted = -rng.exponential(size=odds.size) < odds
        self.points = start.replaced(accepted & self.contains(target, end.position), end)
        position = self.points.position
        return np.column_stack([position, self.points.value + log_prior(target, position)])

    def learn(self, pooled: bool) -> None:
        self.move.learn(pooled)
        if self.tethered:
            self.tethered.learn(pooled)
