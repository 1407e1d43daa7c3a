import tracemalloc

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.econometrics.filters import hp_factor
from firstprint.pipeline.config import configure
from firstprint.welfare import Calibration, Information, solve
from firstprint.welfare.cycles import (
    BURN_IN,
    combine,
    ergodic_path,
    sample_statistics,
    simulate_blocks,
)
from firstprint.welfare.solow import capital_revision, measure, solow_residual
from tests.reference import welfare as plain
from tests.support.made_up import from_releases

C = Calibration()


def test_paths_and_statistics_equal_numpy_with_statsmodels():
    rules, economy = solve(C), plain.Economy(C)
    economy.coefficients = rules.coefficients
    path, _ = ergodic_path(rules, 144, np.random.default_rng(3))
    logs = economy.simulate(*np.random.default_rng(3).standard_normal((2, 1, BURN_IN + 145)))[
        :, BURN_IN:
    ]
    np.testing.assert_allclose(path[:, :6], logs[0], atol=1e-10)
    np.testing.assert_allclose(
        sample_statistics(logs.copy(), hp_factor(144)), plain.statistics(logs), atol=1e-7
    )


@pytest.mark.parametrize(
    ("information", "check"),
    [
        (Information.perfect(), [1.46, 0.55, 6.61, 0.62, 0.84, 0.03]),
        (Information.noisy(C), [1.42, 0.55, 6.65, 0.61, 0.88, 0.03]),
    ],
)
def test_volatilities_equal_independently_computed_values(information, check):
    moments = combine(simulate_blocks(solve(C, information), 4000, 144, seed=0))
    np.testing.assert_allclose(moments.means["volatility"], check, rtol=0.01, atol=0.005)
    assert moments.means.at["h", "persistence"] == pytest.approx(0.69, abs=0.01)


def test_threads_and_jobs_change_no_digit():
    rules = solve(C)
    one = combine(simulate_blocks(rules, 900, 144, seed=0))
    shares = [simulate_blocks(rules, 900, 144, 0, slice(job, None, 2), threads=3) for job in (1, 0)]
    assert combine(shares[0] + shares[1]).means.equals(one.means)
    assert one.samples == 900


def test_memory_does_not_grow_with_the_number_of_samples():
    rules, peaks = solve(C), []
    for samples in (200, 400, 8000):
        tracemalloc.start()
        simulate_blocks(rules, samples, 144, seed=0)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_the_residual_recovers_a_known_process():
    rng, productivity = np.random.default_rng(0), np.zeros(2000)
    for t in range(1, productivity.size):
        productivity[t] = 0.9 * productivity[t - 1] + 0.01 * rng.normal()
    hours, capital = np.exp(rng.normal(0, 0.1, (2, productivity.size)))
    output = (
        np.exp(productivity + 0.005 * np.arange(2000)) * hours**C.alpha * capital ** (1 - C.alpha)
    )
    inputs = pd.DataFrame(
        {"y": output, "h": hours, "k": capital}, pd.period_range("1700Q1", periods=2000, freq="Q")
    )
    found = solow_residual(inputs, C, None).estimates["value"]
    assert list(found[["ρ", "σ_ε", "trend growth, % a year"]]) == pytest.approx(
        [0.9, 0.01, 2], rel=0.04
    )


def test_the_capital_term_equals_the_sum_in_appendix_c2():
    investment = from_releases(20 + np.random.default_rng(0).normal(size=(30, 4)))
    output = from_releases(np.full((30, 1), 100.0))
    found = capital_revision(output, [investment], output.dates[:0], 12, 0.02, 3.5)
    wide, t = investment.to_wide().to_numpy(), 10
    direct = sum(0.98**s * (wide[t - s, t + 12] - wide[t - s, t]) / 4 for s in range(t + 1))
    assert found[output.periods[t]] == pytest.approx(direct / 350)
    assert not capital_revision(output, [investment], output.dates, 12, 0.02, 3.5).any()


def test_output_revisions_equal_the_independently_computed_ones(snapshot_inputs):
    series = measure(snapshot_inputs, configure()["welfare"])["paper's sample"].revisions.series
    assert (str(series.index[0]), str(series.index[-1])) == ("1965Q3", "2000Q4")
    output = series["output"]
    assert (output.mean(), output.std()) == pytest.approx((0.0050, 0.0077), abs=5e-5)
    assert output.autocorr() == pytest.approx(0.75, abs=0.01)
    assert series["capital"].std() < output.std() / 2


def test_a_gap_in_an_input_is_named(snapshot_inputs):
    data = type(snapshot_inputs)(snapshot_inputs)
    data["fred/AWHNONAG"] = data["fred/AWHNONAG"].mask(lambda s: s.index.year == 1980)
    with pytest.raises(fp.FirstprintError, match="fred/AWHNONAG has no value for 1980Q1"):
        measure(data, configure()["welfare"])
