"""Each claim, on both sides of its threshold."""

import pytest

from firstprint.labor import claims


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.hardly_correlate, [0.29], [0.31]),
        (claims.hardly_correlate, [-0.29], [-0.31]),
        (claims.technology_alone_fails, [0.71, 0.0], [0.69, 0.0]),
        (claims.technology_alone_fails, [0.9, 0.29], [0.9, 0.31]),
        (claims.spending_helps, [1.0, 0.89], [1.0, 0.91]),
        (claims.spending_helps, [-1.0, -0.89], [1.0, -0.91]),
        (claims.errors_help, [40, 9.9], [40, 10.1]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False
