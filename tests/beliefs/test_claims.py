"""Each claim, on both sides of its threshold."""

import pytest

from firstprint.beliefs import claims


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.far_smaller, [3.01, 1], [2.99, 1]),
        (claims.as_accurate_as_the_greenbook, [1.95], [1.97]),
        (claims.inflation_follows_beliefs, [-0.51], [-0.49]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False
