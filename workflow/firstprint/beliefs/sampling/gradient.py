"""The default sampler in one process: Hamiltonian chains within each mode, pooled by weight.

The workflow runs the same `stages` as jobs. Without pilot chains, modes are not told apart: the
chains themselves set out from dispersed starts, are heated and cooled, and go wherever they can.
"""

from dataclasses import dataclass, field

import numpy as np

from firstprint.beliefs.sampling import stages
from firstprint.beliefs.sampling.chains import Sizes, Stretch, Watch, warm_up
from firstprint.beliefs.sampling.ensemble import Ensemble
from firstprint.beliefs.sampling.interface import Sample
from firstprint.beliefs.sampling.review import Work, review, round_length
from firstprint.beliefs.sampling.surrogate.interface import SurrogateTarget
from firstprint.renamed import keeps_old_fields


@dataclass(eq=False)
class _Seeded:
    rng: np.random.Generator


@dataclass(eq=False)
class _Mode:
    tried: Ensemble
    weighed: Stretch | None = None
    tuned: Ensemble | None = None
    groups: list[Ensemble] = field(default_factory=list)
    rounds: list[Stretch] = field(default_factory=list)
    done: Work = field(default_factory=lambda: Work(trials=0))


@keeps_old_fields
@dataclass(eq=False)
class GradientSampler(Sizes, _Seeded):
    """The rounds are judged by the target's `watch`, or else by its landmarks."""

    _pilots: list[tuple[Ensemble, Stretch]] = field(default_factory=list, init=False)
    _found: stages.Found | None = field(default=None, init=False)
    _modes: list[_Mode] = field(default_factory=list, init=False)
    _strays: list[Ensemble] = field(default_factory=list, init=False)  # since the last review
    _planned: list[Work] = field(default_factory=list, init=False)
    finished: bool = field(default=False, init=False)

    @property
    def status(self) -> str:
        if not self._modes:
            return "pilot chains" if self.pilot_chains else "climbs"
        return f"round {max(mode.done.rounds for mode in self._modes)}"

    def result(self) -> Sample:
        assert self._found
        weighed = [mode.weighed for mode in self._modes if mode.weighed]
        return stages.pooled(self._found, weighed, self.thinning)

    def _search(self, target: SurrogateTarget) -> None:
        if not self.pilot_chains:
            self._modes = [_Mode(stages.climbed(target, self, self.chains, self.rng), done=Work())]
            self._found, self._planned = stages.Found([0], 0), [Work(rounds=1, weighed=1)]
        elif (left := self.pilot_chains - len(self._pilots) * self.pilot_group) > 0:
            count = min(left, self.pilot_group)
            self._pilots.append(stages.run_pilots(target, self, count, self.rng))
        else:
            ensembles, self._found = stages.find_modes(
                target, self._pilots, self.chains, self.nearest_regions
            )
            self._modes, self._pilots = list(map(_Mode, ensembles)), []
            self._planned = [Work()] * len(ensembles)

    def _tuned(self, target: SurrogateTarget, ensemble: Ensemble) -> Ensemble:
        if self.pilot_chains:
            tuned, strays = stages.tune_mode(target, ensemble, self, self.rng)
            self._strays += [strays] if strays else []
            return tuned
        warm_up(ensemble, target, self.rng, self.stride, self.warmup, self.powers)
        return ensemble

    def _work(self, target: SurrogateTarget, mode: _Mode, work: Work) -> None:
        watch, rng = getattr(target, "watch", Watch(target.landmarks)), self.rng
        if work.trials > mode.done.trials:
            tried = stages.try_mode(target, mode.tried, mode.weighed, self, watch, rng)
            mode.tried, mode.weighed = tried
        if work.rounds > mode.done.rounds:
            if mode.tuned is None:
                mode.tuned, count = self._tuned(target, mode.tried), stages.group_count(self.chains)
                mode.groups = [stages.group_of(mode.tuned, group) for group in range(count)]
            length = round_length(self, work.rounds)
            found = [stages.sample_round(target, g, self, length, watch, rng) for g in mode.groups]
            mode.groups = [group for group, _ in found]
            mode.rounds += [stretch for _, stretch in found]
        if work.weighed > mode.done.weighed and mode.tuned:
            mode.weighed = stages.weigh_mode(target, mode.tuned, mode.rounds, self, rng)
        mode.done = work

    def advance(self, target: SurrogateTarget) -> None:
        """One piece of work."""
        if not self._modes:
            return self._search(target)
        for mode, work in zip(self._modes, self._planned, strict=True):
            if mode.done != work:
                return self._work(target, mode, work)
        weighed = [mode.weighed for mode in self._modes if mode.weighed]
        rounds = [stretch for mode in self._modes for stretch in mode.rounds]
        done, self._planned = self._planned, review(self._planned, weighed, rounds, self)
        self._modes, self._strays = [*self._modes, *map(_Mode, self._strays)], []
        self.finished = done == self._planned
        return None
