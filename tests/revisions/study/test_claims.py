"""Each claim, on both sides of its threshold, and on its control's results."""

import pytest

from firstprint.revisions import analyze
from firstprint.revisions.analysis import ALL
from firstprint.revisions.study import claims
from firstprint.revisions.study.exhibits.evidence import Evidence, by_series
from firstprint.revisions.study.exhibits.results import Series
from firstprint.revisions.study.false_alarms import simulated_series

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


def test_no_tested_claim_holds_on_rounded_pure_news():
    made = simulated_series("news in a rate, rounded", "Q", 120, range(8), 0)
    series = [
        Series(str(i), "", "counted", "US", "", analyze(one, models=False))
        for i, one in enumerate(made)
    ]
    evidence = Evidence(by_series(series, ALL), [])
    assert [evidence.holds(claim) for claim in claims.TESTS] == [False] * 3
