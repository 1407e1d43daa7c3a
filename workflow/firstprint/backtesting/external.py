"""Scores for forecasts that were made elsewhere."""

import warnings

import numpy as np
import pandas as pd

from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.origins import KINDS, REAL_TIME, Origins
from firstprint.backtesting.result import Backtest
from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.estimates import EstimateName, choose_estimate
from firstprint.vintages.periods import to_day

_CELL = ["data", "origin", "period", "step"]


def _period(cell: object, freq: str) -> pd.Period:
    """A day stands for the period that holds it. A year never stands for a quarter."""
    own = cell if isinstance(cell, pd.Period) else pd.Period(str(cell).removesuffix(" 00:00:00"))
    if own is pd.NaT or (own.freqstr[0] in "MQ" and own.freqstr[0] != freq[0]):
        raise ValueError(f"{cell!r} is not one period of the target, whose frequency differs")
    if own.asfreq(freq, "start") != own.asfreq(freq, "end"):
        raise ValueError(f"{cell!r} is not one period of the target")
    return own.asfreq(freq)


def _tidy(frame: pd.DataFrame, freq: str) -> pd.DataFrame:
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"The forecasts must be a DataFrame or Vintages, and not {type(frame)}.")
    if "model" in frame and frame["model"].isna().any():
        raise DataError("Some forecasts have no name in the column `model`.")
    if missing := [name for name in ("origin", "period", "forecast") if name not in frame]:
        raise DataError(
            f"The forecasts lack the column {missing[0]}. They need origin, period and forecast."
        )
    rows = frame.filter(["model", *_CELL, "forecast"]).dropna(subset="forecast")
    try:
        rows = rows.assign(
            origin=pd.DatetimeIndex([to_day(day) for day in rows["origin"]]).as_unit("s"),
            period=pd.PeriodIndex([_period(cell, freq) for cell in rows["period"]], freq=freq),
            forecast=rows["forecast"].astype(float),
            data=rows.get("data", REAL_TIME),
        ).astype({"step": int} if "step" in rows else {})
    except (ValueError, TypeError) as error:
        raise DataError(f"The forecasts cannot be read: {error}") from None
    if not rows["data"].isin(KINDS).all():
        raise DataError(f"The column data must hold {' or '.join(map(repr, KINDS))}.")
    twice = rows[rows.duplicated([name for name in rows if name not in ("forecast", "step")])]
    for origin, period in twice[["origin", "period"]].itertuples(index=False):
        raise DataError(
            f"{period} is forecast twice from {origin:%Y-%m-%d}. A column `model` tells them apart."
        )
    return rows.reset_index(drop=True)


def score_forecasts(
    forecasts: pd.DataFrame | Vintages, target: Vintages, actual: EstimateName = "first"
) -> pd.DataFrame:
    """The scores of `backtest`, for forecasts that were made elsewhere.

    Parameters
    ----------
    forecasts
        A table with the columns origin, period and forecast, and perhaps model, data and step. Or
        Vintages whose dates are the origins. A step that is not given is counted from the last
        period that the target had at the origin. Forecasts of that period or earlier are left out.
    target
        The series that was forecast, in the same units.
    actual
        Which estimate counts as the outcome, as for `backtest`.

    Returns
    -------
    pandas.DataFrame
        As `Backtest.scores`.

    Examples
    --------
    >>> import firstprint as fp
    >>> bank, gdp = (fp.example(name)["gdp"].transform("growth") for name in ("uk_forecasts", "uk"))
    >>> list(score_forecasts(bank, gdp))[:4]
    ['n', 'bias', 'rmse', 'mae']
    """
    if not isinstance(target, Vintages):
        raise DataError(
            "The target must be Vintages. Take it from its Archive, as in archive['gdp']."
        )
    if isinstance(forecasts, Vintages):
        forecasts = forecasts.to_long().rename(columns={"vintage": "origin", "value": "forecast"})
    rows, source = _tidy(forecasts, target.freq), Origins(target, target.name, None)
    place = pd.Series(np.nan, rows.index)
    simple = pd.DataFrame(np.nan, rows.index, list(BENCHMARKS))
    for (kind, origin), part in rows.groupby(["data", "origin"]):
        if known := source.known(np.datetime64(origin, "D")):
            periods = part["period"].array.asi8
            ahead = source.ahead(known, max(1, periods.max() - known.last))
            steps = np.where(
                periods > known.last, np.searchsorted(ahead, periods) + 1, periods - known.last
            )
            place[part.index] = steps
            for name, benchmark in BENCHMARKS.items():
                path = np.r_[np.nan, benchmark(known.history[kind], ahead.size)]
                simple.loc[part.index, name] = path[steps.clip(0)]
    rows["step"] = rows.get("step", place)
    if (is_late := place < 1).any():
        warnings.warn(
            f"{is_late.sum()} forecasts are left out, since their periods were already published "
            "at their origins.",
            stacklevel=2,
        )
        rows = rows[~is_late]
    if (rows := rows.dropna(subset="step").astype({"step": int})).empty:
        raise DataError(f"No forecast is of a period that {target.name} had yet to publish.")
    outcome = choose_estimate(target, actual)
    rows["actual"] = target.values_in(outcome.positions).reindex(rows["period"]).to_numpy()
    benchmarks = rows[_CELL].join(simple).drop_duplicates(_CELL)
    return Backtest(target.name, outcome.description, rows, benchmarks).scores
