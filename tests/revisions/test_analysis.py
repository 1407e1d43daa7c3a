import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import friedmanchisquare

import firstprint as fp
from firstprint.econometrics.hac import persistence_lags
from firstprint.revisions import (
    analyze,
    days_to_release,
    efficiency_by_release,
    news_and_noise,
    real_time_forecasts,
    revisions_between,
    summarize,
)
from firstprint.revisions.efficiency import character
from firstprint.revisions.nowcasts import models_for, real_time_nowcasts
from firstprint.revisions.predictability import score_against_zero
from firstprint.revisions.statistics import friedman_p_value, ljung_box_p_value
from tests.support.made_up import NAN, from_releases, triangle


def pair(kind, rng, count=200):
    signal, error = 2 + rng.normal(0, 2, count), rng.normal(0, 1, count)
    initial, final = (signal, signal + error) if kind == "news" else (signal + error, signal)
    return pd.DataFrame({"initial": initial, "final": final, "revision": final - initial})


def noisy(count=120, bias=0.5, seed=0):
    """Two noisy and biased releases, then the truth."""
    rng = np.random.default_rng(seed)
    truth = rng.normal(2, 2, (count, 1))
    return from_releases(truth + rng.normal(-bias, 1, (count, 3)) * [1, 1, 0])


@pytest.mark.parametrize(
    ("initial", "final", "expected"),
    [
        ("first", "latest", [3, 20, 100]),
        (2, "third", [1, 10]),
        ("first", "7m", [2]),
        ("first", "100d", [1, 10]),
        ("2009-02-01", "2009-05-01", [1, 10]),
    ],
)
def test_any_two_estimates(initial, final, expected):
    vintages = triangle([[1, 2, 3, 4], [NAN, 10, 20, 30], [NAN, NAN, 100, 200]], "2008Q3")
    assert list(revisions_between(vintages, initial, final)["revision"]) == expected
    assert list(days_to_release(vintages)) == [30, 30, 30]


def test_statistics_follow_their_definitions():
    revisions = revisions_between(noisy())
    found, r = summarize(revisions), revisions["revision"].to_numpy()
    first, last = revisions["initial"].to_numpy(), revisions["final"].to_numpy()
    hac = sm.OLS(r, np.ones(r.size)).fit(cov_type="HAC", cov_kwds={"maxlags": persistence_lags(r)})
    expected = {
        "HAC error": hac.bse[0],
        "mean p": sm.OLS(r, np.ones(r.size)).fit().pvalues[0],
        "noise to signal": r.std() / last.std(),
        "relative mean absolute": abs(r).sum() / abs(last).sum(),
        "correlation with initial": np.corrcoef(r, first)[0, 1],
        "autocorrelation": np.corrcoef(r[1:], r[:-1])[0, 1],
        "same sign": np.mean(first * last > 0),
        "Theil U1": np.linalg.norm(r) / (np.linalg.norm(first) + np.linalg.norm(last)),
        "Theil U2": np.sqrt(np.mean(r**2) / np.mean(np.diff(last) ** 2)),
    }
    assert found[list(expected)].to_dict() == pytest.approx(expected)


def test_ljung_box_and_friedman_equal_the_libraries():
    table = np.random.default_rng(0).normal(size=(30, 4)).round(1)  # with ties
    theirs = sm.stats.acorr_ljungbox(table.ravel(), [8])["lb_pvalue"].item()
    assert ljung_box_p_value(table.ravel(), 8) == pytest.approx(theirs)
    assert friedman_p_value(pd.DataFrame(table)) == pytest.approx(
        friedmanchisquare(*table.T).pvalue
    )


def test_seasonal_revisions_are_noticed():
    releases = np.random.default_rng(0).normal(size=(120, 2))
    plain = summarize(revisions_between(from_releases(releases)))
    releases[::4, 0] -= 2
    seasonal = summarize(revisions_between(from_releases(releases)))
    tests = ["seasonal means p", "Friedman p"]
    assert seasonal[tests].max() < 0.001 < plain[tests].min()


def test_regressions_equal_statsmodels():
    data = pair("noise", np.random.default_rng(1))
    model = sm.OLS(data["revision"], sm.add_constant(data["final"]))
    options = {"maxlags": persistence_lags(model.fit().resid), "use_correction": True}
    fit, ours = (
        model.fit(cov_type="HAC", cov_kwds=options, use_t=True),
        news_and_noise(data).loc["noise"],
    )
    assert list(ours[["slope", "slope error"]]) == pytest.approx(
        [fit.params["final"], fit.bse["final"]]
    )
    assert ours["joint p"] == pytest.approx(float(fit.f_test(np.eye(2)).pvalue))


