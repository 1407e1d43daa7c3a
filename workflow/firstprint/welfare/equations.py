"""The Euler equation (18) and one step of the value's recursion (44), at many states at once.

Axes run over states, today's quadrature nodes and tomorrow's. `by_x` is a derivative in x.
"""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from firstprint.arrays import Floats
from firstprint.welfare.kernels import Model, choices, utility


def _polynomials(x: Floats, order: int) -> Floats:
    """Along a new last axis. NumPy's chebvander takes twice as long on arrays this small."""
    values, twice = np.empty((order, *x.shape)), 2 * x
    values[0], values[1] = 1, x
    for i in range(2, order):
        values[i] = twice * values[i - 1] - values[i - 2]
    return values.transpose(*range(1, x.ndim + 1), 0)


def _in_capital(m: Model, log_k: Floats, order: int) -> Floats:
    return _polynomials((log_k - m.capital_centre) / m.capital_radius, order)


def _in_productivity(m: Model, productivity: Floats, order: int) -> Floats:
    return _polynomials((productivity - m.productivity_centre) / m.productivity_radius, order)


@cache
def _derivative(order: int) -> Floats:
    """Turns a series' coefficients into those of its slope."""
    return np.vstack([chebyshev.chebder(np.eye(order)), np.zeros(order)])


def _log_marginal_utility(m: Model, log_c: Floats, hours: Floats) -> Floats:
    return (m.tau * (1 - m.sigma) - 1) * log_c + (1 - m.tau) * (1 - m.sigma) * np.log(1 - hours)


class Euler:
    """Holds what does not depend on the coefficients."""

    def __init__(
        self, m: Model, order: int, states: Floats, nodes: Floats, weights: Floats
    ) -> None:
        self.m, self.log_k, self.perceived = m, states[:, :1], states[:, 1:]
        self.surprise, self.discount = m.sd_today * nodes, m.beta * np.outer(weights, weights)
        forecast = m.drift + m.rho * (self.perceived + self.surprise)
        self.next_perceived = forecast[..., None] + m.sd_tomorrow * nodes
        self.next_in_a = np.ascontiguousarray(_in_productivity(m, self.next_perceived, order))
        in_k, in_a = _in_capital(m, self.log_k, order), _in_productivity(m, self.perceived, order)
        self.basis = (in_k.mT * in_a).reshape(len(states), -1)

    @np.errstate(all="ignore")
    def residuals(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """βE[u_c'·R']/u_c - 1 at each (log k, Â), and its Jacobian in the coefficients."""
        m, order = self.m, len(coefficients)
        log_h = self.basis @ coefficients.reshape(-1, 1)
        hours, log_expected, log_c = choices(m, self.log_k, self.perceived, log_h)
        output, spent = np.exp(log_expected - m.sd_today**2 / 2 + self.surprise), np.exp(log_c)
        next_k = output + (1 - m.delta) * np.exp(self.log_k) - spent

        in_k = _in_capital(m, next_log_k := np.log(next_k), order)
        series = np.stack([in_k @ coefficients, in_k @ (_derivative(order) @ coefficients)], -1)
        next_log_h, slope = np.moveaxis(self.next_in_a @ series, -1, 0)
        next_h, next_log_y, next_log_c = choices(
            m, next_log_k[..., None], self.next_perceived, next_log_h
        )
        today = _log_marginal_utility(m, log_c, hours)[..., None]
        discount = self.discount * np.exp(_log_marginal_utility(m, next_log_c, next_h) - today)
        rental = np.exp(next_log_y) * ((1 - m.alpha) / next_k)[..., None]
        terms = discount * (rental + 1 - m.delta)
        expectation = terms.sum(axis=(1, 2))[:, None]

        # Of the terms in tomorrow's log capital and log hours, and then of all in today's.
        curvature, odds = m.tau * (1 - m.sigma) - 1, hours / (1 - hours)
        by_k = terms * (curvature * (1 - m.alpha)) - discount * m.alpha * rental
        by_h = terms * m.sigma * next_h / (1 - next_h) - by_k
        by_k = (by_k + by_h * slope / m.capital_radius).sum(axis=2)
        by_hours = (by_k * (m.alpha * output + spent * (1 - m.alpha + odds)) / next_k).sum(axis=1)
        by_hours = by_hours[:, None] - expectation * (curvature * (m.alpha - 1) + m.sigma * odds)
        tomorrow = in_k.mT @ (by_h[..., None, :] @ self.next_in_a)[..., 0, :]
        return expectation[:, 0] - 1, tomorrow.reshape(len(hours), -1) + by_hours * self.basis


@np.errstate(invalid="ignore")
def expected_step(
    m: Model, coefficients: Floats, log_k: Floats, shocks: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """Expected utility today and expected basis functions tomorrow.

    `shocks[:, n, q]` holds Â, A and tomorrow's exogenous state, for state n and quadrature node q.
    """
    order, log_k, (perceived, true, ahead) = len(coefficients), log_k[:, None], shocks
    by_productivity = _in_capital(m, log_k, order) @ coefficients
    log_h = (_in_productivity(m, perceived, order) * by_productivity).sum(axis=-1)
    hours, _, log_c = choices(m, log_k, perceived, log_h)
    output = np.exp(m.log_scale + true + m.alpha * log_h + (1 - m.alpha) * log_k)
    next_log_k = np.log(output - np.exp(log_c) + (1 - m.delta) * np.exp(log_k))
    basis = (_in_capital(m, next_log_k, order).mT * weights) @ _in_productivity(m, ahead, order)
    return utility(m, log_c, hours) @ weights, basis.reshape(len(log_k), -1)
