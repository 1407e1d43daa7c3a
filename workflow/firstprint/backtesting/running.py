"""Call models at each origin, on what was known then and on today's values."""

import datetime as dt
import random
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from firstprint.arrays import Floats
from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.origins import KINDS, Origins
from firstprint.backtesting.rebasing import require_one_base
from firstprint.backtesting.result import Backtest
from firstprint.errors import DataError
from firstprint.vintages import Archive, Vintages
from firstprint.vintages.estimates import EstimateName, choose_estimate
from firstprint.vintages.lookup import readers
from firstprint.vintages.periods import (
    Day,
    day_span,
    period_index,
    to_day,
    vintage_days,
)

Model: TypeAlias = Callable[[Any, pd.PeriodIndex], Any]
_QUIET_SECONDS, _ORIGINS_A_BATCH = 5, 8


@dataclass
class _Outcome:
    """Of one origin. A forecast's key is its model and its kind of data."""

    origin: np.datetime64
    periods: np.ndarray
    forecasts: dict[tuple[str, str], Floats] = field(default_factory=dict)
    benchmarks: dict[tuple[str, str], Floats] = field(default_factory=dict)
    failures: dict[tuple[str, str], str] = field(default_factory=dict)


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


def _checked(result: Any, periods: pd.PeriodIndex) -> Floats:
    if result is None:
        raise ValueError("the model returned nothing")
    if isinstance(result, Mapping):
        result = pd.Series(dict(result))
    elif hasattr(result, "indexes"):  # xarray
        result = result.to_pandas()
    if isinstance(result, pd.Series | pd.DataFrame):
        result = _in_order(result, periods)
    values = np.array(result, dtype=float)
    if values.size != len(periods) or values.squeeze().ndim > 1:
        raise ValueError(f"the result has the shape {values.shape}, for {len(periods)} periods")
    if not np.isfinite(values).all():
        raise ValueError("the result holds a value that is missing or infinite")
    return values.ravel()


@dataclass(frozen=True)
class _Task:
    models: Mapping[str, Model]
    origins: Origins
    steps: int
    seed: int

    def at(self, day: np.datetime64) -> _Outcome:
        if (known := self.origins.known(day)) is None:
            failures = {(name, KINDS[0]): "the target had no value yet" for name in self.models}
            return _Outcome(day, np.empty(0, np.int64), failures=failures)
        outcome = _Outcome(day, self.origins.ahead(known, self.steps))
        for kind in KINDS:
            for name, model in self.models.items():
                # Both kinds of data get the same draws, on whichever core they run.
                np.random.seed(seed := (self.seed * 100_003 + int(day.astype(int))) % 2**32)  # noqa: NPY002
                random.seed(seed)
                periods = period_index(outcome.periods.copy(), self.origins.target.freq)
                try:
                    result = model(self.origins.data(known, kind), periods.copy(deep=True))
                    outcome.forecasts[name, kind] = _checked(result, periods)
                except Exception as error:
                    outcome.failures[name, kind] = f"{type(error).__name__}: {error}"
            for name, benchmark in BENCHMARKS.items():
                outcome.benchmarks[name, kind] = benchmark(known.history[kind], self.steps)
        return outcome

    def batch(self, days: Iterable[np.datetime64]) -> list[_Outcome]:
        with _repeatable():
            return [self.at(day) for day in days]


@contextmanager
def _repeatable() -> Iterator[None]:
    """One thread, so that sums keep their order. The caller's random state is put back."""
    states = np.random.get_state(), random.getstate()  # noqa: NPY002
    try:
        with threadpool_limits(1):
            yield
    finally:
        np.random.set_state(states[0])  # noqa: NPY002
        random.setstate(states[1])


