"""The stages of a fit. Each depends only on its arguments, so a workflow can run it as a job.

Pilot chains set out from dispersed starts, are heated and cooled, and are sorted into modes. Each
mode gets chains of its own, which stay in its region, and a short trial. Those that matter are then
tuned, sampled in rounds, and weighed. Chains that the tuning leaves apart from the others become a
mode of their own. A stage leaves the ensemble that it was given as it was.
"""

from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import GROUP, Floats
from firstprint.beliefs.sampling.chains import Sizes, Stretch, Watch, draw, joined, warm_up
from firstprint.beliefs.sampling.climbing import climb
from firstprint.beliefs.sampling.ensemble import Ensemble
from firstprint.beliefs.sampling.interface import Mode, Sample
from firstprint.beliefs.sampling.modes import Cut, Regions, cluster, without_satellites
from firstprint.beliefs.sampling.moves import evaluate
from firstprint.beliefs.sampling.surrogate.interface import SurrogateTarget
from firstprint.beliefs.sampling.weights import log_mass
from firstprint.errors import ParameterError

Generator = np.random.Generator
_HOPELESS = 40.0  # log points below the best pilot chain
_CLIMBS_AT_ONCE, _PILOT_STEPS = 64, 32
_TRIAL = (20, 140)  # the fewest draws of a trial, and the most
_SETTLED = 0.3  # the last share of a tuning, by which strays are told
_MOST_CUTS = 2  # one within another, or chains that hardly move would be cut for ever
_ASTRAY = 3.2  # standard deviations; fewer than between modes, as a needless cut costs only a trial
_TRIAL_SHARE, _ROUND_SHARE = 8, 4  # a trial, and a first round, get one proposal in so many


def climbed(target: SurrogateTarget, sizes: Sizes, count: int, rng: Generator) -> Ensemble:
    """Each chain starts at the best of its own climbs."""
    starts = target.dispersed_starts(rng, count * sizes.starts)
    found = [
        np.column_stack(climb(target, part, np.arange(starts.shape[1]), sizes.climb_iterations))
        for part in np.split(starts, range(_CLIMBS_AT_ONCE, len(starts), _CLIMBS_AT_ONCE))
    ]
    summits = np.concatenate(found).reshape(count, sizes.starts, -1)
    best = summits[np.arange(count), summits[..., -1].argmax(axis=1)]
    if not np.isfinite(best[:, -1]).all():
        raise ParameterError(
            "A chain has no start with a finite likelihood. Check the data, or raise `starts`."
        )
    return Ensemble.at(target, best[:, :-1])


