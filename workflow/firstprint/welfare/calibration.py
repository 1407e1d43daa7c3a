"""Parameters, the steady state, and calibration from long-run targets (Aruoba 2004, C.2)."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

from firstprint.errors import ParameterError

# Half the last digit of Table 4.3. The paper chooses β and σ as round numbers and derives the
# rest from them, so those two are exact.
ROUNDING = dict.fromkeys(("tau", "alpha", "scale", "delta", "rho"), 5e-4) | dict.fromkeys(
    ("sigma_eps", "sigma_r"), 5e-5
)


class SteadyState(NamedTuple):
    capital: float
    hours: float
    output: float
    consumption: float


@dataclass(frozen=True)
class Calibration:
    """Preferences, technology and the size of revisions. The defaults are Aruoba's Table 4.3.

    Parameters
    ----------
    beta
        The discount factor for a quarter.
    sigma, tau
        The curvature of utility, and the weight of consumption against leisure.
    alpha, scale
        Labor's share, and the constant of the production function.
    delta
        The share of capital that wears out in a quarter.
    rho, sigma_eps
        The persistence of log productivity, and the standard deviation of its shock.
    mu, sigma_r
        The mean and the standard deviation of the revision to log productivity.

    Examples
    --------
    >>> round(Calibration().steady_state.hours, 2)
    0.33
    """

    beta: float = 0.99
    sigma: float = 2.0
    tau: float = 0.371
    alpha: float = 0.700
    scale: float = 0.153
    delta: float = 0.011
    rho: float = 0.966
    sigma_eps: float = 0.0081
    mu: float = 0.0049
    sigma_r: float = 0.0074

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, Real) or not math.isfinite(value):
                raise ParameterError(f"{name} is {value!r}; it must be a finite number.")
        share = "between 0 and 1"
        for name, holds, need in [
            *((name, 0 < getattr(self, name) < 1, share) for name in ("beta", "tau", "alpha")),
            *(
                (name, getattr(self, name) > 0, "positive")
                for name in ("sigma", "scale", "sigma_eps")
            ),
            ("delta", 0 < self.delta <= 1, "above 0 and at most 1"),
            ("rho", abs(self.rho) < 1, "between -1 and 1"),
            ("sigma_r", self.sigma_r >= 0, "zero or positive"),
        ]:
            if not holds:
                raise ParameterError(f"{name} is {getattr(self, name):g}; it must be {need}.")

    @property
    def drift(self) -> float:
        """Mean of ε, which keeps the mean of exp(A) at one (eq. 10)."""
        return -(self.sigma_eps**2) / (2 * (1 + self.rho))

    @property
    def mean_productivity(self) -> float:
        return self.drift / (1 - self.rho)

    @property
    def sd_productivity(self) -> float:
        return self.sigma_eps / math.sqrt(1 - self.rho**2)

    @property
    def mean_revision(self) -> float:
        return self.mu - self.sigma_r**2 / 2

    @property
    def steady_state(self) -> SteadyState:
        """Equations 36 to 38."""
        output_to_capital = (1 / self.beta - 1 + self.delta) / (1 - self.alpha)
        consumed = 1 - self.delta / output_to_capital
        hours = 1 / (1 + (1 - self.tau) / self.tau * consumed / self.alpha)
        capital = hours * (self.scale / output_to_capital) ** (1 / self.alpha)
        output = output_to_capital * capital
        return SteadyState(capital, hours, output, consumed * output)


@dataclass(frozen=True)
class Targets:
    """Annual rates and ratios (section 4.3.1)."""

    interest_rate: float = 0.04
    investment_to_capital: float = 0.04
    capital_to_output: float = 3.55
    hours: float = 0.33


def calibrate(targets: Targets) -> Calibration:
    """β, δ, α, s and τ that meet the targets with a capital stock of one."""
    beta = (1 + targets.interest_rate) ** -0.25
    delta = 1 - (1 - targets.investment_to_capital) ** 0.25
    return calibrate_shares(targets, beta, delta)


def calibrate_shares(targets: Targets, beta: float, delta: float) -> Calibration:
    output = 1 / (4 * targets.capital_to_output)
    alpha = 1 - (1 / beta - 1 + delta) / output
    odds = (output - delta) / (alpha * output) * targets.hours / (1 - targets.hours)
    scale = output / targets.hours**alpha
    return Calibration(beta=beta, delta=delta, alpha=alpha, scale=scale, tau=odds / (1 + odds))
