"""Kishor and Koenig's (2012) model of an agency that filters its own source data.

Vintage t reports y_t, its estimates of periods t, t-1, ..., t-e. The last is taken as final. Final
values z_t follow an AR(1) with companion matrix F, and the errors u = y - z obey

    u_t = b + (I - G)(F y_{t-1} - z_t) + ε_t.

Howrey's case makes errors unrelated to the new period's shock; the classical case has G = I. Each
z is observed e periods later, so the equations are fitted by least squares, as in their paper.
"""

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from firstprint.econometrics.regression import independent_columns
from firstprint.errors import DataError
from firstprint.revisions.fits import SHORTEST, Fit, centre_and_scale
from firstprint.revisions.kalman import System, run_filter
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


def fit_kishor_koenig(rows: pd.DataFrame, case: str = CASES[0]) -> Fit:
    """`rows` is from `vintage_rows`. Errors of G take the AR(1) as known."""
    if case not in CASES:
        raise DataError(f"Unknown case {case!r}. Choose from {', '.join(CASES)}.")
    centre, scale = centre_and_scale(rows)
    y, e = (rows.set_axis(range(rows.shape[1]), axis=1) - centre) / scale, rows.shape[1] - 1
    z = pd.DataFrame({j: y[e].shift(j - e) for j in y})
    dynamics = OLS(z[0], pd.DataFrame({"constant": 1.0, "ρ": z[1]}), missing="drop").fit()
    constant, rho = dynamics.params

    surprises = y.shift().shift(axis=1) - z
    surprises[0] = constant + rho * y[0].shift() - z[0]
    free = {"Kishor-Koenig": list(y), "Howrey": list(y)[1:], "classical": []}[case]
    errors = (y - z).iloc[:, :e]
    complete = errors.notna().all(axis=1) & surprises.notna().all(axis=1)
    if complete.sum() < SHORTEST - e - 1:
        raise DataError(f"The model needs {SHORTEST} consecutive periods with every release.")
    regressors = independent_columns(
        surprises.loc[complete, free].assign(bias=1.0)[["bias", *free]]
    )
    fits = [OLS(errors.loc[complete, j], regressors).fit() for j in errors]
    pull = (
        pd.DataFrame([fit.params for fit in fits])
        .reindex(columns=y.columns, fill_value=0.0)
        .to_numpy()
    )
    bias, residuals = (
        np.array([fit.params["bias"] for fit in fits]),
        np.array([fit.resid for fit in fits]),
    )
    noise = residuals @ residuals.T / fits[0].df_resid
    system = _system(constant / (1 - rho), rho, bias, pull, dynamics.scale, noise)

    def deviation(fit_scale: float, degrees: float) -> tuple[float, float]:
        return scale * np.sqrt(fit_scale), scale * np.sqrt(fit_scale / (2 * degrees))

    table = {"ρ": (rho, dynamics.bse["ρ"]), "σ_v": deviation(dynamics.scale, dynamics.df_resid)}
    for j, fit in enumerate(fits):
        table[f"bias {j}"] = scale * bias[j], scale * fit.bse["bias"]
        table |= {
            f"G {j},{k}": ((j == k) - fit.params[k], fit.bse[k]) for k in regressors.columns[1:]
        }
        table[f"σ_ε {j}"] = deviation(fit.scale, fit.df_resid)
    likelihood = run_filter(system, np.ascontiguousarray(y))[0] - y.count().sum() * np.log(scale)
    parameters = pd.DataFrame.from_dict(table, orient="index", columns=["estimate", "error"])
    return Fit(parameters.rename_axis("parameter"), likelihood, True, system, centre, scale)


def newest_state(fit: Fit, rows: pd.DataFrame | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Standardized means and variances of the final values of periods t, t-1, ..., t-e."""
    _, state, variance = run_filter(fit.system, fit.standardized(rows[-_MEMORY:]))
    count = rows.shape[1]
    return fit.system.mean[-1] + state[:count], variance.diagonal()[:count]


def nowcast_kishor_koenig(fit: Fit, rows: pd.DataFrame) -> pd.DataFrame:
    """The likely final values of the newest periods, as of the last first release."""
    mean, variance = newest_state(fit, rows)
    return fit.bands(mean[::-1], variance[::-1], rows.index[-len(mean) :])
