"""Each claim, on both sides of its threshold, and on its control's results."""

import pytest

from firstprint.welfare import Calibration, Grid, claims
from firstprint.welfare.placebo import without_revisions


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.households_turn_cautious, [1.01], [0.99]),
        (claims.volatility_rises, [(4.1, 13), (8, 25)], [(3.9, 13), (8, 25)]),
        (claims.volatility_rises, [(8, 12.6), (8, 25)], [(8, 12.4), (8, 25)]),
        (claims.better_data_would_pay, [0.479, 0.47, 0.01, 0.02], [0.481, 0.47, 0.01, 0.02]),
        (claims.better_data_would_pay, [0.461, 0.47, 0.01, 0.02], [0.459, 0.47, 0.01, 0.02]),
        (claims.better_data_would_pay, [0.47, 0.47, 0.01, 0.46], [0.47, 0.47, 0.01, 0.48]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False


def test_no_claim_holds_in_an_economy_without_revisions():
    placebo = without_revisions(Calibration(), Grid(), 144, 0)
    assert not claims.households_turn_cautious(placebo.flatter)
    assert not claims.volatility_rises(placebo.rises[["y", "h"]], [8, 25])
    assert not claims.better_data_would_pay(placebo.cost, 0.47, 0.01, 0.02)
