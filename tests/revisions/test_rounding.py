"""Rounded figures and level shifts do not pass for noise."""

import numpy as np
import pytest

from firstprint.revisions import analyze
from firstprint.revisions.rounding import Rounding, last_digits
from firstprint.revisions.shifts import without_shifts
from firstprint.revisions.study.false_alarms import INDEX, simulated_series


def made(design, count=160, draws=1):
    return list(simulated_series(design, "Q", count, range(draws), 0))


def with_values(series, values):
    return series.with_entries((series.changes.period, series.changes.vintage, values))


def test_the_last_digit_is_found_in_each_vintage():
    (series,) = made("news, tested in levels")
    values, is_late = series.changes.value, series.changes.vintage >= 100
    assert not last_digits(series).any()
    assert set(last_digits(with_values(series, 1000 * values.round()))) == {1000}
    single = values.round(1).astype(np.float32).astype(float)
    assert set(last_digits(with_values(series, single))) == {0.1}
    finer = last_digits(with_values(series, np.where(is_late, values.round(3), values.round(1))))
    assert (finer[99], finer[101]) == pytest.approx((0.1, 0.001))


@pytest.mark.parametrize("size", [0.02, 0.3, 1, 5])
def test_the_reach_bounds_what_rounding_does_to_a_score(size):
    rng = np.random.default_rng(0)
    old = rng.uniform(-50, 50, 400_000)
    change = (old + size * rng.standard_normal(old.size)).round() - old.round()
    bias = -np.mean((old.round() - old) * change)
    reach = Rounding(np.ones(1)).reach(np.zeros(old.size, int), change).mean()
    assert 0.9 * bias < reach < 6 * bias


def test_a_verdict_says_when_rounding_decides_it():
    texts = [
        analyze(s, "growth", models=False).verdicts.at["news", "text"] for s in made(INDEX, draws=4)
    ]
    assert not any(text.startswith("Not pure news") for text in texts)
    assert any("rounding of the figures" in text for text in texts)


def test_shifts_are_taken_out_and_other_series_are_left_alone():
    (series,) = made("pure noise")
    assert without_shifts(series) is series
    shifted = series.from_wide(series.to_wide() + 3.0 * (np.arange(len(series.dates)) > 70))
    assert np.allclose(without_shifts(shifted).to_wide(), series.to_wide(), equal_nan=True)
