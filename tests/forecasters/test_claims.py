"""Each claim, on both sides of its threshold, and on its control's results."""

import numpy as np
import pandas as pd
import pytest

from firstprint.forecasters import claims, simulated_panel
from firstprint.forecasters.analysis import ACTIVITY, OUTPUT, analyze_panel
from firstprint.forecasters.economies import LINGERING
from firstprint.forecasters.exhibits.results import Panel
from firstprint.forecasters.exhibits.text_of_claims import survey_claims
from firstprint.forecasters.recovery import study_panel
from firstprint.forecasters.settings import PanelFit
from firstprint.sources.loading import Source, load


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.mostly_permanent, [0.51], [0.49]),
        (claims.has_faded, [0.24], [0.26]),
        (claims.has_faded, [-0.24], [-0.26]),
        (claims.shocks_follow_activity, [[0.049, 0.01]], [[0.051, 0.01]]),
        (claims.forecasters_revise_less, [0.57, [0.58, 2]], [0.57, [0.56, 2]]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False


def test_two_years_are_four_half_years_or_else_the_last():
    assert claims.left_after_two_years([1, 2, 3, 4, 5, 6]) == 5
    assert claims.left_after_two_years([1, 2, 3]) == 3


def test_no_claim_survives_on_forecasts_of_a_slow_transitory_shock_and_a_random_index():
    panel, settings = simulated_panel("imf", LINGERING), PanelFit(None, None, 5, 1900, [])
    months = pd.period_range("1980", "2030", freq="M")
    activity = pd.Series(np.random.default_rng(0).standard_normal(len(months)), months)
    data = {"p": panel, ACTIVITY: activity, OUTPUT: load(Source(OUTPUT)).data}
    analysis = analyze_panel("p", data, settings, 0)
    shown = Panel("p", ["p"], True, analysis, [], study_panel(panel, settings, 2, 1, 0))
    assert not any(claim.survives for claim in survey_claims([shown]))
    assert shown.caution and shown.measured.share.value < 0.2
