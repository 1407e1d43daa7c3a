"""Each measure of persistence on a panel, and on simulated forecasts of the same shape."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.forecasters import claims
from firstprint.forecasters.economies import ECONOMIES, forecasts
from firstprint.forecasters.model import fit_revisions
from firstprint.forecasters.panel import forecast_revisions, half_of, half_year_forecasts
from firstprint.forecasters.persistence import pass_through
from firstprint.forecasters.settings import PanelFit
from firstprint.forecasters.share import MARGIN, Design, permanent_share, used_revisions
from firstprint.forecasters.targets import Estimate, twice_a_year
from firstprint.seeds import generator

KRANE, DIRECT, PASS_THROUGH = "Krane's share", "direct share", "pass-through"
LEFT = "left after two years"  # of the transitory shock, by Krane's method
WHOLE = "all"
_STARTS = 5


@dataclass(frozen=True, eq=False)
class Persistence:
    """Each measure is an estimate, or the reason why there is none."""

    share: Estimate | str
    pass_through: Estimate | str


def _or_reason(measure: Callable[[], Estimate]) -> Estimate | str:
    try:
        return measure()
    except DataError as error:
        return str(error)


def measure(
    panel: pd.DataFrame, leave_out: Sequence[str] | None, draws: int, seed: int
) -> Persistence:
    return Persistence(
        _or_reason(partial(permanent_share, panel, leave_out, draws, seed)),
        _or_reason(partial(pass_through, panel, leave_out)),
    )


def recover(
    panel: pd.DataFrame, leave_out: Sequence[str] | None, samples: int, seed: int
) -> pd.DataFrame:
    """A row for each economy and sample."""
    shape, rows = twice_a_year(panel), []
    design = Design.of(used_revisions(shape, leave_out))
    into_half = pd.PeriodIndex(shape["survey"]).quarter % 2 == 0
    is_forecast = shape["ends"] + into_half >= 0  # Krane's method starts at the survey's half-year
    for name, economy in ECONOMIES.items():
        for sample in range(samples):
            made = forecasts(shape, economy, generator(seed, "recovery", name, sample))
            slope = _or_reason(partial(pass_through, made, leave_out))
            row = {
                "economy": name,
                DIRECT: design.share(used_revisions(made, leave_out)["revision"].to_numpy()),
                PASS_THROUGH: getattr(slope, "value", np.nan),
            }
            revisions = forecast_revisions(half_year_forecasts(made[is_forecast]), leave_out)
            fit = fit_revisions(revisions, _STARTS, seed)
            left = claims.left_after_two_years(list(fit.rho))
            rows.append(row | {KRANE: fit.permanent_share, LEFT: left})
    return pd.DataFrame(rows)


def misses(recovered: pd.DataFrame, estimator: str) -> pd.Series:
    """The median share in each economy whose true share it misses by the margin or more."""
    medians = recovered.groupby("economy", sort=False)[estimator].median()
    truth = [ECONOMIES[name].share for name in medians.index]
    return medians[~((medians - truth).abs() < MARGIN)]


@dataclass(frozen=True, eq=False)
class PanelPersistence:
    measures: dict[str, Persistence]  # of the whole sample, then before and after the split
    recovered: pd.DataFrame  # as from `recover`


def study_panel(
    panel: pd.DataFrame, settings: PanelFit, draws: int, samples: int, seed: int
) -> PanelPersistence:
    """A panel is split only if both parts give a pass-through."""
    surveys, year = pd.PeriodIndex(panel["survey"], freq="M"), settings.split_year
    # A part starts with the survey that its first revision is measured from.
    first = pd.Period(settings.sample[0], "M") - 7 if settings.sample else surveys.min()
    last = pd.Period(settings.sample[1], "M") if settings.sample else surveys.max()
    whole = panel[(surveys >= first) & (surveys <= last)]
    parts = {
        f"through {year}": panel[surveys.year <= year],
        f"after {year}": panel[half_of(surveys) > 2 * year],
    }
    is_split = all(
        len(part) and isinstance(_or_reason(partial(pass_through, part)), Estimate)
        for part in parts.values()
    )
    measures = {
        name: measure(part, settings.leave_out, draws, seed)
        for name, part in ({WHOLE: whole} | (parts if is_split else {})).items()
    }
    return PanelPersistence(measures, recover(whole, settings.leave_out, samples, seed))
