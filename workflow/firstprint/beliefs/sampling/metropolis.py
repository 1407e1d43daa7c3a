"""Random-walk Metropolis, tuned as in Pruitt (2008), A.IV."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.lanes import LANES
from firstprint.beliefs.sampling.interface import Density, Mode, Sample, log_posterior
from firstprint.errors import ParameterError

_BATCH, _ACCEPTANCE = 100, 0.3


@dataclass(eq=False)
class MetropolisSampler:
    """A pilot run sets the proposal's shape to that of its accepted steps. Its scale is then tuned
    for as long again, within the burn-in, and left alone.
    """

    rng: np.random.Generator
    chains: int
    pilot: int
    burn_in: int
    length: int  # burn-in included
    start: Floats | None = None  # of every chain; by default they start dispersed
    thinning: int = 10
    _draws: list[Floats] = field(default_factory=list, init=False)
    _pilot_steps: list[Floats] = field(default_factory=list, init=False)  # NaN where rejected
    _accepted: int = field(default=0, init=False)
    _done: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        if self.length < self.burn_in + 10 * self.thinning:
            raise ParameterError(
                f"A length of {self.length} leaves too few draws after the burn-in."
            )

    @property
    def finished(self) -> bool:
        return self._done >= self.pilot + self.length

    @property
    def status(self) -> str:
        return f"iteration {self._done} of {self.pilot + self.length}"

    def result(self) -> Sample:
        draws = np.concatenate(self._draws, axis=1)
        return Sample([Mode(draws)], self.thinning, {"accepted": self._accepted})

    def _begin(self, target: Density) -> None:
        if self.start is None:
            rows = target.dispersed_starts(self.rng, self.chains)
        else:
            rows = np.tile(self.start, (self.chains, 1))
        self._states = np.column_stack([rows, log_posterior(target, rows)])
        self._roots = np.tile(np.diag(target.prior_sd / 1000), (self.chains, 1, 1))

    def _walk(self, target: Density, steps: Floats, hurdles: Floats) -> tuple[Floats, Floats]:
        """Each chain's states after its `steps`, and which of them it took.

        Most steps are rejected, so spare lanes try a chain's next steps from the same point.
        """
        count, done = steps.shape[1], [0] * self.chains
        states = np.empty((*hurdles.shape, steps.shape[2] + 1))
        taken = np.zeros(hurdles.shape, bool)
        while active := [c for c in range(self.chains) if done[c] < count]:
            ahead = max(1, LANES // len(active))
            tries = [(c, t) for c in active for t in range(done[c], min(done[c] + ahead, count))]
            chain, time = np.array(tries).T
            rows = self._states[chain, :-1] + steps[chain, time]
            moved = set()
            for (c, t), row, value in zip(tries, rows, log_posterior(target, rows), strict=True):
                if c not in moved:
                    if value > self._states[c, -1] + hurdles[c, t]:
                        self._states[c, :-1], self._states[c, -1], taken[c, t] = row, value, True
                        moved.add(c)
                    states[c, t], done[c] = self._states[c], t + 1
        return states, taken

    def advance(self, target: Density) -> None:
        if self._done == 0:
            self._begin(target)
        end = self.pilot if self._done < self.pilot else self.pilot + self.length
        shape = (self.chains, min(_BATCH, end - self._done))
        steps = self.rng.standard_normal((*shape, target.prior_sd.size)) @ self._roots.mT
        states, taken = self._walk(target, steps, -self.rng.exponential(size=shape))
        kept = self._done + 1 + np.arange(shape[1]) - self.pilot - self.burn_in
        self._draws.append(states[:, (kept > 0) & (kept % self.thinning == 0)])
        self._accepted += int(taken[:, kept > 0].sum())
        self._done += shape[1]
        if self._done < self.pilot + min(self.pilot, self.burn_in):
            self._roots *= np.exp(taken.mean(axis=1) - _ACCEPTANCE)[:, None, None]
        if self._done <= self.pilot:
            self._pilot_steps.append(np.where(taken[..., None], steps, np.nan))
        if self._done == self.pilot:
            for root, tried in zip(self._roots, np.hstack(self._pilot_steps), strict=True):
                accepted = tried[~np.isnan(tried[:, 0])]
                if len(accepted) > 2 * len(root):
                    root[:] = np.linalg.cholesky(np.atleast_2d(np.cov(accepted.T)))
            self._pilot_steps = []


def side_by_side(chains: Sequence[Sample]) -> Sample:
    """From chains that ran as jobs of their own."""
    draws = np.vstack([chain.modes[0].draws for chain in chains])
    accepted = sum(chain.counts["accepted"] for chain in chains)
    return Sample([Mode(draws)], chains[0].thinning, {"accepted": accepted})
