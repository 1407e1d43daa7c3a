"""Decision rules by Chebyshev collocation and Gauss-Hermite quadrature (Aruoba 2004, C.4)."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, hermite_e
from numpy.typing import ArrayLike

from firstprint.arrays import Floats
from firstprint.errors import ParameterError
from firstprint.welfare import kernels
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.equations import Euler
from firstprint.welfare.information import Information

_TOLERANCE, _NEWTON_STEPS = 1e-13, 40


@dataclass(frozen=True)
class Grid:
    """How finely the decision rules are approximated.

    Parameters
    ----------
    order
        Chebyshev polynomials in each of capital and productivity.
    quadrature
        Nodes for each shock.
    width
        Half the range of productivity, in its standard deviations.

    Examples
    --------
    >>> solve(Calibration(), grid=Grid(order=6)).coefficients.shape
    (6, 6)
    """

    order: int = 8
    quadrature: int = 5
    width: float = 5.0


@cache
def normal_quadrature(count: int) -> tuple[Floats, Floats]:
    nodes, weights = hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


def collocation_states(model: kernels.Model, order: int) -> Floats:
    """Rows of (log capital, productivity) at the roots of the Chebyshev polynomial."""
    roots = chebyshev.chebpts1(order)
    return np.column_stack(
        [
            np.repeat(model.capital_centre + model.capital_radius * roots, order),
            np.tile(model.productivity_centre + model.productivity_radius * roots, order),
        ]
    )


@dataclass(frozen=True, eq=False)
class Rules:
    """Consumption and hours as functions of capital and perceived log productivity.

    Hours are a share of the time available, and consumption is in units of output a quarter.

    Attributes
    ----------
    calibration, information, grid
        What `solve` was given.
    coefficients
        Of log hours, as a Chebyshev series.

    Examples
    --------
    >>> round(float(solve(Calibration()).hours(capital=1.0, perceived=0.0)), 2)
    0.33
    """

    calibration: Calibration
    information: Information
    grid: Grid
    model: kernels.Model
    coefficients: Floats

    def basis(self, log_capital: ArrayLike, productivity: ArrayLike) -> Floats:
        m, degree = self.model, self.grid.order - 1
        x = (np.asarray(log_capital) - m.capital_centre) / m.capital_radius
        y = (np.asarray(productivity) - m.productivity_centre) / m.productivity_radius
        x, y = np.broadcast_arrays(x, y)
        return chebyshev.chebvander2d(x, y, [degree, degree]).reshape(*x.shape, -1)

    def hours(self, capital: ArrayLike, perceived: ArrayLike) -> Floats:
        return np.exp(self.basis(np.log(capital), perceived) @ self.coefficients.ravel())

    def expected_output(self, capital: ArrayLike, perceived: ArrayLike) -> Floats:
        c = self.calibration
        level = c.scale * np.exp(np.asarray(perceived) + self.model.sd_today**2 / 2)
        return (
            level * self.hours(capital, perceived) ** c.alpha * np.asarray(capital) ** (1 - c.alpha)
        )

    def consumption(self, capital: ArrayLike, perceived: ArrayLike) -> Floats:
        c, hours = self.calibration, self.hours(capital, perceived)
        wage = c.alpha * self.expected_output(capital, perceived) / hours
        return c.tau / (1 - c.tau) * (1 - hours) * wage

    def euler_errors(self, log_capital: Floats, perceived: Floats, quadrature: int = 11) -> Floats:
        """Relative errors of (18), under a finer quadrature than the solution used."""
        states = np.column_stack([log_capital, perceived])
        rule, parts = normal_quadrature(quadrature), np.array_split(states, len(states) // 500 + 1)
        equations = (Euler(self.model, self.grid.order, part, *rule) for part in parts)
        return np.abs(np.concatenate([e.residuals(self.coefficients)[0] for e in equations]))


def _model(c: Calibration, information: Information, grid: Grid) -> kernels.Model:
    shared = ("beta", "sigma", "tau", "alpha", "delta")
    radius = grid.width * c.sd_productivity
    # Capital moves 1/α for one with lasting productivity, so it does not leave this box.
    return kernels.Model(
        **{name: float(getattr(c, name)) for name in shared},
        log_scale=math.log(c.scale),
        **information.beliefs(c),
        capital_centre=math.log(c.steady_state.capital),
        capital_radius=radius / c.alpha,
        productivity_centre=c.mean_productivity,
        productivity_radius=radius,
    )


def _log_linear_slopes(c: Calibration) -> tuple[float, float]:
    """Elasticities of hours in capital and productivity on the stable path, to start Newton's
    method.
    """
    capital, hours, output, consumption = c.steady_state
    odds, curvature = hours / (1 - hours), c.tau * (1 - c.sigma) - 1
    # Next quarter's capital and today's marginal utility, in capital, hours and productivity.
    k_by_k = 1 - c.delta + (1 - c.alpha) * (output - consumption) / capital
    k_by_h = (c.alpha * output + consumption * (1 - c.alpha + odds)) / capital
    k_by_a = (output - consumption) / capital
    u_by_k = curvature * (1 - c.alpha)
    u_by_h = c.sigma * odds - u_by_k
    rental = 1 - c.beta * (1 - c.delta)
    next_by_k, next_by_h = u_by_k - c.alpha * rental, u_by_h + c.alpha * rental
    slopes = np.roots(
        [
            k_by_h * next_by_h,
            k_by_k * next_by_h + k_by_h * next_by_k - u_by_h,
            k_by_k * next_by_k - u_by_k,
        ]
    ).real
    in_capital = slopes[np.abs(k_by_k + k_by_h * slopes).argmin()]
    ahead = next_by_k + next_by_h * in_capital
    in_productivity = (ahead * k_by_a + c.rho * (curvature + rental) - curvature) / (
        u_by_h - ahead * k_by_h - c.rho * next_by_h
    )
    return in_capital, in_productivity


def starting_coefficients(calibration: Calibration, model: kernels.Model, order: int) -> Floats:
    in_capital, in_productivity = _log_linear_slopes(calibration)
    coefficients = np.zeros((order, order))
    coefficients[0, 0] = math.log(calibration.steady_state.hours)
    coefficients[1, 0] = in_capital * model.capital_radius
    coefficients[0, 1] = in_productivity * model.productivity_radius
    return coefficients


def solve(
    calibration: Calibration, information: Information | None = None, grid: Grid | None = None
) -> Rules:
    """Find the household's decision rules.

    Parameters
    ----------
    calibration
        Preferences, technology and the size of revisions.
    information
        What the household makes of an announcement. By default it filters it, as in the paper.
    grid
        The accuracy of the approximation.

    Returns
    -------
    Rules
        Which give hours and consumption at any state.

    Examples
    --------
    >>> rules = solve(Calibration())
    >>> bool(rules.consumption(1.0, 0.02) > rules.consumption(1.0, 0.0))
    True
    """
    information, grid = information or Information.noisy(calibration), grid or Grid()
    model = _model(calibration, information, grid)
    states = collocation_states(model, grid.order)
    euler = Euler(model, grid.order, states, *normal_quadrature(grid.quadrature))
    coefficients = starting_coefficients(calibration, model, grid.order)
    for _ in range(_NEWTON_STEPS):
        residuals, jacobian = euler.residuals(coefficients)
        if not np.isfinite(jacobian).all():
            break
        if np.abs(residuals).max() < _TOLERANCE:
            return Rules(calibration, information, grid, model, coefficients)
        coefficients = coefficients - np.linalg.solve(jacobian, residuals).reshape(
            coefficients.shape
        )
    raise ParameterError(
        f"The decision rules did not converge at rho = {calibration.rho:g} and sigma_eps = "
        f"{calibration.sigma_eps:g}. Productivity may range too widely; try a smaller grid width."
    )
