"""How a user's model is called, and how its answer is read."""

import copy
import inspect
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from firstprint.arrays import Floats
from firstprint.backtesting.intervals import first_crossing, medians
from firstprint.errors import DataError
from firstprint.vintages.lookup import readers


class Fittable(Protocol):
    def fit(self, data: Any) -> Any: ...

    def predict(self, data: Any, periods: pd.PeriodIndex) -> Any: ...


Model: TypeAlias = Callable[..., Any] | Fittable
_EXTRAS, _POINT_NAMES = ("origin", "quantiles"), ("forecast", "mean")


def is_fittable(model: Any) -> bool:
    return all(callable(getattr(model, name, None)) for name in ("fit", "predict"))


def _extras_taken(function: Callable[..., Any], after: int) -> tuple[str, ...]:
    """Those that it names among its parameters beyond the first `after`, and has no value for."""
    try:
        names = list(inspect.signature(function).parameters)[after:]
    except (TypeError, ValueError):  # as for some compiled functions
        return ()
    return tuple(n for n in _EXTRAS if n in names and n not in getattr(function, "keywords", ()))


@dataclass(frozen=True)
class Caller:
    """A model, with the keywords that it asks for."""

    model: Any
    levels: tuple[float, ...]
    takes: tuple[str, ...]
    fit_takes: tuple[str, ...] | None  # None for a function

    @classmethod
    def of(cls, model: Model, levels: tuple[float, ...] = (), refits: bool = False) -> Self:
        """An object that can also be called is taken as a function, unless `refits`."""
        own: Any = model
        if is_fittable(own) and inspect.isclass(own):
            raise DataError(f"{own.__name__} is a class. Pass an instance, as in {own.__name__}().")
        if is_fittable(own) and (refits or not callable(own)):
            return cls(own, levels, _extras_taken(own.predict, 2), _extras_taken(own.fit, 1))
        if not callable(own):
            raise DataError(
                "A model is a function of the data and the periods to forecast, or an object with "
                "the methods fit(data) and predict(data, periods)."
            )
        return cls(own, levels, _extras_taken(own, 2), None)

    @property
    def needs_fit(self) -> bool:
        return self.fit_takes is not None

    def _extras(self, names: tuple[str, ...], day: np.datetime64) -> dict[str, Any]:
        if not names:
            return {}
        offered = {"origin": pd.Timestamp(day)}
        offered |= {"quantiles": list(self.levels)} if self.levels else {}
        return {name: offered[name] for name in names if name in offered}

    def fitted(self, data: Any, day: np.datetime64) -> Self:
        """A copy is fitted, so that no fit on later data can reach a forecast in real time."""
        model = copy.deepcopy(self.model)
        model.fit(data, **self._extras(self.fit_takes or (), day))
        return replace(self, model=model)

    def forecast(self, data: Any, periods: pd.PeriodIndex, day: np.datetime64) -> Floats:
        """A row a period: the forecast, then a column for each level, if the model gave those."""
        predict = self.model.predict if self.needs_fit else self.model
        result = predict(data, periods.copy(deep=True), **self._extras(self.takes, day))
        return _answer(result, periods, self.levels)


def _in_order(result: pd.Series | pd.DataFrame, periods: pd.PeriodIndex) -> Any:
    """The forecasts of `periods`, if the result's labels are dates of any kind."""
    for axis, index in enumerate(result.axes):
        for labels in map(index.get_level_values, range(index.nlevels)):
            if isinstance(labels, pd.RangeIndex) and labels.start == 0:
                continue
            if labels.dtype == periods.dtype:
                named = labels.asi8
            elif (named := readers().typed.labelled_periods(labels, periods)) is None:
                continue
            if len(set(named)) < len(named) or not np.isin(periods.asi8, named).all():
                raise ValueError(
                    f"the result runs from {labels[named.argmin()]} to {labels[named.argmax()]}, "
                    f"and not over {periods[0]} to {periods[-1]} with one value each. The data's "
                    "rows may be of a higher frequency"
                )
            return result.take(pd.Index(named).get_indexer(periods.asi8), axis=axis)
    return result


def _finite(result: Any, periods: pd.PeriodIndex) -> Floats:
    if isinstance(result, pd.Series | pd.DataFrame):
        result = _in_order(result, periods)
    if not np.isfinite(values := np.array(result, dtype=float)).all():
        raise ValueError("the result holds a value that is missing or infinite")
    return values


def _points(result: Any, periods: pd.PeriodIndex) -> Floats:
    values = _finite(result, periods)
    if values.size != len(periods) or values.squeeze().ndim > 1:
        raise ValueError(f"the result has the shape {values.shape}, for {len(periods)} periods")
    return values.ravel()


def _is_level(label: Any) -> bool:
    return isinstance(label, Real) and 0 < float(label) < 1


def _with_forecast(quantiles: Floats, levels: Floats, periods: pd.PeriodIndex) -> Floats:
    if crossing := first_crossing(quantiles, levels):
        raise ValueError(f"the quantiles for {periods[crossing[0]]} cross: {crossing[1]}")
    return np.column_stack([medians(quantiles, levels), quantiles])


def _by_level(columns: dict[Any, Any], periods: pd.PeriodIndex, asked: tuple[float, ...]) -> Floats:
    given = {round(float(k), 9): _points(v, periods) for k, v in columns.items() if _is_level(k)}
    levels = sorted(given)
    if lacking := [level for level in asked if level not in given]:
        raise ValueError(f"the result has no quantile {lacking[0]:g}")
    table = _with_forecast(np.column_stack([given[k] for k in levels]), np.array(levels), periods)
    if name := next((name for name in _POINT_NAMES if name in columns), None):
        table[:, 0] = _points(columns[name], periods)
    return table[:, [0, *(1 + levels.index(level) for level in asked)]]


def _answer(result: Any, periods: pd.PeriodIndex, levels: tuple[float, ...]) -> Floats:
    if result is None:
        raise ValueError("the model returned nothing")
    if hasattr(result, "indexes"):  # xarray
        result = result.to_pandas()
    is_labelled = isinstance(result, Mapping | pd.Series | pd.DataFrame)
    if is_labelled and any(map(_is_level, result.keys())):
        table = _by_level(dict(result.items()), periods, levels)
    else:
        values = _finite(
            pd.Series(dict(result)) if isinstance(result, Mapping) else result, periods
        )
        if len(levels) < 2 or np.atleast_2d(values).shape != (len(periods), len(levels)):
            return _points(values, periods)[:, None]
        table = _with_forecast(np.atleast_2d(values), np.array(levels), periods)
    if np.isnan(table[:, 0]).any():
        raise ValueError("the quantiles all lie on one side of 0.5, so add a column `forecast`")
    return table


def seed_generators(seed: int, day: np.datetime64) -> None:
    """A day's calls all get the same draws, on whichever core they run."""
    np.random.seed(own := (seed * 100_003 + int(day.astype(int))) % 2**32)  # noqa: NPY002
    random.seed(own)


@contextmanager
def repeatable() -> Iterator[None]:
    """One thread, so that sums keep their order. The caller's random state is put back."""
    states = np.random.get_state(), random.getstate()  # noqa: NPY002
    try:
        with threadpool_limits(1):
            yield
    finally:
        np.random.set_state(states[0])  # noqa: NPY002
        random.setstate(states[1])
