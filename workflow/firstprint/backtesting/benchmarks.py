"""Two simple forecasts that any model should beat."""

import numpy as np
from numpy.typing import ArrayLike

from firstprint.arrays import Floats

_ROWS_A_COEFFICIENT = 3


def no_change(values: ArrayLike, steps: int) -> Floats:
    """Forecast that the last value will stay.

    Parameters
    ----------
    values
        The series so far.
    steps
        How many periods to forecast.

    Returns
    -------
    numpy.ndarray
        In the series' units.

    Examples
    --------
    >>> no_change([1.0, 2.5], 2).tolist()
    [2.5, 2.5]
    """
    history = np.asarray(values, dtype=float)
    return np.full(steps, history[~np.isnan(history)][-1])


def autoregression(values: ArrayLike, steps: int, lags: int = 2) -> Floats:
    """Forecast from a constant and lags, fitted by least squares.

    Parameters
    ----------
    values
        The series so far.
    steps, lags
        How many periods to forecast, and how many lags to use.

    Returns
    -------
    numpy.ndarray
        In the series' units. They are missing with fewer than three complete rows a
        coefficient.

    Examples
    --------
    >>> autoregression(np.arange(20.0), 2, lags=1).round(6).tolist()
    [20.0, 21.0]
    """
    history = np.asarray(values, dtype=float)
    history = history[: np.flatnonzero(~np.isnan(history)).max(initial=-1) + 1]
    if history.size <= lags:
        return np.full(steps, np.nan)
    centre = np.nanmean(history)  # keeps the fit of a large level well conditioned
    rows = np.lib.stride_tricks.sliding_window_view(history - centre, lags + 1)
    rows = rows[~np.isnan(rows).any(axis=1)]
    if len(rows) < _ROWS_A_COEFFICIENT * (lags + 1):
        return np.full(steps, np.nan)
    regressors = np.column_stack([np.ones(len(rows)), rows[:, :-1]])
    coefficients = np.linalg.lstsq(regressors, rows[:, -1])[0]
    path = np.concatenate([history[-lags:] - centre, np.empty(steps)])
    for step in range(steps):
        path[lags + step] = coefficients[0] + coefficients[1:] @ path[step : lags + step]
    return path[lags:] + centre


BENCHMARKS = {"no change": no_change, "autoregression": autoregression}
