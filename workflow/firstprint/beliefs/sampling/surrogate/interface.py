"""What a model must offer if its chains are to follow a surrogate."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.interface import Follow, Target
from firstprint.beliefs.sampling.surrogate.network import Network
from firstprint.beliefs.sampling.surrogate.training import Examples


class Chart(Protocol):
    """Coordinates in which trajectories may follow a surrogate for the likelihood."""

    @property
    def share(self) -> float:
        """Of the trajectories."""

    @property
    def mirrors(self) -> NDArray[np.int64]:
        """As in `Target`."""

    def into(self, rows: Floats) -> Floats: ...

    def back(self, rows: Floats) -> Floats: ...

    def follow(self, network: Network, power: float) -> Follow:
        """For the surrogate in these coordinates, when the likelihood is raised to `power`."""


class Opening(Protocol):
    """A cheap first part of the likelihood, which hands some numbers over to the rest."""

    @property
    def charts(self) -> Sequence[Chart]:
        """The first has the parameters as they are."""

    @property
    def smooth_parameters(self) -> NDArray[np.int64]:
        """Those that also move under the whole likelihood, where the others are too stiff."""

    def examples(self, rows: Floats) -> Examples:
        """Of the rest of the log likelihood, as a function of those numbers."""


class SurrogateTarget(Target, Protocol):
    @property
    def opening(self) -> Opening | None: ...
