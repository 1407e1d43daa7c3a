"""Each claim, on both sides of its threshold, and on its control's results."""

from types import SimpleNamespace

import pandas as pd
import pytest

from firstprint.beliefs import claims, labels
from firstprint.beliefs.exhibits import text_of_claims
from firstprint.beliefs.exhibits.results import Results
from firstprint.beliefs.fits import SHOCK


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


def fit(shock, rmse, correlation, rival_s1=-1.2, converged=True):
    medians = {SHOCK: shock, labels.UNEMPLOYMENT_RMSE: rmse, labels.CYCLE_CORRELATION: correlation}
    medians |= {labels.RIVAL_RMSE: 0.226, labels.S1_ON_SQUARES: -2.0, labels.S1_ON_ERRORS: 3.4}
    medians |= {labels.RIVAL_S1_ON_SQUARES: rival_s1, labels.RIVAL_S1_ON_ERRORS: 2.8}
    return SimpleNamespace(
        estimates=pd.DataFrame({"median": medians}),
        by_mode=pd.DataFrame([medians | {"weight": 1.0}]),
        converged=lambda _: converged,
    )


def judged(uncertain, placebo):
    fits = {"certain": fit(7.3, 6.2, -0.5), "uncertain": uncertain, "placebo": placebo}
    fits |= {"half_prior": fit(2.6, 4.1, -0.5), "double_prior": fit(13.8, 6.5, -0.5)}
    summary = SimpleNamespace(estimated=SimpleNamespace(fits=fits))
    return text_of_claims.judged(
        Results(summary, None, "gradient", 72, {name: [] for name in fits})
    )


def test_no_claim_survives_if_the_fed_with_doubt_is_the_placebo():
    placebo = fit(0.14, 0.18, -0.75)
    found = judged(placebo, placebo)
    assert [(claim.holds, claim.survives) for claim in found] == [(True, False)] * 4
    assert "2.6 to 14 points" in str(found[0].evidence)
    assert "is 3.40, and rejects" in str(found[2].evidence)


def test_the_claims_survive_controls_that_fail_them_but_not_a_placebo_that_is_unsettled():
    uncertain = fit(0.14, 0.23, -0.75, rival_s1=4.0)
    assert [claim.survives for claim in judged(uncertain, fit(5, 5, 0))] == [True] * 4
    unsettled = judged(uncertain, fit(5, 5, 0, converged=False))
    assert [claim.survives for claim in unsettled] == [None, None, True, None]
