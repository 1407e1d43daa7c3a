"""The beliefs models on bundled data, at a point where the filters are calm."""

from functools import cache

import numpy as np
import pandas as pd

from firstprint.beliefs.model.phelps import control
from firstprint.beliefs.model.variants import variant
from firstprint.pipeline.config import configure
from firstprint.sources.loading import Source, load

SETTINGS = configure()["beliefs"]
V = np.diag([0.01, 0.01, 0.01, 0.01, 0.01, 0.15]) ** 2 + 1e-5
P = np.diag([0.002, 0.003, 0.002, 0.003, 0.002, 0.02]) ** 2 + 1e-6


@cache
def inputs():
    return {
        key: load(Source(key)).data
        for key in ("alfred/UNRATE", "alfred/PCEPI", "fred/UNRATE", "fred/CPIAUCNS")
    }


def model(name, end="1995-12"):
    return variant(name, inputs(), SETTINGS | {"end": end}).data


def complex_control(alpha, lags, goal):
    """The closed form, which the tests check against a Riccati solver, for complex steps."""
    return control(goal, tuple(alpha + 0j), tuple(np.add(lags, 0j)))[0]


def history(horizon):
    """Unemployment before the extended filter's first month, as then published, newest first."""
    vintages, before = inputs()["alfred/UNRATE"], pd.Period(SETTINGS["start"]["uncertain"]) - 1
    return vintages.as_of(vintages.release_dates()[before])[:before].to_numpy()[::-1][:horizon]
