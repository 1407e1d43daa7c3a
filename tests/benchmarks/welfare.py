from functools import partial

import numpy as np
from scipy.optimize import root

from firstprint.econometrics.filters import hp_factor
from firstprint.welfare import Calibration, solve
from firstprint.welfare.cycles import combine, sample_statistics, simulate_blocks
from firstprint.welfare.equations import Euler
from firstprint.welfare.kernels import follow_rules
from firstprint.welfare.solver import collocation_states, normal_quadrature, starting_coefficients
from tests.benchmarks.case import Case
from tests.reference.welfare import Economy, statistics

C = Calibration()
SAMPLES, QUARTERS = 1000, 144


def welfare_solve():
    """Nothing here is compiled: ours is Newton's method in NumPy."""
    model = solve(C).model
    start = starting_coefficients(C, model, 8)

    def peer():
        euler = Euler(model, 8, collocation_states(model, 8), *normal_quadrature(5))
        found = root(lambda x: euler.residuals(x.reshape(8, 8)), start.ravel(), jac=True, tol=1e-11)
        return found.x.reshape(8, 8)

    return Case(
        lambda: solve(C).coefficients,
        "scipy.optimize.root with the exact Jacobian",
        peer,
        partial(np.testing.assert_allclose, atol=1e-9),
        "scipy.optimize.root",
        lambda: Economy(C).solve(start).coefficients,
    )


def welfare_paths():
    """The study's one compiled loop, on as many paths as the welfare simulation takes at once."""
    rules, economy = solve(C), Economy(C)
    true = C.mean_productivity + C.sigma_eps * np.random.default_rng(0).standard_normal((250, 1000))
    m, coefficients = rules.model, rules.coefficients

    def peer():
        k, (logs, hours) = np.full(len(true), C.steady_state.capital), np.empty((2, *true.T.shape))
        for t, a in enumerate(true.T):
            logs[t] = np.log(k)
            hours[t], inputs, spent = economy.choices(coefficients, logs[t], a)
            k = np.exp(a) * inputs - spent + (1 - C.delta) * k
        return logs.T

    return Case(
        lambda: follow_rules(m, coefficients, m.capital_centre, true, true)[0],
        "NumPy, vectorized across paths",
        peer,
        partial(np.testing.assert_allclose, atol=1e-9),
    )


def welfare_simulate():
    """Most of this is NumPy on both sides."""
    rules, economy = solve(C), Economy(C)
    economy.coefficients = rules.coefficients

    def paths():
        """Vectorized across samples, and spared the burn-in."""
        shocks = np.random.default_rng(0).standard_normal((2, SAMPLES, QUARTERS + 1))
        return economy.simulate(*shocks)

    return Case(
        lambda: combine(simulate_blocks(rules, SAMPLES, QUARTERS, seed=0)).means.to_numpy(),
        "NumPy that filters with one matrix product",
        lambda: sample_statistics(paths(), hp_factor(QUARTERS)).mean(axis=0),
        partial(np.testing.assert_allclose, rtol=0.04, atol=0.03),  # Monte Carlo error
        "statsmodels' hpfilter",
        lambda: statistics(paths()).mean(axis=0),
    )


CASES = [welfare_solve, welfare_paths, welfare_simulate]