def run_pilots(
    target: SurrogateTarget, sizes: Sizes, count: int, rng: Generator
) -> tuple[Ensemble, Stretch]:
    """What they watch is their landmarks."""
    ensemble = climbed(target, sizes, count, rng)
    stride = sizes.stride.brief._replace(most_steps=min(sizes.stride.most_steps // 2, _PILOT_STEPS))
    warm_up(ensemble, target, rng, stride, sizes.warmup, sizes.powers, pools=False)
    length = max(sizes.warmup // 3, 10)
    return ensemble, draw(ensemble, target, rng, stride, length, Watch(target.landmarks))


@dataclass(frozen=True, eq=False)
class Found:
    """What the pilot chains found."""

    pilot_chains: list[int]  # by mode
    lost: int  # pilot chains that ended far below every mode


def find_modes(
    target: SurrogateTarget,
    pilots: Sequence[tuple[Ensemble, Stretch]],
    chains: int,
    alike: bool = False,
) -> tuple[list[Ensemble], Found]:
    """Start each mode's chains from different pilot chains, or from far apart on one."""
    every = joined([stretch for _, stretch in pilots], len(pilots))
    heights = every.draws[..., -1].mean(axis=1)
    hopeful = np.flatnonzero(heights > heights.max() - _HOPELESS)
    draws, landmarks = every.draws[hopeful, :, :-1], every.watched[hopeful]
    clusters = cluster(landmarks)
    if target.opening and not alike:  # pilot chains mix slowly on a surrogate that is still poor
        clusters = without_satellites(landmarks, clusters)
    regions = Regions.around(landmarks, clusters, alike)
    visited = np.array([regions.of(chain) for chain in landmarks])
    # A cluster that lies wholly in others' regions is no mode, and they share its space.
    clusters = [own for number, own in enumerate(clusters) if (visited[own] == number).any()]
    regions, ensembles = Regions.around(landmarks, clusters, alike), []
    visited = np.array([regions.of(chain) for chain in landmarks])
    for number, members in enumerate(clusters):
        pilot, time = np.nonzero(visited[members] == number)
        picks = np.linspace(0, pilot.size - 1, chains).astype(int)
        pilot = np.array(members)[pilot[picks]]
        parents, region = [own for own, _ in pilots], (regions, number)
        start = draws[pilot, time[picks]]
        ensembles.append(Ensemble.offspring(target, parents, hopeful[pilot], start, region))
    return ensembles, Found(list(map(len, clusters)), len(heights) - hopeful.size)


def _weighed(
    target: SurrogateTarget, ensemble: Ensemble, stretch: Stretch, proposals: int, rng: Generator
) -> Stretch:
    if not ensemble.has_neighbours:
        return stretch
    contains = partial(ensemble.contains, target)
    mass, error = log_mass(target, stretch.draws, contains, max(proposals, 100), rng)
    return replace(stretch, log_mass=mass, error=error)


def try_mode(
    target: SurrogateTarget,
    ensemble: Ensemble,
    earlier: Stretch | None,
    sizes: Sizes,
    watch: Watch,
    rng: Generator,
) -> tuple[Ensemble, Stretch]:
    """A rough weight from a few cheap draws. A second trial makes the `earlier` thrice as long."""
    ensemble, stride = deepcopy(ensemble), sizes.stride.brief
    length, times = int(np.clip(sizes.warmup, *_TRIAL)), 3 if earlier else 1
    if earlier is None:
        warm_up(ensemble, target, rng, stride, sizes.warmup // 2)
    stretch = draw(ensemble, target, rng, stride, length * (2 if earlier else 1), watch)
    stretch = joined([earlier, stretch]) if earlier else stretch
    proposals = times * sizes.proposals // _TRIAL_SHARE
    return ensemble, _weighed(target, ensemble, stretch, proposals, rng)


def cut_strays(target: SurrogateTarget, ensemble: Ensemble, visited: Floats) -> Ensemble | None:
    """Pilot chains are too short to tell all modes apart, and chains in two would never agree.

    So the region is cut between most of the `visited` positions and any chains that kept apart.
    These are returned as a mode to be weighed. In `ensemble` they start again among the others.
    """
    landmarks = target.landmarks(visited.reshape(-1, visited.shape[-1]))
    landmarks = landmarks.reshape(*visited.shape[:2], -1)
    clusters = sorted(cluster(landmarks, _ASTRAY), key=len, reverse=True)
    cut = Cut(Regions.around(landmarks, clusters), keeps_strays=True)
    is_astray = np.array([cut.keeps(chain) for chain in landmarks])
    if is_astray.all() or not is_astray.any():
        return None

    def spread_over(places: NDArray[np.bool_], count: int) -> NDArray[np.int64]:
        return np.argwhere(places)[np.linspace(0, places.sum() - 1, count).astype(int)].T

    chain, time = spread_over(is_astray, len(visited))
    start, cuts = visited[chain, time], (*ensemble.cuts, cut)
    strays = Ensemble.offspring(target, [ensemble], chain, start, ensemble.region, cuts)
    rows, leaves = visited[:, -1].copy(), is_astray[:, -1]
    rows[leaves] = visited[*spread_over(~is_astray, leaves.sum())]
    ensemble.points = evaluate(target.follow, ensemble.moves[0].geometry, rows)
    ensemble.cuts = (*ensemble.cuts, cut._replace(keeps_strays=False))
    return strays


def tune_mode(
    target: SurrogateTarget, tried: Ensemble, sizes: Sizes, rng: Generator
) -> tuple[Ensemble, Ensemble | None]:
    """The tuned chains, and any strays. A surrogate has much more to learn than in a trial.

    Mild heat shows it the tails, where it would otherwise be wrong enough to trap a chain.
    """
    ensemble, stride = deepcopy(tried), sizes.stride._replace(thinning=1)
    powers = [sizes.cooling] if ensemble.surrogate else []
    visited = warm_up(ensemble, target, rng, stride, 3 * sizes.warmup // 2, powers)
    settled = int(_SETTLED * visited.shape[1])
    may_cut = settled >= _TRIAL[0] and len(ensemble.cuts) < _MOST_CUTS
    strays = cut_strays(target, ensemble, visited[:, -settled:]) if may_cut else None
    return ensemble.take(np.arange(len(visited))), strays


def group_count(chains: int) -> int:
    return -(-chains // GROUP)


def group_of(tuned: Ensemble, group: int) -> Ensemble:
    """The chains that one job advances."""
    return tuned.take(np.arange(len(tuned.points.value))[group * GROUP :][:GROUP])


def sample_round(
    target: SurrogateTarget,
    group: Ensemble,
    sizes: Sizes,
    length: int,
    watch: Watch,
    rng: Generator,
) -> tuple[Ensemble, Stretch]:
    group = deepcopy(group)
    return group, draw(group, target, rng, sizes.stride, length, watch)


def weigh_mode(
    target: SurrogateTarget,
    tuned: Ensemble,
    rounds: Sequence[Stretch],
    sizes: Sizes,
    rng: Generator,
) -> Stretch:
    """`rounds` are in order of time, and then of group."""
    groups = group_count(sizes.chains)
    proposals = sizes.proposals // (_ROUND_SHARE if len(rounds) == groups else 1)
    has_strays = bool(tuned.cuts) and not tuned.cuts[-1].keeps_strays
    stretch = replace(joined(rounds, groups), has_strays=has_strays)
    return _weighed(target, tuned, stretch, proposals, rng)


def pooled(found: Found, weighed: Sequence[Stretch], thinning: int) -> Sample:
    finders = {str(number): count for number, count in enumerate(found.pilot_chains)}
    modes = [Mode(own.draws, own.log_mass, own.error, finders.get(own.mode, 0)) for own in weighed]
    counts = sum((own.counts for own in weighed), Counter[str]())
    pilots = {"pilot_chains": sum(found.pilot_chains) + found.lost, "lost": found.lost}
    modes.sort(key=lambda mode: -mode.log_mass)
    return Sample(modes, thinning, {"divergences": 0, **counts, **pilots})
