"""Warm an ensemble up, and draw from it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from firstprint.arrays import GROUP, Floats
from firstprint.beliefs.sampling.ensemble import Ensemble
from firstprint.beliefs.sampling.surrogate.interface import SurrogateTarget

_WINDOWS, _SHORTEST_WINDOW = 14, 5  # of the warm-up; masses are learned after each
_HEATED = 0.65  # share of the warm-up before the likelihood has its full power
_BRIEF = 3  # pilot chains and trials make one surrogate move in so many


@dataclass(eq=False)
class Sizes:
    """A block of `beliefs.gradient`. A rule is given only the keys that it reads."""

    chains: int = GROUP  # in each mode
    starts: int = 1  # climbs for each chain or pilot chain, which sets out from the best of its own
    climb_iterations: int = 0
    warmup: int = 0
    length: int = 0  # the most draws in a chain
    most_doublings: int = 8  # a trajectory has at most 2 to this power steps
    rungs: int = 1  # powers of the likelihood that the warm-up goes through
    cooling: float = 0.8  # ratio of neighbouring powers
    pilot_chains: int = 0
    proposals: int = 100_000  # for weighing a mode
    surrogate_moves: int = 6  # in each transition, if the target has an opening
    thinning: int = 1  # transitions for each draw
    pilot_group: int = 32  # pilot chains that run side by side
    round_length: int = 100  # draws
    effective_size: float = np.inf  # at which the rounds stop
    nearest_regions: bool = False  # each mode gets the points nearest to it, whatever its spread
    patience: float = np.inf  # draws, after which it is enough that the headline numbers converge

    @property
    def powers(self) -> Floats:
        return self.cooling ** np.arange(self.rungs - 1, -1, -1.0)

    @property
    def stride(self) -> "Stride":
        return Stride(2**self.most_doublings, self.surrogate_moves, self.thinning)


class Stride(NamedTuple):
    """The work between two draws."""

    most_steps: int
    surrogate_moves: int
    thinning: int

    @property
    def brief(self) -> "Stride":
        return Stride(self.most_steps, -(-self.surrogate_moves // _BRIEF), 1)


class Watch(NamedTuple):
    """The quantities by which chains are judged."""

    values: Callable[[Floats], Floats]  # from rows of parameters, a column for each
    headline: int | None = None  # how many of the first are headline numbers; by default all


@dataclass(frozen=True, eq=False)
class Stretch:
    """Some draws in one mode, and its mass if they have been weighed."""

    mode: str  # its name
    draws: Floats  # by chain and draw: the parameters, then their log posterior
    watched: Floats  # likewise
    headline: int | None
    counts: Counter[str]
    log_mass: float = 0.0
    error: float = 0.0
    has_strays: bool = False  # whether a further mode was cut from it


def joined(stretches: Sequence[Stretch], groups: int = 1) -> Stretch:
    """They are in order of time, and at each time in order of their `groups` of chains."""

    def whole(parts: list[Floats]) -> Floats:
        return np.vstack([np.hstack(parts[group::groups]) for group in range(groups)])

    return replace(
        stretches[0],
        draws=whole([own.draws for own in stretches]),
        watched=whole([own.watched for own in stretches]),
        counts=sum((own.counts for own in stretches), Counter[str]()),
    )


def warm_up(
    ensemble: Ensemble,
    target: SurrogateTarget,
    rng: np.random.Generator,
    stride: Stride,
    length: int,
    powers: Sequence[float] | Floats = (),
    pools: bool = True,
) -> Floats:
    """The likelihood first goes through the `powers`. Then the chains may pool their tuning.

    Returns the positions on the way, by chain and transition.
    """
    window = max(length // _WINDOWS, _SHORTEST_WINDOW)
    visited = np.empty((len(ensemble.points.value), length, target.prior_sd.size))
    for done in range(length):
        rung = int(done // window * window / (_HEATED * length) * len(powers))
        is_cool, is_last = rung >= len(powers), done + 2 * window > length
        pooled = pools and (is_cool or any(move.is_pooled for move in ensemble.moves))
        power, pace = 1.0 if is_cool else powers[rung], (0.1 if is_last else 0.3) / stride.thinning
        for _ in range(stride.thinning):
            ensemble.advance(target, rng, stride.most_steps, stride.surrogate_moves, power, pace)
        visited[:, done] = ensemble.points.position
        if (done + 1) % window == 0 and done + 1 + window <= length:
            ensemble.learn(target, pooled, done + 1 + 2 * window > length, rng)
    return visited


def draw(
    ensemble: Ensemble,
    target: SurrogateTarget,
    rng: np.random.Generator,
    stride: Stride,
    length: int,
    watch: Watch,
) -> Stretch:
    ensemble.counts = Counter()
    draws = np.stack(
        [
            [ensemble.advance(target, rng, *stride[:2]) for _ in range(stride.thinning)][-1]
            for _ in range(length)
        ],
        axis=1,
    )
    rows = draws.reshape(-1, draws.shape[-1])[:, :-1]
    watched = watch.values(rows).reshape(len(draws), length, -1)
    return Stretch(ensemble.name, draws, watched, watch.headline, ensemble.counts)
