from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import firstprint as fp
from firstprint.welfare import (
    Calibration,
    Grid,
    Information,
    cost_of_revisions,
    labels,
    solve,
    static,
)
from firstprint.welfare.calibration import Targets, calibrate
from firstprint.welfare.cycles import ergodic_path
from firstprint.welfare.economies import agents
from firstprint.welfare.expansion import second_order_cost
from firstprint.welfare.paths import simulated_cost
from firstprint.welfare.sensitivity import draw_costs
from firstprint.welfare.solver import collocation_states, starting_coefficients
from firstprint.welfare.value import literal_value, value_of
from tests.reference.welfare import Economy

C = Calibration()


@pytest.mark.parametrize(
    ("calibration", "information", "check"),
    [
        (replace(C, sigma_r=0.0064), None, 0.000647),
        (C, None, 0.000766),
        (replace(C, sigma_r=0.0081), None, 0.000842),
        (C, Information.no_signal(), 0.00168),
    ],
)
def test_costs_equal_independently_computed_values(calibration, information, check):
    assert cost_of_revisions(calibration, information) == pytest.approx(check, rel=3e-3)


def test_a_finer_grid_and_the_bias_do_not_move_the_cost():
    cost = cost_of_revisions(C)
    assert cost_of_revisions(C, grid=Grid(12, 9, 6)) == pytest.approx(cost, rel=1e-3)
    assert cost_of_revisions(replace(C, mu=0.05)) == cost
    assert cost_of_revisions(replace(C, sigma_r=0)) == 0


@pytest.mark.parametrize("information", [Information.perfect(), Information.noisy(C)])
def test_euler_errors_off_the_grid(information):
    rules = solve(C, information)
    path, perceived = ergodic_path(rules, 20_000, np.random.default_rng(0))
    assert rules.euler_errors(path[:, -1], perceived).max() < 1e-8


def test_log_utility_and_full_depreciation_give_the_closed_form():
    c = replace(C, sigma=1, delta=1)
    rules, saved = solve(c, Information.perfect()), c.beta * (1 - c.alpha)
    capital, productivity = (
        c.steady_state.capital * np.array([0.9, 1, 1.1]),
        np.array([0.05, -0.02, 0.1]),
    )
    hours = c.tau * c.alpha / (c.tau * c.alpha + (1 - c.tau) * (1 - saved))
    output = c.scale * np.exp(productivity) * hours**c.alpha * capital ** (1 - c.alpha)
    np.testing.assert_allclose(rules.hours(capital, productivity), hours, rtol=1e-11)
    np.testing.assert_allclose(
        rules.consumption(capital, productivity), (1 - saved) * output, rtol=1e-11
    )


def test_rules_and_values_equal_the_numpy_version():
    rules = solve(C)
    plain = Economy(C).solve(starting_coefficients(C, rules.model, 8))
    np.testing.assert_allclose(rules.coefficients, plain.coefficients, atol=1e-10)
    np.testing.assert_allclose(value_of(rules).continuation, plain.continuation(), atol=1e-10)


def test_proposition_2_holds_at_every_node():
    benchmark, economy = value_of(solve(C, Information.perfect())), value_of(solve(C))
    log_k, productivity = collocation_states(economy.rules.model, 8).T
    assert (
        economy.at(np.exp(log_k), productivity) < benchmark.at(np.exp(log_k), productivity)
    ).all()
    assert literal_value(benchmark.rules) == pytest.approx(benchmark.at_steady_state, rel=1e-11)


@pytest.mark.parametrize("c", [C, replace(C, sigma=1), replace(C, sigma=5, rho=0.5, delta=0.03)])
def test_the_second_order_expansion_agrees_for_every_agent(c):
    for name, case in agents(c).items():
        if name == labels.READING:  # the expansion takes the agent to know the persistence
            continue
        mistake = (case.weight * c.sigma_eps) ** 2 + case.noise**2 + case.bias**2
        assert cost_of_revisions(c, case) == pytest.approx(second_order_cost(c, mistake), rel=0.02)


def test_simulation_from_biased_announcements_agrees():
    cost, error = simulated_cost(replace(C, mu=0.05), Grid(), paths=1000, seed=0)
    assert abs(cost - cost_of_revisions(C)) < 3 * error < 0.02 * cost


def test_the_ex_ante_value_is_mean_utility_in_the_long_run():
    # The gap between two economies on the same shocks is measured far better than either level.
    biased = Information.face_value(replace(C, mu=0.02))
    means, values = [], []
    for information in (Information.perfect(), biased):
        rules = solve(C, information)
        path, _ = ergodic_path(rules, 300_000, np.random.default_rng(0))
        bundle = np.exp(path[:, 1]) ** C.tau * (1 - np.exp(path[:, 3])) ** (1 - C.tau)
        means.append(np.mean(1 - 1 / bundle))
        values.append(value_of(rules).ex_ante)
    assert np.diff(means) == pytest.approx(np.diff(values), rel=0.05)


def test_calibration_meets_its_targets():
    c = calibrate(Targets())
    state = c.steady_state
    assert (state.capital, state.hours, state.capital / state.output / 4) == pytest.approx(
        (1, 0.33, 3.55)
    )


def test_sensitivity_draws_do_not_depend_on_the_split_into_jobs():
    whole, odd = (draw_costs(C, Grid(), 144, draws, seed=1) for draws in (range(4), range(1, 4, 2)))
    assert list(whole[1::2]) == list(odd) and whole.nunique() == 4


@pytest.mark.parametrize(
    ("name", "value"), [("beta", 1.0), ("rho", -1), ("sigma_r", -0.1), ("tau", np.nan)]
)
def test_an_impossible_parameter_is_named(name, value):
    with pytest.raises(fp.FirstprintError, match=f"{name} is"):
        Calibration(**{name: value})


@pytest.mark.parametrize(("observed", "p"), [(0.3, 0.7), (-0.3, 0.7), (-0.8, 0.95)])
def test_static_hours_maximize_expected_utility(observed, p):
    def loss(h):
        return -(p * np.log(observed + h) + (1 - p) * np.log(h - observed) + np.log(1 - h))

    best = minimize_scalar(loss, bounds=(abs(observed), 1), options={"xatol": 1e-10})
    assert static.hours(observed, p) == pytest.approx(best.x, abs=1e-6)


def test_static_claims_hold():
    assert static.check_claims(60)["holds"].all()
