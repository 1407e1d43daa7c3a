"""The likely final values: against known truths, a plain rival, and the vintages of the day."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import firstprint as fp
from firstprint.revisions import likely_values
from firstprint.revisions.likely import COLUMNS, FLIPS, outlook
from firstprint.revisions.track_record import error_ratio, flipped, held
from tests.reference.revisions import plain_rule
from tests.support.made_up import from_releases, payrolls


def news(count, seed=0):
    """Twelve revisions of 0.3 that nothing foretells."""
    shocks = np.random.default_rng(seed).normal(size=(count, 13)) * np.r_[1, np.full(12, 0.3)]
    return 1 + shocks.cumsum(axis=1)


def test_pure_news_gives_no_gain_and_the_bands_and_chances_of_the_normal_distribution():
    replay = outlook(from_releases(news(1000), "1900Q1")).replay
    spread = 0.3 * np.sqrt(12 - replay["releases"])
    for _, own in replay.groupby("releases"):
        assert 0.997 < error_ratio(own) < 1.02
        assert held(own).mean() == pytest.approx(0.9, abs=0.03)
    width = (replay["upper"] - replay["lower"]) / (2 * 1.645 * spread)
    assert width.median() == pytest.approx(1.03, abs=0.06)  # the 37th of 40 errors lies at 1.70
    truth = stats.norm.sf(replay["published"].abs() / spread)
    assert (replay[FLIPS] - truth).abs().mean() < 0.025
    assert replay[FLIPS].mean() == pytest.approx(flipped(replay).mean(), abs=0.01)


def test_noise_is_taken_out_of_the_first_release_and_nothing_once_it_has_gone():
    rng = np.random.default_rng(1)
    values = rng.normal(size=(600, 1)) + rng.normal(size=(600, 4)) * [1, 0.01, 0.01, 0]
    replay = outlook(from_releases(values, "1900Q1")).replay
    assert 0.5**0.5 < error_ratio(replay[replay["releases"] == 0]) < 0.82  # the best possible
    later = replay[replay["releases"] == 1]
    assert (later["expected"] - later["published"]).abs().max() < 0.01


@pytest.mark.parametrize("final", ["3y", "100d", "third"])
def test_the_replay_is_what_each_vintage_gave_on_its_day(final):
    series = payrolls(150).transform("diff")
    replay = outlook(series, final).replay
    for day in series.dates[[70, 85, 109]]:
        then = likely_values(series.until(day), final)
        assert len(then) > 1 and then.notna().all(axis=None)
        pd.testing.assert_frame_equal(replay[replay["vintage"] == day][COLUMNS].sort_index(), then)


def test_a_guess_starts_from_the_latest_value_at_every_age():
    table = from_releases(news(200)).to_wide()
    before = likely_values(fp.Vintages.from_wide(table))
    table.iloc[-5, -1] += 2
    after = likely_values(fp.Vintages.from_wide(table))
    assert len(after) == 12 and after["published"].equals(
        table.iloc[-12:, -1].rename_axis("period")
    )
    assert (after - before)["expected"].iloc[-5] == pytest.approx(2, abs=0.3)
    assert list(after) == ["published", "expected", "lower", "upper", "sign flips"]


def test_bands_narrow_with_age_and_widen_when_the_series_or_its_revisions_turn_wild():
    def widths(values):
        found = likely_values(from_releases(values))
        return found["upper"] - found["lower"]

    calm, swinging, revised = news(200), news(200), news(200)
    swinging[-3] += 30
    revised[-5:, 1:] += np.array([[5], [-5], [5], [-5], [5]])
    revised[-5:] -= revised[-5:, -1:] - calm[-5:, -1:]  # only the early releases are odd
    usual = widths(calm)
    assert usual.is_monotonic_increasing and usual.iloc[0] < usual.iloc[-1] / 2
    for wild in (widths(swinging), widths(revised)):
        assert wild.iloc[-1] > 2 * usual.iloc[-1] and wild.iloc[0] == pytest.approx(usual.iloc[0])


def test_units_do_not_matter():
    series = from_releases(news(120))
    scaled = likely_values(series * 1e6) / [1e6, 1e6, 1e6, 1e6, 1]
    pd.testing.assert_frame_equal(scaled, likely_values(series))


def test_a_rounded_figure_that_only_becomes_zero_has_not_flipped():
    replay = outlook(from_releases((news(1000) - 1).round(), "1900Q1")).replay
    assert replay[FLIPS].mean() == pytest.approx(flipped(replay).mean(), abs=0.01)
    assert not replay.loc[replay["published"] == 0, FLIPS].any()


def test_a_short_history_gives_the_published_value_and_no_band():
    found = likely_values(from_releases(news(25)))
    assert found["expected"].equals(found["published"]) and len(found) == 12
    assert found[["lower", "upper", FLIPS]].isna().all(axis=None)
    assert likely_values(from_releases(news(25)), "third").notna().all(axis=None)
    assert likely_values(from_releases(news(1))).empty


@pytest.mark.parametrize("final", ["latest", "first", "2008-01-01", "0d"])
def test_a_final_value_that_does_not_follow_the_period_is_refused(final):
    with pytest.raises(fp.FirstprintError, match="such as third, or a time"):
        likely_values(from_releases(news(30)), final)


def test_rebased_levels_bring_a_warning():
    with pytest.warns(UserWarning, match="rebased"):
        likely_values(fp.example("uk")["gdp"])


GROWTH = "RCONDQvQd RCONNDQvQd RCONQvQd RCONSQvQd RGQvQd ROUTPUTQvQd pMvQd routputMvQd"
LONG_SERIES = {
    **{f"rtdsm/{name}": "annualized" for name in f"{GROWTH} rinvbfQvQd rinvresidQvQd".split()},
    **dict.fromkeys(["alfred/UNRATE", "rtdsm/cutMvMd", "rtdsm/employMvMd"], "diff"),
    "alfred/OPHNFB": "annualized",
    "rtdsm/hMvMd": "growth",
}


def without_pandemic(replay):
    return replay[~replay.index.year.isin([2020, 2021, 2022])]


def test_the_record_on_the_long_us_series(snapshot_inputs):
    replays = [
        without_pandemic(outlook(snapshot_inputs[key].transform(transform)).replay)
        for key, transform in LONG_SERIES.items()
    ]
    ratios = pd.DataFrame(
        {age: error_ratio(own) for age, own in replay.groupby("releases") if len(own) >= 40}
        for replay in replays
    )
    assert ratios[0].median() <= 0.97 and ratios.max(axis=None) <= 1.02
    pooled = pd.concat(replays, ignore_index=True)
    shares = held(pooled).groupby(pooled["releases"]).mean()
    # A 37th release comes days before the three years are up, and no vintage follows in time.
    assert shares.loc[:35].between(0.85, 0.95).all() and shares.loc[36:].tolist() == [1]
    classes = pooled.assign(seen=flipped).groupby(pd.cut(pooled[FLIPS], [-1, 0.1, 0.3, 0.5, 1]))
    assert (classes[FLIPS].mean() - classes["seen"].mean()).abs().max() < 0.05


def test_on_payrolls_it_beats_the_plain_rule_and_its_bands_widen_for_the_pandemic(snapshot_inputs):
    series = snapshot_inputs["rtdsm/employMvMd"].transform("diff")
    first = outlook(series).replay.query("releases == 0")
    ours = without_pandemic(first)
    rival = plain_rule(series).loc[ours.index]
    np.testing.assert_allclose(ours["final"] - ours["published"], rival["revision"])
    assert (ours["final"] - ours["expected"]).std() < (rival["revision"] - rival["guess"]).std()
    assert held(first.sort_index().loc["2020":"2021"]).mean() > 0.75
