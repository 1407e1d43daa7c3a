"""Each claim, on both sides of its threshold."""

import pytest

from firstprint.forecasters import claims


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.mostly_permanent, [0.51], [0.49]),
        (claims.transitory_shocks_fade, [[1, 1, 1, 1, 0.24, 1]], [[1, 0, 0, 0, 0.26, 0]]),
        (claims.transitory_shocks_fade, [[1, 1, -0.24]], [[1, 0, -0.26]]),
        (claims.shocks_follow_activity, [[0.049, 0.01]], [[0.051, 0.01]]),
        (claims.forecasters_revise_less, [0.57, [0.58, 2]], [0.57, [0.56, 2]]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False
