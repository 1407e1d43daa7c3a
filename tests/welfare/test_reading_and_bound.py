"""The other reading of the solution method, and the cost of using no data."""

from dataclasses import replace

import numpy as np
import pytest

from firstprint.welfare import Calibration, Grid, Information, cost_of_revisions, solve
from firstprint.welfare.bound import cost_without_data
from firstprint.welfare.cycles import combine, simulate_blocks
from firstprint.welfare.kernels import lifetime_utility, utility
from firstprint.welfare.other_reading import Reading
from firstprint.welfare.value import consumption_equivalent

C = Calibration()


def test_the_bound_agrees_with_a_simulation_on_common_shocks():
    rules, (k, hours, _, c) = solve(C, Information.perfect()), C.steady_state
    shocks = np.random.default_rng(0).standard_normal((1000, 1200))
    shocks = np.vstack([shocks, -shocks])
    productivity = np.full_like(shocks, C.mean_productivity)
    capital, plain = np.full(len(shocks), k), np.zeros(len(shocks))
    for t in range(shocks.shape[1]):
        if t:
            productivity[:, t] = (
                C.drift + C.rho * productivity[:, t - 1] + C.sigma_eps * shocks[:, t]
            )
        spent = c / k * capital
        plain += (1 - C.beta) * C.beta**t * utility(rules.model, np.log(spent), np.array(hours))
        output = C.scale * np.exp(productivity[:, t]) * hours**C.alpha * capital ** (1 - C.alpha)
        capital = output - spent + (1 - C.delta) * capital
    best = lifetime_utility(rules.model, rules.coefficients, np.log(k), productivity, productivity)
    simulated = consumption_equivalent(C, best.mean(), plain.mean())
    assert cost_without_data(C, Grid()) == pytest.approx(simulated, rel=0.04)


def test_no_use_of_data_costs_more_than_the_bound():
    assert cost_of_revisions(C, Information.no_signal()) < cost_without_data(C, Grid())


def test_without_revisions_the_reading_is_the_benchmark():
    exact = replace(C, mu=0.0, sigma_r=0.0)
    assert cost_of_revisions(exact, Reading.of(exact)) == pytest.approx(0, abs=1e-10)


def test_the_reading_gives_the_printed_cycles_of_hours_and_costs_more_than_the_optimum():
    hours = combine(simulate_blocks(solve(C, Reading.of(C)), 1000, 144, 0)).means.loc["h"]
    assert list(hours[["volatility", "persistence"]]) == pytest.approx([0.87, 0.44], abs=0.015)
    assert cost_of_revisions(C) < cost_of_revisions(C, Reading.of(C)) < 0.01
