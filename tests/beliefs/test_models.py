import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime

import firstprint as fp
from firstprint.beliefs import Objective, extended, linear, optimal_inflation
from firstprint.beliefs.bias import Example, simulated_biases
from firstprint.beliefs.data import (
    extended_data,
    inflation_rate,
    presample_belief,
    revision_variances,
)
from firstprint.beliefs.greenbook import diebold_mariano, quarterly_greenbook
from firstprint.beliefs.paths import belief_path, largest_root, observed
from firstprint.beliefs.phelps import control
from firstprint.beliefs.posterior import Posterior, matrices, pack
from firstprint.beliefs.summary import as_printed, from_printed
from firstprint.beliefs.variants import to_date, variant
from firstprint.econometrics.sampling.gradient import GradientSampler
from tests.reference.beliefs import Extended, linear_likelihood, riccati_control
from tests.support.beliefs import SETTINGS, P, V, complex_control, history, inputs, model

RNG = np.random.default_rng


@pytest.mark.parametrize("goal", [Objective(), Objective(0.9, 3.0, 1.0, 5.0)])
def test_the_control_equals_scipys_riccati_solution(goal):
    rng = RNG(0)
    for _ in range(200):
        alpha, lags = rng.normal(0, 0.7, 6), rng.uniform(0, 10, 4)
        assert optimal_inflation(alpha, lags, goal) == pytest.approx(
            riccati_control(alpha, lags, goal), rel=1e-8, abs=1e-8
        )


