from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import root

import firstprint as fp
from firstprint.labor import Parameters, estimate, population_moments, solve
from firstprint.labor.cases import fit_cases
from firstprint.labor.data import data_sets, federal_series
from firstprint.labor.gmm import STRUCTURAL, Sample, _Conditions
from firstprint.labor.model import BETA, ENDOWMENT
from firstprint.labor.real_time import moments_by_vintage
from firstprint.labor.simulation import sample_moments, simulate
from firstprint.labor.size import null_statistics
from firstprint.sources.loading import Source, load
from firstprint.sources.registry import BUNDLED_REAL

GOVERNMENT = Parameters(theta=0.344, gamma=3.92, g_bar=190.8, alpha=0)
MODELS = [
    Parameters(),
    GOVERNMENT,
    replace(GOVERNMENT, gamma=0.00374, indivisible=True, sigma_v=0.0087),
    replace(GOVERNMENT, alpha=0.4),
]


def samples(p, quarters, count, seed=0):
    levels = simulate(solve(p), quarters, count, np.random.default_rng(seed))
    return [{name: values[:, i] for name, values in levels.items()} for i in range(count)]


def frame(quarters=60):
    return pd.DataFrame(
        samples(Parameters(), quarters, 1)[0], pd.period_range("1960Q1", periods=quarters, freq="Q")
    )


def test_with_alpha_one_government_moves_nothing():
    for p in (Parameters(), Parameters(gamma=0.00285, indivisible=True)):
        assert (solve(p).d_k, solve(p).d_n) == (0, 0)


def test_full_depreciation_gives_long_and_plossers_closed_form():
    p = Parameters(delta=1, g_bar=10)
    s = solve(p)
    assert (s.r_k, s.r_n) == pytest.approx((p.theta, 0), abs=1e-12)
    assert s.steady.capital == pytest.approx(BETA * p.theta * s.steady.output)
    assert s.steady.hours == pytest.approx(
        ENDOWMENT * (1 - p.theta) / (1 - p.theta + p.gamma * (1 - BETA * p.theta))
    )


@pytest.mark.parametrize("p", MODELS)
def test_rules_equal_a_nonlinear_perfect_foresight_path(p):
    s, length, push = solve(p), 250, 1e-4
    g = p.g_bar * np.exp(push * p.rho ** np.arange(length))

    def conditions(logs):
        ahead, n = np.exp(logs).reshape(2, -1) * [[s.steady.capital], [s.steady.hours]]
        k = np.r_[s.steady.capital * np.exp(2 * push), ahead[:-1]] / np.exp(p.growth)
        y = k**p.theta * n ** (1 - p.theta)
        c = y + (1 - p.delta) * k - ahead + (p.alpha - 1) * g
        euler = (
            BETA * c[:-1] / c[1:] / np.exp(p.growth) * (p.theta * y[1:] / k[1:] + 1 - p.delta) - 1
        )
        hours = (1 - p.theta) * y / n / c / p.gamma * (1 if p.indivisible else ENDOWMENT - n) - 1
        return np.r_[euler, logs[length - 1], hours]

    path = root(conditions, np.zeros(2 * length), tol=1e-12).x / push
    assert path[[0, length]] == pytest.approx([2 * s.r_k + s.d_k, 2 * s.r_n + s.d_n], abs=1e-3)


@pytest.mark.parametrize(("detrend", "check"), [("hp", (0.950, 0.542)), ("diff", (0.960, 0.548))])
def test_population_moments_equal_independently_computed_values(detrend, check):
    moments = population_moments(Parameters(), detrend)
    assert (moments.corr_productivity_hours, moments.sd_hours_to_productivity) == pytest.approx(
        check, abs=6e-4
    )


@pytest.mark.parametrize("p", MODELS)
def test_spectral_moments_agree_with_a_long_simulation(p):
    # Small shocks, since the simulation keeps the curvature of the accounting identities.
    p = replace(
        p, sigma_lambda=p.sigma_lambda / 10, sigma_mu=p.sigma_mu / 10, sigma_v=p.sigma_v / 10
    )
    simulated = sample_moments(solve(p), 10_000, 20, np.random.default_rng(0))["mean"]
    for detrend in ("hp", "diff"):
        np.testing.assert_allclose(
            astuple(population_moments(p, detrend)), simulated[detrend], rtol=0.015, atol=0.005
        )
        assert simulated[detrend, "σ_y"] == pytest.approx(
            population_moments(p, detrend).sd_output, rel=0.015
        )


