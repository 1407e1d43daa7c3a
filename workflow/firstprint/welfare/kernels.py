"""Compiled loops of the growth model.

Log hours is a Chebyshev series in log capital and perceived productivity. Given hours, condition
(17) gives consumption in closed form, so only the Euler equation (18) has to be solved.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.compiled import kernel, view_kernel


class Model(NamedTuple):
    beta: float
    sigma: float
    tau: float
    alpha: float
    log_scale: float
    delta: float
    rho: float
    drift: float
    sd_today: float  # of true productivity around the perceived, as the agent believes
    sd_tomorrow: float  # of tomorrow's perception around its forecast from today's truth
    capital_centre: float  # the box of the approximation, in logs
    capital_radius: float
    productivity_centre: float
    productivity_radius: float


@view_kernel
def chebyshev(x: float, values: Floats) -> None:
    values[0], values[1] = 1.0, x
    for i in range(2, values.size):
        values[i] = 2 * x * values[i - 1] - values[i - 2]


@view_kernel
def _chebyshev_slopes(values: Floats, slopes: Floats) -> None:
    slopes[0], slopes[1] = 0.0, 1.0
    for i in range(2, values.size):
        slopes[i] = 2 * values[i - 1] + 2 * values[1] * slopes[i - 1] - slopes[i - 2]


@view_kernel
def _series(coefficients: Floats, first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(first.size):
        inner = 0.0
        for j in range(second.size):
            inner += coefficients[i, j] * second[j]
        total += first[i] * inner
    return total


@view_kernel
def _basis(m: Model, log_k: float, productivity: float, in_k: Floats, in_a: Floats) -> None:
    chebyshev((log_k - m.capital_centre) / m.capital_radius, in_k)
    chebyshev((productivity - m.productivity_centre) / m.productivity_radius, in_a)


@view_kernel
def _choices(m: Model, log_k: float, perceived: float, log_h: float) -> tuple[float, float, float]:
    """Hours, log expected output, and log consumption from (17)."""
    hours = math.exp(log_h)
    log_expected = (
        m.log_scale + perceived + m.sd_today**2 / 2 + m.alpha * log_h + (1 - m.alpha) * log_k
    )
    log_c = math.log(m.tau / (1 - m.tau) * m.alpha * (1 - hours)) + log_expected - log_h
    return hours, log_expected, log_c


@kernel
def _log_marginal_utility(m: Model, log_c: float, hours: float) -> float:
    return (m.tau * (1 - m.sigma) - 1) * log_c + (1 - m.tau) * (1 - m.sigma) * math.log(1 - hours)


@kernel
def utility(m: Model, log_c: float, hours: float) -> float:
    """Equation 23 less a constant, so that σ = 1 is the logarithm."""
    log_bundle = m.tau * log_c + (1 - m.tau) * math.log(1 - hours)
    return log_bundle if m.sigma == 1 else math.expm1((1 - m.sigma) * log_bundle) / (1 - m.sigma)


@kernel
def euler_residuals(
    m: Model, coefficients: Floats, states: Floats, nodes: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """βE[u_c'·R']/u_c - 1 at each (log k, Â), and its Jacobian in the coefficients."""
    order = coefficients.shape[0]
    residuals, jacobian = np.empty(len(states)), np.zeros((len(states), order, order))
    in_k, in_a, slope_k = np.empty(order), np.empty(order), np.empty(order)
    through_a, by_a, slope_by_a = np.empty(order), np.empty(order), np.empty(order)
    curvature = m.tau * (1 - m.sigma) - 1
    for n in range(len(states)):
        log_k, perceived = states[n, 0], states[n, 1]
        _basis(m, log_k, perceived, in_k, in_a)
        log_h = _series(coefficients, in_k, in_a)
        hours, log_expected, log_c = _choices(m, log_k, perceived, log_h)
        log_uc, consumption = _log_marginal_utility(m, log_c, hours), math.exp(log_c)
        expectation, through_capital = 0.0, 0.0
        for p in range(nodes.size):
            surprise = m.sd_today * nodes[p]
            output = math.exp(log_expected - m.sd_today**2 / 2 + surprise)
            next_k = output + (1 - m.delta) * math.exp(log_k) - consumption
            next_log_k = math.log(next_k) if next_k > 0 else math.nan
            capital_by_hours = (
                m.alpha * output + consumption * (1 - m.alpha + hours / (1 - hours))
            ) / next_k
            forecast = m.drift + m.rho * (perceived + surprise)
            # Tomorrow's capital is the same for every q, so its sums are taken once.
            chebyshev((next_log_k - m.capital_centre) / m.capital_radius, in_k)
            _chebyshev_slopes(in_k, slope_k)
            for j in range(order):
                through_a[j] = by_a[j] = slope_by_a[j] = 0.0
                for i in range(order):
                    by_a[j] += in_k[i] * coefficients[i, j]
                    slope_by_a[j] += slope_k[i] * coefficients[i, j]
            for q in range(nodes.size):
                next_perceived = forecast + m.sd_tomorrow * nodes[q]
                chebyshev((next_perceived - m.productivity_centre) / m.productivity_radius, in_a)
                next_log_h = slope = 0.0
                for j in range(order):
                    next_log_h += by_a[j] * in_a[j]
                    slope += slope_by_a[j] * in_a[j]
                next_h, next_log_y, next_log_c = _choices(m, next_log_k, next_perceived, next_log_h)
                growth = math.exp(_log_marginal_utility(m, next_log_c, next_h) - log_uc)
                discount = m.beta * weights[p] * weights[q] * growth
                rental = (1 - m.alpha) * math.exp(next_log_y) / next_k
                term = discount * (rental + 1 - m.delta)
                # Derivatives of the term in tomorrow's log hours and log capital.
                by_k = term * curvature * (1 - m.alpha) - discount * m.alpha * rental
                by_h = term * m.sigma * next_h / (1 - next_h) - by_k
                by_k += by_h * slope / m.capital_radius
                expectation += term
                through_capital += by_k * capital_by_hours
                for j in range(order):
                    through_a[j] += by_h * in_a[j]
            for i in range(order):
                for j in range(order):
                    jacobian[n, i, j] += in_k[i] * through_a[j]
        residuals[n] = expectation - 1
        uc_by_hours = curvature * (m.alpha - 1) + m.sigma * hours / (1 - hours)
        _basis(m, log_k, perceived, in_k, in_a)
        for i in range(order):
            for j in range(order):
                jacobian[n, i, j] += (
                    (through_capital - expectation * uc_by_hours) * in_k[i] * in_a[j]
                )
    return residuals, jacobian.reshape(len(states), order * order)


@view_kernel
def _quarter(
    m: Model,
    coefficients: Floats,
    log_k: float,
    perceived: float,
    true: float,
    in_k: Floats,
    in_a: Floats,
) -> tuple[float, float, float, float, float, float]:
    """Log output, log consumption, log hours, hours, investment and next quarter's log capital."""
    _basis(m, log_k, perceived, in_k, in_a)
    log_h = _series(coefficients, in_k, in_a)
    hours, _, log_c = _choices(m, log_k, perceived, log_h)
    log_y = m.log_scale + true + m.alpha * log_h + (1 - m.alpha) * log_k
    # (17) again, as a share of output: next quarter's capital then need not wait for log_c.
    share = m.tau / (1 - m.tau) * m.alpha * math.exp(perceived + m.sd_today**2 / 2 - true)
    investment = math.exp(log_y) * (1 - share * (1 - hours) / hours)
    return (
        log_y,
        log_c,
        log_h,
        hours,
        investment,
        np.log(investment + (1 - m.delta) * math.exp(log_k)),
    )


