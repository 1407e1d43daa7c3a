"""The cost of revisions by a second-order expansion. It shares no code with the collocation solver.

Acting on Â instead of A moves consumption and hours off their best values by their slopes times
the mistake. At an optimum that has no first-order effect, so each quarter's loss is half the
mistake's mean square times the curvature of the planner's objective along those slopes.
"""

import numpy as np
from scipy.linalg import solve_discrete_are
from scipy.optimize import brentq

from firstprint.welfare.calibration import Calibration


def second_order_cost(c: Calibration, mean_square_mistake: float) -> float:
    """Percent of consumption, given E[(Â - A)²]."""
    # Steady state, in units of capital.
    y = (1 / c.beta - 1 + c.delta) / (1 - c.alpha)
    spent = y - c.delta
    h = brentq(
        lambda h: c.tau * (1 - h) * c.alpha * y / h - (1 - c.tau) * spent, 1e-12, 1, xtol=1e-15
    )

    # Utility's derivatives, divided by u_c·c.
    a, b = c.tau * (1 - c.sigma), (1 - c.tau) * (1 - c.sigma)
    u_c, u_cc, u_ch = 1 / spent, (a - 1) / spent**2, -b / (spent * (1 - h))
    u_hh = (1 - c.tau) / c.tau * (b - 1) / (1 - h) ** 2

    # With the budget substituted in, the constraint left is linear and the expansion is valid.
    # Variables: capital, productivity, hours, next quarter's capital.
    elasticity = np.array([1 - c.alpha, 1, c.alpha / h, 0])
    y_second = y * (np.outer(elasticity, elasticity) - np.diag([1 - c.alpha, 0, c.alpha / h**2, 0]))
    c_first = y * elasticity + np.array([1 - c.delta, 0, 0, -1])
    h_first = np.array([0.0, 0, 1, 0])
    cross = np.outer(c_first, h_first)
    hessian = (
        u_cc * np.outer(c_first, c_first)
        + u_ch * (cross + cross.T)
        + u_hh * np.outer(h_first, h_first)
        + u_c * y_second
    )
    states, controls = slice(0, 2), slice(2, 4)
    transition, impact = np.diag([0, c.rho]), np.array([[0.0, 1], [0, 0]])
    root = np.sqrt(c.beta)
    value = -solve_discrete_are(
        root * transition,
        root * impact,
        -hessian[states, states],
        -hessian[controls, controls],
        s=-hessian[states, controls],
    )
    curvature = hessian[controls, controls] + c.beta * impact.T @ value @ impact
    policy = -np.linalg.solve(
        curvature, hessian[controls, states] + c.beta * impact.T @ value @ transition
    )

    # A mistake moves hours and consumption as if productivity had moved, but output gets only the
    # extra hours, and the shortfall comes out of next quarter's capital.
    deviation = policy[:, 1] - np.array([0, y])
    return float(-50 * deviation @ curvature @ deviation * mean_square_mistake)
