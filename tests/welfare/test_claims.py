"""Each claim, on both sides of its threshold."""

import pytest

from firstprint.welfare import claims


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
