"""Long moves that cost one likelihood, because their trajectories follow a cheap surrogate for it.

The surrogate is the likelihood's opening, plus a network that has learned the rest from the numbers
that the opening hands over. A trajectory is tested on the surrogate, and then on the gap between it
and the true likelihood (Christen and Fox 2005). So a poor network slows the chains, and biases
nothing. It is trained in the warm-up, and mended later only if it traps a chain: where it is far
too low, every long move away fails the second test.
"""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.interface import Contains
from firstprint.beliefs.sampling.moves import Move, Points, evaluate
from firstprint.beliefs.sampling.surrogate.interface import Opening, SurrogateTarget
from firstprint.beliefs.sampling.surrogate.network import Network
from firstprint.beliefs.sampling.surrogate.training_set import TrainingSet

# A trajectory's steps are log-uniform. Short ones free a chain from where the network is wrong.
_STEPS = (12, 100)
# A chain is trapped once the surrogate has been this far too low for so many transitions. Examples
# are gathered from the first count on, and the network is mended at the second.
_TOO_LOW, _SUSPECT, _TRAPPED = 4.0, 4, 12


@dataclass(eq=False)
class SurrogateMoves:
    moves: list[Move]  # for each chart
    network: Network | None = None
    training_set: TrainingSet = field(default_factory=TrainingSet)
    mendings_left: int = 0
    _stuck_for: np.ndarray | int = 0  # transitions, by chain

    @classmethod
    def of(cls, target: SurrogateTarget, opening: Opening, chains: int) -> "SurrogateMoves":
        everything = np.arange(target.prior_sd.size)
        return cls([Move.of(target, everything, c.mirrors, chains) for c in opening.charts])

    @classmethod
    def among(
        cls, parents: Sequence["SurrogateMoves"], chains: np.ndarray, contains: Contains
    ) -> "SurrogateMoves":
        """With the network of the parent that most of `chains` are from, and all's examples."""
        moves = [Move.among(own, chains) for own in zip(*(p.moves for p in parents), strict=True)]
        owners = np.repeat(np.arange(len(parents)), [len(p.moves[0].step) for p in parents])
        examples = TrainingSet.within([parent.training_set for parent in parents], contains)
        return cls(moves, parents[int(np.bincount(owners[chains]).argmax())].network, examples)

    def _surrogate(self, opening: Opening, rows: Floats) -> Floats:
        assert self.network is not None
        follow = opening.charts[0].follow(self.network, 1.0)
        return evaluate(follow, self.moves[0].geometry, rows).value

    def _propose(
        self, opening: Opening, rows: Floats, power: float, rng: np.random.Generator, pace: float
    ) -> Floats:
        assert self.network is not None
        number = bisect([*accumulate(chart.share for chart in opening.charts[:-1])], rng.random())
        chart, move = opening.charts[number], self.moves[number]
        steps, start = int(_STEPS[0] * (_STEPS[1] / _STEPS[0]) ** rng.random()), chart.into(rows)
        end, odds = move.run(chart.follow(self.network, power), start, power, steps, rng, pace)
        accepted = -rng.exponential(size=odds.size) < odds
        return np.where(accepted[:, None], chart.back(end.position), rows)

    def run(
        self,
        target: SurrogateTarget,
        start: Points,
        contains: Contains,
        repeats: int,
        power: float,
        rng: np.random.Generator,
        pace: float,
    ) -> tuple[Points, int]:
        """The next points, and how many moves were kept. Gradients are not brought up to date."""
        opening, rows, values, kept = target.opening, start.position, start.value, 0
        assert opening is not None
        if pace:
            self.training_set.waiting.append(rows)
        if self.network is None:
            return start, kept
        if self.mendings_left and np.max(self._stuck_for) >= _TRAPPED:
            self.network = (
                self.training_set.retrained(opening, True, rng, self.network) or self.network
            )
            self.mendings_left, self._stuck_for = self.mendings_left - 1, 0
        gaps = start.value - self._surrogate(opening, rows)
        if self.mendings_left:
            self._stuck_for = (self._stuck_for + 1) * (gaps - np.median(gaps) > _TOO_LOW)
        gathers = pace or np.max(self._stuck_for) >= _SUSPECT
        for _ in range(repeats):
            proposed = self._propose(opening, rows, power, rng, pace / np.sqrt(repeats))
            moved = (proposed != rows).any(axis=1)
            new_values, new_gaps = values.copy(), gaps.copy()
            if moved.any():
                new_values[moved] = target.log_likelihood(proposed[moved])
                new_gaps[moved] = new_values[moved] - self._surrogate(opening, proposed[moved])
            if gathers:
                self.training_set.note(proposed[moved], new_gaps[moved], rng)
            accepted = -rng.exponential(size=len(rows)) < power * (new_gaps - gaps)
            accepted &= np.isfinite(new_gaps) & moved
            if accepted.any():
                accepted &= contains(proposed)
            rows = np.where(accepted[:, None], proposed, rows)
            values, gaps = np.where(accepted, [new_values, new_gaps], [values, gaps])
            kept += int(accepted.sum())
        return start._replace(position=rows, value=values), kept

    def learn(
        self, opening: Opening, pooled: bool, is_last: bool, rng: np.random.Generator
    ) -> None:
        for move in self.moves:
            move.learn(pooled)
        self.network = self.training_set.retrained(opening, is_last, rng) or self.network