@pytest.mark.parametrize(("kind", "other"), [("news", "noise"), ("noise", "news")])
def test_news_and_noise_are_told_apart_at_about_the_nominal_size(kind, other):
    rng = np.random.default_rng(2)
    tests = [news_and_noise(pair(kind, rng)) for _ in range(200)]
    rejected = np.mean([table["joint p"] < 0.05 for table in tests], axis=0)
    rates = dict(zip(tests[0].index, rejected, strict=True))
    assert 0.02 <= rates[kind] <= 0.11 and rates[other] > 0.99
    assert np.mean([character(table) == kind for table in tests]) > 0.88


def test_the_first_efficient_release():
    table = efficiency_by_release(noisy())
    assert list(table["efficient"]) == [False, False, True]


def test_clark_west_has_about_its_size_and_finds_a_real_bias():
    rng, rejections = np.random.default_rng(3), []
    for _ in range(300):
        revision = pd.Series(rng.normal(size=150))
        rejections.append(
            score_against_zero(revision, revision.expanding(20).mean().shift())["p"] < 0.05
        )
    assert 0.005 < np.mean(rejections) < 0.09
    scores = analyze(noisy(bias=1), models=False).predictability.loc["all"]
    assert (scores["RMSE ratio"] < 0.85).all() and (scores["p"] < 0.001).all()


def _altered_after(vintages, position):
    wide = vintages.to_wide()
    wide.iloc[:, position + 1 :] += np.random.default_rng(9).normal(
        0, 5, wide.iloc[:, position + 1 :].shape
    )
    return fp.Vintages.from_wide(wide)


@pytest.mark.parametrize("final", ["latest", "third", "1y", "100d", "1985-01-01"])
def test_later_vintages_change_no_earlier_forecast(final):
    vintages = noisy()
    last = vintages.periods[70]
    forecasts = real_time_forecasts(vintages, final=final)
    altered = real_time_forecasts(_altered_after(vintages, 70), final=final)
    assert len(forecasts[:last]) > 30 and not altered.equals(forecasts)
    assert altered[:last].equals(forecasts[:last])
    cut = real_time_forecasts(vintages.until(vintages.dates[70]), final=final)
    pd.testing.assert_frame_equal(cut, forecasts[:last], rtol=1e-10, atol=1e-12)


@pytest.mark.parametrize("model", ["Kishor-Koenig", "Jacobs-van Norden, noise"])
def test_later_vintages_change_no_earlier_nowcast(model):
    rng = np.random.default_rng(4)
    settling = rng.normal(2, 2, (100, 1)) + rng.normal(size=(100, 13)) * np.linspace(1, 0.2, 13)
    vintages, nowcasts = from_releases(settling), []
    for version in (vintages, _altered_after(vintages, 80)):
        view = models_for(version)[model]
        nowcasts.append(real_time_nowcasts(view, np.zeros(view.data.shape, bool), 25)[0])
    last = vintages.periods[80]
    assert len(nowcasts[0][:last]) > 20 and not nowcasts[0].equals(nowcasts[1])
    assert nowcasts[0][:last].equals(nowcasts[1][:last])


def test_subsamples_recessions_and_left_out_periods():
    found = analyze(
        noisy(),
        samples={"1960s": ["1960", "1969"]},
        leave_out=["1969Q1", "1969Q4"],
        recessions=[["1973-12", "1976-03"]],
        models=False,
    )
    assert found.statistics.loc["periods"].to_dict() == {
        "all": 115,
        "1960s": 36,
        "recessions": 9,
        "expansions": 106,
    }


@pytest.mark.parametrize(
    ("vintages", "words"),
    [
        (triangle([[1], [2]]), "only one vintage"),
        (noisy(5), "Too short: 4 periods"),
        (from_releases(np.arange(1.0, 60)[:, None]), "Never revised"),
    ],
)
def test_series_without_statistics_get_an_explanation(vintages, words):
    found = analyze(vintages)
    assert words in found.explanation and found.statistics.empty


def test_estimates_in_the_wrong_order_or_unknown_are_refused():
    with pytest.raises(fp.FirstprintError, match="must be the later one"):
        analyze(noisy(), initial="third", final="first")
    with pytest.raises(fp.FirstprintError, match="'soon' names no estimate"):
        analyze(noisy(), final="soon")
