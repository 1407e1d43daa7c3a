"""Simulated vintages around the bundled series. They show how the study works, not what happened.

A first release misses the real value by a persistent error that fades as the period ages, and
index numbers move to a new base at each benchmark revision.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
import pandas as pd

from firstprint.sources.bundled.substitutes import substitute
from firstprint.vintages import Vintages
from firstprint.vintages.periods import last_days

# Aruoba (2004), section 4.3.2. Other series scale these by rough, illustrative factors.
OUTPUT_MEAN, OUTPUT_SD = 0.0049, 0.0074
QUARTERLY_PERSISTENCE = 0.75
BENCHMARKS = pd.to_datetime(
    [
        "1976-01-20",
        "1981-01-20",
        "1986-01-20",
        "1992-01-20",
        "1996-01-20",
        "1999-10-28",
        "2004-01-20",
    ]
)
# Pruitt (2008): variance of unemployment's revision after so many months. The last is
# spread evenly over five yearly revisions.
UNEMPLOYMENT_REVISIONS = {1: 0.00049, 2: 0.0007, 3: 0.0004} | dict.fromkeys(
    range(12, 61, 12), 0.0121 / 5
)
_LAST_VINTAGE = "2022-11-30"


@dataclass(frozen=True)
class Recipe:
    scale: float  # of the error, relative to real output's
    months_apart: int = 3
    first_vintage: str = "1965-11"
    rebased: bool = True


RECIPES = {
    "rtdsm/ROUTPUTQvQd": Recipe(1.0),
    "rtdsm/routputMvQd": Recipe(1.0, months_apart=1),
    "rtdsm/RCONQvQd": Recipe(0.8),
    "rtdsm/RCONDQvQd": Recipe(2.0),
    "rtdsm/RCONNDQvQd": Recipe(1.0),
    "rtdsm/RCONSQvQd": Recipe(0.8),
    "rtdsm/rinvbfQvQd": Recipe(3.0),
    "rtdsm/rinvresidQvQd": Recipe(4.0),
    "rtdsm/RGQvQd": Recipe(1.0),
    "rtdsm/pMvQd": Recipe(0.4, months_apart=1),
    "rtdsm/employMvMd": Recipe(0.5, 1, "1964-12", rebased=False),
    "rtdsm/hMvMd": Recipe(0.7, 1, "1971-09"),
    "alfred/OPHNFB": Recipe(1.2, 3, "1968-05"),
    "alfred/PCEPI": Recipe(0.1, 1, "2000-08"),
}


def _calendar(
    truth: pd.Series, first: str, months_apart: int
) -> tuple[pd.DatetimeIndex, np.ndarray]:
    """Mid-month vintage dates, and each period's age in months since its release in each."""
    dates = pd.date_range(first, _LAST_VINTAGE, freq=f"{months_apart}MS") + pd.Timedelta(days=14)
    ended = last_days(truth.index).to_period("M").asi8
    delay = 2 if truth.index.freqstr.startswith("Q") else 1
    return dates, dates.to_period("M").asi8 - ended[:, None] - delay


def _errors(count: int, persistence: float, rng: np.random.Generator) -> np.ndarray:
    shocks = rng.standard_normal(count) * np.sqrt(1 - persistence**2)
    # scipy.signal would do, but importing it takes longer than all else in a tidy_input job.
    return np.array(list(accumulate(shocks, lambda last, shock: persistence * last + shock)))


def _levels(truth: pd.Series, recipe: Recipe, rng: np.random.Generator) -> pd.DataFrame:
    dates, age = _calendar(truth, recipe.first_vintage, recipe.months_apart)
    persistence = QUARTERLY_PERSISTENCE ** (1 if truth.index.freqstr[0] == "Q" else 1 / 3)
    # Four independent parts of the error are each put right at their own age.
    error = np.zeros(age.shape)
    for months in (1, 4, 12, 33):
        part = OUTPUT_MEAN / 4 + OUTPUT_SD / 2 * _errors(len(truth), persistence, rng)
        error += recipe.scale * part[:, None] * (age < months)
    base = 1.25 ** (BENCHMARKS.searchsorted(dates) - len(BENCHMARKS)) if recipe.rebased else 1.0
    values = np.where(age >= 0, truth.to_numpy()[:, None] * np.exp(-error) * base, np.nan)
    return pd.DataFrame(values.round(3), index=truth.index, columns=dates)


def _unemployment(truth: pd.Series, rng: np.random.Generator) -> pd.DataFrame:
    dates, age = _calendar(truth, "1960-03", 1)
    values = np.repeat(truth.to_numpy()[:, None], len(dates), axis=1)
    for months, variance in UNEMPLOYMENT_REVISIONS.items():
        values -= rng.normal(0, np.sqrt(variance), (len(truth), 1)) * (age < months)
    return pd.DataFrame(np.where(age >= 0, values.round(3), np.nan), truth.index, dates)


def simulated_vintages(key: str, rng: np.random.Generator) -> Vintages:
    truth = substitute(key.partition("/")[2])
    table = _levels(truth, RECIPES[key], rng) if key in RECIPES else _unemployment(truth, rng)
    return Vintages.from_wide(table, key.partition("/")[2])
