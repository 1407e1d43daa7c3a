import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.beliefs import Objective, optimal_inflation
from firstprint.beliefs.greenbook import diebold_mariano, quarterly_greenbook
from firstprint.beliefs.model.bias import Example, simulated_biases
from firstprint.beliefs.model.data import (
    extended_data,
    inflation_rate,
    presample_regression,
    revision_variances,
)
from firstprint.beliefs.model.paths import (
    REPORTS,
    belief_frames,
    belief_paths,
    largest_root,
    observed,
)
from firstprint.beliefs.model.phelps import control
from firstprint.beliefs.model.posterior import (
    Posterior,
    as_printed,
    from_printed,
    matrices,
    pack,
    printed_point,
)
from firstprint.beliefs.model.signals import independent_signals
from firstprint.beliefs.model.variants import Variant, to_date, variant
from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.beliefs.sampling.moves import evaluate, geometry_of
from firstprint.beliefs.sampling.target import BeliefsTarget
from tests.reference.beliefs import Extended, linear_likelihood, riccati_control
from tests.support.beliefs import SETTINGS, P, V, complex_control, history, inputs, model
from tests.support.gradients import assert_gradients_close, central_differences

RNG = np.random.default_rng
CALM = pack(2.0, V, P)


def evaluated(target, rows):
    return evaluate(target.follow, geometry_of(target, np.arange(CALM.size)), rows)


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
        uncertain._replace(belief=np.array(alpha, float)),
    ):
        assert Posterior(data).log_likelihood(CALM[None]) == -np.inf
        assert evaluated(BeliefsTarget(data), CALM[None]).value == -np.inf


@pytest.mark.parametrize("name", ["certain", "uncertain"])
def test_a_lane_does_not_depend_on_its_neighbours(name):
    posterior = Posterior(model(name, "1969-12"))
    rows = CALM * RNG(0).uniform(0.9, 1.1, (7, CALM.size))
    rows[2, 0] = -1  # outside the support
    together = posterior.log_likelihood(rows)
    assert list(together) == [posterior.log_likelihood(row[None])[0] for row in rows]
    assert list(np.isfinite(together)) == [True, True, False, True, True, True, True]


@pytest.mark.parametrize("name", ["certain", "modified"])
def test_the_linear_likelihood_equals_the_plain_one(name):
    data = model(name, "1969-12")
    assert Posterior(data).log_likelihood(CALM[None])[0] == pytest.approx(
        linear_likelihood(data, 2.0, V, P), abs=1e-6
    )


def with_gaps(data):
    reports = data.reports.copy()
    reports[20] = reports[21, 1] = reports[30, 4] = reports[0, 2] = np.nan
    signals = independent_signals(reports, data.history, data.revision_variances)
    return data._replace(reports=reports, signals=signals)


@pytest.mark.parametrize("horizon", [4, 12, 37, 72])
def test_the_extended_likelihood_equals_the_dense_one(horizon):
    usual, months = (
        model("uncertain"),
        pd.period_range(SETTINGS["start"]["uncertain"], periods=90, freq="M"),
    )
    series = inflation_rate(inputs()["fred/CPIAUCNS"]), inputs()["alfred/UNRATE"], months
    data = with_gaps(
        extended_data(*series, usual.belief, 59, usual.goal, horizon, usual.revision_variances)
    )
    dense = Extended(data, history(horizon), complex_control)
    wanted = dense.filter(2.0, V, P)[0]
    assert Posterior(data).log_likelihood(CALM[None])[0] == pytest.approx(wanted, abs=1e-6)
    path = belief_frames(Variant(data, months), CALM[None])[0]
    np.testing.assert_allclose(path[["inflation", *REPORTS]], dense.forecasts, atol=1e-6)


