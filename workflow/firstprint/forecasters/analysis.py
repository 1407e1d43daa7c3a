"""The whole analysis of one panel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import Inputs, within
from firstprint.errors import DataError
from firstprint.forecasters import accuracy, labels
from firstprint.forecasters.model import RevisionFit, fit_revisions
from firstprint.forecasters.panel import (
    forecast_revisions,
    half_year_forecasts,
    middle_months,
    spf_panel,
)
from firstprint.forecasters.settings import PanelFit
from firstprint.forecasters.targets import with_outturns
from firstprint.settings import or_block

OUTPUT, ACTIVITY = "rtdsm/routputMvQd", "fred/CFNAIMA3"
UK_OUTPUT = "uk/gdp"
_SHOCK_SURVEYS = (
    ("1988-01", "1988-06"),
    ("1990-07", "1990-12"),
    ("2001-01", "2001-12"),
)  # section 4.3


@dataclass(frozen=True, eq=False)
class PanelAnalysis:
    forecasts: pd.DataFrame
    revisions: pd.DataFrame
    fit: RevisionFit
    weak_fit: RevisionFit | None
    actual: pd.Series
    benchmark_shifts: pd.Series
    rationality: tuple[pd.DataFrame, pd.DataFrame]
    lagged_errors: pd.Series
    activity: pd.DataFrame | None
    regressions: pd.DataFrame
    quoted: pd.Series
    placebo_regressions: pd.DataFrame  # on the activity of other years


def _quoted(
    revisions: pd.DataFrame, fit: RevisionFit, calm: RevisionFit | None, actual: pd.Series
) -> dict[str, float]:
    return {
        "surveys": len(revisions),
        "parameters": fit.parameters.size,
        "variance of the k = 0 revision": (revisions[0] ** 2).mean(),
        "sd of actual growth": actual.std(),
        "sum of the transitory level responses": fit.responses()[labels.TRANSITORY_LEVEL].sum(),
        **{
            f"values of {s} beyond {limit}": (fit.shocks[s].abs() > limit).sum()
            for s in "eu"
            for limit in (0.75, 1)
        },
        "fall in σ_e² without the four shocks": 1 - calm.var_e / fit.var_e if calm else np.nan,
        "fall in σ_u² without them": 1 - calm.var_u / fit.var_u if calm and fit.var_u else np.nan,
    }


def _outturns(data: Inputs, benchmarks: list[str]) -> tuple[pd.Series, pd.Series]:
    """Actual growth and benchmark shifts in the panel's own country, as far as they are on file."""
    shifts = pd.Series([], pd.DatetimeIndex([]), float)
    if OUTPUT in data:
        shifts = accuracy.benchmark_shifts(data[OUTPUT], benchmarks)
    if (output := data.get(OUTPUT, data.get(UK_OUTPUT))) is None:
        return pd.Series([], pd.Index([], dtype=int), float), shifts
    return accuracy.actual_growth(output, shifts), shifts


def _panel(key: str, data: Inputs) -> pd.DataFrame:
    if key == "spf":
        return spf_panel(data["spf/mean_rgdp_level"], data["spf/mean_rgdp10_level"])
    return data[key]


def completed_panel(key: str, data: Inputs) -> pd.DataFrame:
    """With the outturns of its own country, if they are on file."""
    output = data.get(OUTPUT, data.get(UK_OUTPUT))
    return _panel(key, data) if output is None else with_outturns(_panel(key, data), output)


@or_block
def analyze_panel(key: str, data: Inputs, settings: PanelFit, seed: int) -> PanelAnalysis:
    """`key` names a panel, or is `spf`. With `settings.sample`, the main fit keeps to it."""
    panel = _panel(key, data)

    def fitted(revisions: pd.DataFrame, weak: np.ndarray | None = None) -> RevisionFit:
        return fit_revisions(revisions, settings.starts, seed, weak)

    def if_possible(revisions: pd.DataFrame) -> RevisionFit | None:
        try:
            return fitted(revisions)
        except DataError:
            return None

    try:
        forecasts = half_year_forecasts(panel)
        every = forecast_revisions(forecasts, settings.leave_out)
        revisions = every[within(every.index, settings.sample)] if settings.sample else every
        fit = fitted(revisions)
    except DataError as error:
        raise DataError(f"{key}: {error}") from None
    actual, shifts = _outturns(data, settings.benchmarks)
    halves = middle_months(actual.index)
    actual = actual[
        ~within(halves, settings.leave_out)
        & (within(halves, settings.sample) | (not settings.sample))
    ]
    errors = accuracy.lagged_errors(forecasts, actual).loc[revisions.index]
    forecasts = forecasts.loc[forecasts.index >= revisions.index[0] - 7].loc[: revisions.index[-1]]
    actual = actual.loc[2 * forecasts.index[0].year :]

    activity = (
        accuracy.known_activity(data[ACTIVITY], revisions.index) if ACTIVITY in data else None
    )
    regressions, placebo, weak_fit = pd.DataFrame(), pd.DataFrame(), None
    if activity is not None:
        # The printed coefficients on the threshold add up if the total is a revision to the level.
        outcomes = pd.DataFrame(
            {"total": revisions[0] / 2, "u": fit.shocks["u"], "e": fit.shocks["e"]}
        )
        regressions = accuracy.activity_regressions(outcomes, errors, activity)
        shifted = pd.DataFrame(np.roll(activity, len(activity) // 2, axis=0), *activity.axes)
        placebo = accuracy.activity_regressions(outcomes, errors, shifted)
        weak = (activity.iloc[:, 0] < accuracy.WEAK).to_numpy()
        weak_fit = fitted(revisions, weak) if 2 <= weak.sum() < weak.size else None
    in_shock = np.any([within(revisions.index, span) for span in _SHOCK_SURVEYS], axis=0)
    calm = if_possible(revisions[~in_shock]) if in_shock.any() and OUTPUT in data else None
    quoted = _quoted(revisions, fit, calm, actual) | accuracy.side_regressions(
        revisions[0], fit.shocks, errors, activity
    )
    return PanelAnalysis(
        forecasts,
        revisions,
        fit,
        weak_fit,
        actual,
        shifts,
        accuracy.rationality(forecasts[~within(forecasts.index, settings.leave_out)], actual),
        errors,
        activity,
        regressions,
        pd.Series(quoted, dtype=float),
        placebo,
    )
