"""Jacobs and van Norden's (2011) model: each release is the truth plus news plus noise.

The truth is an AR(p). News shock j is the part of its innovation that first shows in release j + 1,
so earlier releases lack it. Noise is a release's own error. With spillovers, both kinds of error
follow AR(1) processes across periods. The last release is taken to hold all the news there will
be, since news that never arrives is hardly identified.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from firstprint.arrays import Floats
from firstprint.errors import DataError
from firstprint.revisions import labels
from firstprint.revisions.fits import Fit, centre_and_scale
from firstprint.revisions.kalman import System, likelihood_gradient, smoothed

_FLAT = 1e-3  # largest gradient of the mean log likelihood at a maximum, in the scaled parameters


def _stationary(free: Floats) -> Floats:
    """AR coefficients from unbounded partial autocorrelations, by Durbin and Levinson."""
    coefficients = free / np.sqrt(1 + free**2)
    for k in range(1, free.size):
        coefficients[:k] = coefficients[:k] - coefficients[k] * coefficients[k - 1 :: -1]
    return coefficients


@dataclass(frozen=True)
class _Shape:
    releases: int
    order: int
    news: bool
    noise: bool
    spillovers: bool

    @cached_property
    def blocks(self) -> dict[str, int]:
        news, noise = (self.releases - 1) * self.news, self.releases * self.noise
        sizes = {
            "mean": 1,
            "bias": self.releases - 1,
            "ρ": self.order,
            "σ_e": 1,
            "σ_news": news,
            "σ_noise": noise,
        }
        return sizes | {
            labels.NEWS_SPILLOVER: news * self.spillovers,
            labels.NOISE_SPILLOVER: noise * self.spillovers,
        }

    @cached_property
    def news_loadings(self) -> Floats:
        """News moves the truth, and is missing from the releases before it."""
        count = self.blocks["σ_news"]
        return np.vstack([np.eye(self.order, 1) * np.ones(count), -np.tri(count).T])

    @cached_property
    def design(self) -> Floats:
        errors = [np.eye(self.releases, self.blocks[name]) for name in ("σ_news", "σ_noise")]
        return np.hstack([np.ones((self.releases, 1)) * np.eye(1, self.order), *errors])

    def natural(self, free: Floats) -> dict[str, Floats]:
        values, start = {}, 0
        for name, size in self.blocks.items():
            part, start = free[start : start + size], start + size
            if name == "ρ":
                part = _stationary(part)
            values[name] = part / np.sqrt(1 + part**2) if "spillover" in name and size else part
        return values

    def system(self, free: Floats) -> System:
        """The state is the truth with its lags, then the news errors, then the noise."""
        p, values = self.order, self.natural(free)
        news, noise = values["σ_news"], values["σ_noise"]
        size = p + news.size + noise.size
        transition, covariance = np.zeros((2, size, size))
        transition[0, :p], transition[1:p, : p - 1] = values["ρ"], np.eye(p - 1)
        if self.spillovers:
            spillovers = np.concatenate(
                [values[labels.NEWS_SPILLOVER], values[labels.NOISE_SPILLOVER]]
            )
            np.fill_diagonal(transition[p:, p:], spillovers)
        first = p + news.size
        covariance[:first, :first] = self.news_loadings * news**2 @ self.news_loadings.T
        covariance[0, 0] += values["σ_e"][0] ** 2
        np.fill_diagonal(covariance[first:, first:], noise**2)
        means = values["mean"] + np.concatenate([values["bias"], [0]])
        return System(means, self.design, transition, covariance)

    def gradient(self, free: Floats, by: System) -> Floats:
        """Derivatives in `free`, from those in the system."""
        p, values = self.order, self.natural(free)
        news, noise, lags = values["σ_news"], values["σ_noise"], free[self.releases :][:p]
        loads = self.news_loadings
        first, variances = p + news.size, by.covariance.diagonal()
        by_lags = [_stationary(lags + 1e-20j * step).imag * 1e20 for step in np.eye(p)]
        parts: list[ArrayLike] = [
            [by.mean.sum()],
            by.mean[:-1],
            by_lags @ by.transition[0, :p],
            2 * values["σ_e"] * variances[0],
            2 * news * (loads * (by.covariance[:first, :first] @ loads)).sum(axis=0),
            2 * noise * variances[first:],
        ]
        if self.spillovers:
            parts.append(
                by.transition.diagonal()[p:] / (1 + free[p - len(variances) :] ** 2) ** 1.5
            )
        return np.concatenate(parts)

    def start(self, data: Floats) -> tuple[Floats, Floats]:
        """Starting values from moments, and each parameter's rough size."""
        complete = data[~np.isnan(data).any(axis=1)]
        steps = np.maximum(np.diff(complete, axis=1).std(axis=0), 1e-4)
        rho = np.clip(np.corrcoef(complete[1:, -1], complete[:-1, -1])[0, 1], -0.99, 0.99)
        innovation = np.sqrt(1 - rho**2)
        guesses = {
            "mean": ([0.0], 1.0),
            "bias": ((complete[:, :-1] - complete[:, -1:]).mean(axis=0), steps),
            "ρ": (
                np.eye(self.order)[0] * rho / innovation,
                np.r_[1 / innovation**2, np.ones(self.order - 1)],
            ),
            "σ_e": ([0.8 * innovation], innovation),
            "σ_news": (0.7 * steps, steps),
            "σ_noise": (0.5 * np.append(steps, steps[-1]), np.append(steps, steps[-1])),
        }
        columns = [
            [np.broadcast_to(x, size) for x in guesses.get(name, (0.1, 1.0))]
            for name, size in self.blocks.items()
            if size
        ]
        start, sizes = map(np.concatenate, zip(*columns, strict=True))
        return start, sizes


