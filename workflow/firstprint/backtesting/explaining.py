"""Why a forecast moved: the parts of its change that are due to each series' news and revisions."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from firstprint.backtesting.calling import Caller, Model, repeatable, seed_generators
from firstprint.backtesting.origins import REAL_TIME, Origins, holds_forecasts, target_name
from firstprint.errors import DataError
from firstprint.vintages import Archive, Vintages
from firstprint.vintages.changes import differs
from firstprint.vintages.periods import Day, day_span, period_index, period_labels, stride, to_day

NEW_DATA, REVISIONS, MODEL_ROW = "new data", "revisions", "(the model)"


def _shares(value: Callable[[frozenset[str]], float], names: Sequence[str]) -> dict[str, float]:
    """Split the change from making none of the named changes to making all.

    Each gets the mean of its effects when it is made first and when it is made last. That is its
    Shapley value if changes interact only in pairs. What is left goes to those whose two effects
    differ, in proportion.
    """
    if not names:
        return {}
    none, every = frozenset[str](), frozenset(names)
    first = np.array([value(none | {name}) - value(none) for name in names])
    last = np.array([value(every) - value(every - {name}) for name in names])
    means, weights = (first + last) / 2, np.abs(last - first)
    left = value(every) - value(none) - math.fsum(means)
    if not weights.any():
        weights = np.abs(means) if means.any() else np.ones(len(names))
    return dict(zip(names, means + left * weights / math.fsum(weights), strict=True))


def _split(
    forecast: Callable[[pd.DataFrame], float],
    tables: tuple[pd.DataFrame, pd.DataFrame],
    ends: tuple[float, float],
) -> dict[str, float]:
    """By series, for those that differ between two tables whose forecasts are `ends`."""
    start, end = tables
    moved = sorted(start.columns[differs(start.to_numpy(), end.to_numpy()).any(axis=0)])
    found = {frozenset[str](): ends[0], frozenset(moved): ends[1]}

    def value(names: frozenset[str]) -> float:
        if names not in found:
            cells = np.where(start.columns.isin(names), end, start)
            found[names] = forecast(pd.DataFrame(cells, start.index, start.columns))
        return found[names]

    return _shares(value, moved)


def _period(period: Any, freq: str) -> pd.Period:
    first, last = (pd.Period(day, freq).ordinal // stride(freq) for day in day_span(period))
    if first != last:
        raise DataError(f"{period} is not one period of the target.")
    return pd.Period(ordinal=last * stride(freq), freq=freq)


class _Forecaster:
    """The forecast of one period, from a table that mixes the data of two days."""

    def __init__(self, source: Origins, period: pd.Period, seed: int) -> None:
        self._source, self._period, self._seed = source, period, seed

    def _data(self, table: pd.DataFrame) -> pd.Series | pd.DataFrame:
        """Without the rows that only the other day has."""
        filled = table.dropna(how="all")
        own = filled if self._source.freq == "D" else table[filled.index[0] : filled.index[-1]]
        return (own.iloc[:, 0] if self._source.is_series else own).copy()

    def ready(self, caller: Caller, table: pd.DataFrame, day: np.datetime64) -> Caller:
        seed_generators(self._seed, day)
        try:
            return caller.fitted(self._data(table), day) if caller.needs_fit else caller
        except Exception as error:
            raise DataError(
                f"The fit failed on {day} ({type(error).__name__}: {error})."
            ) from error

    def __call__(self, caller: Caller, table: pd.DataFrame, day: np.datetime64, mix: str) -> float:
        source, freq, wanted = self._source, self._source.target.freq, self._period
        history = table[source.target.name].dropna()
        known = history.index.asfreq(freq).asi8 // stride(freq) * stride(freq)
        if wanted.ordinal in known:
            return float(history[known == wanted.ordinal].iloc[0])
        steps = max(1, (wanted.ordinal - known[-1]) // stride(freq))
        ahead = source.after(known, steps)
        if wanted.ordinal not in ahead:
            raise DataError(f"{wanted} has no value in {mix}, and is no period that follows them.")
        periods = period_index(ahead[ahead <= wanted.ordinal], freq)
        seed_generators(self._seed, np.datetime64(0, "D"))  # or draws would pass for news
        try:
            return float(caller.forecast(self._data(table), periods, day)[-1, 0])
        except Exception as error:
            raise DataError(
                f"The model failed on {mix} ({type(error).__name__}: {error})."
            ) from error


def _table(source: Origins, day: np.datetime64) -> pd.DataFrame:
    if (known := source.known(day)) is None:
        raise DataError(f"{source.target.name} had no value yet on {day}.")
    return pd.DataFrame(source.data(known, REAL_TIME))


def explain_change(
    model: Model,
    data: Archive | Vintages,
    target: str | None,
    period: str | pd.Period,
    old: Day,
    new: Day,
    *,
    seed: int = 0,
) -> pd.DataFrame:
    """Split the change in a forecast between two days into each series' new data and revisions.

    Revisions are applied first, and then the new data. Within each, a series gets the mean of its
    effect when it changes first and when it changes last. What that leaves is shared among the
    series in proportion to how much their two effects differ. The model is called at most four
    times for each series, and four times more.

    Parameters
    ----------
    model, data, target, seed
        As for `backtest`.
    period
        The period that is forecast, such as "2008Q4". Once it is published, its forecast is the
        published figure.
    old, new
        The two days.

    Returns
    -------
    pandas.DataFrame
        By series, the columns `new data` and `revisions`, in the target's units. All cells sum to
        the change from ``attrs["before"]`` to ``attrs["after"]``. If the model is fitted or is told
        its origin, a last row `(the model)` has the effect of the new fit and day on the old data.

    Examples
    --------
    >>> import firstprint as fp
    >>> uk = fp.example("uk").transform("growth")
    >>> def model(data, periods):
    ...     return [data["gdp"].dropna().tail(4).mean()] * len(periods)
    >>> parts = explain_change(model, uk, "gdp", "2009Q2", "2008-12-31", "2009-03-31")
    >>> parts.loc["gdp"].round(2).to_dict()
    {'new data': -0.54, 'revisions': -0.01}
    """
    source = Origins(data, target_name(data, target), None)
    wanted, caller = _period(period, source.target.freq), Caller.of(model)
    then, now = (to_day(day).to_numpy().astype("datetime64[D]") for day in (old, new))
    if then > now:
        raise DataError(f"Give the earlier day first: {old} comes after {new}.")
    before, after = (_table(source, day) for day in (then, now))
    before, after = before.align(after, axis=0)
    revised = after.where(before.notna())
    for name in source.names:  # a new round of forecasts is new data throughout
        if name != source.target.name and holds_forecasts(source.archive[name]):
            revised[name] = before[name]
    forecast = _Forecaster(source, wanted, seed)

    with repeatable():
        earlier, later = forecast.ready(caller, before, then), forecast.ready(caller, after, now)
        first = start = forecast(earlier, before, then, f"the data of {then}")
        if moves_itself := caller.needs_fit or "origin" in caller.takes:
            start = forecast(later, before, now, f"the data of {then}")
        last = forecast(later, after, now, f"the data of {now}")
        mixed = partial(forecast, later, day=now, mix=f"a mix of the data of {then} and {now}")
        middle = mixed(revised)
        parts = {
            NEW_DATA: _split(mixed, (revised, after), (middle, last)),
            REVISIONS: _split(mixed, (before, revised), (start, middle)),
        }
    table = pd.DataFrame(parts, source.names.rename("series"), dtype=float).fillna(0.0)
    if moves_itself:
        table.loc[MODEL_ROW] = [start - first, 0.0]
    table.attrs = {
        "target": source.target.name,
        "period": period_labels(pd.PeriodIndex([wanted]))[0],
        "old": str(then),
        "new": str(now),
        "before": first,
        "after": last,
    }
    return table


def plot_change(parts: pd.DataFrame, ax: Any = None) -> Any:
    """Draw a waterfall from the old forecast to the new.

    Parameters
    ----------
    parts
        From `explain_change`.
    ax
        Matplotlib's axes. By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import firstprint as fp
    >>> gdp = fp.example("uk")["gdp"].transform("growth")
    >>> mean = lambda data, periods: [data.mean()] * len(periods)
    >>> ax = plot_change(explain_change(mean, gdp, None, "2009Q2", "2008-12-31", "2009-03-31"))
    """
    return import_module("firstprint.backtesting.exhibits.waterfall").waterfall(parts, ax)
