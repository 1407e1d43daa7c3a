"""The default sampler: Hamiltonian chains within each mode, pooled by the modes' masses.

Pilot chains set out from dispersed starts, are heated and cooled, and are sorted into modes. Each
mode then gets chains of its own, which stay in its region, and is weighed. Without pilot chains,
the chains themselves set out that way, and go wherever they can.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.climbing import climb
from firstprint.beliefs.sampling.ensemble import Ensemble
from firstprint.beliefs.sampling.interface import Mode, Sample, shares
from firstprint.beliefs.sampling.modes import Regions, cluster
from firstprint.beliefs.sampling.surrogate.interface import SurrogateTarget
from firstprint.beliefs.sampling.surrogate.training_set import TrainingSet
from firstprint.beliefs.sampling.weights import log_mass
from firstprint.errors import ParameterError
from firstprint.renamed import keeps_old_fields

_LEAST_WEIGHT = 0.03  # a mode that is surely lighter is sampled only briefly
_WINDOWS, _SHORTEST_WINDOW = 14, 5  # of the warm-up; masses are learned after each
_HEATED = 0.65  # share of the warm-up before the likelihood has its full power
_HOPELESS = 40.0  # log points below the best pilot chain
_CLIMBS_AT_ONCE, _PILOT_STEPS = 64, 32
_MOST_FOLLOWED = 4  # modes sampled in full at one time
_TRIAL = 8  # a mode is first weighed on one draw, and one proposal, in so many
_BRIEF = 3  # pilot chains and trials make one surrogate move in so many
_VAGUE, _EXTENSION = 1.5, 3  # a trial whose log mass has a larger error may run so much longer


@dataclass(eq=False)
class _Run:
    """An ensemble, with its schedule and its draws."""

    ensemble: Ensemble
    warmup: int
    length: int
    powers: Floats  # of the likelihood, in turn, early in the warm-up
    pools: bool  # whether the chains share their tuning after that
    pilot_chains: int = 0
    done: int = 0
    draws: list[Floats] = field(default_factory=list)
    weighed_at: int = 0  # draws
    mass: tuple[float, float] = (0.0, 0.0)

    def advance(
        self,
        target: SurrogateTarget,
        rng: np.random.Generator,
        most_steps: int,
        surrogate_moves: int,
        thinning: int,
    ) -> None:
        step = partial(self.ensemble.advance, target, rng, most_steps, surrogate_moves)
        if self.done >= self.warmup:
            self.draws.append([step() for _ in range(thinning)][-1])
            return
        window = max(self.warmup // _WINDOWS, _SHORTEST_WINDOW)
        share = self.done // window * window / (_HEATED * self.warmup)
        rung = int(share * self.powers.size)
        is_cool, is_last = rung >= self.powers.size, self.done + 2 * window > self.warmup
        pooled = self.pools and (is_cool or any(m.is_pooled for m in self.ensemble.moves))
        for _ in range(thinning):
            step(1.0 if is_cool else self.powers[rung], (0.1 if is_last else 0.3) / thinning)
        self.done += 1
        if self.done % window == 0 and self.done + window <= self.warmup:
            self.ensemble.learn(target, pooled, self.done + 2 * window > self.warmup, rng)

    @property
    def chains(self) -> Floats:
        return np.stack(self.draws, axis=1)


@keeps_old_fields
@dataclass(eq=False)
class GradientSampler:
    rng: np.random.Generator
    chains: int  # in each mode
    starts: int  # climbs for each chain or pilot chain, which sets out from the best of its own
    climb_iterations: int
    warmup: int
    length: int
    most_doublings: int = 8  # a trajectory has at most 2 to this power steps
    rungs: int = 1  # powers of the likelihood that the warm-up goes through
    cooling: float = 0.8  # ratio of neighbouring powers
    pilot_chains: int = 0
    proposals: int = 100_000  # for weighing a mode
    surrogate_moves: int = 6  # in each transition, if the target has an opening
    thinning: int = 1  # transitions for each draw, and for each step of the warm-up
    _summits: list[Floats] = field(default_factory=list, init=False)
    _piloting: _Run | None = field(default=None, init=False)
    _runs: list[_Run] = field(default_factory=list, init=False)
    _lost: int = field(default=0, init=False)

    @property
    def _trial(self) -> int:
        return min(max(self.length // _TRIAL, 50), self.length)

    def _pending(self) -> _Run | None:
        """Every mode has its trial before any goes on."""
        late = [r for r in self._runs if r.weighed_at < r.length]
        return min(late, key=lambda run: run.weighed_at, default=None)

    @property
    def finished(self) -> bool:
        return bool(self._runs) and self._pending() is None

    @property
    def status(self) -> str:
        if not (run := self._pending() or self._piloting):
            return "finished" if self._runs else f"climb {sum(map(len, self._summits))}"
        name = "pilot chains" if run is self._piloting else f"mode {self._runs.index(run) + 1}"
        stage = (
            f"warm-up {run.done} of {run.warmup}"
            if run.done < run.warmup
            else f"draw {len(run.draws)} of {run.length}"
        )
        return f"{name}, {stage}" if self.pilot_chains else stage

    def result(self) -> Sample:
        modes = [Mode(run.chains, *run.mass, run.pilot_chains) for run in self._runs]
        counts = sum((run.ensemble.counts for run in self._runs), Counter[str]())
        totals = {"divergences": 0, **counts, "pilot_chains": self.pilot_chains, "lost": self._lost}
        return Sample(sorted(modes, key=lambda mode: -mode.log_mass), self.thinning, totals)

    def _search(self, target: SurrogateTarget) -> None:
        searches, done = self.pilot_chains or self.chains, sum(map(len, self._summits))
        count = min(_CLIMBS_AT_ONCE, searches * self.starts - done)
        starts = target.dispersed_starts(self.rng, count)
        found = climb(target, starts, np.arange(starts.shape[1]), self.climb_iterations)
        self._summits.append(np.column_stack(found))
        if done + count < searches * self.starts:
            return
        summits = np.concatenate(self._summits).reshape(searches, self.starts, -1)
        best = summits[np.arange(searches), summits[..., -1].argmax(axis=1)]
        if not np.isfinite(best[:, -1]).all():
            raise ParameterError(
                "A chain has no start with a finite likelihood. Check the data, or raise `starts`."
            )
        ensemble = Ensemble.at(target, best[:, :-1])
        powers = np.array([self.cooling**rung for rung in reversed(range(self.rungs))])
        if self.pilot_chains:
            self._piloting = _Run(ensemble, self.warmup, max(self.warmup // 3, 10), powers, False)
        else:
            self._runs = [_Run(ensemble, self.warmup, self.length, powers, True)]

    def _settle(self, target: SurrogateTarget, piloting: _Run) -> None:
        """Start each mode's chains from different pilot chains, or from far apart on one."""
        draws = piloting.chains
        heights = draws[..., -1].mean(axis=1)
        hopeful = np.flatnonzero(heights > heights.max() - _HOPELESS)
        self._lost, draws = self.pilot_chains - hopeful.size, draws[hopeful, :, :-1]
        landmarks = np.array([target.landmarks(chain) for chain in draws])
        clusters = cluster(landmarks)
        regions = Regions.around(landmarks, clusters)
        visited = np.array([regions.of(chain) for chain in landmarks])
        for number, members in enumerate(clusters):
            pilot, time = np.nonzero(
                (visited == number) & np.isin(np.indices(visited.shape)[0], members)
            )
            if pilot.size:
                picks = np.linspace(0, pilot.size - 1, self.chains).astype(int)
                pilot, rows = hopeful[pilot[picks]], draws[pilot[picks], time[picks]]
                ensemble = piloting.ensemble.offspring(target, pilot, rows, (regions, number))
                run = _Run(ensemble, self.warmup // 2, self._trial, np.empty(0), True, len(members))
                self._runs.append(run)

    def _weigh(self, target: SurrogateTarget, run: _Run) -> None:
        run.weighed_at = run.length
        if len(self._runs) > 1:
            proposals = max(self.proposals * run.length // self.length, 100)
            contains = partial(run.ensemble.contains, target)
            run.mass = log_mass(target, run.chains, contains, proposals, self.rng)
        if self._pending() is None:
            self._choose()

    def _may_matter(self, run: _Run, errors: float) -> bool:
        """If its log mass were higher by one, and by this many of its errors."""
        masses = np.array([other.mass[0] for other in self._runs])
        number = self._runs.index(run)
        masses[number] += 1 + errors * run.mass[1]
        return bool(shares(masses)[number] >= _LEAST_WEIGHT)

    def _choose(self) -> None:
        """Go on with the modes that may yet matter.

        With a surrogate a full run is dear, so a doubt is first settled by a longer trial.
        """
        heaviest = sorted(self._runs, key=lambda run: -run.mass[0])[:_MOST_FOLLOWED]
        chosen = [run for run in heaviest if self._may_matter(run, 2)]
        if heaviest[0].ensemble.surrogate:
            longer = _EXTENSION * self._trial
            for run in chosen:
                if run.mass[1] > _VAGUE and run.length < longer < self.length:
                    run.length = longer
            chosen = [] if self._pending() else [r for r in chosen if self._may_matter(r, 0)]
        for run in chosen:
            self._follow(run)

    def _follow(self, run: _Run) -> None:
        """Sample a mode in full.

        A surrogate has much more to learn first. Mild heat shows it the tails, where it would
        otherwise be wrong enough to trap a chain.
        """
        if run.length < self.length and run.ensemble.surrogate:
            run.done, run.draws = 0, []
            run.warmup, run.powers = 3 * self.warmup // 2, np.array([self.cooling])
        run.length = self.length

    def advance(self, target: SurrogateTarget) -> None:
        """One small piece of work."""
        run = self._pending() or self._piloting
        if run is None:
            self._search(target)
        elif len(run.draws) < run.length:
            most_steps = 2**self.most_doublings
            moves = self.surrogate_moves
            thinning = self.thinning
            if run is self._piloting:
                most_steps = min(most_steps // 2, _PILOT_STEPS)
            if run is self._piloting or run.length < self.length:  # or a trial
                moves, thinning = -(-moves // _BRIEF), 1
            elif run.draws and run.ensemble.surrogate:  # they would only swell the checkpoints
                run.ensemble.surrogate.training_set = TrainingSet()
            run.advance(target, self.rng, most_steps, moves, thinning)
        elif run is self._piloting:
            self._settle(target, run)
            self._piloting = None
        else:
            self._weigh(target, run)
