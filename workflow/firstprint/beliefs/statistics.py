"""The numbers that the paper draws from a path of beliefs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.filters.cf_filter import cffilter

from firstprint.arrays import Floats
from firstprint.beliefs.greenbook import diebold_mariano, quarterly_greenbook
from firstprint.beliefs.variants import UNEMPLOYMENT
from firstprint.econometrics.samples import as_published, quarterly_means

SETTLING = 24  # months left out of error statistics, while the initial belief still matters
GREENBOOK = "greenbook/GBweb_Row_Format"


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
    def of(cls, data: Mapping[str, Any], settings: Mapping[str, Any]) -> "Yardstick":
        actual = quarterly_means(as_published(data, UNEMPLOYMENT, settings["vintage"]))
        errors = (actual - quarterly_greenbook(data[GREENBOOK])).dropna()
        errors = errors.loc[settings["greenbook_start"] : pd.Period(settings["end"]).asfreq("Q")]
        return cls(actual[errors.index], errors)

    def errors(self, forecasts: pd.Series) -> pd.Series:
        return self.actual - forecasts.groupby(forecasts.index.asfreq("Q")).mean().reindex(
            self.actual.index
        )


def path_statistics(
    path: pd.DataFrame, observed: pd.DataFrame, yardstick: Yardstick
) -> dict[str, float]:
    errors = (observed[["inflation", "unemployment"]] - path[["inflation", "unemployment"]]).iloc[
        SETTLING:
    ]
    rmse = np.sqrt((errors**2).mean())
    model, greenbook = (
        yardstick.errors(path["unemployment"]).to_numpy(),
        yardstick.greenbook_errors.to_numpy(),
    )
    trade_off, year = path["trade-off"], path.index.year
    cycles = _band_pass(len(path)) @ np.column_stack([trade_off, observed["inflation"]])
    return {
        "inflation RMSE": rmse["inflation"],
        "unemployment RMSE": rmse["unemployment"],
        "mean unemployment error": errors["unemployment"].mean(),
        "|S1| on errors": abs(diebold_mariano(model - greenbook)),
        "S1 on squared errors": diebold_mariano(model**2 - greenbook**2),
        "band-pass correlation": np.corrcoef(cycles.T)[0, 1],
        "fall in the trade-off, 1980-84, %": 100
        * (
            1
            - trade_off[(year >= 1983) & (year <= 1984)].max()
            / trade_off[(year >= 1979) & (year <= 1981)].min()
        ),
        "explosive months, 1972-74": float(
            (path["largest root"][(year >= 1972) & (year <= 1974)] > 1).sum()
        ),
    }
