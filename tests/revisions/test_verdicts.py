"""The verdicts on a series: their tests, their size and power, and their words."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import firstprint as fp
from firstprint.econometrics.hac import cosine_p_value
from firstprint.econometrics.sign_flips import flip_p_value, one_sided_flip_p_value
from firstprint.revisions import analyze, real_time_forecasts
from firstprint.revisions.bands import covered, past_reach
from firstprint.revisions.exhibits.verdicts import verdicts
from firstprint.revisions.hypotheses import HYPOTHESES, sample_of
from firstprint.revisions.measures import choose_estimate
from firstprint.revisions.nowcasts import BEATS, FAN_MODEL
from firstprint.revisions.predictability import predictors
from firstprint.revisions.study.false_alarms import (
    simulated_series,
)
from tests.support.made_up import from_releases


def simulated(design, count=160):
    return next(simulated_series(design, "Q", count, range(1), 0))


def noisy(count, size=1.0, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(2, 1, (count, 1)) + size * rng.normal(size=(count, 1)) * [1, 0.5, 0]


def test_flips_agree_with_counting_every_pattern():
    terms = np.random.default_rng(1).normal(0.4, 1, (12, 2))
    sums = np.array(list(product([1, -1], repeat=12))) @ (terms / np.linalg.norm(terms, axis=0))
    exact = (np.abs(sums).max(axis=1) >= np.abs(sums[0]).max()).mean()
    assert flip_p_value(list(terms.T), 0) == pytest.approx(exact, abs=0.02)
    exact = (sums.max(axis=1) >= sums[0, 1]).mean()
    assert one_sided_flip_p_value(terms, [False, True], 0) == pytest.approx(exact, abs=0.03)


def test_counting_stops_early_only_when_the_verdict_is_settled():
    samples = np.random.default_rng(0).normal(0.2, 1, (60, 50))
    whole, cut = (np.array([flip_p_value([x], 0, enough) for x in samples]) for enough in (1, 0.05))
    rejected = whole < 0.05
    assert 5 < rejected.sum() < 55 and (cut < whole).any()
    assert (cut[rejected] == whole[rejected]).all() and (cut[~rejected] >= 0.05).all()


def test_with_every_cosine_the_test_is_students():
    x = np.random.default_rng(2).normal(0.3, 1, 40)
    assert cosine_p_value(x, 39) == pytest.approx(stats.ttest_1samp(x, 0).pvalue)


def test_the_steps_add_up_to_the_revision():
    series = simulated("news with annual benchmarks")
    sample = sample_of(series, *(choose_estimate(series, e).positions for e in ("second", "3y")))
    np.testing.assert_allclose(np.bincount(sample.steps.row, sample.steps.change), sample.revision)


def test_real_time_forecasts_equal_plain_regressions_on_each_vintage():
    series = simulated("overlapping news", 40)
    forecasts, known = real_time_forecasts(series), predictors(series)
    for period in forecasts.index[::6]:
        then = (
            series.until(series.release_dates()[period]).releases().iloc[:-1].dropna(subset="first")
        )
        slopes = np.linalg.lstsq(known.loc[then.index], then["latest"] - then["first"])[0]
        assert forecasts.at[period, "regression"] == pytest.approx(known.loc[period] @ slopes)


def test_verdicts_name_noise_and_bias_and_repeat_exactly():
    series = from_releases(noisy(120) - [0.6, 0.3, 0])
    table = analyze(series, models=False).verdicts
    assert list(table) == ["p", "rejected", "text"] and tuple(table.index) == HYPOTHESES
    assert list(table["rejected"]) == [True, True, False, True, True]
    assert table.at["bias", "text"].startswith("Initial values are too low")
    assert table.equals(analyze(series, models=False).verdicts)


def test_rebased_levels_get_no_verdicts_but_their_growth_does():
    table = from_releases(100 + noisy(80).cumsum(axis=0)).to_wide()
    table.iloc[:, 50:] *= 1.4
    series = fp.Vintages.from_wide(table)
    result = analyze(series)
    assert result.verdicts["p"].isna().all() and not result.verdicts["rejected"].any()
    assert list(verdicts(result)) == ["No verdicts"]
    assert (
        "about 1.4" in verdicts(result)["No verdicts"]
        and "--transform" in result.verdicts.iat[0, 2]
    )
    assert analyze(series, "growth", models=False).verdicts["p"].notna().all()
    assert analyze(simulated("news, tested in levels"), models=False).rebased.empty


def test_a_few_periods_that_decide_a_verdict_are_named():
    releases = noisy(120, 0.5)
    releases[100:102] += [[-60], [50]]
    result = analyze(from_releases(releases), models=False)
    assert list(map(str, result.extreme)) == ["1985Q1", "1985Q2"]
    assert verdicts(result)["Size"].startswith("Small")
    assert "Without 1985Q1 to 1985Q2 revisions are large" in verdicts(result)["Size"]
    assert analyze(from_releases(noisy(120)), models=False).extreme.empty


def test_a_short_sample_says_so():
    short = analyze(from_releases(noisy(15)), models=False).verdicts
    assert short["p"].isna().all() and short["text"].str.startswith("Too short to tell").all()
    assert "sample is short" in verdicts(analyze(from_releases(noisy(40)), models=False))["Caution"]


def test_one_day_is_singular():
    table = from_releases(noisy(30)).to_wide()
    series = fp.Vintages.from_wide(table.set_axis((table.index + 1).start_time, axis=1))
    assert "come 1 day after" in verdicts(analyze(series, models=False))["Timing"]


def test_bands_from_past_errors_cover_as_promised_and_never_look_ahead():
    errors, time = np.random.default_rng(3).standard_t(3, 4000), np.arange(4000)
    reach = past_reach(errors, time + 12, time, 4)[90]
    assert covered(pd.Series(errors), pd.Series(reach)).mean() == pytest.approx(0.9, abs=0.015)
    errors[1989:] *= 100
    np.testing.assert_array_equal(past_reach(errors, time + 12, time, 4)[90][:2001], reach[:2001])


@pytest.mark.parametrize("beats", [True, False])
def test_the_model_is_recommended_only_if_it_has_beaten_the_first_release(beats):
    rng = np.random.default_rng(4)
    shocks = rng.normal(size=(240, 13)) * np.r_[1, np.full(12, 0.3)]
    errors = shocks if beats else shocks.cumsum(axis=1)  # noise, or news
    result = analyze(from_releases(rng.normal(2, 1, (240, 1)) + errors), refits=2)
    advice, text = result.nowcasts.advice, verdicts(result)["Likely final value"]
    assert result.nowcasts.comparison.at[FAN_MODEL, BEATS] == beats
    assert advice["value"] == advice["nowcast" if beats else "first"]
    assert ("use the first release" not in text) == beats and "times the first release's" in text


def test_a_value_that_was_already_revised_is_advised_in_place_of_the_first_release():
    table = from_releases(noisy(240)).to_wide()
    newest = table.iloc[:, -1].dropna().index[-1]
    table[table.columns[-1] + pd.Timedelta(days=30)] = table.iloc[:, -1]
    table.loc[newest, table.columns[-1]] = 7.0
    result = analyze(fp.Vintages.from_wide(table), refits=1)
    assert result.nowcasts.advice["value"] == 7 != result.nowcasts.advice["first"]
    assert "use the latest value, 7" in verdicts(result)["Likely final value"]


def test_a_rate_that_a_benchmark_shifts_by_a_constant_is_not_rebased():
    table = from_releases(6 + noisy(80).cumsum(axis=0) / 8).to_wide()
    table.iloc[:, 50:] += 0.4
    assert analyze(fp.Vintages.from_wide(table), models=False).rebased.empty


def test_noise_that_the_test_of_news_finds_is_predictable_with_hindsight():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(80, 1)) + rng.normal(size=(80, 5)) * [0.5, 0.5, 0.5, 0, 0]
    found = analyze(from_releases(values), models=False).verdicts
    assert found.loc[["news", "hindsight"], "rejected"].all()


def test_a_bias_alone_does_not_make_the_initial_value_a_predictor():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(160, 1)) + rng.normal(0.2, 0.15, (160, 6)).cumsum(axis=1)
    found = analyze(from_releases(values), models=False).verdicts["rejected"]
    assert found["bias"] and not found["news"]