@kernel
def expected_step(
    m: Model, coefficients: Floats, log_k: Floats, shocks: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """Expected utility today and expected basis functions tomorrow, as in (44).

    `shocks[:, n, q]` holds Â, A and tomorrow's exogenous state, for state n and quadrature node q.
    """
    order = coefficients.shape[0]
    flow, basis = np.zeros(log_k.size), np.zeros((log_k.size, order, order))
    in_k, in_a = np.empty(order), np.empty(order)
    for n in range(log_k.size):
        for q in range(weights.size):
            _, log_c, _, hours, _, next_log_k = _quarter(
                m, coefficients, log_k[n], shocks[0, n, q], shocks[1, n, q], in_k, in_a
            )
            flow[n] += weights[q] * utility(m, log_c, hours)
            _basis(m, next_log_k, shocks[2, n, q], in_k, in_a)
            for i in range(order):
                for j in range(order):
                    basis[n, i, j] += weights[q] * in_k[i] * in_a[j]
    return flow, basis.reshape(log_k.size, order * order)


@kernel
def simulate_path(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats
) -> Floats:
    """Logs of y, c, i, h, the wage (13), the gross return (14 plus 1 - δ) and k, by quarter."""
    path = np.empty((true.size, 7))
    in_k, in_a = np.empty(coefficients.shape[0]), np.empty(coefficients.shape[0])
    for t in range(true.size):
        log_y, log_c, log_h, _, investment, next_log_k = _quarter(
            m, coefficients, log_k, perceived[t], true[t], in_k, in_a
        )
        path[t, 0], path[t, 1], path[t, 2], path[t, 3] = log_y, log_c, np.log(investment), log_h
        path[t, 4] = math.log(m.alpha) + log_y - log_h
        path[t, 5] = math.log((1 - m.alpha) * math.exp(log_y - log_k) + 1 - m.delta)
        path[t, 6], log_k = log_k, next_log_k
    return path


@kernel
def lifetime_utility(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats
) -> Floats:
    """(1 - β) times discounted utility along each row of shocks, from the same capital."""
    values = np.zeros(len(true))
    in_k, in_a = np.empty(coefficients.shape[0]), np.empty(coefficients.shape[0])
    for path in range(len(true)):
        state, weight = log_k, 1 - m.beta
        for t in range(true.shape[1]):
            _, log_c, _, hours, _, state = _quarter(
                m, coefficients, state, perceived[path, t], true[path, t], in_k, in_a
            )
            values[path] += weight * utility(m, log_c, hours)
            weight *= m.beta
    return values
