"""A bound on the cost of revisions that needs no decision rules.

A household can always work its steady-state hours, and consume the steady state's share of its
capital. That uses no data on productivity, so the best use of any data does at least as well.
"""

import math

import numpy as np

from firstprint.welfare.calibration import Calibration
from firstprint.welfare.information import Information
from firstprint.welfare.kernels import utility
from firstprint.welfare.solver import Grid, collocation_states, normal_quadrature, solve
from firstprint.welfare.value import consumption_equivalent, value_of


def cost_without_data(c: Calibration, grid: Grid) -> float:
    """Of that rule, in percent of consumption from the steady state."""
    benchmark = solve(c, Information.perfect(), grid)
    capital, hours, _, consumption = c.steady_state
    log_k, productivity = collocation_states(benchmark.model, grid.order).T
    k, spent = np.exp(log_k), consumption / capital * np.exp(log_k)
    output = c.scale * np.exp(productivity) * hours**c.alpha * k ** (1 - c.alpha)
    nodes, weights = normal_quadrature(grid.quadrature)
    ahead = weights @ benchmark.basis(
        np.log(output - spent + (1 - c.delta) * k)[:, None],
        c.drift + c.rho * productivity[:, None] + c.sigma_eps * nodes,
    )
    flow = utility(benchmark.model, np.log(spent), np.full_like(k, hours))
    series = np.linalg.solve(
        benchmark.basis(log_k, productivity) - c.beta * ahead, (1 - c.beta) * flow
    )
    value = float(benchmark.basis(math.log(capital), c.mean_productivity) @ series)
    return consumption_equivalent(c, value_of(benchmark).at_steady_state, value)
