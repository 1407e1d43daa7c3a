"""What a sampler needs of a model."""

from typing import Protocol

import numpy as np

from firstprint.arrays import Floats


class Differentiable(Protocol):
    prior_mean: Floats
    prior_sd: Floats

    def likelihood_and_slopes(self, psi: Floats) -> tuple[float, Floats]: ...


class Tempered:
    """The same prior, with the likelihood raised to a power."""

    def __init__(self, target: Differentiable, power: float) -> None:
        self.prior_mean, self.prior_sd = target.prior_mean, target.prior_sd
        self._target, self._power = target, power

    def likelihood_and_slopes(self, psi: Floats) -> tuple[float, Floats]:
        value, slopes = self._target.likelihood_and_slopes(psi)
        return self._power * value, self._power * slopes


class Target(Differentiable, Protocol):
    @property
    def blocks(self) -> tuple[int, ...]:
        """Each number n asks for a move of the first n parameters; the last covers them all."""
        ...

    def log_likelihood(self, psi: Floats) -> float: ...

    def dispersed_start(self, rng: np.random.Generator) -> Floats: ...


def log_posterior(target: Target, psi: Floats) -> float:
    """Up to a constant."""
    z = (psi - target.prior_mean) / target.prior_sd
    return target.log_likelihood(psi) - 0.5 * float(z @ z)


def posterior_and_slopes(target: Differentiable, psi: Floats) -> tuple[float, Floats]:
    z = (psi - target.prior_mean) / target.prior_sd
    value, slopes = target.likelihood_and_slopes(psi)
    if not np.isfinite(value + slopes.sum()):
        return -np.inf, np.zeros(psi.size)
    return value - 0.5 * float(z @ z), slopes - z / target.prior_sd
