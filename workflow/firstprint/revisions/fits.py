"""What both models of revisions return."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import norm

from firstprint.arrays import Floats
from firstprint.errors import DataError
from firstprint.revisions.kalman import System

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

    def bands(self, mean: Floats, variance: Floats, periods: pd.Index) -> pd.DataFrame:
        """From standardized moments. The bands leave out the uncertainty of the parameters."""
        value, error = (
            self.centre + self.scale * mean,
            self.scale * np.sqrt(np.maximum(variance, 0)),
        )
        table = pd.DataFrame({"nowcast": value, "error": error}, index=periods)
        for coverage in COVERAGES:
            reach = norm.ppf(0.5 + coverage / 200) * error
            table[f"lower {coverage}"], table[f"upper {coverage}"] = value - reach, value + reach
        return table


def centre_and_scale(releases: pd.DataFrame) -> tuple[float, float]:
    complete = releases.dropna().to_numpy()
    if len(complete) < SHORTEST:
        raise DataError(
            f"The model needs {SHORTEST} periods with every release, and has {len(complete)}."
        )
    if not complete[:, -1].std() > 0:
        raise DataError("The model needs a series that varies.")
    return float(complete[:, -1].mean()), float(complete[:, -1].std())
