"""Maximum likelihood for the revision process, (13) to (15), and its bootstrap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from firstprint.arrays import Flags, Floats
from firstprint.errors import DataError
from firstprint.forecasters.decomposition import Process
from firstprint.forecasters.likelihood import Groups, descend, group_surveys, loadings
from firstprint.seeds import generator

_FLAT, _SAME_MAXIMUM, _AT_ZERO = 1e-3, 1e-3, 1e-3


def _process(parameters: Floats, horizons: int) -> Process:
    u, e, v = parameters[: 3 * horizons].reshape(3, horizons)
    sd_w, angle = parameters[3 * horizons : 3 * horizons + 2]
    return Process(
        rho=np.append(np.cumsum(u) / u[0], 0.0),
        theta=np.cumsum(np.append(e, 0.0)) / e[0],
        var_u=float(u[0] ** 2),
        var_e=float(e[0] ** 2),
        var_w=float(sd_w**2),
        cov_ew=float(e[0] * sd_w * np.sin(angle)),
        var_v=np.append(0.0, v**2),
    )


@dataclass(frozen=True, eq=False)
class RevisionFit(Process):
    """The result of `fit_revisions`. Shocks are to growth, in percent a year.

    Attributes
    ----------
    rho, theta
        Responses of the level of GDP to the transitory and the permanent shock, by half-year
        and relative to the first.
    var_u, var_e, var_w, cov_ew
        Variances of the transitory shock, the permanent shock and the change in long-run
        growth, and the covariance of the last two.
    permanent_share
        `var_e` over `var_e` plus `var_u`.
    converged, boundary
        Whether the likelihood is flat at the estimate, and what lies at the edge of its range.
    shocks
        Each survey's estimated shocks.

    Examples
    --------
    >>> import firstprint as fp
    >>> from firstprint.sources.bundled.bank_of_england import forecast_panel
    >>> panel = forecast_panel(fp.example("uk_forecasts")["gdp"])
    >>> from firstprint.forecasters import forecast_revisions, half_year_forecasts
    >>> revisions = forecast_revisions(half_year_forecasts(panel), ["2020", "2021"])
    >>> list(fit_revisions(revisions, starts=5).shocks)
    ['u', 'e', 'w']
    """

    log_likelihood: float
    converged: bool
    boundary: tuple[str, ...]  # what is estimated at the edge of its range
    maxima: Floats  # the log likelihood reached from each start, best first
    weak_variance_ratio: float  # of e in weak periods to e in the others
    shocks: pd.DataFrame  # u, e and w
    parameters: Floats

    @property
    def starts_at_best(self) -> int:
        return int((self.maxima > self.maxima[0] - _SAME_MAXIMUM).sum())


def _checked(revisions: pd.DataFrame) -> Floats:
    horizons = revisions.shape[1] - 2
    if horizons < 3 or list(map(str, revisions.columns)) != [
        *map(str, range(horizons + 1)),
        "long_run",
    ]:
        raise DataError(
            f"The revisions have the columns {', '.join(map(str, revisions.columns))}; the model "
            "needs 0, 1, ..., J and long_run, with J at least 3. That takes three calendar years "
            "of forecasts."
        )
    try:
        values = revisions.to_numpy(float)
    except (TypeError, ValueError):
        raise DataError("The revisions hold something that is not a number.") from None
    for name, column in zip(revisions.columns, values.T, strict=True):
        # The long run may be asked for in only every other survey.
        fewest = (horizons + 6) // (2 if name == "long_run" else 1)
        if np.isinf(column).any():
            raise DataError(
                f"Row {revisions.index[np.isinf(column)][0]}: the revision at {name} is infinite."
            )
        if (count := (~np.isnan(column)).sum()) < fewest:
            raise DataError(
                f"Too few surveys: {count} revise horizon {name}, and J = {horizons} needs "
                f"{fewest}. A revision takes two surveys half a year apart."
            )
        if not np.nanmax(np.abs(column)) > 0:
            raise DataError(
                f"The forecast at horizon {name} is never revised, so the likelihood has no "
                "maximum."
            )
    return values


def starting_values(values: Floats, rng: np.random.Generator | None = None) -> Floats:
    """Without `rng`, an even split between a random walk and a shock that fades linearly."""
    horizons, sd = values.shape[1] - 2, np.sqrt(np.nanmean(values**2, axis=0))
    u, e = np.r_[1, np.full(horizons - 1, -1 / horizons)], np.eye(horizons)[0]
    start = np.r_[u * sd[0] / np.sqrt(2), e * sd[0] / np.sqrt(2), 0.7 * sd[1:-1], sd[-1], 0.0]
    if rng is not None:
        start[: 2 * horizons] += 0.6 * np.tile(sd[:horizons], 2) * rng.standard_normal(2 * horizons)
        start[2 * horizons : 3 * horizons] *= rng.uniform(0.1, 1.2, horizons)
        start[-1] = rng.uniform(-0.7, 0.7)
    return start


def climb(start: Floats, groups: Groups) -> tuple[Floats, float, bool]:
    """The parameters, their log likelihood, and whether the gradient there is flat."""
    horizons = groups.scatter.shape[1] - 2
    sd = np.sqrt(groups.scatter.sum(axis=0).diagonal() / (groups.counts @ groups.observed).clip(1))
    scale = np.r_[
        sd[:horizons], sd[:horizons], sd[1:], np.ones(start.size - 3 * horizons - 1)
    ].clip(1e-8)
    best, loss, gradient = descend(start, scale, groups)
    is_flat = np.abs(gradient * scale).max() < _FLAT * groups.counts.sum()
    return best, -loss, bool(is_flat and loss < 1e30)


def _shocks(parameters: Floats, values: Floats, weak: Flags) -> Floats:
    """E[u, e, w | revisions] of (15)."""
    size, shocks = values.shape[1], np.empty((len(values), 3))
    noise = np.r_[0, parameters[2 * (size - 2) : 3 * (size - 2)] ** 2, 0]
    patterns = np.column_stack([~np.isnan(values), weak])
    for pattern in np.unique(patterns, axis=0):
        rows, seen = (patterns == pattern).all(axis=1), pattern[:-1]
        load = loadings(parameters, size, parameters[-1] if pattern[-1] else 1.0)
        variance = load[seen] @ load[seen].T + np.diag(noise[seen])
        unit = load[seen].T @ np.linalg.lstsq(variance, values[rows][:, seen].T)[0]
        shocks[rows] = np.column_stack(
            [load[0, 0] * unit[0], (load[0, 1:] - load[-1, 1:]) @ unit[1:], load[-1] @ unit]
        )
    return shocks


def _boundary(process: Process, values: Floats) -> tuple[str, ...]:
    typical = np.nanmean(values**2, axis=0)
    variances = {"var_u": process.var_u / typical[0], "var_e": process.var_e / typical[0]}
    variances |= {
        f"var_v({k})": process.var_v[k] / typical[k] for k in range(1, process.var_v.size)
    }
    found = [f"{name} is zero" for name, share in variances.items() if share < _AT_ZERO]
    if process.cov_ew**2 > (1 - _AT_ZERO) * process.var_e * process.var_w:
        found.append("e and w are perfectly correlated")
    if process.theta[-1] <= 0:
        found.append("the permanent response ends below zero")
    return tuple(found)


def fit_revisions(
    revisions: pd.DataFrame, starts: int = 40, seed: int = 0, weak: ArrayLike | None = None
) -> RevisionFit:
    """Split revisions of forecasts into transitory and permanent shocks.

    Parameters
    ----------
    revisions
        Of growth forecasts in percent a year, as from `forecast_revisions`. The columns are the
        half-years ahead, 0 to J, and `long_run`. There may be gaps.
    starts, seed
        How many starting points the optimizer tries, and their seed.
    weak
        Marks the surveys in which the permanent shock gets a variance of its own.

    Returns
    -------
    RevisionFit
        The best of the maxima found.

    Examples
    --------
    >>> import firstprint as fp
    >>> from firstprint.sources.bundled.bank_of_england import forecast_panel
    >>> panel = forecast_panel(fp.example("uk_forecasts")["gdp"])
    >>> from firstprint.forecasters import forecast_revisions, half_year_forecasts
    >>> revisions = forecast_revisions(half_year_forecasts(panel), ["2020", "2021"])
    >>> round(fit_revisions(revisions).permanent_share, 2)
    0.68
    """
    values, rng = _checked(revisions), generator(seed, "starts")
    is_weak = np.zeros(len(values), bool) if weak is None else np.asarray(weak, bool)
    if is_weak.shape != (len(values),) or is_weak.all():
        raise DataError("weak needs one flag for each survey, and some that are false.")
    groups, extra = group_surveys(values, is_weak), np.ones(int(is_weak.any()))
    results = [
        climb(np.r_[starting_values(values, rng if i else None), extra], groups)
        for i in range(max(starts, 1))
    ]
    parameters, likelihood, converged = max(results, key=lambda result: result[1])
    process = _process(parameters, values.shape[1] - 2)
    return RevisionFit(
        **vars(process),
        log_likelihood=likelihood,
        converged=converged,
        boundary=_boundary(process, values),
        maxima=np.sort([result[1] for result in results])[::-1],
        weak_variance_ratio=float(parameters[-1] ** 2) if extra.size else 1.0,
        shocks=pd.DataFrame(_shocks(parameters, values, is_weak), revisions.index, ["u", "e", "w"]),
        parameters=parameters,
    )


def bootstrap(
    revisions: pd.DataFrame, fit: RevisionFit, draws: range, seed: int
) -> dict[int, Process | None]:
    """Refits of resampled surveys, each started from `fit`; None where one does not converge."""
    values, found = revisions.to_numpy(float), {}
    # A variance that starts at exactly zero has no gradient to leave it by.
    start = fit.parameters + 0.1 * starting_values(values) * (np.abs(fit.parameters) < 1e-3)
    for draw in draws:
        rows = generator(seed, "bootstrap", draw).integers(len(values), size=len(values))
        parameters, _, converged = climb(
            start, group_surveys(values[rows], np.zeros(len(rows), bool))
        )
        found[draw] = _process(parameters, values.shape[1] - 2) if converged else None
    return found
