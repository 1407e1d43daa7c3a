"""The planner's steady state and log-linear rules (Christiano and Eichenbaum 1990, section 2)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from firstprint.arrays import Floats
from firstprint.errors import ParameterError
from firstprint.labor import labels

BETA, ENDOWMENT = 1.03**-0.25, 1369.0  # hours a quarter
# The paper's four models, as (α, indivisible). "g": government spending does not replace
# private.
MODELS = {
    "divisible": (1.0, False),
    "indivisible": (1.0, True),
    labels.DIVISIBLE_G: (0.0, False),
    labels.INDIVISIBLE_G: (0.0, True),
}
VARIABLES = ("consumption", "investment", "government", "output", "hours", "productivity")


@dataclass(frozen=True)
class Parameters:
    """One model of hours and productivity. The defaults are the first column of Table 1a.

    Parameters
    ----------
    delta, theta
        Depreciation a quarter, and capital's share.
    gamma
        The weight of leisure. With indivisible labor it is about a thousandth of the default.
    g_bar, rho, sigma_mu
        Government spending relative to technology: its level, the persistence of its log, and
        the standard deviation of its shock.
    growth, sigma_lambda
        The mean and the standard deviation of the quarterly change in log technology.
    alpha
        How far government consumption stands in for private, from 0 to 1.
    indivisible
        Whether people work either full time or not at all.
    sigma_v
        The standard deviation of the error in log hours.

    Examples
    --------
    >>> Parameters(alpha=0.0).theta
    0.339
    """

    delta: float = 0.021
    theta: float = 0.339
    gamma: float = 2.99
    g_bar: float = 186.0
    rho: float = 0.96
    sigma_mu: float = 0.020
    growth: float = 0.004
    sigma_lambda: float = 0.018
    alpha: float = 1.0
    indivisible: bool = False
    sigma_v: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, (float, Real, np.bool_)) or not math.isfinite(value):
                raise ParameterError(f"{name} is {value!r}; it must be a finite number.")
        deviations = ("sigma_mu", "sigma_lambda", "sigma_v")
        for name, holds, need in [
            ("delta", 0 <= self.delta <= 1, "from 0 to 1"),
            ("theta", 0 < self.theta < 1, "between 0 and 1"),
            ("rho", abs(self.rho) < 1, "between -1 and 1"),
            *((name, getattr(self, name) > 0, "positive") for name in ("gamma", "g_bar")),
            *((name, getattr(self, name) >= 0, "zero or positive") for name in deviations),
        ]:
            if not holds:
                raise ParameterError(f"{name} is {getattr(self, name):g}; it must be {need}.")

    def changed(self, values: Mapping[str, Any]) -> Self:
        return replace(self, **values)


class SteadyState(NamedTuple):
    """Divided by technology. `capital` is the paper's k̄, next quarter's stock."""

    capital: float
    hours: float
    output: float
    investment: float
    services: float  # c of (2.2)


def steady_state(p: Parameters) -> SteadyState:
    growth = math.exp(p.growth)
    rental = growth / BETA - 1 + p.delta
    if rental <= 0:
        raise ParameterError(f"growth is {p.growth:g}, too low for capital to earn a return.")
    capital_to_output = p.theta / rental
    per_hour = capital_to_output ** (p.theta / (1 - p.theta))
    invested = (growth - 1 + p.delta) * capital_to_output
    # The condition for hours, γ·V'·c = wage, is linear in hours.
    wage, left, drain = (1 - p.theta) * per_hour, (1 - invested) * per_hour, (1 - p.alpha) * p.g_bar
    if p.indivisible:
        hours = (wage / p.gamma + drain) / left
    else:
        hours = (wage * ENDOWMENT + p.gamma * drain) / (wage + p.gamma * left)
    output = per_hour * hours
    if not 0 < hours < ENDOWMENT or left * hours <= drain:
        raise ParameterError(
            f"gamma = {p.gamma:g}, g_bar = {p.g_bar:g} and alpha = {p.alpha:g} give no steady "
            f"state with positive consumption and hours between 0 and {ENDOWMENT:g}."
        )
    return SteadyState(
        growth * capital_to_output * output, hours, output, invested * output, left * hours - drain
    )


@dataclass(frozen=True)
class Solution:
    """The log-linear rules (2.12) and (2.13).

    Attributes
    ----------
    steady
        The steady state, divided by technology. Hours are per head and quarter.
    r_k, d_k
        Elasticities of next quarter's capital in capital and in government spending.
    r_n, d_n
        The same for hours. Capital and the technology shock enter only as their difference, so
        the elasticities e in that shock are -r.

    Examples
    --------
    >>> round(solve(Parameters()).r_k, 2)
    0.95
    """

    parameters: Parameters
    steady: SteadyState
    r_k: float
    d_k: float
    r_n: float
    d_n: float

    @property
    def e_k(self) -> float:
        return -self.r_k

    @property
    def e_n(self) -> float:
        return -self.r_n

    def loadings(self) -> Floats:
        """Each of VARIABLES, in logs and less technology, on log k/z and log ḡ."""
        p, s = self.parameters, self.steady
        capital, government = np.eye(2)
        hours = np.array([self.r_n, self.d_n])
        output = p.theta * capital + (1 - p.theta) * hours
        investment = (
            s.capital * np.array([self.r_k, self.d_k]) - (s.capital - s.investment) * capital
        ) / s.investment
        private = s.output - s.investment - p.g_bar
        if private <= 0:
            raise ParameterError(f"g_bar is {p.g_bar:g}, which leaves no private consumption.")
        consumption = (
            s.output * output - s.investment * investment - p.g_bar * government
        ) / private
        return np.array([consumption, investment, government, output, hours, output - hours])


def solve(p: Parameters) -> Solution:
    """Find the decision rules, by undetermined coefficients.

    Parameters
    ----------
    p
        The model. An error is raised unless exactly one root is stable.

    Returns
    -------
    Solution
        The steady state, and elasticities around it.

    Examples
    --------
    >>> round(solve(Parameters()).steady.hours)
    315
    """
    s = steady_state(p)
    # Hours: n = (θx - c)/(θ + ξ), where x is log k/z and c is log services.
    curvature = p.theta + (0 if p.indivisible else s.hours / (ENDOWMENT - s.hours))
    n_x, n_c = p.theta / curvature, -1 / curvature
    # Resources: k' = k_x·x + k_c·c + k_g·g.
    k_x = (s.output * (p.theta + (1 - p.theta) * n_x) + s.capital - s.investment) / s.capital
    k_c = (s.output * (1 - p.theta) * n_c - s.services) / s.capital
    k_g = (p.alpha - 1) * p.g_bar / s.capital
    # Euler equation: c = ahead_c·E[c'] + ahead_k·k'.
    rental = (1 - p.theta) * (1 - BETA * math.exp(-p.growth) * (1 - p.delta))
    ahead_c, ahead_k = 1 - rental * n_c, rental * (1 - n_x)

    middle = ahead_k * k_c - ahead_c * k_x - 1
    discriminant = middle**2 - 4 * ahead_c * k_x
    roots = [(-middle + sign * complex(discriminant) ** 0.5) / (2 * ahead_c) for sign in (-1, 1)]
    stable = [root.real for root in roots if abs(root) < 1]
    if len(stable) != 1:
        raise ParameterError(
            f"The model has {len(stable)} stable roots; a unique solution needs one."
        )
    r_k = stable[0]
    c_x = (r_k - k_x) / k_c
    through_capital = ahead_c * c_x + ahead_k
    c_g = through_capital * k_g / (1 - ahead_c * p.rho - through_capital * k_c)
    return Solution(p, s, r_k, k_c * c_g + k_g + 0.0, n_x + n_c * c_x, n_c * c_g + 0.0)
