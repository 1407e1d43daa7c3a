"""Statistical splits of GDP into permanent and transitory shocks (Krane 2006, appendix 2).

Each gives responses of the log level, by quarter, to shocks of one standard deviation. The first
shock is the permanent one.
"""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import wishart
from statsmodels.tsa.statespace.structural import UnobservedComponents
from statsmodels.tsa.statespace.tools import is_invertible
from statsmodels.tsa.vector_ar.var_model import ma_rep

from firstprint.arrays import Floats

QUARTERS = 24


def half_year_weights(responses: Floats, k: int) -> Floats:
    """Equation 17, corrected: the weights of the last two quarters' shocks, older first.

    A survey knows the quarter before its half-year, and k = 0 ends two quarters after that. The
    paper sums the responses, which are already those of the level.
    """
    return responses[[2 * k + 3, 2 * k + 2]]


def scaled_responses(responses: Floats, horizons: int = 10) -> Floats:
    """The standard deviation of the revision by half-year, with the sign of the main response."""
    weights = np.array(
        [half_year_weights(responses.reshape(QUARTERS, -1), k) for k in range(horizons)]
    )
    agreement = np.einsum("kqs,qs->k", weights, weights[0])
    return np.sqrt((weights**2).sum(axis=(1, 2))) * np.where(agreement < 0, -1, 1)


@dataclass(frozen=True, eq=False)
class Split:
    permanent: Floats
    transitory: Floats  # a column a shock
    total: Floats  # a column an independent shock


@dataclass(frozen=True, eq=False)
class Autoregression:
    """Of one or more variables, by least squares. The first variable is a growth rate."""

    coefficients: Floats  # lags, then exogenous terms, by equation
    covariance: Floats
    inverse_moments: Floats
    residuals: pd.DataFrame
    lags: int

    @classmethod
    def fit(cls, data: pd.DataFrame, exogenous: pd.DataFrame, lags: int) -> "Autoregression":
        """On the rows of `exogenous`; `data` reaches back for the lags."""
        x = (
            pd.concat([*(data.shift(lag) for lag in range(1, lags + 1)), exogenous], axis=1)
            .loc[exogenous.index]
            .to_numpy()
        )
        y = data.loc[exogenous.index]
        coefficients = np.linalg.lstsq(x, y)[0]
        residuals = y - x @ coefficients
        return cls(
            coefficients,
            (residuals.T @ residuals).to_numpy() / (len(x) - x.shape[1]),
            np.linalg.inv(x.T @ x),
            residuals,
            lags,
        )

    def criteria(self) -> dict[str, float]:
        count = len(self.residuals)
        fit = np.linalg.slogdet(self.residuals.T @ self.residuals / count)[1]
        return {
            "AIC": fit + 2 * self.coefficients.size / count,
            "BIC": fit + np.log(count) * self.coefficients.size / count,
        }

    def drawn(self, rng: np.random.Generator) -> "Autoregression":
        """From the estimates' sampling distribution."""
        freedom = len(self.residuals) - len(self.coefficients)
        noise = np.linalg.cholesky(self.inverse_moments) @ rng.standard_normal(
            self.coefficients.shape
        )
        covariance = np.atleast_2d(
            wishart.rvs(freedom, self.covariance / freedom, random_state=rng)
        )
        moved = self.coefficients + noise @ np.linalg.cholesky(self.covariance).T
        return Autoregression(moved, covariance, self.inverse_moments, self.residuals, self.lags)

    def structure(self) -> tuple[Floats, Floats, Floats]:
        """Level responses of the first variable, responses of all, and the long-run impact.

        Only the first shock moves the first variable's level for good (Blanchard and Quah 1989).
        """
        size = len(self.covariance)
        matrices = (
            self.coefficients[: size * self.lags].reshape(self.lags, size, size).transpose(0, 2, 1)
        )
        gap = np.eye(size) - matrices.sum(axis=0)
        long_run = np.linalg.cholesky(np.linalg.solve(gap, np.linalg.solve(gap, self.covariance).T))
        responses = ma_rep(matrices, QUARTERS - 1) @ gap @ long_run
        return responses[:, 0].cumsum(axis=0), responses, long_run


def beveridge_nelson(model: Autoregression) -> Split:
    """One shock, whose lasting part is the permanent component (eq. 19)."""
    levels, _, long_run = model.structure()
    return Split(np.full(QUARTERS, long_run[0, 0]), levels - long_run[0, 0], levels)


def blanchard_quah(model: Autoregression) -> Split:
    levels = model.structure()[0]
    return Split(levels[:, 0], levels[:, 1:], levels)


def campbell_krane(model: Autoregression, scale: float) -> Split:
    """Output is consumption, the first variable, plus its ratio to consumption, the second."""
    consumption, responses, _ = model.structure()
    levels = scale * (consumption + responses[:, 1])
    return Split(levels[:, 0], levels[:, 1:], levels)


def fit_unobserved_components(
    log_level: Floats, drifts: Floats | None = None, order: int = 2, kim_nelson_start: bool = False
) -> Any:
    """A random walk plus an AR cycle (eq. 20), by maximum likelihood from several starts.

    `drifts` explain the walk's steps; without them the drift is itself a random walk, as in Clark
    (1987). Kim and Nelson start at zero with variance 100 and skip 20 terms of the likelihood.
    """
    model = UnobservedComponents(
        log_level,
        level=True,
        stochastic_level=True,
        trend=drifts is None,
        stochastic_trend=drifts is None,
        autoregressive=order,
        exog=None if drifts is None else np.cumsum(drifts, axis=0),
    )
    if kim_nelson_start:
        model.ssm.initialize_known(np.zeros(model.k_states), 100 * np.eye(model.k_states))
        model.loglikelihood_burn = 20
    steps = np.diff(log_level)
    slopes = np.empty(0) if drifts is None else np.linalg.lstsq(drifts[1:], steps)[0]
    fits = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # convergence is read from the result
        for share, cycle in ((0.5, [1.4, -0.5]), (0.9, [0.5, 0.0]), (0.1, [1.2, -0.3])):
            variances = steps.var() * np.array([share, *[0.001] * (drifts is None), 1 - share])
            lags = np.r_[cycle, np.zeros(order)][:order] if order > 1 else [sum(cycle)]
            start = np.r_[variances / 1.5, lags, slopes]
            fits.append(model.fit(start, method="bfgs", maxiter=200, disp=False))
        # Numerical gradients stop short of the peak when the variances are small.
        best = max(fits, key=lambda fit: fit.llf).params
        return model.fit(best, method="nm", maxiter=10_000, xtol=1e-4, ftol=1e-8, disp=False)


def unobserved_components(parameters: Floats, order: int) -> Split | None:
    """From the two variances and the AR coefficients; None if the cycle is explosive."""
    polynomial = np.r_[1, -parameters[2 : 2 + order]]
    if not is_invertible(polynomial):
        return None
    walk, cycle = np.sqrt(np.maximum(parameters[:2], 0))
    permanent = np.full(QUARTERS, walk)
    transitory = lfilter([cycle], polynomial, np.eye(QUARTERS)[0])
    return Split(permanent, transitory[:, None], np.column_stack([permanent, transitory]))
