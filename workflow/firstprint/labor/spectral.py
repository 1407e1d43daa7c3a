"""Population moments, by integrating the model's spectrum (the function f of eq. 3.21)."""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.filters import hp_gain
from firstprint.errors import ParameterError
from firstprint.labor.model import VARIABLES, Parameters, Solution, solve

FILTERS = ("hp", "diff")
_FREQUENCIES = (np.arange(1024) + 0.5) * np.pi / 1024
_LAG = np.exp(-1j * _FREQUENCIES)
_TRENDS = np.array([name != "hours" for name in VARIABLES])
_MISMEASURED = np.array([{"hours": 1, "productivity": -1}.get(name, 0) for name in VARIABLES])


@dataclass(frozen=True)
class Moments:
    """The rows of Table 4, in its order."""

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
        c, dk, g, y, n, productivity = np.sqrt(covariance.diagonal())
        correlation = covariance[4, 5] / (n * productivity)
        return cls(*map(float, (c / y, dk / y, n / y, n / productivity, g / y, y, correlation)))


@cache
def _squared_gain(detrend: str) -> Floats:
    if detrend not in FILTERS:
        raise ParameterError(f"detrend is {detrend!r}; it must be 'hp' or 'diff'.")
    return hp_gain(_FREQUENCIES) ** 2 if detrend == "hp" else np.abs(1 - _LAG) ** 2


def _covariance(solution: Solution, detrend: str) -> Floats:
    p, loadings, gain = solution.parameters, solution.loadings(), _squared_gain(detrend)
    capital, government = 1 / (1 - solution.r_k * _LAG), 1 / (1 - p.rho * _LAG)
    to_technology = np.outer(_TRENDS, 1 / (1 - _LAG)) - np.outer(loadings[:, 0], capital)
    to_spending = loadings @ np.array([solution.d_k * _LAG * capital * government, government])
    total = p.sigma_v**2 * gain.sum() * np.outer(_MISMEASURED, _MISMEASURED)
    for sd, response in ((p.sigma_lambda, to_technology), (p.sigma_mu, to_spending)):
        total = total + sd**2 * ((response * gain) @ response.conj().T).real
    return total / _FREQUENCIES.size


def population_moments(parameters: Parameters, detrend: str = "hp") -> Moments:
    """Of logs after the HP filter (`hp`) or differencing (`diff`), errors in hours included."""
    covariance = _covariance(solve(parameters), detrend)
    if not covariance.diagonal()[3:].min() > 1e-24:
        raise ParameterError(
            "Output, hours or productivity never moves, so ratios to it are undefined."
        )
    return Moments.from_covariance(covariance)