def test_the_controls_derivatives_equal_finite_differences():
    goal, rng = Objective(weight=2.0), RNG(1)

    def rule(z):
        return control(goal, tuple(z[:6]), (3.0, z[6], 4.0, z[7]))

    for point in rng.normal(0, 0.7, (20, 8)):
        numeric = [(rule(point + h)[0] - rule(point - h)[0]) / 2e-6 for h in 1e-6 * np.eye(8)]
        np.testing.assert_allclose(rule(point)[1:], numeric, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("alpha", [[0, 0, 1.5, 0, 0, 1], [1, -2, 2, 0, 0, 1]])
def test_beliefs_that_cannot_be_stabilized_reject_the_draw(alpha):
    with pytest.raises(fp.FirstprintError, match="cannot be stabilized"):
        optimal_inflation(alpha, [2, 5, 2, 5])
    certain, uncertain = model("certain"), model("uncertain")
    for data in (
        certain._replace(belief=np.array(alpha, float)),
        uncertain._replace(state=np.r_[alpha, uncertain.state[6:]]),
    ):
        psi = pack(3.0, V, P)
        assert (
            Posterior(data).log_likelihood(psi)
            == Posterior(data).likelihood_and_slopes(psi)[0]
            == -np.inf
        )


@pytest.mark.parametrize("name", ["certain", "modified"])
def test_the_linear_likelihood_equals_the_plain_one(name):
    data = model(name, "1969-12")
    assert linear.log_likelihood(data, 2.0, V, P) == pytest.approx(
        linear_likelihood(data, 2.0, V, P), abs=1e-6
    )


def with_gaps(data):
    reports = data.reports.copy()
    reports[20], reports[21, 1], reports[30, 4] = np.nan, np.nan, np.nan
    return data._replace(reports=reports)


@pytest.mark.parametrize("horizon", [4, 12, 37, 72])
def test_the_extended_likelihood_equals_the_dense_one(horizon):
    usual, months = (
        model("uncertain"),
        pd.period_range(SETTINGS["start"]["uncertain"], periods=90, freq="M"),
    )
    series = inflation_rate(inputs()["fred/CPIAUCNS"]), inputs()["alfred/UNRATE"], months
    data = with_gaps(
        extended_data(*series, usual.state[:6], 59, usual.goal, horizon, usual.revision_variances)
    )
    dense = Extended(data, history(horizon), complex_control).filter(2.0, V, P)[0]
    assert extended.log_likelihood(data, 2.0, V, P) == pytest.approx(dense, abs=1e-6)


@pytest.mark.parametrize("name", ["certain", "modified", "uncertain"])
def test_gradients_equal_finite_differences(name):
    data = model(name, "1969-12")
    posterior, psi = Posterior(with_gaps(data) if name == "uncertain" else data), pack(2.0, V, P)
    numeric = sum(approx_fprime(psi, posterior.log_likelihood, h) for h in (1e-7, -1e-7)) / 2
    np.testing.assert_allclose(
        posterior.likelihood_and_slopes(psi)[1],
        numeric,
        rtol=1e-3,
        atol=1e-5 * np.abs(numeric).max(),
    )


def test_the_sampler_recovers_zeta_from_simulated_inflation():
    data, rng = model("certain", "1969-12"), RNG(0)
    data = data._replace(inflation=data.inflation.copy())
    for t in range(data.inflation.size - 2):  # each control depends on the inflation before it
        data.inflation[t + 2] = linear.filter_beliefs(data, V, P)[8, t] + rng.normal() / 3
    sampler, posterior = GradientSampler(rng, 6, 300, 150, 150, 7), Posterior(data)
    while not sampler.finished:
        sampler.advance(posterior)
    zeta = np.array(sampler.draws)[:, 0]
    assert abs(zeta.mean() - 3) < 3 * zeta.std() < 0.9


def test_packing_and_printing_are_reversible():
    np.testing.assert_allclose(matrices(pack(1.0, V, P)), [V, P])
    np.testing.assert_allclose(from_printed(as_printed(V)), V)
    assert np.linalg.eigvalsh(from_printed(SETTINGS["printed"]["certain"]["V"])).min() > 0


def test_each_bias_formula_agrees_with_its_simulation():
    table = simulated_biases(Example(), 200_000, RNG(0))
    assert len(table) == 5
    np.testing.assert_allclose(table["formula"], table["simulated"], rtol=0.03)


def test_largest_root_equals_numpys():
    for first, second in ((1.2, -0.5), (0.3, 0.6), (-1.5, -0.1)):
        assert largest_root(first, second) == pytest.approx(
            np.abs(np.roots([1, -first, -second])).max()
        )


def test_the_greenbook_of_a_quarter_includes_the_month_before():
    dates = pd.to_datetime(["1970-02-10", "1970-03-10", "1970-05-10"])
    table = pd.DataFrame(
        {"survey": dates, "quarter": dates.to_period("Q"), "F0": [1.0, 2, 5], "F1": [9.0, 3, 9]}
    )
    assert list(quarterly_greenbook(table)) == [1.5, 4]


def test_diebold_mariano_has_about_its_size_under_autocorrelation():
    noise = RNG(0).standard_normal((400, 105))
    rejected = [abs(diebold_mariano(row[1:] + 0.7 * row[:-1])) > 1.96 for row in noise]
    assert 0.03 < np.mean(rejected) < 0.11


def test_real_data_give_the_independently_computed_values(snapshot_inputs):
    variances = revision_variances(
        snapshot_inputs["alfred/UNRATE"], 72, SETTINGS["revision_sample"]
    )
    np.testing.assert_allclose(variances, [0.00045, 0.00063, 0.00036, 0.0121], rtol=0.015)
    belief = presample_belief(
        inflation_rate(snapshot_inputs["fred/CPIAUCNS"]),
        snapshot_inputs["fred/UNRATE"],
        SETTINGS["presample"],
    )
    np.testing.assert_allclose(belief, [-0.114, 0.129, 1.117, -0.025, -0.158, 0.211], atol=5e-4)


def test_at_the_printed_estimates_the_filter_fits_and_steps_over_october_2025(snapshot_inputs):
    printed = SETTINGS["printed"]["uncertain"]
    point = printed["zeta1"], from_printed(printed["V"]), from_printed(printed["P"])
    sample = variant("uncertain", snapshot_inputs, SETTINGS)
    rmse = np.sqrt(((observed(sample) - belief_path(sample, *point)).iloc[24:] ** 2).mean())
    # A prototype with another initial state gave 0.25 and 0.53, and the paper prints 0.24 and 0.4.
    assert 0.22 < rmse["unemployment"] < 0.26 and 0.38 < rmse["inflation"] < 0.55
    latest, _ = to_date(snapshot_inputs, SETTINGS)
    assert np.isnan(observed(latest).at[pd.Period("2025-10"), "unemployment"])
    assert belief_path(latest, *point).notna().all(axis=None)


def test_without_data_uncertainty_zeta_equals_the_independently_computed_value(snapshot_inputs):
    sampler = GradientSampler(RNG(0), 8, 300, 100, 100, 7)
    posterior = Posterior(variant("certain", snapshot_inputs, SETTINGS).data)
    while not sampler.finished:
        sampler.advance(posterior)
    assert 4.2 < np.median(np.array(sampler.draws)[:, 0]) < 4.9