@pytest.mark.parametrize("horizon", [25, 26, 48])
def test_late_finals_give_the_whole_filters_likelihood_wherever_the_sample_ends(
    horizon, monkeypatch
):
    """The ends fall before, on and after those of several blocks, and any report may be missing."""
    monkeypatch.setattr("firstprint.beliefs.model.posterior._LONG_HORIZON", 4)
    rng, settings = RNG(horizon), SETTINGS | {"horizon": horizon, "end": "1968-12"}
    data = variant("uncertain", inputs(), settings).data
    reports = np.where(rng.random(data.reports.shape) < 0.2, np.nan, data.reports)
    signals = independent_signals(reports, data.history, data.revision_variances)
    rows = CALM * rng.uniform(0.8, 1.2, (3, CALM.size))
    for months in range(1, len(reports) + 1):
        target = BeliefsTarget(data._replace(reports=reports[:months], signals=signals))
        wanted = evaluated(target, rows).value
        assert np.isfinite(wanted).all()
        np.testing.assert_allclose(target.log_likelihood(rows), wanted, rtol=0, atol=1e-7)


@pytest.mark.parametrize("name", ["certain", "modified", "uncertain", "horizon_12"])
def test_gradients_equal_finite_differences(name):
    data = model(name, "1969-12")
    target = BeliefsTarget(with_gaps(data) if name == "uncertain" else data)
    found = evaluated(target, CALM[None])
    assert found.value[0] == pytest.approx(target.log_likelihood(CALM[None])[0], abs=1e-8)
    assert_gradients_close(found.gradient[0], central_differences(target.log_likelihood, CALM))


def test_arrays_of_the_wrong_shape_never_reach_a_kernel():
    data = model("certain")
    with pytest.raises(ValueError, match="rows of 43 numbers"):
        Posterior(data).log_likelihood(np.ones((2, 22)))
    with pytest.raises(ValueError, match="differ in length"):
        Posterior(data._replace(unemployment=data.unemployment[:-1]))


def sampled(sampler, data):
    target = BeliefsTarget(data)
    while not sampler.finished:
        sampler.advance(target)
    return sampler.result()


def test_the_sampler_recovers_zeta_from_simulated_inflation():
    data, rng = model("certain", "1969-12"), RNG(0)
    pi, u = data.inflation.copy(), data.unemployment.copy()
    data = data._replace(inflation=pi, unemployment=u)
    for t in range(data.inflation.size - 2):  # each control depends on the inflation before it
        control = belief_paths(Variant(data, None), CALM[None])["inflation"][0, t]
        pi[t + 2] = control + rng.normal() / 3
        u[t + 2] = (
            data.belief @ [pi[t + 2], pi[t + 1], u[t + 1], pi[t], u[t], 1] + rng.normal() / 10
        )
    sampler = GradientSampler(rng, 4, 6, 300, 140, 100, 5)
    zeta = sampled(sampler, data).modes[0].draws[..., 0]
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
    belief, _ = presample_regression(
        inflation_rate(snapshot_inputs["fred/CPIAUCNS"]),
        snapshot_inputs["fred/UNRATE"],
        SETTINGS["presample"],
    )
    np.testing.assert_allclose(belief, [-0.114, 0.129, 1.117, -0.025, -0.158, 0.211], atol=5e-4)


def test_at_the_printed_estimates_the_filter_fits_and_steps_over_october_2025(snapshot_inputs):
    point = printed_point(SETTINGS["printed"]["uncertain"])[None]
    sample = variant("uncertain", snapshot_inputs, SETTINGS)
    rmse = np.sqrt(((observed(sample) - belief_frames(sample, point)[0]).iloc[24:] ** 2).mean())
    # The paper prints 0.24 and 0.4. The initial state, which it does not give, moves both.
    assert 0.22 < rmse["unemployment"] < 0.26 and 0.38 < rmse["inflation"] < 0.55
    latest, _ = to_date(snapshot_inputs, SETTINGS)
    assert np.isnan(observed(latest).at[pd.Period("2025-10"), "unemployment"])
    assert belief_frames(latest, point)[0].notna().all(axis=None)


def test_without_data_uncertainty_zeta_equals_the_independently_computed_value(snapshot_inputs):
    data = variant("certain", snapshot_inputs, SETTINGS).data
    draws = sampled(GradientSampler(RNG(0), 4, 8, 300, 100, 60, 5), data).modes[0].draws
    assert 4.2 < np.median(draws[..., 0]) < 4.9
