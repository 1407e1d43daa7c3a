"""Random-walk Metropolis, tuned as in Pruitt (2008), A.IV."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.target import Target, log_posterior
from firstprint.errors import ParameterError

_BATCH, _ACCEPTANCE = 100, 0.3


@dataclass(eq=False)
class MetropolisSampler:
    """A pilot run sets the proposal's shape to that of its accepted steps. Its scale is then tuned
    for as long again, within the burn-in, and left alone.
    """

    rng: np.random.Generator
    pilot: int
    burn_in: int
    length: int  # burn-in included
    thinning: int = 10
    draws: list[Floats] = field(default_factory=list, init=False)  # Ψ, then its log posterior
    counts: Counter[str] = field(default_factory=Counter, init=False)
    _accepted_steps: list[Floats] = field(default_factory=list, init=False)
    _scale: float = field(default=1.0, init=False)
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

    def advance(self, target: Target) -> None:
        if self._done == 0:
            self._position, self._root = (
                target.dispersed_start(self.rng),
                np.diag(target.prior_sd / 1000),
            )
            self._value = log_posterior(target, self._position)
        accepted = 0
        for _ in range(min(_BATCH, self.pilot + self.length - self._done)):
            step = self._scale * self._root @ self.rng.standard_normal(self._position.size)
            proposed = log_posterior(target, self._position + step)
            is_accepted = -self.rng.exponential() < proposed - self._value
            if is_accepted:
                self._position, self._value, accepted = (
                    self._position + step,
                    proposed,
                    accepted + 1,
                )
            self._done += 1
            if is_accepted and self._done <= self.pilot:
                self._accepted_steps.append(step)
            if self._done == self.pilot and len(self._accepted_steps) > 2 * step.size:
                self._root = np.linalg.cholesky(
                    np.atleast_2d(np.cov(np.array(self._accepted_steps).T))
                )
                self._scale, self._accepted_steps = 1.0, []
            if (kept := self._done - self.pilot - self.burn_in) > 0:
                self.counts["accepted"] += is_accepted
                if kept % self.thinning == 0:
                    self.draws.append(np.append(self._position, self._value))
        if self._done < self.pilot + min(self.pilot, self.burn_in):
            self._scale *= np.exp(accepted / _BATCH - _ACCEPTANCE)
