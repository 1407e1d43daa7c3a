"""The Solow residual and its revisions (Aruoba 2004, section 4.3.2 and appendix C.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy import stats
from scipy.signal import lfilter

from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.national_accounts import deflated, perpetual_inventory
from firstprint.econometrics.samples import (
    Inputs,
    as_published,
    quarterly_means,
    require_complete,
    within,
)
from firstprint.errors import DataError
from firstprint.settings import or_block
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import benchmark_vintages, without_benchmarks
from firstprint.welfare import labels
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.settings import SolowData

OUTPUT, HOURS = "rtdsm/ROUTPUTQvQd", "fred/AWHNONAG"
INVESTMENT = ("rtdsm/rinvbfQvQd", "rtdsm/rinvresidQvQd", "rtdsm/RCONDQvQd")
# Private fixed capital, inventories, durables and government capital (footnote 17).
CAPITAL_FLOWS = ("FPI", "CBI", "PCDG", "DGI", "SLINV")
PAPER, TO_DATE = "paper's sample", "to date"
_SHORTEST = 40


@dataclass(frozen=True, eq=False)
class Residual:
    detrended: pd.Series
    estimates: pd.DataFrame  # value and standard error


@dataclass(frozen=True, eq=False)
class Revisions:
    series: pd.DataFrame  # output, capital, total, forecast, unpredictable
    estimates: pd.DataFrame
    equation: pd.DataFrame


def _estimates(rows: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    return pd.DataFrame.from_dict(dict(rows), orient="index", columns=["value", "error"])


def _sd_and_error(sample: pd.Series, ddof: int = 1) -> tuple[float, float]:
    """The error is by the delta method, from the HAC error of the mean square."""
    sd = float(sample.std(ddof=ddof))
    return sd, mean_error((sample - sample.mean()) ** 2) / (2 * sd)


def capital_stock(data: Inputs, c: Calibration, capital_to_output: float) -> pd.Series:
    """By perpetual inventory, from the target ratio to output in the first quarter on file."""
    flow = deflated(data, *CAPITAL_FLOWS) / 4
    return perpetual_inventory(flow, c.delta, capital_to_output * data["fred/GDPC1"][flow.index[0]])


def solow_residual(
    inputs: pd.DataFrame, c: Calibration, leave_out: Sequence[str] | None
) -> Residual:
    """Equation 25 from output, hours and capital, and its AR(1) around a linear trend."""
    output, hours, capital = np.log(require_complete(inputs, _SHORTEST)).to_numpy().T
    level = pd.Series(output - c.alpha * hours - (1 - c.alpha) * capital, index=inputs.index)
    level = level.mask(within(level.index, leave_out))
    terms = pd.DataFrame({"constant": 1.0, "trend": np.arange(len(level)), "ρ": level.shift()})
    dynamics = sm.OLS(level, terms, missing="drop").fit()
    trend = sm.OLS(level, terms[["constant", "trend"]], missing="drop").fit(
        cov_type="HAC", cov_kwds={"maxlags": len(level) // 4}
    )
    rows = {name: (dynamics.params[name], dynamics.bse[name]) for name in terms} | {
        "R²": (dynamics.rsquared, np.nan),
        "σ_ε": _sd_and_error(dynamics.resid, ddof=terms.shape[1]),
        "trend growth, % a year": (400 * trend.params["trend"], 400 * trend.bse["trend"]),
    }
    return Residual(trend.resid.reindex(level.index), _estimates(rows))


def capital_revision(
    output: Vintages,
    investment: Sequence[Vintages],
    benchmarks: pd.DatetimeIndex,
    horizon: int,
    delta: float,
    capital_to_output: float,
) -> pd.Series:
    """r^k / k^o of C.2, summed vintage by vintage so that a new base year can be skipped."""
    periods = pd.period_range(output.periods[0], output.periods[-1], name="period")
    steps = np.zeros((len(periods), len(output.dates)))
    for component in investment:
        positions = component.position(output.dates)
        table = component.changes.at(periods.asi8[:, None], positions)
        steps[:, 1:] += np.nan_to_num(np.diff(table, axis=1)) / 4  # annual rates
    steps[:, output.dates.isin(benchmarks)] = 0
    capital = capital_to_output * output.to_wide().reindex(periods).to_numpy()
    cumulative = np.nancumsum(lfilter([1.0], [1.0, delta - 1], steps, axis=0) / capital, axis=1)
    first = (
        pd.Series(output.first_vintage, output.periods).reindex(periods, fill_value=-1).to_numpy()
    )
    rows = np.flatnonzero((first >= 0) & (first + horizon < len(output.dates)))
    change = cumulative[rows, first[rows] + horizon] - cumulative[rows, first[rows]]
    return pd.Series(change, index=periods[rows])


def _known_at_release(log_output: Vintages, growth: pd.Series) -> pd.DataFrame:
    """Predictors of a revision that were public when its quarter was first released."""
    first, ordinals = log_output.first_vintage, log_output.periods.asi8
    terms = pd.DataFrame({"constant": 1.0, "announced growth": growth}, index=log_output.periods)
    for lag in (1, 2, 3, 4):
        so_far = log_output.changes.at(ordinals - lag, first) - log_output.release(1).shift(lag)
        terms[f"revision so far to t−{lag}"] = so_far
    for quarter in (2, 3, 4):
        terms[f"quarter {quarter}"] = (terms.index.quarter == quarter).astype(float)
    return terms.assign(trend=np.arange(len(terms)) / 100)


@or_block
def solow_revisions(
    output: Vintages,
    investment: Sequence[Vintages],
    c: Calibration,
    settings: SolowData,
    keep: pd.PeriodIndex,
) -> Revisions:
    horizon = settings.revision_vintages
    benchmarks = benchmark_vintages(output, settings.benchmarks)
    logs = without_benchmarks(output.transform("log"), benchmarks)
    ratio = settings.targets.capital_to_output
    capital = capital_revision(output, investment, benchmarks, horizon, c.delta, ratio)
    series = pd.DataFrame(
        {"output": logs.release(1 + horizon) - logs.release(1), "capital": np.log1p(capital)}
    )
    series = series[series.index.isin(keep)].dropna()
    if len(series) < _SHORTEST:
        raise DataError(
            f"{output.name} has {len(series)} quarters in the sample with {horizon} later "
            f"vintages; the revisions of the Solow residual need {_SHORTEST}."
        )
    total = series["total"] = series["output"] - (1 - c.alpha) * series["capital"]

    terms = _known_at_release(logs, output.transform("growth").release(1) / 100).loc[series.index]
    fit = sm.OLS(total, terms, missing="drop").fit(cov_type="HAC", cov_kwds={"maxlags": horizon})
    series["forecast"], series["unpredictable"] = fit.fittedvalues, fit.resid
    explained = fit.resid**2 - (1 - fit.rsquared) * (total - total.mean())[fit.resid.index] ** 2
    rows = {
        "μ": (total.mean(), mean_error(total)),
        "σ_r": _sd_and_error(total),
        "autocorrelation": (total.autocorr(), np.sqrt((1 - total.autocorr() ** 2) / len(total))),
        labels.NORMALITY_P: (stats.jarque_bera(total).pvalue, np.nan),
        "forecast R²": (fit.rsquared, mean_error(explained) / total.var()),
        labels.UNPREDICTABLE: _sd_and_error(fit.resid),
    }
    return Revisions(
        series, _estimates(rows), pd.DataFrame({"value": fit.params, "error": fit.bse})
    )


@dataclass(frozen=True, eq=False)
class Measurement:
    residual: Residual
    revisions: Revisions

    @property
    def unpredictable_sigma_r(self) -> float:
        return float(self.revisions.estimates.at[labels.UNPREDICTABLE, "value"])

    def shock_parameters(self) -> dict[str, float]:
        values = pd.concat([self.residual.estimates, self.revisions.estimates])["value"]
        names = {"rho": "ρ", "sigma_eps": "σ_ε", "mu": "μ", "sigma_r": "σ_r"}
        return {field: float(values[name]) for field, name in names.items()}


@or_block
def measure(data: Inputs, settings: SolowData) -> dict[str, Measurement]:
    """For the paper's sample, on the vintages of its day, and for all the data on file."""
    c, (start, end) = settings.calibration, settings.sample
    capital = capital_stock(data, c, settings.targets.capital_to_output)
    hours, found = quarterly_means(data[HOURS]), {}
    for name in (PAPER, TO_DATE):
        output, leave_out = data[OUTPUT], settings.leave_out
        if name == PAPER:
            output, leave_out = output.until(settings.vintage), None
        level = as_published(data, OUTPUT, f"{output.dates[-1]:%Y-%m-%d}")
        inputs = pd.DataFrame({OUTPUT: level, HOURS: hours, "capital": capital})
        last = end if name == PAPER else inputs.dropna().index[-1]
        quarters = pd.period_range(start, end if name == PAPER else output.periods[-1], freq="Q")
        found[name] = Measurement(
            solow_residual(inputs.loc[start:last], c, leave_out),
            solow_revisions(
                output,
                [data[key] for key in INVESTMENT],
                c,
                settings,
                quarters[~within(quarters, leave_out)],
            ),
        )
    return found
