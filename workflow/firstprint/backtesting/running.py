"""Call models at each origin, on what was known then and on today's values."""

import sys
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.calling import Caller, repeatable, seed_generators
from firstprint.backtesting.origins import KINDS, Origins
from firstprint.errors import DataError
from firstprint.renamed import keep_names
from firstprint.vintages.periods import period_index

_QUIET_SECONDS, _ORIGINS_A_BATCH = 5, 8


@dataclass
class _Outcome:
    """Of one origin. A forecast's key is its model and its kind of data."""

    origin: np.datetime64
    periods: np.ndarray
    forecasts: dict[tuple[str, str], Floats] = field(default_factory=dict)
    benchmarks: dict[tuple[str, str], Floats] = field(default_factory=dict)
    failures: dict[tuple[str, str], str] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    models: Mapping[str, Caller]
    origins: Origins
    steps: int
    backcasts: int
    refit_every: int
    seed: int

    def _at(self, day: np.datetime64, fits: dict[tuple[str, str], Caller]) -> _Outcome:
        """A model that is not yet among the `fits` is fitted, and added."""
        source = self.origins
        if (known := source.known(day)) is None:
            failures = {(name, KINDS[0]): "the target had no value yet" for name in self.models}
            return _Outcome(day, np.empty(0, np.int64), failures=failures)
        behind = source.behind(known.periods, self.backcasts)
        outcome = _Outcome(day, np.concatenate([behind, source.after(known.periods, self.steps)]))
        periods = period_index(outcome.periods.copy(), source.target.freq)
        for kind in KINDS:
            for name, model in self.models.items():
                seed_generators(self.seed, day)
                try:
                    if model.needs_fit and (name, kind) not in fits:
                        fits[name, kind] = model.fitted(source.data(known, kind), day)
                    ready, data = fits.get((name, kind), model), source.data(known, kind)
                    outcome.forecasts[name, kind] = ready.forecast(data, periods, day)
                except Exception as error:
                    outcome.failures[name, kind] = f"{type(error).__name__}: {error}"
            for name, benchmark in BENCHMARKS.items():
                outcome.benchmarks[name, kind] = benchmark(known.history[kind], self.steps)
        return outcome

    def each(self, days: Iterable[np.datetime64]) -> Iterator[_Outcome]:
        fits: dict[tuple[str, str], Caller] = {}
        with repeatable():
            for position, day in enumerate(days):
                if position % self.refit_every == 0:
                    fits.clear()
                yield self._at(day, fits)

    def batch(self, days: Iterable[np.datetime64]) -> list[_Outcome]:
        return list(self.each(days))


def _outcomes(task: Task, days: np.ndarray, cores: int) -> Iterator[_Outcome]:
    if cores == 1:
        yield from task.each(days)
        return
    from joblib import Parallel, delayed

    fits = np.arange(0, days.size, task.refit_every)  # a batch must start with one
    count = min(fits.size, max(cores, days.size // _ORIGINS_A_BATCH))
    batches = np.split(days, [own[0] for own in np.array_split(fits, count)[1:]])
    for batch in Parallel(cores, return_as="generator")(map(delayed(task.batch), batches)):
        yield from batch


def _collected(task: Task, days: np.ndarray, cores: int, progress: bool) -> list[_Outcome]:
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
        warnings.warn(f"Interrupted. The first {len(done)} origins are kept.", stacklevel=4)
    return done


def _cells(task: Task, outcomes: list[_Outcome], kinds: Iterable[str]) -> dict[str, object]:
    """Columns with a row for each period of each outcome."""
    steps = np.arange(1 - task.backcasts, 1 + task.steps)
    periods = np.concatenate([o.periods for o in outcomes])
    return {
        "data": np.repeat(list(kinds), steps.size),
        "origin": np.repeat([o.origin for o in outcomes], steps.size).astype("datetime64[s]"),
        "period": period_index(periods, task.origins.target.freq),
        "step": np.tile(steps, len(outcomes)),
    }


def _forecasts(task: Task, outcomes: list[_Outcome], levels: tuple[float, ...]) -> pd.DataFrame:
    items = [(o, *key, answer) for o in outcomes for key, answer in o.forecasts.items()]
    owners, names, kinds, answers = zip(*items, strict=True)
    values = np.full((len(items), len(answers[0]), 1 + len(levels)), np.nan)
    for own, answer in zip(values, answers, strict=True):
        own[:, : answer.shape[1]] = answer
    table = pd.DataFrame(np.concatenate(values), columns=["forecast", *levels])
    model = np.repeat(np.array(names, object), len(answers[0]))
    return pd.DataFrame({"model": model, **_cells(task, list(owners), kinds)}).join(table)


def _benchmarks(task: Task, outcomes: list[_Outcome]) -> pd.DataFrame:
    owners, kinds = zip(
        *((o, kind) for o in outcomes if o.benchmarks for kind in KINDS), strict=True
    )
    columns = {}
    for name in BENCHMARKS:
        ahead = [o.benchmarks[name, kind] for o, kind in zip(owners, kinds, strict=True)]
        columns[name] = np.pad(ahead, [(0, 0), (task.backcasts, 0)], constant_values=np.nan).ravel()
    return pd.DataFrame(_cells(task, list(owners), kinds) | columns)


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
        warnings.warn(f"{first} In all {len(rows)} calls failed; see `failures`.", stacklevel=4)
    return table


@dataclass(frozen=True, eq=False)
class Run:
    forecasts: pd.DataFrame  # with a column for each level, filled where a model gave quantiles
    benchmarks: pd.DataFrame
    failures: pd.DataFrame
    interrupted: bool


def run(task: Task, days: np.ndarray, levels: tuple[float, ...], cores: int, progress: bool) -> Run:
    done = _collected(task, days, cores, progress)
    failures = _failures(done)
    return Run(
        _forecasts(task, done, levels), _benchmarks(task, done), failures, len(done) < days.size
    )


keep_names(
    __name__,
    Model="backtesting.calling.Model",
    backtest="backtesting.replaying.backtest",
    origin_days="backtesting.replaying.origin_days",
    target_name="backtesting.origins.target_name",
)
