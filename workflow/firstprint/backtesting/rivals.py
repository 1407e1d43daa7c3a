"""Forecasts that others made, as they stood at a backtest's origins."""

import warnings
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from firstprint.backtesting.origins import REAL_TIME
from firstprint.errors import DataError
from firstprint.vintages import Vintages

_FAR = 5  # times the outcomes' range
_RATES = {"growth": "growth over the period before", "yoy": "growth over a year"}


def require_same_measure(name: str, forecasts: Vintages, target: Vintages) -> None:
    if forecasts.freq != target.freq:
        raise DataError(
            f"{name} is {forecasts.frequency} ({forecasts.freq}), and the target {target.name} is "
            f"{target.frequency} ({target.freq}). They must have the same periods."
        )
    rates = forecasts.rate, target.rate
    if None not in rates and rates[0] != rates[1] and target.frequency != "annual":
        theirs, ours = (_RATES.get(str(rate), "annualized growth") for rate in rates)
        raise DataError(
            f"{name} forecasts {theirs}, and the target {target.name} is {ours}. Give the "
            f"target's levels the transform {rates[0]!r}."
        )


def checked_rivals(
    rivals: Mapping[str, Vintages] | Vintages | None, target: Vintages, models: Collection[str]
) -> dict[str, Vintages]:
    named = {rivals.name: rivals} if isinstance(rivals, Vintages) else rivals or {}
    if not isinstance(named, Mapping) or not all(isinstance(r, Vintages) for r in named.values()):
        raise DataError("rivals maps names to Vintages of forecasts, as in {'SPF': spf}.")
    for name, rival in named.items():
        if name in models:
            raise DataError(f"A model and a rival are both named {name!r}. Rename one.")
        rival.require_dates("say when a forecast was made")
        require_same_measure(f"The rival {name}", rival, target)
    return dict(named)


def _warn_of_units(name: str, rows: pd.DataFrame, target: Vintages) -> None:
    latest = target.values_in(len(target.dates) - 1)
    errors = (latest.reindex(rows["period"]).to_numpy() - rows["forecast"]).abs().dropna()
    if len(errors) and errors.median() > _FAR * (latest.max() - latest.min()):
        warnings.warn(
            f"The rival {name} is typically {errors.median():.3g} from the target, which is far "
            "beyond the target's own range. Does it need the same transform?",
            stacklevel=4,
        )


def rival_rows(name: str, rival: Vintages, cells: pd.DataFrame, target: Vintages) -> pd.DataFrame:
    """For the `cells` of origin, period and step that the round in force had a forecast of."""
    origins = pd.DatetimeIndex(cells["origin"])
    position = rival.position(origins)
    values = rival.changes.at(cells["period"].array.asi8, position)
    if np.isnan(values).all():
        raise DataError(
            f"The rival {name} has no forecast for any origin and period of this backtest. Its "
            f"rounds run from {rival.dates[0]:%Y-%m-%d} to {rival.dates[-1]:%Y-%m-%d}, and the "
            f"origins from {origins.min():%Y-%m-%d} to {origins.max():%Y-%m-%d}. It may need more "
            "steps."
        )
    age = (origins - rival.dates[position]).days
    rows = cells.assign(model=name, data=REAL_TIME, forecast=values, age=age)[~np.isnan(values)]
    _warn_of_units(name, rows, target)
    return rows
