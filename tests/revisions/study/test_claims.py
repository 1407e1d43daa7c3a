"""Each claim, on both sides of its threshold."""

import pytest

from firstprint.revisions.study import claims

THRESHOLDS = {
    claims.LOW: 0.5,
    claims.SIZE: 0.25,
    claims.HINDSIGHT: 0.5,
    claims.REAL_TIME: 0.25,
    claims.REPEATING: 0.75,
}


@pytest.mark.parametrize("claim", claims.CLAIMS)
def test_a_claim_turns_at_its_threshold(claim):
    measures = THRESHOLDS[claim] - 0.01, THRESHOLDS[claim], 1.0, float("nan")
    assert [claims.verdict(claim, own) for own in measures] == [False, True, True, None]
