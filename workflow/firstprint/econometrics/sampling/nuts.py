"""One transition of the no-U-turn sampler (Hoffman and Gelman 2014), with multinomial selection."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.target import Differentiable, posterior_and_slopes

_DIVERGENCE = 1000.0


class _Point(NamedTuple):
    position: Floats
    momentum: Floats  # in the coordinates that `root` makes round
    force: Floats
    value: float


class _Tree(NamedTuple):
    near: _Point
    far: _Point
    chosen: _Point
    log_weight: float
    momentum: Floats  # summed


@dataclass
class Trajectory:
    """`root` is a square root of a guess at the covariance. Its zero rows stay put."""

    target: Differentiable
    root: Floats
    step: float
    rng: np.random.Generator
    energy: float = 0.0
    steps: int = 0
    acceptance: float = 0.0  # summed over steps
    diverged: bool = False

    def _leaf(self, start: _Point, step: float) -> _Tree | None:
        momentum = start.momentum + 0.5 * step * start.force
        position = start.position + step * (self.root @ momentum)
        value, slopes = posterior_and_slopes(self.target, position)
        force = slopes @ self.root
        point = _Point(position, momentum + 0.5 * step * force, force, value)
        with np.errstate(over="ignore"):
            log_weight = value - 0.5 * float(point.momentum @ point.momentum) + self.energy
        self.steps += 1
        if not log_weight > -_DIVERGENCE:
            self.diverged = True
            return None
        self.acceptance += math.exp(min(log_weight, 0.0))
        return _Tree(point, point, point, log_weight, point.momentum)

    def _joined(self, first: _Tree, second: _Tree, favour_second: bool) -> tuple[_Tree, bool]:
        """And whether the joined path has turned back on itself."""
        log_weight = float(np.logaddexp(first.log_weight, second.log_weight))
        odds = second.log_weight - (first.log_weight if favour_second else log_weight)
        chosen = second.chosen if -self.rng.exponential() < odds else first.chosen
        momentum = first.momentum + second.momentum
        turned = momentum @ first.near.momentum <= 0 or momentum @ second.far.momentum <= 0
        return _Tree(first.near, second.far, chosen, log_weight, momentum), bool(turned)

    def _grow(self, start: _Point, step: float, depth: int) -> _Tree | None:
        if depth == 0:
            return self._leaf(start, step)
        first = self._grow(start, step, depth - 1)
        second = self._grow(first.far, step, depth - 1) if first else None
        if first is None or second is None:
            return None
        tree, turned = self._joined(first, second, favour_second=False)
        return None if turned else tree

    def run(self, position: Floats, most_doublings: int) -> Floats:
        """The next position."""
        value, slopes = posterior_and_slopes(self.target, position)
        start = _Point(
            position, self.rng.standard_normal(self.root.shape[1:]), slopes @ self.root, value
        )
        self.energy = 0.5 * float(start.momentum @ start.momentum) - value
        tree, direction = _Tree(start, start, start, 0.0, start.momentum), 1
        for depth in range(most_doublings):
            if self.rng.random() < 0.5:
                tree, direction = tree._replace(near=tree.far, far=tree.near), -direction
            addition = self._grow(tree.far, direction * self.step, depth)
            if addition is None:
                break
            tree, turned = self._joined(tree, addition, favour_second=True)
            if turned:
                break
        return tree.chosen.position
