"""The default sampler: climbs from dispersed starts, no-U-turn steps, jumps between modes."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.modes import Mode, climb, distinct_modes, jump
from firstprint.econometrics.sampling.nuts import Trajectory
from firstprint.econometrics.sampling.target import Target, posterior_and_slopes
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

    def trajectory(self, target: Target, rng: np.random.Generator) -> Trajectory:
        padded = np.zeros((target.prior_sd.size, len(self.root)))
        padded[: len(self.root)] = self.root
        # An occasional short step gets the chain out of a funnel.
        shortening = _SHORT_STEP if rng.random() < _SHARE_SHORT else 1.0
        return Trajectory(target, padded, shortening * float(np.exp(self.log_steps[-1])), rng)


@dataclass(eq=False)
class GradientSampler:
    rng: np.random.Generator
    starts: int
    climb_iterations: int
    warmup: int
    length: int
    most_doublings: int = 8
    thinning: int = field(default=1, init=False)
    draws: list[Floats] = field(default_factory=list, init=False)  # Ψ, then its log posterior
    counts: Counter[str] = field(default_factory=Counter, init=False)
    _summits: list[tuple[Floats, float]] = field(default_factory=list, init=False)
    _modes: list[Mode] = field(default_factory=list, init=False)
    _window: list[tuple[Floats, Floats]] = field(default_factory=list, init=False)
    _moves: list[_Move] = field(default_factory=list, init=False)
    _tuned: int = field(default=0, init=False)

    @property
    def finished(self) -> bool:
        return len(self.draws) >= self.length

    @property
    def status(self) -> str:
        if not self._modes:
            return f"start {len(self._summits)} of {self.starts}"
        if self._tuned < self.warmup:
            return f"warm-up {self._tuned} of {self.warmup}"
        return f"draw {len(self.draws)} of {self.length}"

    def _search(self, target: Target) -> None:
        self._summits.append(climb(target, target.dispersed_start(self.rng), self.climb_iterations))
        if len(self._summits) == self.starts:
            best = max(self._summits, key=lambda summit: summit[1])
            if not np.isfinite(best[1]):
                raise ParameterError(
                    "No start gives a finite likelihood. Check the data and settings."
                )
            self._summits.append(climb(target, best[0], self.climb_iterations))
            self._modes = distinct_modes(target, self._summits)
            self._position, root = self._modes[0].position, self._modes[0].root
            precision = np.linalg.inv(root).T @ np.linalg.inv(root)
            self._moves = [_Move(_power(precision[:n, :n], -0.5)) for n in target.blocks]

    def _tune(self, target: Target, paths: list[Trajectory]) -> None:
        self._tuned += 1
        pace = max(0.1, 1.5 / np.sqrt(1 + len(self._window)))
        self._window.append((self._position, posterior_and_slopes(target, self._position)[1]))
        ends = [int(share * self.warmup) for share in _WINDOW_ENDS]
        window_is_over = len(self._window) >= 10 and self._tuned in ends
        for move, path in zip(self._moves, paths, strict=True):
            move.log_steps.append(
                move.log_steps[-1] + pace * (path.acceptance / path.steps - _ACCEPTANCE)
            )
            if self._tuned == self.warmup:
                move.log_steps = [float(np.mean(move.log_steps[-1 - len(self._window) // 2 :]))]
            elif window_is_over:
                positions, slopes = np.array(self._window).transpose(1, 0, 2)[
                    :, :, : len(move.root)
                ]
                move.root = _refined_root(move.root, positions, slopes)
        if window_is_over:
            self._window = []

    def advance(self, target: Target) -> None:
        """One small piece of work."""
        if not self._modes:
            self._search(target)
            return
        paths = [move.trajectory(target, self.rng) for move in self._moves]
        for path in paths:
            self._position, value = path.run(self._position, self.most_doublings)
        if self._tuned < self.warmup:
            self._tune(target, paths)
            return
        if len(self._modes) > 1 and (
            landing := jump(target, self._modes, self._position, value, self.rng)
        ):
            self._position, value = landing
            self.counts["jumps between modes"] += 1
        self.counts["divergences"] += sum(path.diverged for path in paths)
        self.counts["gradients"] += sum(path.steps for path in paths)
        self.draws.append(np.append(self._position, value))
