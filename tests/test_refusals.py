"""Bad input to the studies' own functions gets an error that names the cause."""

import numpy as np
import pandas as pd
import pytest

from firstprint.beliefs import optimal_inflation
from firstprint.beliefs.model.data import inflation_rate
from firstprint.econometrics.samples import within
from firstprint.errors import FirstprintError
from firstprint.forecasters import fit_revisions, half_year_forecasts
from firstprint.forecasters.averaging import averaging_effect
from firstprint.forecasters.panel import spf_panel
from firstprint.labor import Parameters, population_moments
from firstprint.welfare import Calibration
from firstprint.welfare.information import Information

QUARTERS = pd.period_range("2000Q1", periods=30, freq="Q")
REVISIONS = pd.DataFrame(
    np.random.default_rng(0).standard_normal((30, 5)), columns=[0, 1, 2, 3, "long_run"]
)
PANEL = pd.DataFrame({"survey": "2001-04", "target": ["2001", "2002"], "growth": 2.0})


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: within(QUARTERS, ["soon", "2001"]), "not a first and a last period"),
        (lambda: within(QUARTERS, ["2002", "2001"]), "ends before it starts"),
        (lambda: optimal_inflation([1, 2], [1, 2, 3, 4]), "six finite numbers"),
        (lambda: inflation_rate(pd.Series(1.0, QUARTERS, name="cpi")), "cpi must be a monthly"),
        (lambda: Parameters(delta=np.nan), "delta is nan"),
        (lambda: population_moments(Parameters(growth=-0.5)), "too low for capital"),
        (lambda: population_moments(Parameters(), "linear"), "'hp' or 'diff'"),
        (lambda: population_moments(Parameters(sigma_mu=0, sigma_lambda=0)), "never moves"),
        (lambda: Information.news(Calibration(sigma_r=0.01)), "exceeds sigma_eps"),
        (lambda: half_year_forecasts(PANEL.drop(columns="growth")), "lacks the columns growth"),
        (lambda: half_year_forecasts(PANEL.assign(target="2001")), "Row 1 repeats"),
        (lambda: half_year_forecasts(PANEL.assign(target=["2001", "soon"])), "'soon' is not"),
        (lambda: half_year_forecasts(PANEL.assign(growth=np.nan)), "no forecasts"),
        (lambda: fit_revisions(REVISIONS.assign(long_run="x")), "not a number"),
        (lambda: fit_revisions(REVISIONS.assign(long_run=np.inf)), "long_run is infinite"),
        (lambda: fit_revisions(REVISIONS.assign(long_run=0.0)), "never revised"),
        (lambda: fit_revisions(REVISIONS, weak=[True]), "one flag for each survey"),
        (lambda: spf_panel(PANEL, PANEL), "lack the columns RGDP1"),
        (lambda: averaging_effect(PANEL, None), "lacks the columns ID"),
    ],
)
def test_a_mistake_is_named(mistake, words):
    with pytest.raises(FirstprintError, match=words):
        mistake()
