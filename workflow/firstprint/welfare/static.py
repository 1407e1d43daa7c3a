"""The static model of labor supply (Aruoba 2004, section 3 and appendix B).

Productivity is d or -d, and the announcement is right with probability p.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from firstprint.arrays import Floats


def hours(observed: ArrayLike, p: ArrayLike) -> Floats:
    """Equations 31 and 32 in one: the announcement is d or -d."""
    a, chance = np.asarray(observed), np.asarray(p)
    root = np.sqrt(6 * a - 12 * a * chance + 9 * a**2 - 4 * a**2 * chance * (1 - chance) + 1)
    return (1 + 2 * a * chance - a + root) / 4


def _utility(true: Floats, h: Floats) -> Floats:
    return np.log(true + h) + np.log(1 - h)


def check_claims(points: int = 400) -> pd.DataFrame:
    """The share of a grid over 0 < d < 1 and 1/2 < p < 1 on which each statement holds."""
    inner = (np.arange(points) + 0.5) / points
    d, p = inner[:, None], 0.5 + inner[None, :] / 2
    high, low = hours(d, p), hours(-d, p)
    sure_high, sure_low = (1 - d) / 2, (1 + d) / 2  # eq. 4
    best_high, best_low = _utility(d, sure_high), _utility(-d, sure_low)

    def variances(p: Floats) -> tuple[Floats, Floats]:
        high, low = hours(d, p), hours(-d, p)
        gap = (low - high) / 2
        return gap**2, p * (d - gap) ** 2 + (1 - p) * (d + gap) ** 2

    (of_hours, of_consumption), (of_hours_less_sure, of_consumption_less_sure) = (
        variances(p),
        variances(p - 1e-4),
    )
    statements = {
        "Claim 1: hours rise less in the bad state": (high < low) & (low < sure_low),
        "Claim 1: hours fall less in the good state": sure_high < high,
        "Claim 2: doubt lowers the variance of hours": of_hours_less_sure < of_hours,
        "Claim 2: doubt raises the variance of consumption": of_consumption_less_sure
        > of_consumption,
        "Claim 3: good news feels worse under doubt": p * _utility(d, high)
        + (1 - p) * _utility(-d, high)
        < best_high,
        "Claim 3: bad news feels better under doubt": p * _utility(-d, low)
        + (1 - p) * _utility(d, low)
        > best_low,
        "Proposition 1: doubt costs in both true states": (
            (p * _utility(d, high) + (1 - p) * _utility(d, low) < best_high)
            & (p * _utility(-d, low) + (1 - p) * _utility(-d, high) < best_low)
        ),
    }
    shares = pd.Series({name: holds.mean() for name, holds in statements.items()})
    return pd.DataFrame({"share of grid": shares, "holds": shares == 1}).rename_axis("statement")
