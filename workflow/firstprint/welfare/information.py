"""What the agent makes of an announcement before choosing consumption and hours."""

import math
from dataclasses import dataclass
from typing import Self

from firstprint.arrays import Floats
from firstprint.errors import ParameterError
from firstprint.welfare.calibration import Calibration


def prior_weight(sigma_r: float, sigma_eps: float) -> float:
    """Weight on last quarter's forecast against the announcement (eq. 12)."""
    return sigma_r**2 / (sigma_r**2 + sigma_eps**2)


@dataclass(frozen=True)
class Information:
    """The agent acts on Â = w·E[A | A(-1)] + (1 - w)·A + bias + noise·z, with z standard normal.

    He believes that A - Â has variance w·σ_ε². That is right for a rational agent. One who takes
    announcements at face value has w = 0, and so follows the rules of the benchmark economy.

    Parameters
    ----------
    weight
        w, on last quarter's forecast.
    noise, bias
        The standard deviation and the mean of the error that the announcement brings in, in log
        productivity.

    Examples
    --------
    >>> round(Information.noisy(Calibration()).weight, 2)
    0.45
    """

    weight: float = 0.0
    noise: float = 0.0
    bias: float = 0.0

    @classmethod
    def perfect(cls) -> Self:
        return cls()

    @classmethod
    def noisy(cls, calibration: Calibration) -> Self:
        """The paper's agent. He knows the mean revision and adds it back, so μ drops out."""
        weight = prior_weight(calibration.sigma_r, calibration.sigma_eps)
        return cls(weight, (1 - weight) * calibration.sigma_r)

    @classmethod
    def no_signal(cls) -> Self:
        return cls(weight=1.0)

    @classmethod
    def news(cls, calibration: Calibration) -> Self:
        """The announcement is already the best forecast, and the revision is its error."""
        weight = (calibration.sigma_r / calibration.sigma_eps) ** 2
        if weight > 1:
            raise ParameterError("sigma_r exceeds sigma_eps, which no efficient forecast allows.")
        return cls(weight, math.sqrt(weight * (1 - weight)) * calibration.sigma_eps)

    @classmethod
    def face_value(cls, calibration: Calibration) -> Self:
        return cls(noise=calibration.sigma_r, bias=-calibration.mean_revision)

    def beliefs(self, c: Calibration) -> dict[str, float]:
        """The law of productivity that the agent plans with, as fields of `kernels.Model`."""
        return {
            "rho": float(c.rho),
            "drift": c.drift,
            "sd_today": math.sqrt(self.weight) * c.sigma_eps,
            "sd_tomorrow": math.sqrt(1 - self.weight) * c.sigma_eps,
        }

    def perceived(self, calibration: Calibration, now: Floats, before: Floats, z: Floats) -> Floats:
        forecast = calibration.drift + calibration.rho * before
        return self.weight * forecast + (1 - self.weight) * now + self.bias + self.noise * z

    def perceived_given_truth(self, calibration: Calibration, now: Floats, z: Floats) -> Floats:
        """Â given today's productivity alone, with last quarter's drawn from its ergodic law."""
        rho, mean = calibration.rho, calibration.mean_productivity
        spread = math.hypot(self.noise, self.weight * rho * calibration.sigma_eps)
        return self.perceived(calibration, now, mean + rho * (now - mean), 0 * z) + spread * z
