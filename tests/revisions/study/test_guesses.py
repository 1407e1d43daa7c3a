import numpy as np
import pytest

import firstprint as fp
from firstprint.revisions.study.exhibits.guesses import guess_tables
from firstprint.revisions.study.exhibits.results import Results
from firstprint.revisions.study.guesses import replay_each
from tests.support.made_up import from_releases


def test_the_tables_tell_noise_from_news_and_leave_out_what_they_should():
    rng = np.random.default_rng(0)
    shocks = rng.normal(size=(260, 13))
    series = {
        "noise": (from_releases(rng.normal(size=(260, 1)) + shocks * np.eye(1, 13)), "level"),
        "news": (from_releases(shocks.cumsum(axis=1)), "level"),
        "rebased": (fp.example("uk")["gdp"], "level"),
        "negative": (from_releases(shocks), "growth"),
    }
    guesses = replay_each(series, "latest")
    about = {name: {"title": name, "key": f"own/{name}"} for name in series}
    settings = {"leave_out": ["2020Q1", "2022Q4"], "long_series": ["noise"]}
    results = Results(about, {}, None, [], {}, None, guesses=guesses, guess_settings=settings)
    by_series, by_age, flips = (table.frame for table in guess_tables(results))
    assert list(by_series.index) == ["noise", "All long US series", "news", "All other series"]
    assert by_series.at["noise", "RMSE ratio"] < 0.85 < 0.99 < by_series.at["news", "RMSE ratio"]
    calm = guesses["news"].replay.query("releases == 0 and vintage <= '2020-01-30'")
    hits = calm["final"].between(calm["lower"], calm["upper"])
    assert by_series.at["news", "first releases"] == len(calm)
    assert by_age.at["other series, 0", "90% band held"] == pytest.approx(hits.mean())
    kept = guesses["news"].replay.index.year < 2020
    assert flips.filter(like="other", axis=0)["guesses"].sum() == kept.sum()
