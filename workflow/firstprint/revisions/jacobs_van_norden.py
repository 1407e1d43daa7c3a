"""Jacobs and van Norden's (2011) model: each release is the truth plus news plus noise.

The truth is an AR(p). News shock j is the part of its innovation that first shows in release j + 1,
so earlier releases lack it. Noise is a release's own error. With spillovers, both kinds of error
follow AR(1) processes across periods. The last release is taken to hold all the news there will
be, since news that never arrives is hardly identified.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from statsmodels.tools.numdiff import approx_fprime, approx_hess3
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from firstprint.arrays import Floats
from firstprint.errors import DataError
from firstprint.revisions.fits import Fit, centre_and_scale
from firstprint.revisions.kalman import VARIANCE_FLOOR, System, run_filter

_FLAT = 1e-3  # largest gradient of the mean log likelihood at a maximum, in the scaled parameters


def _stationary(free: Floats) -> Floats:
    """AR coefficients from unbounded partial autocorrelations, by Durbin and Levinson."""
    coefficients = np.empty(0)
    for partial in free / np.sqrt(1 + free**2):
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
    return coefficients


@dataclass(frozen=True)
class _Shape:
    releases: int
    order: int
    news: bool
    noise: bool
    spillovers: bool

    @property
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
            "news spillover": news * self.spillovers,
            "noise spillover": noise * self.spillovers,
        }

    def natural(self, free: Floats) -> dict[str, Floats]:
        values, start = {}, 0
        for name, size in self.blocks.items():
            part, start = free[start : start + size], start + size
            if name == "ρ":
                part = _stationary(part)
            values[name] = part / np.sqrt(1 + part**2) if "spillover" in name else part
        return values

    def system(self, free: Floats) -> System:
        """The state is the truth with its lags, then the news errors, then the noise."""
        p, values = self.order, self.natural(free)
        news, noise = values["σ_news"], values["σ_noise"]
        size = p + news.size + noise.size
        transition, impact = np.zeros((size, size)), np.zeros((size, 1 + news.size + noise.size))
        transition[0, :p], transition[1:p, : p - 1] = values["ρ"], np.eye(p - 1)
        if self.spillovers:
            transition[p:, p:] = np.diag(
                np.concatenate([values["news spillover"], values["noise spillover"]])
            )
        impact[0, 0], impact[0, 1 : 1 + news.size] = values["σ_e"][0], news
        impact[p : p + news.size, 1 : 1 + news.size] = -np.tri(news.size).T * news
        impact[p + news.size :, 1 + news.size :] = np.diag(noise)
        design = np.hstack(
            [
                np.zeros((self.releases, p)),
                np.eye(self.releases, news.size),
                np.eye(self.releases, noise.size),
            ]
        )
        design[:, 0] = 1
        return System(
            values["mean"] + np.append(values["bias"], 0), design, transition, impact @ impact.T
        )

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

    slopes = approx_fprime(free, in_data_units, centered=True)
    variances = np.diag(slopes @ covariance @ slopes.T)
    names = [
        name if name in ("mean", "σ_e") else f"{name} {j + 1}"
        for name, size in shape.blocks.items()
        for j in range(size)
    ]
    table = pd.DataFrame(
        {
            "estimate": in_data_units(free),
            "error": np.sqrt(np.where(variances > 0, variances, np.nan)),
        },
        names,
    )
    is_deviation = table.index.str.startswith("σ")
    table.loc[is_deviation, "estimate"] = table["estimate"].abs()
    table.loc["mean", "estimate"] += centre
    return table.rename_axis("parameter")


def fit_jacobs_van_norden(
    releases: pd.DataFrame,
    news: bool = True,
    noise: bool = True,
    spillovers: bool = False,
    order: int = 2,
    errors: bool = True,
    iterations: int = 500,
) -> Fit:
    """Maximum likelihood.

    `releases` has consecutive periods down and releases across, early to late.
    """
    if releases.shape[1] < 2 or not (news or noise) or order < 1:
        raise DataError(
            "The model needs two or more releases, news or noise, and at least one lag."
        )
    centre, scale = centre_and_scale(releases)
    data = np.ascontiguousarray((releases.to_numpy(float) - centre) / scale)
    shape = _Shape(releases.shape[1], order, news, noise, spillovers)
    start, sizes = shape.start(data)

    def objective(scaled: Floats) -> float:
        value = run_filter(shape.system(scaled * sizes), data)[0]
        return -value / len(data) if np.isfinite(value) else 1e10

    best = minimize(
        objective, start / sizes, method="BFGS", options={"maxiter": iterations, "gtol": _FLAT / 10}
    )
    free, covariance = best.x * sizes, np.full((start.size, start.size), np.nan)
    if errors:
        information = len(data) * approx_hess3(best.x, objective, epsilon=1e-3)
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
    mean, design, transition, covariance = fit.system
    smoother = KalmanSmoother(
        len(mean),
        len(transition),
        design=design,
        obs_intercept=mean,
        obs_cov=VARIANCE_FLOOR * np.eye(len(mean)),
        transition=transition,
        selection=np.eye(len(transition)),
        state_cov=covariance,
    )
    smoother.bind(fit.standardized(releases))
    smoother.initialize_stationary()
    smoothed, last = smoother.smooth(), design[-1]
    variance = np.einsum("i,ijt,j->t", last, smoothed.smoothed_state_cov, last)
    return fit.bands(mean[-1] + last @ smoothed.smoothed_state, variance, releases.index)
