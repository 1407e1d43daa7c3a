"""Chains that advance side by side. They share their tuning late in the warm-up, and no state."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.interface import log_prior
from firstprint.beliefs.sampling.modes import STRAYS, Cut, Regions
from firstprint.beliefs.sampling.moves import Move, Points, evaluate
from firstprint.beliefs.sampling.surrogate.interface import SurrogateTarget
from firstprint.beliefs.sampling.surrogate.moves import SurrogateMoves

# The longest trajectory, in steps of size one. It grows with a limit of over 128 steps.
_DISTANCE, _USUAL_STEPS = 10.0, 128
_MOST_MENDINGS = 30  # of a network after the warm-up, so that the chains end up with a fixed one
_DIVERGENCE = 1000.0
_FEW_MOVES = 4  # with so many surrogate moves, half of the true ones are of all parameters
_TRUE_SHARE = 0.35  # of the transitions with a network that end in a trajectory on the likelihood


@dataclass(eq=False)
class Ensemble:
    points: Points
    moves: list[Move]  # under the true likelihood: of all parameters, then of the smooth ones
    surrogate: SurrogateMoves | None
    region: tuple[Regions, int] | None = None  # which the chains may not leave
    counts: Counter[str] = field(default_factory=Counter)
    cuts: tuple[Cut, ...] = ()  # that have made the region smaller since

    @classmethod
    def at(cls, target: SurrogateTarget, rows: Floats) -> "Ensemble":
        opening, count = target.opening, len(rows)
        blocks = [
            np.arange(target.prior_sd.size),
            *([opening.smooth_parameters] if opening else []),
        ]
        moves = [Move.of(target, block, target.mirrors, count) for block in blocks]
        surrogate = SurrogateMoves.of(target, opening, count) if opening else None
        return cls(evaluate(target.follow, moves[0].geometry, rows), moves, surrogate)

    @classmethod
    def offspring(
        cls,
        target: SurrogateTarget,
        parents: Sequence["Ensemble"],
        chains: NDArray[np.int64],
        rows: Floats,
        region: tuple[Regions, int] | None,
        cuts: tuple[Cut, ...] = (),
    ) -> "Ensemble":
        """New chains at `rows`, with the tuning of `chains`, which count through all `parents`."""
        moves = [Move.among(own, chains) for own in zip(*(p.moves for p in parents), strict=True)]
        new = cls(evaluate(target.follow, moves[0].geometry, rows), moves, None, region, cuts=cuts)
        if surrogates := [parent.surrogate for parent in parents if parent.surrogate]:
            new.surrogate = SurrogateMoves.among(surrogates, chains, partial(new.contains, target))
        return new

    def take(self, chains: NDArray[np.int64]) -> "Ensemble":
        """These chains after their warm-up, without what only that needs."""
        points = Points(*(part[chains] for part in self.points))
        moves = [Move.among([move], chains) for move in self.moves]
        surrogate = self.surrogate and SurrogateMoves(
            [Move.among([move], chains) for move in self.surrogate.moves],
            self.surrogate.network,
            self.surrogate.training_set.thinned(),
            _MOST_MENDINGS,
        )
        return Ensemble(points, moves, surrogate, self.region, cuts=self.cuts)

    @property
    def name(self) -> str:
        """The number of the mode that the pilot chains found, with a mark for each straying."""
        number = self.region[1] if self.region else 0
        return f"{number}{STRAYS * sum(cut.keeps_strays for cut in self.cuts)}"

    @property
    def has_neighbours(self) -> bool:
        return bool(self.cuts) or (self.region is not None and len(self.region[0].centres) > 1)

    def contains(self, target: SurrogateTarget, rows: Floats) -> NDArray[np.bool_]:
        if not self.has_neighbours:
            return np.ones(len(rows), bool)
        landmarks = target.landmarks(rows)
        tests = [cut.keeps(landmarks) for cut in self.cuts]
        if self.region:
            tests.append(self.region[0].of(landmarks) == self.region[1])
        return np.logical_and.reduce(tests)

    @np.errstate(all="ignore")
    def advance(
        self,
        target: SurrogateTarget,
        rng: np.random.Generator,
        most_steps: int,
        surrogate_moves: int,
        power: float = 1.0,
        pace: float = 0.0,
    ) -> Floats:
        """One transition, under the likelihood raised to `power`. A positive `pace` also tunes.

        Returns each chain's position and log posterior.
        """
        if self.surrogate:
            inside = partial(self.contains, target)
            self.points, kept = self.surrogate.run(
                target, self.points, inside, surrogate_moves, power, rng, pace
            )
            if not pace:
                tried = surrogate_moves * len(self.points.value)
                self.counts.update(surrogate_moves=tried, kept=kept)
        if not (self.surrogate and self.surrogate.network) or rng.random() < _TRUE_SHARE:
            self._follow_likelihood(target, rng, most_steps, surrogate_moves, power, pace)
        position = self.points.position
        return np.column_stack([position, self.points.value + log_prior(target, position)])

    def _follow_likelihood(
        self,
        target: SurrogateTarget,
        rng: np.random.Generator,
        most_steps: int,
        surrogate_moves: int,
        power: float,
        pace: float,
    ) -> None:
        start, move = self.points, self.moves[0]
        if self.surrogate:
            fresh = evaluate(target.follow, move.geometry, start.position)
            start = start.replaced(np.isfinite(fresh.value), fresh)
            # Moves of all parameters are slow, but keep the stiff ones going without a network.
            move = self.moves[rng.random() > _FEW_MOVES / (_FEW_MOVES + surrogate_moves)]
        distance = _DISTANCE * max(1, most_steps / _USUAL_STEPS)
        longest = min(most_steps, distance / np.median(move.step))
        steps = int(np.ceil(longest * rng.uniform(0.4, 1)))
        end, odds = move.run(target.follow, start, power, steps, rng, pace)
        if not pace:
            self.counts["divergences"] += int((odds < -_DIVERGENCE).sum())
        accepted = -rng.exponential(size=odds.size) < odds
        self.points = start.replaced(accepted & self.contains(target, end.position), end)

    def learn(
        self, target: SurrogateTarget, pooled: bool, is_last: bool, rng: np.random.Generator
    ) -> None:
        for move in self.moves:
            move.learn(pooled)
        if self.surrogate and target.opening:
            self.surrogate.learn(target.opening, pooled, is_last, rng)
