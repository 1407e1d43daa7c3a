"""Long moves that cost one likelihood, for parameters that act through the likelihood's opening.

An anchor is drawn from a normal around the numbers that the opening hands over. The parameters then
move under the prior, the opening and a tether to that anchor, none of which is dear. The rest of
the likelihood sees little change, and an exact Metropolis test on it finishes the move.
"""

from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.masses import robust_moments
from firstprint.econometrics.sampling.moves import Move, Points, evaluate
from firstprint.econometrics.sampling.target import Opening, Target

_STEPS = (30, 120)  # the range of a trajectory
_TRAJECTORIES = 2  # before each exact test
_LOOSEST, _RANGE = 3.0, 5.0  # of the tether's precision, relative to the rest's curvature


@dataclass(eq=False)
class TetheredMove:
    move: Move
    curvature: Floats  # by chain: of the rest of the likelihood, in the numbers handed over
    _pulls: list[Floats] = field(default_factory=list)

    @classmethod
    def of(cls, target: Target, opening: Opening, chains: int) -> "TetheredMove":
        curvature = np.tile(np.eye(target.handover), (chains, 1, 1))
        return cls(Move.of(target, opening.parameters, opening.chart.mirrors, chains), curvature)

    def take(self, chains: np.ndarray) -> "TetheredMove":
        return TetheredMove(self.move.take(chains), self.curvature[chains])

    def _loose(self, opening: Opening, rows: Floats) -> Points:
        size = self.curvature.shape[1]
        slack = np.zeros((len(rows), (3 + size) * size))
        return evaluate(opening.follow, self.move.geometry, rows, slack)

    def _wander(
        self, opening: Opening, loose: Points, power: float, rng: np.random.Generator, pace: float
    ) -> Floats:
        """Where the chains get to under one anchor."""
        count, size = self.curvature.shape[:2]
        precision = self.curvature * _LOOSEST * _RANGE ** rng.random((count, 1, 1))
        root = np.linalg.cholesky(power * precision)
        offset = np.linalg.solve(root.mT, rng.standard_normal((count, size, 1)))[..., 0]
        handed = loose.tether[:, :size]
        tether = np.hstack([handed, handed, handed + offset, precision.reshape(count, -1)])
        chart, follow = opening.chart, opening.chart.follow(power)
        tied = evaluate(follow, self.move.geometry, chart.into(loose.position), tether)
        for _ in range(_TRAJECTORIES):
            end, odds = self.move.run(follow, tied, power, int(rng.integers(*_STEPS)), rng, pace)
            tied = tied.replaced(-rng.exponential(size=count) < odds, end)
        return chart.back(tied.position)

    def run(
        self,
        target: Target,
        start: Points,
        repeats: int,
        power: float,
        rng: np.random.Generator,
        pace: float,
    ) -> Floats:
        """The next positions. `start` is evaluated under the whole likelihood."""
        opening, count = target.opening, len(start.position)
        assert opening is not None
        loose = self._loose(opening, start.position)
        if pace:
            pulls = opening.pulls(
                loose.tether[:, : target.handover], start.tether[:, target.handover :]
            )
            self._pulls.append(np.sqrt(power) * np.nan_to_num(pulls, posinf=0, neginf=0))
        rest = start.value - loose.value
        for _ in range(repeats):
            end = self._loose(opening, self._wander(opening, loose, power, rng, pace / 3))
            proposed = target.log_likelihood(end.position) - end.value
            accepted = -rng.exponential(size=count) < power * (proposed - rest)
            loose, rest = loose.replaced(accepted, end), np.where(accepted, proposed, rest)
        return loose.position

    def learn(self, pooled: bool) -> None:
        self.move.learn(pooled)
        pulls, guess = np.stack(self._pulls, axis=1), self.curvature
        if pooled:
            pulls, guess = pulls.reshape(1, -1, pulls.shape[-1]), guess.mean(axis=0)
        kept, found = 12 / (40 + pulls.shape[1]), robust_moments(pulls, guess)
        found += (1e-6 + 1e-10 * found) * np.eye(found.shape[-1])
        self.curvature = np.broadcast_to((1 - kept) * found + kept * guess, self.curvature.shape)
        self._pulls = []
