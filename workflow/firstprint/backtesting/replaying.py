"""`backtest`: from a user's arguments to forecasts beside their rivals and their outcomes."""

import datetime as dt
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from firstprint.backtesting.calling import Caller, Model
from firstprint.backtesting.intervals import checked_levels, periods_needed, with_past_errors
from firstprint.backtesting.origins import REAL_TIME, Origins, target_name
from firstprint.backtesting.outcomes import require_later_outcome, with_outcomes, with_published
from firstprint.backtesting.rebasing import require_one_base
from firstprint.backtesting.result import Backtest
from firstprint.backtesting.rivals import checked_rivals, rival_rows
from firstprint.backtesting.running import Task, run
from firstprint.errors import DataError
from firstprint.vintages import Archive, Vintages
from firstprint.vintages.estimates import EstimateName, choose_estimate
from firstprint.vintages.periods import Day, day_span, to_day, vintage_days


def _require_counts(least: int, **counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and (not isinstance(count, int | np.integer) or count < least):
            raise DataError(f"{name} is {count!r}; it must be a whole number of at least {least}.")


def _callers(
    models: Mapping[str, Model], levels: tuple[float, ...], refit_every: int | None
) -> dict[str, Caller]:
    if not models:
        raise DataError("The dictionary of models is empty.")
    callers = {name: Caller.of(own, levels, bool(refit_every)) for name, own in models.items()}
    if refit_every and not any(caller.needs_fit for caller in callers.values()):
        raise DataError(
            "refit_every needs a model with the methods fit(data) and predict(data, periods)."
        )
    return callers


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
    rivals: Mapping[str, Vintages] | Vintages | None = None,
    quantiles: Iterable[float] | None = None,
    error_window: int | None = None,
    backcasts: int = 0,
    refit_every: int | None = None,
) -> Backtest:
    """Forecast from each origin with what was known then, and again with today's values.

    Parameters
    ----------
    model
        A function of `data.as_of(origin)` and the periods to forecast, which returns one number for
        each period. It gets the keywords `origin` and `quantiles` if it names them. Or an object
        with the methods `fit(data)` and `predict(data, periods)`. Or several models, by name.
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
    rivals
        Vintages of others' forecasts, by name and in the target's units. At each origin the round
        then in force is scored. A lone model is then named "model".
    quantiles
        Rising levels, such as [0.05, 0.5, 0.95]. A model may return a column for each. Otherwise
        they come from its errors at the same step, as far as those were known at the origin.
    error_window
        Take those errors from only the last so many periods. By default ten years serve, or 40
        periods if that is more.
    backcasts
        Also ask for the outcomes of the last so many published periods, as steps 0, -1 and so on.
    refit_every
        Fit an object again at every so many origins. By default it is fitted at each.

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
    levels = checked_levels(quantiles)
    _require_counts(1, steps=steps or 0, cores=cores or 0, window=window, refit_every=refit_every)
    _require_counts(0, backcasts=backcasts)
    if error_window is not None and not levels:
        raise DataError("error_window is for quantiles from past errors, so it needs quantiles.")
    _require_counts(periods_needed(levels) if levels else 1, error_window=error_window)
    is_named = isinstance(model, Mapping) or bool(rivals)
    models = model if isinstance(model, Mapping) else {"model" if is_named else "": model}
    callers = _callers(models, levels, refit_every)
    source = Origins(data, target_name(data, target), window)
    series, outcome = source.target, choose_estimate(source.target, actual)
    others, days = checked_rivals(rivals, series, models), origin_days(series, origins, start, end)
    if backcasts:
        require_later_outcome(outcome)
    if not allow_rebasing:
        require_one_base(series, pd.DatetimeIndex(days[:1]), series.dates[-1:])

    task = Task(callers, source, steps, int(backcasts or 0), refit_every or 1, seed or 0)
    done = run(task, days, levels, cores, progress)
    rows, failures = done.forecasts, done.failures
    if others:
        cells = done.benchmarks.loc[
            done.benchmarks["data"] == REAL_TIME, ["origin", "period", "step"]
        ]
        theirs = [rival_rows(name, rival, cells, series) for name, rival in others.items()]
        rows = pd.concat([rows.assign(age=0), *theirs], ignore_index=True)
    if not is_named:
        rows, failures = rows.drop(columns="model"), failures.drop(columns="model")
    rows, bands = with_outcomes(rows, series, outcome), pd.DataFrame()
    if levels:
        own = pd.DataFrame({level: rows.pop(level) for level in levels})
        rows.columns = rows.columns.astype(str)
        bands = with_past_errors(own, rows, series, outcome, error_window)
    benchmarks = with_published(done.benchmarks, series)
    return Backtest(
        series.name,
        outcome.description,
        rows,
        benchmarks,
        failures,
        done.interrupted,
        bands,
        series.release_dates(),
        tuple(others),
    )
