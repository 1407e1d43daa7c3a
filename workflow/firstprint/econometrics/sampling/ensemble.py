"""Chains that advance side by side. They share their tuning late in the warm-up, and no state."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.modes import Regions
from firstprint.econometrics.sampling.moves import Move, Points, evaluate
from firstprint.econometrics.sampling.stand_in_moves import StandInMoves
from firstprint.econometrics.sampling.target import Target, log_prior

_DISTANCE = 10.0  # the longest trajectory, in steps of size one
_DIVERGENCE = 1000.0
_FEW_MOVES = 4  # with so many stand-in moves, half of the true ones are of all parameters


@dataclass(eq=False)
class Ensemble:
    points: Points
    moves: list[Move]  # under the true likelihood: of all parameters, then of the smooth ones
    stand_in: StandInMoves | None
    region: tuple[Regions, int] | None = None  # which the chains may not leave
    counts: Counter[str] = field(default_factory=Counter)

    @classmethod
    def at(cls, target: Target, rows: Floats) -> "Ensemble":
        opening, count = target.opening, len(rows)
        blocks = [
            np.arange(target.prior_sd.size),
            *([opening.smooth_parameters] if opening else []),
        ]
        moves = [Move.of(target, block, target.mirrors, count) for block in blocks]
        stand_in = StandInMoves.of(target, opening, count) if opening else None
        return cls(evaluate(target.follow, moves[0].geometry, rows), moves, stand_in)

    def offspring(
        self, target: Target, chains: NDArray[np.int64], rows: Floats, region: tuple[Regions, int]
    ) -> "Ensemble":
        """New chains at `rows`, which begin with the tuning of `chains`."""
        moves = [move.take(chains) for move in self.moves]
        new = Ensemble(Ensemble.at(target, rows).points, moves, None, region)
        if self.stand_in:
            new.stand_in = self.stand_in.take(chains, partial(new.contains, target))
        return new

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
        stand_in_moves: int,
        power: float = 1.0,
        pace: float = 0.0,
    ) -> Floats:
        """One transition, under the likelihood raised to `power`. A positive `pace` also tunes.

        Returns each chain's position and log posterior.
        """
        start, move = self.points, self.moves[0]
        if self.stand_in:
            inside = partial(self.contains, target)
            rows, kept = self.stand_in.run(target, start, inside, stand_in_moves, power, rng, pace)
            end = evaluate(target.follow, move.geometry, rows)
            start = start.replaced(np.isfinite(end.value), end)
            if not pace:
                self.counts.update(stand_in_moves=stand_in_moves * len(rows), kept=kept)
            # Moves of all parameters are slow, but keep the stiff ones going without a network.
            move = self.moves[rng.random() > _FEW_MOVES / (_FEW_MOVES + stand_in_moves)]
        longest = min(most_steps, _DISTANCE / np.median(move.step))
        steps = int(np.ceil(longest * rng.uniform(0.4, 1)))
        end, odds = move.run(target.follow, start, power, steps, rng, pace)
        if not pace:
            self.counts["divergences"] += int((odds < -_DIVERGENCE).sum())
        accepted = -rng.exponential(size=odds.size) < odds
        self.points = start.replaced(accepted & self.contains(target, end.position), end)
        position = self.points.position
        return np.column_stack([position, self.points.value + log_prior(target, position)])

    def learn(self, target: Target, pooled: bool, is_last: bool, rng: np.random.Generator) -> None:
        for move in self.moves:
            move.learn(pooled)
        if self.stand_in and target.opening:
            self.stand_in.learn(target.opening, pooled, is_last, rng)
