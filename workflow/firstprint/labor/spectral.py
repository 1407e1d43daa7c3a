"""Population moments, by integrating the model's spectrum (the function f of eq. 3.21)."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.filters import hp_gain
from firstprint.errors import ParameterError
from firstprint.labor.model import VARIABLES, Parameters, solve

FILTERS = ("hp", "diff")
_FREQUENCIES = (np.arange(1024) + 0.5) * np.pi / 1024
_COSINES, _RANDOM_WALK = np.cos(_FREQUENCIES), 0.25 / np.sin(_FREQUENCIES / 2) ** 2
_SQUARED_GAINS = np.array([hp_gain(_FREQUENCIES) ** 2, 1 / _RANDOM_WALK]) / _FREQUENCIES.size
_WHITE_NOISE = _SQUARED_GAINS.sum(axis=1)
_TRENDS = np.array([name != "hours" for name in VARIABLES])
_MISMEASURED = np.array([{"hours": 1, "productivity": -1}.get(name, 0) for name in VARIABLES])


@dataclass(frozen=True)
class Moments:
    """What a model implies for detrended logs, as in the paper's Table 4.

    Attributes
    ----------
    sd_output
        The standard deviation of output; 0.02 is 2%.
    sd_consumption_to_output, sd_investment_to_output, sd_government_to_output
        Ratios of standard deviations.
    sd_hours_to_output, sd_hours_to_productivity
        The same for hours. Productivity is output per hour.
    corr_productivity_hours
        The correlation that the paper is about.

    Examples
    --------
    >>> round(population_moments(Parameters()).sd_output, 3)
    0.02
    """

    sd_consumption_to_output: float
    sd_investment_to_output: float
    sd_hours_to_output: float
    sd_hours_to_productivity: float
    sd_government_to_output: float
    sd_output: float
    corr_productivity_hours: float

    @classmethod
    def from_covariance(cls, covariance: Floats) -> Self:
        """Of VARIABLES."""
        c, dk, g, y, n, productivity = np.sqrt(covariance.diagonal()).tolist()
        correlation = covariance[4, 5] / (n * productivity)
        return cls(*map(float, (c / y, dk / y, n / y, n / productivity, g / y, y, correlation)))


@lru_cache(maxsize=32)  # a test asks for the same points under each filter
def _covariances(p: Parameters) -> Floats:
    """By filter. Variables load on technology z, on x = log k/z and on log ḡ.

    With L the lag, z = λ/(1 - L), ḡ = μ/(1 - ρL), and (1 - rL)x = d·L·ḡ - λ.
    """
    solution = solve(p)
    r, d = solution.r_k, solution.d_k
    capital = 1 / (1 + r**2 - 2 * r * _COSINES)
    spending = p.sigma_mu**2 / (1 + p.rho**2 - 2 * p.rho * _COSINES)
    both = capital * spending
    spectra = np.array([_RANDOM_WALK, capital, spending, both, both * (_COSINES - r)])
    walk, own, var_g, pushed, with_g = spectra @ _SQUARED_GAINS.T
    own, states = p.sigma_lambda**2 * own, np.zeros((4, 4, len(FILTERS)))
    states[0, 0], states[1, 1] = p.sigma_lambda**2 * walk, own + d**2 * pushed
    states[2, 2], states[3, 3] = var_g, p.sigma_v**2 * _WHITE_NOISE
    states[0, 1] = states[1, 0] = -own * (1 + r) / 2
    states[1, 2] = states[2, 1] = d * with_g
    loadings = np.array([_TRENDS, *solution.loadings().T, _MISMEASURED])
    return loadings.T @ states.T @ loadings


def population_moments(parameters: Parameters, detrend: str = "hp") -> Moments:
    """The moments that a model implies in an endless sample, errors in hours included.

    Parameters
    ----------
    parameters
        The model.
    detrend
        `hp` for the Hodrick-Prescott filter, or `diff` for first differences of logs.

    Returns
    -------
    Moments
        Standard deviations of logs, their ratios, and one correlation.

    Examples
    --------
    >>> round(population_moments(Parameters()).corr_productivity_hours, 2)
    0.95
    """
    if detrend not in FILTERS:
        raise ParameterError(f"detrend is {detrend!r}; it must be 'hp' or 'diff'.")
    covariance = _covariances(parameters)[FILTERS.index(detrend)]
    if not covariance.diagonal()[3:].min() > 1e-24:
        raise ParameterError(
            "Output, hours or productivity never moves, so ratios to it are undefined."
        )
    return Moments.from_covariance(covariance)