def test_gmm_recovers_the_parameters_and_its_intervals_cover():
    p, names = MODELS[2], [*STRUCTURAL[1:], "sigma_v"]
    fits = [
        estimate(Sample.of_stretches([s]), 0, True, measurement_error=True)
        for s in samples(p, 2000, 150)
    ]
    estimates, errors = (
        pd.DataFrame([fit.table[part][names].to_dict() for fit in fits])
        for part in ("estimate", "error")
    )
    truth = pd.Series(vars(p))[names].astype(float)
    np.testing.assert_allclose(estimates.mean(), truth, rtol=0.02)
    assert fits[0].parameters.delta == pytest.approx(p.delta)
    coverage = ((estimates - truth).abs() < 1.96 * errors).mean()
    assert coverage.between(0.87, 0.995).all(), coverage


def test_the_estimates_set_every_condition_to_zero():
    sample = Sample.of_stretches(samples(MODELS[2], 114, 1))
    for with_error, count in ((False, 20), (True, 21)):
        conditions = _Conditions(sample, 0, True, with_error)
        terms = np.column_stack(conditions.terms(conditions.solution()))
        assert terms.shape == (113, count) and np.abs(terms.mean(axis=0)).max() < 1e-12


def test_the_j_test_has_about_its_size_in_long_samples():
    draws = null_statistics({"m": Parameters()}, 2000, range(100), seed=0)
    assert 0.01 <= (draws["hp", "m"] > 5.99).mean() <= 0.14


def test_the_authors_data_give_the_independently_computed_values(snapshot_inputs):
    series = snapshot_inputs["authors/hoarding"]
    fits = fit_cases(series)
    np.testing.assert_allclose(
        fits.moments["baseline"].loc["hp", "mean"],
        [0.440, 2.240, 0.858, 1.208, 1.155, 0.019, -0.198],
        atol=6e-4,
    )
    found = fits.estimates["baseline"]["divisible"].psi
    check = {
        "delta": 0.0209,
        "theta": 0.340,
        "gamma": 2.98,
        "growth": 0.0040,
        "sigma_lambda": 0.018,
        "g_bar": 185.7,
        "rho": 0.959,
        "sigma_mu": 0.0205,
    }
    assert {
        name: float(f"{found[name]:.{len(str(value).lstrip('0.').replace('.', ''))}g}")
        for name, value in check.items()
    } == check
    sets = data_sets(
        series.assign(productivity_index=series["output"] / series["establishment_hours"])
    )
    errors = [estimate(data, measurement_error=True).parameters.sigma_v for data in sets.values()]
    assert errors == pytest.approx([0.0087, 0.0042], abs=5e-5)


def test_federal_series_add_up_and_leave_out_what_is_asked():
    series = federal_series(
        {key: load(Source(key)).data for key in BUNDLED_REAL}, {"capital": 0.017, "durables": 0.05}
    )["1955Q3":]
    assert (series.iloc[:, :3].sum(axis=1) / series["output"]).between(0.97, 1.03).all()
    assert series["household_hours"].between(200, 350).all()
    data = data_sets(series)["baseline"]
    assert len(Sample.of(data, ["2020Q1", "2021Q4"]).cycle) == len(data[:"2019Q4"]) - 1


def test_real_time_moments_use_only_what_was_known():
    inputs = [
        load(Source(key)).data.until("1976-01-01")
        for key in ("rtdsm/ROUTPUTQvQd", "rtdsm/hMvMd", "alfred/OPHNFB")
    ]
    whole, early = (
        moments_by_vintage(*inputs),
        moments_by_vintage(*(v.until("1974-01-01") for v in inputs)),
    )
    then, today = (
        lambda table, when=when: table.xs(when, axis=1, level=2)
        for when in ("at the time", "today")
    )
    pd.testing.assert_frame_equal(then(early), then(whole).loc[early.index])
    assert not today(early).equals(today(whole).loc[early.index])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            frame().assign(hours=lambda d: d["hours"].mask(d.index == "1961Q2", 0)),
            "hours is 0 in 1961Q2",
        ),
        (
            frame().assign(capital=lambda d: d["capital"].mask(d.index == "1962Q1")),
            "capital has no value for 1962Q1",
        ),
        (frame().drop(pd.Period("1963Q1")), "has no value for 1963Q1"),
        (frame(12), "1960Q1 to 1962Q4 has 12 periods"),
        (frame().drop(columns="output"), "lack the columns output"),
    ],
)
def test_unfit_data_are_named(data, message):
    with pytest.raises(fp.FirstprintError, match=message):
        estimate(data)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rho": 1}, "rho is 1"),
        ({"indivisible": True}, "no private consumption"),
        ({"alpha": 0, "g_bar": 1e5}, "no steady state"),
    ],
)
def test_impossible_parameters_are_named(changes, message):
    with pytest.raises(fp.FirstprintError, match=message):
        population_moments(Parameters(**changes))
