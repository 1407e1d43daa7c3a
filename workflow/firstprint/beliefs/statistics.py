"""The numbers that the paper draws from a path of beliefs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from statsmodels.tsa.filters.cf_filter import cffilter

from firstprint.arrays import Floats
from firstprint.beliefs import labels
from firstprint.beliefs.greenbook import diebold_mariano, quarterly_greenbook
from firstprint.beliefs.model.variants import UNEMPLOYMENT
from firstprint.beliefs.settings import Summarizing
from firstprint.econometrics.samples import Inputs, as_published, quarterly_means

SETTLING = 24  # months left out of error statistics, while the initial belief still matters
GREENBOOK = "greenbook/GBweb_Row_Format"
FALL, _FALL_SPANS = "fall in the trade-off, 1980-84, %", ((1979, 1980, 1981), (1983, 1984))


@cache
def _band_pass(length: int) -> Floats:
    """Christiano and Fitzgerald's filter for cycles of 1 to 10 years, as a matrix."""
    return np.asarray(cffilter(np.eye(length), 12, 120)[0])


@dataclass(frozen=True, eq=False)
class Yardstick:
    """Quarterly unemployment, and the Greenbook's errors in forecasting it."""

    actual: pd.Series
    greenbook_errors: pd.Series

    @classmethod
    def of(cls, data: Inputs, settings: Summarizing) -> "Yardstick":
        actual = quarterly_means(as_published(data, UNEMPLOYMENT, settings.vintage))
        errors = (actual - quarterly_greenbook(data[GREENBOOK])).dropna()
        errors = errors.loc[settings.greenbook_start : pd.Period(settings.end).asfreq("Q")]
        return cls(actual[errors.index], errors)

    def errors(self, forecasts: pd.Series) -> pd.Series:
        return self.actual - forecasts.groupby(forecasts.index.asfreq("Q")).mean().reindex(
            self.actual.index
        )


def headline_statistics(
    paths: Mapping[str, Floats] | pd.DataFrame, observed: pd.DataFrame
) -> dict[str, Floats]:
    """Of one path, or of a row for each of many."""
    found, year = {}, observed.index.year
    for series, name in (
        ("inflation", labels.INFLATION_RMSE),
        ("unemployment", labels.UNEMPLOYMENT_RMSE),
    ):
        errors = observed[series].to_numpy() - np.asarray(paths[series])
        scored = observed[series].notna().to_numpy() & (np.arange(len(year)) >= SETTLING)
        found[name] = np.sqrt((errors[..., scored] ** 2).mean(axis=-1))
    trade_off = np.asarray(paths["trade-off"])
    before, after = (trade_off[..., np.isin(year, span)] for span in _FALL_SPANS)
    if not (before.size and after.size):
        return found | {FALL: np.full(trade_off.shape[:-1], np.nan)}
    return found | {FALL: 100 * (1 - after.max(axis=-1) / before.min(axis=-1))}


def path_statistics(
    path: pd.DataFrame, observed: pd.DataFrame, yardstick: Yardstick
) -> dict[str, float]:
    headline = {name: float(value) for name, value in headline_statistics(path, observed).items()}
    errors = (observed["unemployment"] - path["unemployment"]).iloc[SETTLING:]
    model = yardstick.errors(path["unemployment"]).to_numpy()
    greenbook = yardstick.greenbook_errors.to_numpy()
    year = path.index.year
    cycles = _band_pass(len(path)) @ np.column_stack([path["trade-off"], observed["inflation"]])
    return {
        labels.INFLATION_RMSE: headline[labels.INFLATION_RMSE],
        labels.UNEMPLOYMENT_RMSE: headline[labels.UNEMPLOYMENT_RMSE],
        labels.MEAN_ERROR: errors.mean(),
        labels.S1_ON_ERRORS: abs(diebold_mariano(model - greenbook)),
        labels.S1_ON_SQUARES: diebold_mariano(model**2 - greenbook**2),
        labels.CYCLE_CORRELATION: np.corrcoef(cycles.T)[0, 1],
        FALL: headline[FALL],
        labels.EXPLOSIVE_MONTHS: float(
            (path[labels.LARGEST_ROOT][(year >= 1972) & (year <= 1974)] > 1).sum()
        ),
    }
