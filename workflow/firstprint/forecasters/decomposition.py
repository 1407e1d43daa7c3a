"""What the parameters of (13) say about revisions to the level of GDP."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.forecasters import labels

_TO_LEVEL = 0.5  # growth is over half a year, at an annual rate


@dataclass(frozen=True, eq=False)
class Process:
    """`rho` and `theta` are level responses for k = 0 to J, starting from one."""

    rho: Floats
    theta: Floats
    var_u: float
    var_e: float
    var_w: float
    cov_ew: float  # θ_lr
    var_v: Floats  # for k = 0 to J

    @property
    def permanent_share(self) -> float:
        return self.var_e / (self.var_e + self.var_u)

    def responses(self) -> pd.DataFrame:
        """The body of Table 2."""
        table = {
            "transitory, growth": np.diff(self.rho, prepend=0),
            labels.TRANSITORY_LEVEL: _TO_LEVEL * self.rho,
            "permanent, growth": np.diff(self.theta, prepend=0),
            "permanent, level": _TO_LEVEL * self.theta,
        }
        return pd.DataFrame(table).rename_axis("k")

    def _contributions(self) -> dict[str, Floats]:
        """Equation 9, with the factor of 2 on θ_lr that it drops."""
        halves = np.arange(1, self.rho.size + 1)
        parts = {
            "u": self.rho**2 * self.var_u,
            "e": self.theta**2 * self.var_e,
            "w": halves**2 * self.var_w,
            labels.COV_EW: 2 * halves * self.theta * self.cov_ew,
            "v": np.cumsum(self.var_v),
        }
        return {name: _TO_LEVEL**2 * part for name, part in parts.items()}

    def variance_decomposition(self) -> pd.DataFrame:
        """Table 3: the variance of the revision to the level, and each shock's share."""
        parts = pd.DataFrame(self._contributions()).rename_axis("k")
        total = parts.sum(axis=1)
        return pd.concat([total.rename("variance"), parts.div(total, axis=0)], axis=1)

    def scaled_responses(self) -> dict[str, Floats]:
        """Figure 3: the effect on the level of a shock of one standard deviation."""
        parts = self._contributions()
        return {
            "transitory": _TO_LEVEL * np.sqrt(self.var_u) * self.rho,
            "permanent": _TO_LEVEL * np.sqrt(self.var_e) * self.theta,
            "permanent and trend": np.sqrt(
                np.maximum(parts["e"] + parts["w"] + parts[labels.COV_EW], 0)
            ),
        }


@dataclass(frozen=True, eq=False)
class PrintedTable2:
    """Table 2 as inputs.

    It omits the measurement variances, so Table 3's shares of them are used.
    """

    transitory_level: list[float]
    permanent_level: list[float]
    var_u: float
    var_e: float
    var_w: float
    cov_ew: float
    measurement_shares: list[float]

    @property
    def permanent_share(self) -> float:
        return self.var_e / (self.var_e + self.var_u)

    def decomposition(self, nudge: dict[str, float] | None = None) -> pd.DataFrame:
        values = {
            name: np.asarray(value) + (nudge or {}).get(name, 0)
            for name, value in vars(self).items()
        }
        rho, theta, shares = (
            values.pop(name)
            for name in ("transitory_level", "permanent_level", "measurement_shares")
        )
        rho[0] = theta[0] = _TO_LEVEL  # exact, by normalization
        table = (
            Process(rho / _TO_LEVEL, theta / _TO_LEVEL, **values, var_v=0 * rho)
            .variance_decomposition()
            .drop(columns="v")
        )
        return table.mul(1 - shares, axis=0).assign(variance=table["variance"] / (1 - shares))

    def scaled_responses(self) -> dict[str, Floats]:
        """As in Figure 3."""
        return {
            "transitory": np.sqrt(self.var_u) * np.array(self.transitory_level),
            "permanent": np.sqrt(self.var_e) * np.array(self.permanent_level),
        }

    def rounding(self) -> pd.DataFrame:
        """Each input has two decimals."""
        return sum(
            (self.decomposition({name: 0.005}) - self.decomposition()).abs() for name in vars(self)
        )