def _jacobian(function: Callable[[Floats], Floats], x: Floats, step: float) -> Floats:
    steps = step * np.eye(x.size)
    return np.column_stack([function(x + h) - function(x - h) for h in steps]) / (2 * step)


def _parameter_table(
    shape: _Shape, free: Floats, covariance: Floats, centre: float, scale: float
) -> pd.DataFrame:
    def in_data_units(free: Floats) -> Floats:
        values = shape.natural(free)
        return np.concatenate(
            [
                part * (1 if name == "ρ" or "spillover" in name else scale)
                for name, part in values.items()
            ]
        )

    variances = covariance.diagonal()
    if not np.isnan(variances).all():
        gradient = _jacobian(in_data_units, free, 1e-6)
        variances = np.diag(gradient @ covariance @ gradient.T)
    names = [
        name if name in ("mean", "σ_e") else f"{name} {j + 1}"
        for name, size in shape.blocks.items()
        for j in range(size)
    ]
    values = in_data_units(free)
    values = np.where([name.startswith("σ") for name in names], np.abs(values), values)
    values[0] += centre
    table = {"estimate": values, "error": np.sqrt(np.where(variances > 0, variances, np.nan))}
    return pd.DataFrame(table, pd.Index(names, name="parameter"))


def fit_jacobs_van_norden(
    releases: pd.DataFrame,
    news: bool = True,
    noise: bool = True,
    spillovers: bool = False,
    order: int = 2,
    errors: bool = True,
    iterations: int = 500,
) -> Fit:
    """Split revisions into news and noise, by maximum likelihood.

    Parameters
    ----------
    releases
        Consecutive periods down, and releases across from early to late.
    news, noise
        Which kinds of error the releases may have.
    spillovers
        Whether errors carry over from one period to the next.
    order
        Lags in the autoregression of the true value.
    errors, iterations
        Whether to work out standard errors, and the optimizer's limit.

    Returns
    -------
    Fit
        `parameters` has estimates and standard errors, with means and standard deviations in
        the series' units. Check `converged`.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> fit_jacobs_van_norden(growth.releases().loc["2004":"2019"], noise=False).converged
    True
    """
    if releases.shape[1] < 2 or not (news or noise) or order < 1:
        raise DataError(
            "The model needs two or more releases, news or noise, and at least one lag."
        )
    centre, scale = centre_and_scale(releases)
    data = np.ascontiguousarray((releases.to_numpy(float) - centre) / scale)
    shape = _Shape(releases.shape[1], order, news, noise, spillovers)
    start, sizes = shape.start(data)

    @np.errstate(all="ignore")
    def objective(scaled: Floats) -> tuple[float, Floats]:
        value, by = likelihood_gradient(shape.system(scaled * sizes), data)
        gradient = shape.gradient(scaled * sizes, by) * sizes
        is_sound = np.isfinite(value + gradient.sum())
        return (-value / len(data), -gradient / len(data)) if is_sound else (1e10, 0 * sizes)

    options = {"maxiter": iterations, "gtol": _FLAT / 10}
    best = minimize(objective, start / sizes, method="BFGS", jac=True, options=options)
    free, covariance = best.x * sizes, np.full((start.size, start.size), np.nan)
    if errors:
        curvature = _jacobian(lambda scaled: objective(scaled)[1], best.x, 1e-3)
        information = len(data) * (curvature + curvature.T) / 2
        covariance = np.linalg.pinv(information, hermitian=True) * np.outer(sizes, sizes)
    return Fit(
        _parameter_table(shape, free, covariance, centre, scale),
        -best.fun * len(data) - np.isfinite(data).sum() * np.log(scale),
        bool(np.abs(best.jac).max() < _FLAT and best.fun < 1e10),
        shape.system(free),
        centre,
        scale,
    )


def nowcast_jacobs_van_norden(fit: Fit, releases: pd.DataFrame) -> pd.DataFrame:
    """Each period's likely last release, given all the releases so far."""
    mean, variance = smoothed(fit.system, fit.standardized(releases), fit.system.design[-1])
    return fit.bands(fit.system.mean[-1] + mean, variance, releases.index)
