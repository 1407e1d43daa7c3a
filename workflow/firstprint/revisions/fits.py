"""What both models of revisions return."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from firstprint.arrays import Floats
from firstprint.errors import DataError
from firstprint.revisions.kalman import System, run_filter, stationary_covariance

SHORTEST = 40  # complete periods for a model
COVERAGES = (68, 90)


@dataclass(frozen=True, eq=False)
class Fit:
    """`system` describes the data less `centre`, divided by `scale`; the rest is in the data's
    units.
    """

    parameters: pd.DataFrame  # estimate and error
    log_likelihood: float
    converged: bool
    system: System
    centre: float
    scale: float

    def standardized(self, releases: pd.DataFrame | Floats) -> Floats:
        return np.ascontiguousarray((np.asarray(releases) - self.centre) / self.scale)

    @cached_property
    def _start(self) -> Floats:
        return stationary_covariance(self.system.transition, self.system.covariance)

    def last_state(self, releases: pd.DataFrame | Floats) -> tuple[Floats, Floats]:
        """Its standardized mean and variance, given all of `releases`."""
        return run_filter(self.system, self.standardized(releases), self._start)[1:]

    def bands(self, mean: Floats, variance: Floats, periods: pd.Index) -> pd.DataFrame:
        """From standardized moments. The bands leave out the uncertainty of the parameters."""
        value = self.centre + self.scale * mean
        error = self.scale * np.sqrt(np.maximum(variance, 0))
        table = pd.DataFrame({"nowcast": value, "error": error}, index=periods)
        for coverage in COVERAGES:
            reach = ndtri(0.5 + coverage / 200) * error
            table[f"lower {coverage}"], table[f"upper {coverage}"] = value - reach, value + reach
        return table


def centre_and_scale(releases: pd.DataFrame) -> tuple[float, float]:
    values = releases.to_numpy(float)
    complete = values[~np.isnan(values).any(axis=1)]
    if len(complete) < SHORTEST:
        raise DataError(
            f"The model needs {SHORTEST} periods with every release, and has {len(complete)}."
        )
    if not complete[:, -1].std() > 0:
        raise DataError("The model needs a series that varies.")
    return float(complete[:, -1].mean()), float(complete[:, -1].std())
