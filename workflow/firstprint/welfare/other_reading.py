"""Another reading of the paper's solution method, which comes near its Table 4.5.

The decision rules take the raw announcement x = A - r. Given x, the agent draws the revision r from
appendix C.1's bivariate normal, although that law is derived for the filtered estimate. He so
expects A = (1 - b)x + constant, and plans as if productivity had the persistence (1 - b)ρ.
"""

import math
from dataclasses import dataclass
from typing import Self

from firstprint.arrays import Floats
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.information import Information, prior_weight

READINGS_TRIED = 16  # of which this came nearest the printed table


@dataclass(frozen=True)
class Reading(Information):
    """Â = (1 - b)·A + bias + noise·z, where b is `discount`. It ignores last quarter's value."""

    discount: float = 0.0
    doubt: float = 0.0  # the standard deviation of A given x, as the agent believes

    @classmethod
    def of(cls, c: Calibration) -> Self:
        w = prior_weight(c.sigma_r, c.sigma_eps)
        variance = c.sd_productivity**2 - w * c.sigma_eps**2
        b = (1 - w) * c.sigma_r**2 / variance
        mean_x = c.mean_productivity - w * c.drift - (1 - w) * c.mean_revision
        doubt = math.sqrt(c.sigma_r**2 - b**2 * variance)
        return cls(0.0, (1 - b) * c.sigma_r, b * (c.mean_revision + mean_x), b, doubt)

    def beliefs(self, c: Calibration) -> dict[str, float]:
        """Tomorrow's x is ρA + ε - r."""
        kept = 1 - self.discount
        return {
            "rho": kept * c.rho,
            "drift": kept * c.drift + self.bias,
            "sd_today": self.doubt,
            "sd_tomorrow": kept * math.hypot(c.sigma_eps, c.sigma_r),
        }

    def perceived(self, calibration: Calibration, now: Floats, before: Floats, z: Floats) -> Floats:
        return (1 - self.discount) * now + self.bias + self.noise * z
