"""What a sampler needs of a model, and what it gives back. Points are rows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.dynamics import Geometry, Group
from firstprint.renamed import keeps_old_fields

Follow = Callable[[Geometry, Group, int, bool], None]
Contains = Callable[[Floats], NDArray[np.bool_]]


class Density(Protocol):
    """A likelihood under independent normal priors."""

    @property
    def prior_mean(self) -> Floats: ...

    @property
    def prior_sd(self) -> Floats: ...

    def log_likelihood(self, rows: Floats) -> Floats: ...

    def dispersed_starts(self, rng: np.random.Generator, count: int) -> Floats: ...


class Reparameterization(Protocol):
    """Coordinates in which a mode is nearly normal, and all its mirror images are one.

    Each way also gives the log of the Jacobian |∂rows/∂points|, which is minus infinity for a point
    that stands for no row.
    """

    def into(self, rows: Floats) -> tuple[Floats, Floats]: ...

    def back(self, points: Floats) -> tuple[Floats, Floats]: ...


class Target(Density, Protocol):
    @property
    def terms(self) -> NDArray[np.int64]:
        """The linear fields, as in `Geometry`."""

    @property
    def mirrors(self) -> NDArray[np.int64]:
        """Parameters that share a positive label can change sign together, to no effect."""

    def follow(self, geometry: Geometry, group: Group, steps: int, is_evaluated: bool) -> None:
        """`dynamics.follow`, compiled for this likelihood."""

    def reparameterization(self, rows: Floats) -> Reparameterization:
        """For the mode that these draws come from."""

    def landmarks(self, rows: Floats) -> Floats:
        """Numbers that tell modes apart, and are the same in mirror images."""


@keeps_old_fields
@dataclass(frozen=True, eq=False)
class Mode:
    """The chains of one mode. If modes were not told apart, this is the whole posterior."""

    draws: Floats  # by chain and draw: the parameters, then their log posterior
    log_mass: float = 0.0  # up to a constant that all modes share
    error: float = 0.0  # of `log_mass`
    pilot_chains: int = 0  # that found it


@dataclass(frozen=True, eq=False)
class Sample:
    modes: list[Mode]  # the heaviest first
    thinning: int
    counts: dict[str, int]

    @property
    def weights(self) -> Floats:
        return shares(np.array([mode.log_mass for mode in self.modes]))


def shares(log_masses: Floats) -> Floats:
    masses = np.exp(log_masses - log_masses.max(axis=-1, keepdims=True))
    return masses / masses.sum(axis=-1, keepdims=True)


def log_prior(density: Density, rows: Floats) -> Floats:
    """Up to a constant."""
    return -0.5 * (((rows - density.prior_mean) / density.prior_sd) ** 2).sum(axis=-1)


def log_posterior(density: Density, rows: Floats) -> Floats:
    return density.log_likelihood(rows) + log_prior(density, rows)
