"""Value functions and welfare losses (Aruoba 2004, section 4.6.1)."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from firstprint.arrays import Floats
from firstprint.errors import ParameterError
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.equations import expected_step
from firstprint.welfare.information import Information
from firstprint.welfare.solver import Grid, Rules, collocation_states, normal_quadrature, solve

WORST_STATE_SDS = 3.0


def _step(
    rules: Rules, log_k: Floats, shocks: tuple[Floats, Floats, Floats], weights: Floats
) -> tuple[Floats, Floats]:
    stacked = np.stack(np.broadcast_arrays(*shocks))
    return expected_step(rules.model, rules.coefficients, log_k, stacked, weights)


def _two_shocks(rules: Rules) -> tuple[Floats, Floats, Floats]:
    nodes, weights = normal_quadrature(rules.grid.quadrature)
    return (
        np.repeat(nodes, nodes.size),
        np.tile(nodes, nodes.size),
        np.outer(weights, weights).ravel(),
    )


@dataclass(frozen=True, eq=False)
class Value:
    """Equation 26: the value of following `rules`, given the true state.

    Â leans on last quarter's productivity, so capital and today's productivity are not a complete
    state. The recursion therefore runs on capital and the productivity last revealed.
    """

    rules: Rules
    continuation: Floats  # Chebyshev coefficients in (log k, A(-1))
    ergodic_weights: Floats  # give a function's long-run mean from its values at the nodes
    ex_ante: float  # equation 28

    def at(self, capital: ArrayLike, productivity: ArrayLike) -> Floats:
        rules, c = self.rules, self.rules.calibration
        log_k, true = (
            np.array(x, dtype=float).ravel()
            for x in np.broadcast_arrays(np.log(capital), productivity)
        )
        z, weights = normal_quadrature(rules.grid.quadrature)
        perceived = rules.information.perceived_given_truth(c, true[:, None], z)
        flow, ahead = _step(rules, log_k, (perceived, true[:, None], true[:, None]), weights)
        return (1 - c.beta) * flow + c.beta * ahead @ self.continuation

    @property
    def at_steady_state(self) -> float:
        c = self.rules.calibration
        return float(self.at(c.steady_state.capital, c.mean_productivity)[0])

    def worst_state(self) -> tuple[float, float]:
        """Shocks are normal, so no state is worst: each is cut off three deviations down."""
        c = self.rules.calibration
        log_k = collocation_states(self.rules.model, self.rules.grid.order)[:, 0]
        mean = self.ergodic_weights @ log_k
        spread = math.sqrt(self.ergodic_weights @ (log_k - mean) ** 2)
        return (
            math.exp(mean - WORST_STATE_SDS * spread),
            c.mean_productivity - WORST_STATE_SDS * c.sd_productivity,
        )


def value_of(rules: Rules) -> Value:
    """Solves the linear system (44)."""
    c = rules.calibration
    log_k, before = collocation_states(rules.model, rules.grid.order).T.copy()
    shock, z, weights = _two_shocks(rules)
    true = c.drift + c.rho * before[:, None] + c.sigma_eps * shock
    perceived = rules.information.perceived(c, true, before[:, None], z)
    flow, ahead = _step(rules, log_k, (perceived, true, true), weights)
    if not np.isfinite(ahead).all():
        raise ParameterError(
            f"With sigma_r = {c.sigma_r:g}, the agent can consume more than all capital."
        )
    basis = rules.basis(log_k, before)
    continuation: Any = np.linalg.solve(basis - c.beta * ahead, (1 - c.beta) * flow)
    # Long-run weights leave every basis function's mean unchanged, and sum to one.
    balance = (basis - ahead).T
    balance[0] = 1.0
    ergodic = np.linalg.solve(balance, np.eye(len(balance))[0])
    return Value(rules, continuation, ergodic, float(ergodic @ flow))


def literal_value(rules: Rules) -> float:
    """Equation 26 to the letter, at the steady state: each quarter Â is drawn afresh given A."""
    c = rules.calibration
    log_k, true = collocation_states(rules.model, rules.grid.order).T.copy()
    shock, z, weights = _two_shocks(rules)
    now = true[:, None]
    perceived = rules.information.perceived_given_truth(c, now, z)
    flow, ahead = _step(
        rules, log_k, (perceived, now, c.drift + c.rho * now + c.sigma_eps * shock), weights
    )
    coefficients = np.linalg.solve(rules.basis(log_k, true) - c.beta * ahead, (1 - c.beta) * flow)
    return float(rules.basis(math.log(c.steady_state.capital), c.mean_productivity) @ coefficients)


def consumption_equivalent(calibration: Calibration, better: float, worse: float) -> float:
    """Equation 27, in percent. Values here are the paper's less 1/(1 - σ)."""
    power, gap = 1 - calibration.sigma, better - worse
    log_ratio = gap if power == 0 else math.log1p(power * gap / (1 + power * worse)) / power
    return 100 * math.expm1(log_ratio / calibration.tau)


class Losses(NamedTuple):
    """Percent of consumption."""

    steady_state: float
    ex_ante: float
    rawlsian: float


def losses(calibration: Calibration, information: Information, grid: Grid | None = None) -> Losses:
    benchmark = value_of(solve(calibration, Information.perfect(), grid))
    economy = value_of(solve(calibration, information, grid))
    worst = benchmark.worst_state()
    return Losses(
        consumption_equivalent(calibration, benchmark.at_steady_state, economy.at_steady_state),
        consumption_equivalent(calibration, benchmark.ex_ante, economy.ex_ante),
        consumption_equivalent(calibration, benchmark.at(*worst)[0], economy.at(*worst)[0]),
    )


def cost_of_revisions(
    calibration: Calibration | None = None,
    information: Information | None = None,
    grid: Grid | None = None,
) -> float:
    """The share of consumption that a household would give up to see productivity without error.

    Parameters
    ----------
    calibration
        Preferences, technology and the size of revisions. The defaults are Aruoba's Table 4.3.
    information
        What the household makes of an announcement. By default it filters it.
    grid
        The accuracy of the approximation.

    Returns
    -------
    float
        Percent of consumption in every quarter, starting from the steady state.

    Examples
    --------
    >>> round(cost_of_revisions(Calibration()), 5)
    0.00077
    """
    calibration = calibration or Calibration()
    cases = Information.perfect(), information or Information.noisy(calibration)
    better, worse = (value_of(solve(calibration, case, grid)).at_steady_state for case in cases)
    return consumption_equivalent(calibration, better, worse)
