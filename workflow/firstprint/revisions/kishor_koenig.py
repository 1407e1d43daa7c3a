"""Kishor and Koenig's (2012) model of an agency that filters its own source data.

Vintage t reports y_t, its estimates of periods t, t-1, ..., t-e. The last is taken as final. Final
values z_t follow an AR(1) with companion matrix F, and the errors u = y - z obey

    u_t = b + (I - G)(F y_{t-1} - z_t) + ε_t.

Howrey's case makes errors unrelated to the new period's shock; the classical case has G = I. Each
z is observed e periods later, so the equations are fitted by least squares, as in their paper.
"""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.econometrics.regression import independent
from firstprint.errors import DataError
from firstprint.revisions.fits import SHORTEST, Fit, centre_and_scale
from firstprint.revisions.kalman import VARIANCE_FLOOR, System, run_filter
from firstprint.vintages import Vintages

CASES = ("Kishor-Koenig", "Howrey", "classical")
_MEMORY = 60  # vintages; older ones no longer move the filtered state


def vintage_rows(vintages: Vintages, lags: int) -> pd.DataFrame:
    """Row t holds periods t, t-1, ..., t-lags as they stood when t was first released."""
    ordinals, first = vintages.periods.asi8, vintages.first_vintage
    table = vintages.changes.at(ordinals[:, None] - np.arange(lags + 1), first[:, None])
    rows = pd.DataFrame(table, index=vintages.periods)[first >= 0]
    return (
        rows.reindex(pd.period_range(rows.index[0], rows.index[-1], name="period"))
        if len(rows)
        else rows
    )


def _system(
    mean: float, rho: float, bias: np.ndarray, pull: np.ndarray, variance: float, noise: np.ndarray
) -> System:
    """The state is z and then u, both less their means; `pull` is I - G."""
    e = len(bias)
    companion = np.eye(e + 1, k=-1)
    companion[0, 0] = rho
    persistence = (pull @ companion)[:, :e]
    transition = np.block([[companion, np.zeros((e + 1, e))], [np.zeros((e, e + 1)), persistence]])
    if np.abs(np.linalg.eigvals(transition)).max() >= 1:
        raise DataError("The fitted model is not stationary. Try a growth rate or a difference.")
    impact = np.r_[np.eye(e + 1)[0], -pull[:, 0]]
    covariance = variance * np.outer(impact, impact)
    covariance[e + 1 :, e + 1 :] += noise
    means = mean + np.r_[np.linalg.solve(np.eye(e) - persistence, bias), 0]
    return System(means, np.hstack([np.eye(e + 1), np.eye(e + 1, e)]), transition, covariance)


def _later(values: Floats, periods: int) -> Floats:
    """Each row gets the value of so many rows later, or earlier if that is negative."""
    gap = np.full((abs(periods), *values.shape[1:]), np.nan)
    moved = (values[periods:], gap) if periods >= 0 else (gap, values[:periods])
    return np.concatenate(moved)


def _least_squares(outcomes: Floats, x: Floats) -> tuple[Floats, Floats, Floats, int]:
    """Slopes and their errors by outcome, the residuals' covariance, and its degrees of freedom."""
    weights, freedom = np.linalg.pinv(x), len(x) - x.shape[1]
    residuals = outcomes - x @ (slopes := weights @ outcomes)
    covariance = residuals.T @ residuals / freedom
    errors = np.sqrt(np.outer(covariance.diagonal(), (weights**2).sum(axis=1)))
    return slopes.T, errors, covariance, freedom


def fit_kishor_koenig(rows: pd.DataFrame, case: str = CASES[0]) -> Fit:
    """Fit the model of an agency that filters its own source data, by least squares.

    Parameters
    ----------
    rows
        From `vintage_rows` of this module: each vintage's newest values.
    case
        `Kishor-Koenig`, or its special cases `Howrey` and `classical`.

    Returns
    -------
    Fit
        `parameters` has estimates and standard errors, with means and standard deviations in
        the series' units. Check `converged`. The errors of the gain G take the autoregression
        as known. `log_likelihood` is missing if some revisions fit without any error.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> fit = fit_kishor_koenig(vintage_rows(growth, 4).loc[:"2019"])
    >>> round(float(fit.parameters.at["ρ", "estimate"]), 2)
    0.72
    """
    if case not in CASES:
        raise DataError(f"Unknown case {case!r}. Choose from {', '.join(CASES)}.")
    centre, scale = centre_and_scale(rows)
    y, e = np.ascontiguousarray((rows.to_numpy(float) - centre) / scale), rows.shape[1] - 1
    z = np.column_stack([_later(y[:, e], e - j) for j in range(e + 1)])
    pairs = z[~np.isnan(z[:, :2]).any(axis=1), :2]
    lagged = np.column_stack([np.ones(len(pairs)), pairs[:, 1]])
    ((constant, rho),), ((_, rho_error),), ((variance,),), degrees = _least_squares(
        pairs[:, :1], lagged
    )

    before = _later(y, -1)
    surprises = np.column_stack([constant + rho * before[:, 0], before[:, :e]]) - z
    errors = (y - z)[:, :e]
    complete = ~np.isnan(np.hstack([errors, surprises])).any(axis=1)
    if complete.sum() < SHORTEST - e - 1:
        raise DataError(f"The model needs {SHORTEST} consecutive periods with every release.")
    free = np.arange({"Kishor-Koenig": 0, "Howrey": 1, "classical": e + 1}[case], e + 1)
    regressors = np.column_stack([np.ones(complete.sum()), surprises[complete][:, free]])
    kept = np.array(independent(regressors))
    slopes, spreads, noise, freedom = _least_squares(errors[complete], regressors[:, kept])
    free, bias, pull = free[kept[1:] - 1], slopes[:, 0], np.zeros((e, e + 1))
    pull[:, free] = slopes[:, 1:]
    system = _system(constant / (1 - rho), rho, bias, pull, variance, noise)

    def deviation(own: float, degrees: float) -> tuple[float, float]:
        return scale * np.sqrt(own), scale * np.sqrt(own / (2 * degrees))

    table = {"ρ": (rho, rho_error), "σ_v": deviation(variance, degrees)}
    for j in range(e):
        table[f"bias {j}"] = scale * bias[j], scale * spreads[j, 0]
        for k, error in zip(free, spreads[j, 1:], strict=True):
            table[f"G {j},{k}"] = (j == k) - pull[j, k], error
        table[f"σ_ε {j}"] = deviation(noise[j, j], freedom)
    likelihood = run_filter(system, y)[0] - np.isfinite(y).sum() * np.log(scale)
    if np.linalg.eigvalsh(noise).min() < VARIANCE_FLOOR:
        # Some equation fits exactly, as for population, which only January's vintage revises. The
        # data then have no density, and the filter's answer would only reflect its floor.
        likelihood = np.nan
    parameters = pd.DataFrame.from_dict(table, orient="index", columns=["estimate", "error"])
    return Fit(parameters.rename_axis("parameter"), likelihood, True, system, centre, scale)


def newest_state(fit: Fit, rows: pd.DataFrame | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Standardized means and variances of the final values of periods t, t-1, ..., t-e."""
    state, variance = fit.last_state(rows[-_MEMORY:])
    count = rows.shape[1]
    return fit.system.mean[-1] + state[:count], variance.diagonal()[:count]


def nowcast_kishor_koenig(fit: Fit, rows: pd.DataFrame) -> pd.DataFrame:
    """The likely final values of the newest periods, as of the last first release."""
    mean, variance = newest_state(fit, rows)
    return fit.bands(mean[::-1], variance[::-1], rows.index[-len(mean) :])
