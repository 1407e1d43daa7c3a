"""The growth model's choices, and the compiled loops that simulate it.

Log hours is a Chebyshev series in log capital and perceived productivity. Given hours, condition
(17) gives consumption in closed form. The view kernels also take arrays, as plain NumPy.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.compiled import bare_kernel, view_kernel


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
def choices(m: Model, log_k: Any, perceived: Any, log_h: Any) -> tuple[Any, Any, Any]:
    """Hours, log expected output, and log consumption from (17)."""
    hours = np.exp(log_h)
    log_expected = (
        m.log_scale + m.sd_today**2 / 2 + perceived + m.alpha * log_h + (1 - m.alpha) * log_k
    )
    log_c = np.log(m.tau / (1 - m.tau) * m.alpha * (1 - hours)) + log_expected - log_h
    return hours, log_expected, log_c


@view_kernel
def utility(m: Model, log_c: Any, hours: Any) -> Any:
    """Equation 23 less a constant, so that σ = 1 is the logarithm."""
    log_bundle = m.tau * log_c + (1 - m.tau) * np.log(1 - hours)
    return log_bundle if m.sigma == 1 else np.expm1((1 - m.sigma) * log_bundle) / (1 - m.sigma)


@view_kernel
def _log_hours(m: Model, coefficients: Floats, log_k: float, perceived: float) -> float:
    """By Clenshaw's recurrence, in productivity and then in capital."""
    x = 2 * (log_k - m.capital_centre) / m.capital_radius
    y = 2 * (perceived - m.productivity_centre) / m.productivity_radius
    outer = outer_before = 0.0
    for i in range(len(coefficients) - 1, -1, -1):
        inner = before = 0.0
        for j in range(len(coefficients) - 1, -1, -1):
            inner, before = coefficients[i, j] - before + y * inner, inner
        outer, outer_before = inner - 0.5 * y * before - outer_before + x * outer, outer
    return outer - 0.5 * x * outer_before


@bare_kernel
def _fill_paths(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats, paths: Floats
) -> None:
    for n in range(len(true)):
        state, capital = log_k, math.exp(log_k)
        for t in range(true.shape[1]):
            log_h = _log_hours(m, coefficients, state, perceived[n, t])
            output = math.exp(m.log_scale + true[n, t] + m.alpha * log_h + (1 - m.alpha) * state)
            # (17) again, as a share of output.
            expected = math.exp(perceived[n, t] + m.sd_today**2 / 2 - true[n, t])
            share = m.tau / (1 - m.tau) * m.alpha * expected * (math.exp(-log_h) - 1)
            paths[0, n, t], paths[1, n, t], paths[2, n, t] = state, log_h, share
            capital = output * (1 - share) + (1 - m.delta) * capital
            state = np.log(capital)


def follow_rules(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats
) -> Floats:
    """Log capital, log hours and consumption's share of output, by path and quarter."""
    paths = np.empty((3, *true.shape))
    shocks = (np.ascontiguousarray(perceived), np.ascontiguousarray(true))
    _fill_paths(m, coefficients, log_k, *shocks, paths)
    return paths


@np.errstate(invalid="ignore")
def simulate_path(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats
) -> Floats:
    """Logs of y, c, i, h, the wage (13), the gross return (14 plus 1 - δ) and k, by quarter."""
    capital, log_h, share = follow_rules(m, coefficients, log_k, perceived[None], true[None])[:, 0]
    logs = np.empty((7, true.size))
    logs[0] = log_y = m.log_scale + true + m.alpha * log_h + (1 - m.alpha) * capital
    logs[1], logs[2] = log_y + np.log(share), log_y + np.log(1 - share)
    logs[3], logs[4], logs[6] = log_h, math.log(m.alpha) + log_y - log_h, capital
    logs[5] = np.log((1 - m.alpha) * np.exp(log_y - capital) + (1 - m.delta))
    return logs.T


def lifetime_utility(
    m: Model, coefficients: Floats, log_k: float, perceived: Floats, true: Floats
) -> Floats:
    """(1 - β) times discounted utility along each row of shocks, from the same capital."""
    capital, log_h, _ = follow_rules(m, coefficients, log_k, perceived, true)
    hours, _, log_c = choices(m, capital, perceived, log_h)
    return utility(m, log_c, hours) @ ((1 - m.beta) * m.beta ** np.arange(true.shape[1]))
