"""Forecast errors against real-time data, and the regressions of Tables 1 and 4."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.forecasters import labels
from firstprint.forecasters.panel import half_of
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import benchmark_vintages

WEAK = -0.5  # of the CFNAI's three-month mean
_PUBLICATION_LAG, _HISTORY, _FEWEST = 2, 40, 12


def benchmark_shifts(output: Vintages, dates: Sequence[str]) -> pd.Series:
    """What each comprehensive revision did to mean growth over the ten years before it."""
    growth, shifts = output.transform("annualized"), {}
    for date in benchmark_vintages(growth, dates):
        position = growth.dates.get_loc(date)
        shifts[date] = (
            (growth.values_in(position) - growth.values_in(position - 1))
            .dropna()
            .tail(_HISTORY)
            .mean()
        )
    return pd.Series(shifts, pd.DatetimeIndex(list(shifts)), dtype=float).dropna()


def actual_growth(output: Vintages, shifts: pd.Series) -> pd.Series:
    """By half-year, from the third release of its second quarter, less any benchmark shift
    (footnote 6).
    """
    third = np.where(output.first_vintage >= 0, output.first_vintage + 2, -1)
    ratio = output.values_in(third) / output.changes.at(output.periods.asi8 - 2, third)
    growth = (100 * (ratio**2 - 1))[output.periods.quarter % 2 == 0].dropna()
    for date, shift in shifts.items():
        growth -= shift * (
            (growth.index.start_time < date) & (date <= output.release_dates(3)[growth.index])
        )
    return growth.set_axis(half_of(growth.index.asfreq("M")))


def rationality(forecasts: pd.DataFrame, actual: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Table 1, and its standard errors."""
    values, errors = {}, {}
    for k in range(5):
        forecast = forecasts[k].set_axis(half_of(forecasts.index) + k)
        miss = (actual - forecast).dropna()
        if len(miss) >= _FEWEST and forecast.std() > 1e-9:
            fit = newey_west(miss, pd.DataFrame({"a": 1.0, "b": forecast[miss.index]}), lags=k + 1)
            values[k] = (
                miss.mean(),
                np.sqrt((miss**2).mean()),
                fit.params["a"],
                1 + fit.params["b"],
                joint_p_value(fit),
            )
            errors[k] = miss.sem(), fit.bse["a"], fit.bse["b"]
    return (
        pd.DataFrame.from_dict(
            values, orient="index", columns=["mean", "RMSE", "a", "b", "p"]
        ).rename_axis("k"),
        pd.DataFrame.from_dict(errors, orient="index", columns=["mean", "a", "b"]),
    )


def lagged_errors(forecasts: pd.DataFrame, actual: pd.Series) -> pd.Series:
    """The previous survey's error for its own half-year, which each survey learns."""
    halves = half_of(forecasts.index)
    return (actual - forecasts[0].set_axis(halves)).reindex(halves - 1).set_axis(forecasts.index)


def known_activity(activity: pd.Series, surveys: pd.PeriodIndex) -> pd.DataFrame:
    """The last four months of the CFNAI that each survey could know, newest first."""
    return pd.DataFrame(
        {
            f"CFNAI {i}": activity.reindex(surveys - _PUBLICATION_LAG - i).to_numpy()
            for i in range(4)
        },
        surveys,
    )


def activity_regressions(
    outcomes: pd.DataFrame, error: pd.Series, activity: pd.DataFrame
) -> pd.DataFrame:
    """Table 4. A threshold that too few surveys pass leaves its columns out."""
    base = activity.assign(constant=1.0, error=error)
    newest, columns = activity.iloc[:, 0], {}
    for name, outcome in outcomes.items():
        for suffix, regressors in (
            ("", base),
            (", threshold", base.assign(weak=newest * (newest < WEAK))),
        ):
            table = regressors.assign(outcome=outcome).dropna()
            if len(table) < _FEWEST or (suffix and np.count_nonzero(table["weak"]) < 2):
                continue
            fit = OLS(table["outcome"], table[regressors.columns]).fit()
            total = fit.t_test(regressors.columns.isin(activity.columns).astype(float))
            columns[f"{name}{suffix}"] = {
                "lagged error": fit.params["error"],
                "lagged error, p": fit.pvalues["error"],
                "sum of CFNAI": float(total.effect[0]),
                labels.ACTIVITY_P: float(total.pvalue),
                "CFNAI below −0.5": fit.params.get("weak", np.nan),
                "CFNAI below −0.5, p": fit.pvalues.get("weak", np.nan),
                "R²": fit.rsquared,
            }
    return pd.DataFrame(columns).rename_axis("regressor")


def side_regressions(
    first_revision: pd.Series,
    shocks: pd.DataFrame,
    errors: pd.Series,
    activity: pd.DataFrame | None,
) -> dict[str, float]:
    """Those of section 4.3 and footnotes 14 and 16."""

    def fitted(outcome: pd.Series, regressors: pd.DataFrame) -> Any:
        return OLS(outcome, regressors.assign(constant=1.0), missing="drop").fit()

    def on_own_lag(series: pd.Series) -> Any:
        now = series.set_axis(half_of(series.index))
        return fitted(now, now.reindex(now.index - 1).set_axis(now.index).to_frame("lag"))

    serial = on_own_lag(first_revision)
    found = {
        "serial correlation of the k = 0 revision": serial.params["lag"],
        "its adjusted R²": serial.rsquared_adj,
        **{
            f"{s} is serially uncorrelated": float(on_own_lag(shocks[s]).pvalues["lag"] > 0.05)
            for s in "ue"
        },
    }
    if activity is not None and len(activity.dropna()) >= _FEWEST:
        newest = activity.iloc[:, 0]
        found |= {
            labels.WEAK_SURVEYS: float((newest < WEAK).sum()),
            "R² of u on the CFNAI": fitted(shocks["u"], activity).rsquared,
        }
        if (newest < WEAK).sum() >= 2:
            weak = fitted(shocks["e"], (newest * (newest < WEAK)).to_frame())
            found["R² of e on the threshold alone"] = weak.rsquared
        if (newest > -WEAK).sum() >= 2:
            strong = fitted(
                shocks["e"], activity.assign(error=errors, strong=newest * (newest > -WEAK))
            )
            found["e on a positive threshold"] = strong.params["strong"]
            found["its p"] = strong.pvalues["strong"]
    return found
