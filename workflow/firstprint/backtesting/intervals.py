"""Quantiles of forecasts: checked, made from past errors, and scored."""

import math
import warnings
from collections.abc import Iterable

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.estimates import Estimate
from firstprint.vintages.periods import PERIODS_A_YEAR

_FEWEST_PERIODS, _CELLS_A_BLOCK = 8, 1_000_000


def checked_levels(quantiles: Iterable[float] | None) -> tuple[float, ...]:
    if quantiles is None:
        return ()
    try:
        levels = tuple(round(float(level), 9) for level in quantiles)
    except (TypeError, ValueError):
        levels = ()
    if not levels or (np.diff([0, *levels, 1]) > 0).sum() <= len(levels):
        raise DataError(
            f"quantiles is {quantiles!r}; it must list rising levels between 0 and 1, such as "
            "[0.05, 0.5, 0.95]."
        )
    return levels


def first_crossing(quantiles: Floats, levels: Floats) -> tuple[int, str] | None:
    """The first row in which a quantile lies below one of a lower level, and that in words."""
    highest = np.fmax.accumulate(quantiles, axis=1)
    for row, column in np.argwhere(quantiles < highest - 1e-12 * np.abs(highest))[:1]:
        lower = np.nanargmax(quantiles[row, :column])
        return int(row), (
            f"{quantiles[row, lower]:g} at {levels[lower]:g} is above "
            f"{quantiles[row, column]:g} at {levels[column]:g}"
        )
    return None


def medians(quantiles: Floats, levels: Floats) -> Floats:
    """By row, between the nearest levels that it has. Missing if all lie on one side."""
    return np.array(
        [
            np.interp(0.5, levels[has], row[has], np.nan, np.nan) if has.any() else np.nan
            for row, has in zip(quantiles, ~np.isnan(quantiles), strict=True)
        ]
    )


def periods_needed(levels: tuple[float, ...]) -> int:
    """The next error lies below the least of n with a chance of 1 / (n + 1)."""
    return max(_FEWEST_PERIODS, math.ceil(round(1 / min(levels[0], 1 - levels[-1]), 6)) - 1)


def usual_window(levels: tuple[float, ...], freq: str) -> int:
    """Ten years, since the size of errors changes from era to era, but at least 40 periods."""
    return max(40, 10 * PERIODS_A_YEAR[freq[0]], 2 * periods_needed(levels))


def _row_quantiles(errors: Floats, levels: Floats) -> Floats:
    """NumPy's method "weibull", by row and without the missing. It has the right mean coverage."""
    errors, count = np.sort(errors), np.maximum((~np.isnan(errors)).sum(axis=1, keepdims=True), 1)
    rank = np.clip(levels * (count + 1) - 1, 0, count - 1)
    low, high = (np.take_along_axis(errors, f(rank).astype(int), 1) for f in (np.floor, np.ceil))
    return low + rank % 1 * (high - low)


class _Record:
    """The outcomes of forecasts, as far as they were known at each origin."""

    def __init__(self, forecasts: pd.DataFrame, target: Vintages, outcome: Estimate) -> None:
        self.origin = forecasts["origin"].array.asi8
        self.period, self.forecast = (
            forecasts["period"].array.asi8,
            forecasts["forecast"].to_numpy(),
        )
        self._vintage = target.position(pd.DatetimeIndex(forecasts["origin"]))
        self._actual, self._target, self._outcome = forecasts["actual"].to_numpy(), target, outcome
        place = target.periods.get_indexer(forecasts["period"])
        self._settled = np.where(place >= 0, outcome.settled[place], -1)

    def errors(self, now: Ints, past: Ints) -> Floats:
        """Of the forecasts in the rows `past`, as seen from the origins of the rows `now`."""
        vintage, settled = self._vintage[now, None], self._settled[past]
        if self._outcome.is_one_vintage:  # until that is out, the newest one serves
            actual = self._target.changes.at(self.period[past], np.minimum(vintage, settled))
        else:
            actual = np.where(settled <= vintage, self._actual[past], np.nan)
        is_earlier = self.origin[past] < self.origin[now, None]
        return np.where(is_earlier, actual - self.forecast[past], np.nan)


def from_past_errors(
    forecasts: pd.DataFrame,
    target: Vintages,
    outcome: Estimate,
    levels: tuple[float, ...],
    window: int,
) -> Floats:
    """Each forecast plus the quantiles of its model's known errors at its step, on its data.

    `window` keeps the errors for only the last so many periods. Without enough, a row is missing.
    """
    record, needed = _Record(forecasts, target, outcome), periods_needed(levels)
    found = np.full((len(forecasts), len(levels)), np.nan)
    keys = [name for name in ("model", "data", "step") if name in forecasts]
    for rows in forecasts.groupby(keys, sort=False).indices.values():
        past = rows[np.argsort(-record.period[rows], kind="stable")]
        _, starts, place = np.unique(-record.period[past], return_index=True, return_inverse=True)
        for now in np.array_split(rows, 1 + rows.size**2 // _CELLS_A_BLOCK):
            errors = record.errors(now, past)
            seen = np.logical_or.reduceat(~np.isnan(errors), starts, axis=1).cumsum(axis=1)
            errors[seen[:, place] > window] = np.nan
            spread = np.where(
                seen[:, -1:] >= needed, _row_quantiles(errors, np.array(levels)), np.nan
            )
            found[now] = record.forecast[now, None] + spread
    return found


def with_past_errors(
    own: pd.DataFrame,
    forecasts: pd.DataFrame,
    target: Vintages,
    outcome: Estimate,
    window: int | None,
) -> pd.DataFrame:
    """Fill the rows of `own`, which has a column for each level, that no model gave."""
    levels, is_open = tuple(own.columns), own.isna().to_numpy()
    if not is_open.any():
        return own
    made = from_past_errors(
        forecasts, target, outcome, levels, window or usual_window(levels, target.freq)
    )
    if np.isnan(made[is_open]).all():
        warnings.warn(
            f"Quantiles from past errors need the outcomes of {periods_needed(levels)} periods, "
            "and no origin has so many behind it. Start earlier, or ask for levels nearer 0.5.",
            stacklevel=3,
        )
    return pd.DataFrame(np.where(is_open, made, own), own.index, own.columns)


def quantile_losses(quantiles: pd.DataFrame, actual: pd.Series) -> pd.Series:
    """By row, the mean over its levels of the pinball loss."""
    error, levels = actual.to_numpy()[:, None] - quantiles, quantiles.columns.to_numpy(float)
    return (error * (levels - (error < 0))).mean(axis=1)


def interval_scores(quantiles: pd.DataFrame, actual: pd.Series) -> dict[str, float]:
    """`coverage` is of the interval from the lowest level to the highest."""
    losses, given = quantile_losses(quantiles, actual), quantiles.dropna(axis=1, how="all")
    coverage = np.nan
    if given.shape[1] > 1:
        low, high = given.iloc[:, 0], given.iloc[:, -1]
        coverage = actual.between(low, high)[low.notna() & high.notna() & actual.notna()].mean()
    return {"n, quantiles": losses.count(), "coverage": coverage, "quantile loss": losses.mean()}
