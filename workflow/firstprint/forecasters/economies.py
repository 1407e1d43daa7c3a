"""Rational forecasters in economies whose permanent share is known, for a panel of any shape."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.errors import ParameterError
from firstprint.forecasters.panel import LONG_RUN, checked_panel
from firstprint.forecasters.targets import growth_of, survey_quarters, timed
from firstprint.seeds import generator

QUARTERS = 60  # that a response is followed for
_GROWTH, _ERROR = 2.5, 0.05  # percent a year: the trend, and the sd of each figure's own error


def fading(first: float, second: float = 0.0) -> Floats:
    """The response of an AR(2) with these coefficients. It is cut off, so that it ends flat."""
    path = [0.0, 1.0]
    for _ in range(QUARTERS - 3):
        path.append(first * path[-1] + second * path[-2])
    return np.array([*path[1:], 0.0, 0.0])


@dataclass(frozen=True)
class Economy:
    """Quarterly log GDP is a random walk with drift plus an AR(2). Shocks' sds are in percent."""

    permanent: float
    transitory: float
    coefficients: tuple[float, float] = (1.3, -0.42)

    @property
    def responses(self) -> Floats:
        return np.array(
            [np.full(QUARTERS, self.permanent), self.transitory * fading(*self.coefficients)]
        )

    @property
    def share(self) -> float:
        """Of the variance of the revision to this quarter's level, from the last two's shocks."""
        variances = (self.responses[:, 1:3] ** 2).sum(axis=1)
        return float(variances[0] / variances.sum())


NONE, ONLY, LINGERING = "no permanent shock", "only permanent", "none, and slow to fade"
ECONOMIES = {
    NONE: Economy(0, 0.7),
    "none, and quick to fade": Economy(0, 0.7, (0.3, 0)),
    LINGERING: Economy(0, 0.7, (0.9, 0)),
    "equal shocks": Economy(0.5, 0.5),
    ONLY: Economy(0.7, 0),
}


def _targets(shape: str, survey: pd.Period) -> list[str]:
    """With the past quarters that `with_outturns` would add."""
    quarter, year = survey.asfreq("Q"), survey.year
    last, years, has_long_run = {
        "imf": (quarter - 8, range(year, year + 6), False),
        "spf": (quarter + 4, range(year + 1, year + 4), survey.month < 7),
        "bank_of_england": (quarter + 12, range(0), True),
        "blue_chip": (pd.Period(f"{year + 1}Q4"), range(year + 2, year + 7), True),
    }[shape]
    quarters = pd.period_range(quarter - 7, last)
    return [*map(str, quarters), *map(str, years), *[LONG_RUN] * has_long_run]


# By shape: the months of its surveys, and its years.
SHAPES = {
    "imf": ((4, 10), range(1990, 2023)),
    "spf": ((2, 8), range(2009, 2024)),
    "bank_of_england": ((3, 9), range(2003, 2024)),
    "blue_chip": ((3, 10), range(1982, 2006)),
}


def shape_of(name: str) -> pd.DataFrame:
    """The surveys and targets of one of SHAPES, as a panel without forecasts."""
    if name not in SHAPES:
        raise ParameterError(f"The shape is {name!r}; it must be one of {', '.join(SHAPES)}.")
    surveys = [pd.Period(year=y, month=m, freq="M") for m, y in product(*SHAPES[name])]
    rows = [
        (survey, target, 0.0) for survey in sorted(surveys) for target in _targets(name, survey)
    ]
    return pd.DataFrame(rows, columns=["survey", "target", "growth"])


def forecasts(shape: pd.DataFrame, economy: Economy, rng: np.random.Generator) -> pd.DataFrame:
    """`shape` is from `timed`. Each survey knows the shocks up to the quarter before its own."""
    now, lags = survey_quarters(shape["survey"]), np.arange(1, QUARTERS)
    kinds, kind = np.unique(shape[["ends", "length"]].to_numpy(), axis=0, return_inverse=True)
    effects = growth_of(economy.responses, kinds[:, :1] + lags, kinds[:, 1:])[:, kind.ravel()]
    shocks = rng.standard_normal((2, int(np.ptp(now)) + QUARTERS))
    known = shocks[:, (now - now.min() + QUARTERS)[:, None] - lags]
    errors = _ERROR * rng.standard_normal(len(shape))
    return shape.assign(growth=_GROWTH + (effects * known).sum(axis=(0, 2)) + errors)


def simulated_panel(
    shape: str | pd.DataFrame, economy: str | Economy, seed: int = 0
) -> pd.DataFrame:
    """Simulated forecasts, to see what an estimator makes of a known truth.

    Parameters
    ----------
    shape
        `imf`, `spf`, `bank_of_england` or `blue_chip`, or a panel whose surveys and targets to use.
    economy
        A name such as `no permanent shock`, `equal shocks` or `only permanent`, or an `Economy`.
    seed
        Of the shocks, and of each figure's own error, whose standard deviation is 0.05.

    Returns
    -------
    pandas.DataFrame
        With the columns `survey`, `target` and `growth`.

    Examples
    --------
    >>> simulated_panel("imf", "equal shocks").shape
    (396, 3)
    """
    if isinstance(economy, str) and economy not in ECONOMIES:
        raise ParameterError(f"The economy is {economy!r}; it must be one of {list(ECONOMIES)}.")
    rows = timed(shape_of(shape) if isinstance(shape, str) else checked_panel(shape))
    chosen = ECONOMIES[economy] if isinstance(economy, str) else economy
    return forecasts(rows, chosen, generator(seed, "panel"))[["survey", "target", "growth"]]
