"""The default sampler: no-U-turn steps from the best of several dispersed climbs.

Two devices carry it between modes: swaps with tempered copies of the chain, and direct jumps.
"""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.modes import Mode, climb, distinct_modes, jump
from firstprint.econometrics.sampling.nuts import Trajectory
from firstprint.econometrics.sampling.target import (
    Differentiable,
    Target,
    Tempered,
    log_posterior,
    posterior_and_slopes,
)
from firstprint.errors import ParameterError

_ACCEPTANCE, _SHORT_STEP, _SHARE_SHORT = 0.8, 0.2, 0.2
_WINDOW_ENDS = (0.06, 0.12, 0.2, 0.3, 0.45, 0.62, 0.85)  # shares of the warm-up


def _power(matrix: Floats, exponent: float) -> Floats:
    sizes, directions = np.linalg.eigh(matrix)
    return directions * np.maximum(sizes, 1e-300) ** exponent @ directions.T


def _refined_root(root: Floats, positions: Floats, slopes: Floats) -> Floats:
    """The geometric mean of the draws' covariance and the inverse covariance of their gradients.

    For a normal target both equal its covariance, and their mean is exact after few draws.
    """
    ridge = np.eye(len(root)) * 2 / len(positions)
    spread = np.atleast_2d(np.cov(np.linalg.solve(root, positions.T))) + ridge
    stiffness = np.atleast_2d(np.cov((slopes @ root).T)) + ridge
    half, inverse_half = _power(stiffness, 0.5), _power(stiffness, -0.5)
    return root @ _power(inverse_half @ _power(half @ spread @ half, 0.5) @ inverse_half, 0.5)


@dataclass(eq=False)
class _Move:
    """No-U-turn steps in the leading parameters, with their own metric and step size."""

    root: Floats
    log_steps: list[float] = field(default_factory=lambda: [np.log(0.05)])

    def trajectory(self, target: Differentiable, rng: np.random.Generator) -> Trajectory:
        padded = np.zeros((target.prior_sd.size, len(self.root)))
        padded[: len(self.root)] = self.root
        # An occasional short step gets the chain out of a funnel.
        shortening = _SHORT_STEP if rng.random() < _SHARE_SHORT else 1.0
        return Trajectory(target, padded, shortening * float(np.exp(self.log_steps[-1])), rng)


@dataclass(eq=False)
class _Rung:
    """A copy of the chain whose likelihood is raised to `power`."""

    power: float
    position: Floats
    moves: list[_Move]
    window: list[tuple[Floats, Floats]] = field(default_factory=list)

    def step(
        self, target: Target, rng: np.random.Generator, most_doublings: int
    ) -> list[Trajectory]:
        paths = [move.trajectory(Tempered(target, self.power), rng) for move in self.moves]
        for path in paths:
            self.position = path.run(self.position, most_doublings)
        return paths

    def tune(self, paths: list[Trajectory], done: int, warmup: int) -> None:
        pace = max(0.1, 1.5 / np.sqrt(1 + len(self.window)))
        self.window.append((self.position, posterior_and_slopes(paths[0].target, self.position)[1]))
        window_is_over = len(self.window) >= 10 and done in [int(s * warmup) for s in _WINDOW_ENDS]
        for move, path in zip(self.moves, paths, strict=True):
            move.log_steps.append(
                move.log_steps[-1] + pace * (path.acceptance / path.steps - _ACCEPTANCE)
            )
            if done == warmup:
                move.log_steps = [float(np.mean(move.log_steps[-1 - len(self.window) // 2 :]))]
            elif window_is_over:
                positions, slopes = np.array(self.window).transpose(1, 0, 2)[:, :, : len(move.root)]
                move.root = _refined_root(move.root, positions, slopes)
        if window_is_over:
            self.window = []


@dataclass(eq=False)
class GradientSampler:
    rng: np.random.Generator
    starts: int
    climb_iterations: int
    warmup: int
    length: int
    most_doublings: int = 8
    rungs: int = 1
    cooling: float = 0.8  # ratio of the powers of neighbouring rungs
    thinning: int = field(default=1, init=False)
    draws: list[Floats] = field(default_factory=list, init=False)  # Ψ, then its log posterior
    counts: Counter[str] = field(default_factory=Counter, init=False)
    _summits: list[tuple[Floats, float]] = field(default_factory=list, init=False)
    _modes: list[Mode] = field(default_factory=list, init=False)
    _ladder: list[_Rung] = field(default_factory=list, init=False)
    _done: int = field(default=0, init=False)

    @property
    def finished(self) -> bool:
        return len(self.draws) >= self.length

    @property
    def status(self) -> str:
        if not self._ladder:
            return f"start {len(self._summits)} of {self.starts}"
        if self._done < self.warmup:
            return f"warm-up {self._done} of {self.warmup}"
        return f"draw {len(self.draws)} of {self.length}"

    def _search(self, target: Target) -> None:
        self._summits.append(climb(target, target.dispersed_start(self.rng), self.climb_iterations))
        if len(self._summits) < self.starts:
            return
        position, value = max(self._summits, key=lambda summit: summit[1])
        if not np.isfinite(value):
            raise ParameterError("No start gives a finite likelihood. Check the data and settings.")
        self._summits.append(climb(target, position, self.climb_iterations))
        self._modes = distinct_modes(target, self._summits)
        whitening = np.linalg.inv(self._modes[0].root)
        roots = [_power((whitening.T @ whitening)[:n, :n], -0.5) for n in target.blocks]
        self._ladder = [
            _Rung(self.cooling**rung, self._modes[0].position, list(map(_Move, roots)))
            for rung in range(self.rungs)
        ]

    def _swap(self, target: Target) -> int:
        """Even and odd pairs take turns, which moves states along the ladder fastest."""
        swaps, first = 0, self._done % 2
        for cold, hot in zip(self._ladder[first::2], self._ladder[first + 1 :: 2], strict=False):
            gain = target.log_likelihood(hot.position) - target.log_likelihood(cold.position)
            if -self.rng.exponential() < (cold.power - hot.power) * gain:
                cold.position, hot.position, swaps = hot.position, cold.position, swaps + 1
        return swaps

    def advance(self, target: Target) -> None:
        """One small piece of work."""
        if not self._ladder:
            self._search(target)
            return
        self._done += 1
        swaps = self._swap(target)
        paths = [rung.step(target, self.rng, self.most_doublings) for rung in self._ladder]
        if self._done <= self.warmup:
            for rung, own in zip(self._ladder, paths, strict=True):
                rung.tune(own, self._done, self.warmup)
            return
        chain = self._ladder[0]
        value = log_posterior(target, chain.position)
        if len(self._modes) > 1 and (
            landing := jump(target, self._modes, chain.position, value, self.rng)
        ):
            chain.position, value = landing
            self.counts["jumps between modes"] += 1
        self.counts["swaps"] += swaps
        self.counts["divergences"] += sum(path.diverged for path in paths[0])
        self.draws.append(np.append(chain.position, value))
