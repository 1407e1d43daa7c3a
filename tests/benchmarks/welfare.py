import numpy as np

from firstprint.welfare import Calibration, solve
from firstprint.welfare.cycles import combine, simulate_blocks
from firstprint.welfare.solver import starting_coefficients
from firstprint.welfare.value import value_of
from tests.reference.welfare import Economy, statistics

C = Calibration()
SAMPLES, QUARTERS = 1000, 144


def welfare_solve():
    start = starting_coefficients(C, solve(C).model, 8)

    def ours():
        return value_of(solve(C)).continuation

    def peer():
        return Economy(C).solve(start).continuation()

    np.testing.assert_allclose(ours(), peer(), atol=1e-10)
    return ours, "NumPy with scipy.optimize.root", peer


def welfare_simulate():
    rules, economy = solve(C), Economy(C)
    economy.coefficients = rules.coefficients

    def ours():
        return combine(simulate_blocks(rules, SAMPLES, QUARTERS, seed=0)).means.to_numpy()

    def peer():
        # Vectorized across samples, and spared the burn-in.
        shocks = np.random.default_rng(0).standard_normal((2, SAMPLES, QUARTERS + 1))
        return statistics(economy.simulate(*shocks)).mean(axis=0)

    np.testing.assert_allclose(ours(), peer(), rtol=0.04, atol=0.03)  # Monte Carlo error
    return ours, "NumPy with statsmodels' hpfilter", peer


CASES = [welfare_solve, welfare_simulate]
