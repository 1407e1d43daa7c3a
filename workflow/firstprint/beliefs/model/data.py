"""The series that each model sees."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from firstprint.arrays import Floats
from firstprint.beliefs.model.extended import ExtendedData
from firstprint.beliefs.model.linear import LinearData
from firstprint.beliefs.model.phelps import Objective
from firstprint.beliefs.model.signals import independent_signals
from firstprint.econometrics.samples import require_complete
from firstprint.errors import DataError, ParameterError
from firstprint.vintages import Vintages

_SHORTEST = 36
_SOONEST = 4  # months until a report can be final
_NO_DOUBT = 1e-8  # the variance of a revision; at zero the filter would divide by it


def inflation_rate(prices: pd.Series) -> pd.Series:
    """Percent over twelve months."""
    if not prices.index.freqstr.startswith("M") or (prices <= 0).any():
        raise DataError(f"{prices.name} must be a monthly and positive price index.")
    return (100 * (prices / prices.shift(12) - 1)).rename(f"inflation of {prices.name}")


def presample_regression(
    inflation: pd.Series, unemployment: pd.Series, span: Sequence[str]
) -> tuple[Floats, Floats]:
    """The Phillips curve (3.2) by least squares: a(1|0), and its sampling covariance."""
    table = pd.concat([inflation, unemployment], axis=1).loc[span[0] : span[1]]
    pi, u = require_complete(table, _SHORTEST, positive=False).to_numpy().T
    regressors = np.column_stack([pi[2:], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(len(u) - 2)])
    belief = np.linalg.lstsq(regressors, u[2:])[0]
    variance = np.var(u[2:] - regressors @ belief, ddof=6)
    return belief, variance * np.linalg.pinv(regressors.T @ regressors)


def revision_variances(unemployment: Vintages, horizon: int, span: Sequence[str]) -> pd.Series:
    """Of ν1, ν2, ν3 and νf, over the months of `span`."""
    reports = pd.concat([unemployment.release(1 + n) for n in (0, 1, 2, 3, horizon)], axis=1)
    revisions = reports.diff(axis=1).iloc[:, 1:].loc[span[0] : span[1]]
    if revisions.count().min() < _SHORTEST or not revisions.var().min() > 0:
        raise DataError(
            f"{unemployment.name} needs {_SHORTEST} months from {span[0]} to {span[1]} with "
            f"{horizon} later vintages, and some revision at each of 1, 2, 3 and {horizon}."
        )
    return revisions.var().set_axis(["first", "second", "third", "final"])


def _with_lags(series: pd.Series, months: pd.PeriodIndex) -> pd.Series:
    return series.reindex(pd.period_range(months[0] - 2, months[-1]))


def _complete(series: pd.Series) -> Floats:
    return require_complete(series.to_frame(), _SHORTEST, positive=False).to_numpy().ravel().copy()


def linear_data(
    inflation: pd.Series,
    unemployment: pd.Series,
    months: pd.PeriodIndex,
    belief: Floats,
    zeta2: float,
    goal: Objective,
) -> LinearData:
    rate = _with_lags(unemployment, months)
    if rate.iloc[:2].isna().any():
        raise DataError(f"{unemployment.name} has no value for the two months before {months[0]}.")
    return LinearData(
        _complete(_with_lags(inflation, months)),
        rate.to_numpy().copy(),
        belief,
        zeta2**-2,
        goal,
        False,
    )


def monthly_reports(unemployment: Vintages, months: pd.PeriodIndex, horizon: int) -> Floats:
    """The vector (3.7), from the vintage in which each month first appears."""
    first = pd.Series(unemployment.first_vintage, unemployment.periods).reindex(
        months, fill_value=-1
    )
    return unemployment.changes.at(
        months.asi8[:, None] - np.array([0, 1, 2, 3, horizon]), first.to_numpy()[:, None]
    )


def extended_data(
    inflation: pd.Series,
    unemployment: Vintages,
    months: pd.PeriodIndex,
    belief: Floats,
    zeta2: float,
    goal: Objective,
    horizon: int,
    variances: Floats,
) -> ExtendedData:
    """Past unemployment starts at its published values, and past revisions at zero.

    Each is independent, with the variance of the final revision, as in A.II.
    """
    if horizon < _SOONEST:
        raise ParameterError(f"The final horizon is {horizon}; it must be at least 4 months.")
    before = months[0] - 1
    if pd.isna(released := unemployment.release_dates().get(before)):
        raise DataError(f"{unemployment.name} has no first release for {before}.")
    history = unemployment.as_of(released).reindex(pd.period_range(end=before, periods=horizon))
    if history.isna().any():
        raise DataError(
            f"{unemployment.name} of {released:%Y-%m-%d} lacks {history.isna().idxmax()}."
        )

    reports, newest_first = monthly_reports(unemployment, months, horizon), history.to_numpy()[::-1]
    return ExtendedData(
        _complete(_with_lags(inflation, months)),
        reports,
        independent_signals(reports, newest_first, variances),
        belief,
        newest_first.copy(),
        np.array(variances, dtype=float),
        zeta2**-2,
        goal,
    )


def placebo_data(
    inflation: pd.Series,
    unemployment: pd.Series,
    months: pd.PeriodIndex,
    belief: Floats,
    zeta2: float,
    goal: Objective,
) -> ExtendedData:
    """For the extended filter of a Fed without any doubt: every report is the final value."""
    rates = _complete(unemployment.reindex(pd.period_range(months[0] - _SOONEST, months[-1])))
    reports = sliding_window_view(rates, _SOONEST + 1)[:, ::-1].copy()
    history, variances = rates[:_SOONEST][::-1].copy(), np.full(4, _NO_DOUBT)
    signals = independent_signals(reports, history, variances)
    prices = _complete(_with_lags(inflation, months))
    return ExtendedData(prices, reports, signals, belief, history, variances, zeta2**-2, goal)
