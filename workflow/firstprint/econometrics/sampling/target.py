"""What a sampler needs of a model."""

from typing import Protocol

import numpy as np

from firstprint.arrays import Floats


class Target(Protocol):
    prior_mean: Floats
    prior_sd: Floats

    @property
    def blocks(self) -> tuple[int, ...]:
        """Each number n asks for a move of the first n parameters; the last covers them all."""
        ...

    def log_likelihood(self, psi: Floats) -> float: ...

    def likelihood_and_slopes(self, psi: Floats) -> tuple[float, Floats]: ...

    def dispersed_start(self, rng: np.random.Generator) -> Floats: ...


def log_posterior(target: Target, psi: Floats) -> float:
    """Up to a constant."""
    z = (psi - target.prior_mean) / target.prior_sd
    return target.log_likelihood(psi) - 0.5 * float(z @ z)


def posterior_and_slopes(target: Target, psi: Floats) -> tuple[float, Floats]:
    z = (psi - target.prior_mean) / target.prior_sd
    value, slopes = target.likelihood_and_slopes(psi)
    if not np.isfinite(value + slopes.sum()):
        return -np.inf, np.zeros(psi.size)
    return value - 0.5 * float(z @ z), slopes - z / target.prior_sd
