from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import firstprint as fp
from firstprint.econometrics.filters import hp_cycle, hp_gain
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.national_accounts import perpetual_inventory
from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.econometrics.rounding import carried_rounding
from firstprint.econometrics.samples import quarterly_means, require_complete

RNG = np.random.default_rng(0)
WALK = RNG.normal(size=(150, 2)).cumsum(axis=0)


def test_hp_filter_equals_statsmodels():
    np.testing.assert_allclose(
        hp_cycle(WALK)[:, 1], sm.tsa.filters.hpfilter(WALK[:, 1])[0], atol=1e-9
    )


def test_hp_gain_is_what_the_filter_does_to_a_wave():
    wave = np.cos(0.2 * np.arange(1000))
    np.testing.assert_allclose(hp_cycle(wave)[400:600], hp_gain(0.2) * wave[400:600], atol=1e-8)


def test_hac_error_and_joint_test_equal_statsmodels():
    mean = sm.OLS(WALK[:, 0], np.ones(150)).fit(cov_type="HAC", cov_kwds={"maxlags": 5})
    assert mean_error(WALK[:, 0], lags=5) == pytest.approx(mean.bse[0])
    x = pd.DataFrame({"constant": 1.0, "x": WALK[:, 1], "twice": 2 * WALK[:, 1]})
    y = pd.Series(np.diff(WALK[:, 0], prepend=0))
    fit, options = newey_west(y, x, lags=4), {"maxlags": 4, "use_correction": True}
    theirs = sm.OLS(y, x.iloc[:, :2]).fit(cov_type="HAC", cov_kwds=options, use_t=True)
    np.testing.assert_allclose([fit.params, fit.bse], [theirs.params, theirs.bse])
    assert list(fit.params.index) == ["constant", "x"]
    assert joint_p_value(fit) == pytest.approx(float(theirs.f_test(np.eye(2)).pvalue))


def test_perpetual_inventory_follows_the_law_of_motion():
    assert list(perpetual_inventory(pd.Series([1.0, 2, 3]), 0.5, 10)) == [10, 6, 5]


def test_quarterly_means_bridge_one_month_but_not_an_unfinished_quarter():
    months = pd.Series(
        [1, 2, 3, np.nan, 4, 6, 7, 8], pd.period_range("2025-07", periods=8, freq="M")
    )
    assert list(quarterly_means(months)) == [2, 5]


def test_rounding_is_carried_through_a_linear_function():
    @dataclass
    class Point:
        a: float
        b: float

    assert carried_rounding(
        lambda p: 2 * p.a - 3 * p.b, Point(1, -1), {"a": 0.1, "b": 0.01}
    ) == pytest.approx(0.23)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, np.nan, 3], "hours has no value for 2000Q2"),
        ([1, 2, 0], "hours is 0 in 2000Q3"),
        ([1, 2], "has 2 periods"),
    ],
)
def test_unfit_samples_name_the_series_and_period(values, message):
    frame = pd.DataFrame(
        {"hours": values}, pd.period_range("2000Q1", periods=len(values), freq="Q")
    )
    with pytest.raises(fp.FirstprintError, match=message):
        require_complete(frame, shortest=3)