def _outcomes(task: _Task, days: np.ndarray, cores: int) -> Iterator[_Outcome]:
    if cores == 1:
        with _repeatable():
            yield from map(task.at, days)
        return
    from joblib import Parallel, delayed

    batches = np.array_split(days, min(days.size, max(cores, days.size // _ORIGINS_A_BATCH)))
    for batch in Parallel(cores, return_as="generator")(map(delayed(task.batch), batches)):
        yield from batch


def _collected(task: _Task, days: np.ndarray, cores: int, progress: bool) -> list[_Outcome]:
    done: list[_Outcome] = []
    start = said = time.monotonic()
    try:
        for outcome in _outcomes(task, days, cores):
            done.append(outcome)
            if progress and (now := time.monotonic()) - said > _QUIET_SECONDS:
                said, left = now, (now - start) * (days.size / len(done) - 1)
                print(
                    f"{len(done)} of {days.size} origins; about {left:.0f} s left", file=sys.stderr
                )
    except KeyboardInterrupt:
        if not any(outcome.forecasts for outcome in done):
            raise
        warnings.warn(f"Interrupted. The first {len(done)} origins are kept.", stacklevel=3)
    return done


def _long(outcomes: list[_Outcome], part: str, freq: str) -> pd.DataFrame:
    items = [(o, *key, values) for o in outcomes for key, values in getattr(o, part).items()]
    owners, names, kinds, values = zip(*items, strict=True)
    steps = len(values[0])
    return pd.DataFrame(
        {
            "model": np.repeat(np.array(names, object), steps),
            "data": np.repeat(kinds, steps),
            "origin": np.repeat([o.origin for o in owners], steps).astype("datetime64[s]"),
            "period": period_index(np.concatenate([o.periods for o in owners]), freq),
            "step": np.tile(1 + np.arange(steps), len(items)),
            "forecast": np.concatenate(values),
        }
    )


def _failures(outcomes: list[_Outcome]) -> pd.DataFrame:
    rows = [
        (*key, pd.Timestamp(o.origin), why) for o in outcomes for key, why in o.failures.items()
    ]
    table = pd.DataFrame(rows, columns=["model", "data", "origin", "error"])
    if rows:
        name, kind, origin, why = rows[0]
        first = (
            f"{name or 'The model'} failed at the origin {origin:%Y-%m-%d}, on {kind} data ({why})."
        )
        if not any(outcome.forecasts for outcome in outcomes):
            raise DataError(f"{first} No origin gave a forecast.")
        warnings.warn(f"{first} In all {len(rows)} calls failed; see `failures`.", stacklevel=3)
    return table


def target_name(data: Archive | Vintages, target: str | None) -> str:
    if isinstance(data, Vintages):
        if target not in (None, data.name):
            raise DataError(f"The target is {target!r}, but the series is named {data.name!r}.")
        return data.name
    if not isinstance(data, Archive):
        raise DataError(
            f"A backtest needs Vintages or an Archive, and got a {type(data).__name__}."
        )
    if target is None and len(data) > 1:
        raise DataError(f"Name the target: one of {', '.join(list(data)[:12])}.")
    return target or next(iter(data))


def origin_days(
    target: Vintages, origins: Iterable[Day] | None, start: Day | None, end: Day | None
) -> np.ndarray:
    days = target.dates
    if origins is not None:
        given = [origins] if isinstance(origins, str | dt.date) else origins
        days = vintage_days(given).unique().sort_values()
    days = days[days.slice_indexer(start and to_day(start), end and day_span(end)[1])]
    if days.empty:
        raise DataError(
            f"No origin is left. The vintages of {target.name} run from {target.dates[0]:%Y-%m-%d} "
            f"to {target.dates[-1]:%Y-%m-%d}."
        )
    return days.to_numpy("datetime64[D]")


def backtest(
    model: Model | Mapping[str, Model],
    data: Archive | Vintages,
    target: str | None = None,
    steps: int = 1,
    start: Day | None = None,
    actual: EstimateName = "first",
    *,
    end: Day | None = None,
    origins: Iterable[Day] | None = None,
    window: int | None = None,
    cores: int = 1,
    seed: int = 0,
    progress: bool = True,
    allow_rebasing: bool = False,
) -> Backtest:
    """Forecast from each origin with what was known then, and again with today's values.

    Parameters
    ----------
    model
        A function of `data.as_of(origin)` and the periods to forecast, which returns one number for
        each period. Or several such functions, by name.
    data, target
        The vintages, and the name of the series to forecast. Transform them first.
    steps
        How many periods to forecast. Step 1 is the period after the target's last value.
    start, end, origins
        The days on which to forecast. By default, each of the target's vintage dates.
    actual
        Which estimate counts as the outcome: "first", "third", "3y", "latest" and so on.
    window
        Give the model only the target's last so many periods. By default it gets all.
    cores, seed
        Results are the same on any number of cores. NumPy's and Python's global generators are
        seeded before each call.
    progress
        Whether a long run reports on standard error.
    allow_rebasing
        Score the target although it seems to be rebased after the first origin.

    Returns
    -------
    Backtest
        The forecasts and their scores, in the target's units.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("growth")
    >>> test = backtest(lambda data, periods: [data.mean()], growth, end="2019-12-31")
    >>> list(test.flattery)
    ['n', 'rmse, real time', 'rmse, latest', 'ratio', 'p']
    """
    for name, count in (
        ("steps", steps),
        ("cores", cores),
        ("window", 1 if window is None else window),
    ):
        if not isinstance(count, int | np.integer) or count < 1:
            raise DataError(f"{name} is {count!r}; it must be a whole number of at least 1.")
    models = dict(model) if isinstance(model, Mapping) else {"": model}
    if not models or not all(map(callable, models.values())):
        raise DataError("A model is a function of the data and the periods to forecast.")
    source = Origins(data, target_name(data, target), window)
    series, outcome = source.target, choose_estimate(source.target, actual)
    days = origin_days(series, origins, start, end)
    if not allow_rebasing:
        require_one_base(series, pd.DatetimeIndex(days[:1]), series.dates[-1:])
    done = _collected(_Task(models, source, steps, seed or 0), days, cores, progress)
    failures, forecasts = _failures(done), _long(done, "forecasts", series.freq)
    forecasts["actual"] = (
        series.values_in(outcome.positions).reindex(forecasts["period"]).to_numpy()
    )
    if not isinstance(model, Mapping):
        forecasts, failures = forecasts.drop(columns="model"), failures.drop(columns="model")
    cells, simple = ["data", "origin", "period", "step"], _long(done, "benchmarks", series.freq)
    first, *_ = parts = [part for _, part in simple.groupby("model", sort=False)]
    benchmarks = first[cells].assign(
        **{p["model"].iloc[0]: p["forecast"].to_numpy() for p in parts}
    )
    return Backtest(
        series.name, outcome.description, forecasts, benchmarks, failures, len(done) < days.size
    )
