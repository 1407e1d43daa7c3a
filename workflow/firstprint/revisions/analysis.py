"""The whole analysis of one series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.errors import DataError
from firstprint.revisions.efficiency import efficiency_by_release, news_and_noise
from firstprint.revisions.measures import (
    EstimateName,
    choose_estimate,
    days_to_release,
    revisions_between,
)
from firstprint.revisions.nowcasts import Nowcasts, fit_models
from firstprint.revisions.predictability import (
    ex_post_test,
    predictors,
    real_time_forecasts,
    score_against_zero,
)
from firstprint.revisions.statistics import FEWEST, summarize
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import benchmark_vintages, detect_benchmarks, without_benchmarks
from firstprint.vintages.periods import Day

ALL = "all"


@dataclass(frozen=True, eq=False)
class Analysis:
    """If `explanation` is set, the series allows no statistics and the tables are empty."""

    vintages: Vintages  # transformed, and without benchmark revisions if they were removed
    transform: str
    comparison: str
    benchmarks: pd.DatetimeIndex
    benchmarks_removed: bool
    revisions: pd.DataFrame
    days_to_release: pd.Series
    left_out: pd.PeriodIndex
    explanation: str = ""
    statistics: pd.DataFrame = field(default_factory=pd.DataFrame)  # a column a sample
    news_and_noise: pd.DataFrame = field(default_factory=pd.DataFrame)  # by sample and hypothesis
    efficiency: pd.DataFrame = field(default_factory=pd.DataFrame)
    forecasts: pd.DataFrame = field(default_factory=pd.DataFrame)  # of revisions, in real time
    predictability: pd.DataFrame = field(default_factory=pd.DataFrame)  # by sample and forecast
    nowcasts: Nowcasts = field(default_factory=Nowcasts)


def _explanation(vintages: Vintages, revisions: pd.DataFrame, comparison: str) -> str:
    if len(vintages.dates) == 1:
        return "There is only one vintage, so no revision can be seen."
    if len(revisions) < FEWEST:
        return (
            f"Too short: {len(revisions)} periods have a revision {comparison}, and statistics "
            f"need {FEWEST}. History that the first vintage already holds has no first release."
        )
    if not revisions["revision"].any():
        return f"Never revised: none of the {len(revisions)} periods changes {comparison}."
    return ""


def _benchmarks(
    levels: Vintages, vintages: Vintages, given: Sequence[Day] | None
) -> pd.DatetimeIndex:
    return benchmark_vintages(vintages, detect_benchmarks(levels) if given is None else given)


def _predictability(
    revision: pd.Series, known: pd.DataFrame, forecasts: pd.DataFrame
) -> pd.DataFrame:
    rows = {"ex post": ex_post_test(revision, known)}
    for rule, forecast in forecasts.items():
        if score := score_against_zero(revision, forecast):
            rows[f"real time, {rule}"] = score
    return pd.DataFrame(rows).T.rename_axis("forecast")


def analyze(
    vintages: Vintages,
    transform: str = "level",
    initial: EstimateName = "first",
    final: EstimateName = "latest",
    *,
    benchmarks: Sequence[Day] | None = None,
    remove_benchmarks: bool = False,
    samples: Mapping[str, Sequence[str]] | None = None,
    leave_out: Sequence[str] | None = None,
    recessions: Sequence[Sequence[str]] = (),
    models: bool = True,
    refits: int = 4,
) -> Analysis:
    """Revisions from `initial` to `final`, with their statistics, tests, forecasts and nowcasts.

    Benchmark vintages are detected unless given. `samples`, `leave_out` and `recessions` hold pairs
    of a first and a last period, such as ("1966", "2000").
    """
    series = vintages.transform(transform)
    dates = _benchmarks(vintages, series, benchmarks)
    series = without_benchmarks(series, dates) if remove_benchmarks else series
    left_out = series.periods[within(series.periods, leave_out)]
    revisions = revisions_between(series, initial, final).drop(left_out, errors="ignore")
    start, end = choose_estimate(series, initial), choose_estimate(series, final)
    comparison = f"from {start.description} to {end.description}"
    if ((end.positions >= 0) & (end.positions < start.positions)).any() and revisions.empty:
        raise DataError(f"No revision runs {comparison}: the final estimate must be the later one.")
    basics = Analysis(
        series,
        transform,
        comparison,
        dates,
        remove_benchmarks,
        revisions,
        days_to_release(series),
        left_out,
    )
    if explanation := _explanation(series, revisions, comparison):
        return replace(basics, explanation=explanation)

    parts = {ALL: revisions} | {
        name: revisions[within(revisions.index, span)] for name, span in (samples or {}).items()
    }
    parts = {
        name: part for name, part in parts.items() if len(part) >= FEWEST and part["revision"].any()
    }
    statistics = {name: summarize(part) for name, part in parts.items()}
    if recessions:
        # As the NBER counts them, a recession starts in the month after the peak.
        spans = [(str(pd.Period(peak, "M") + 1), trough) for peak, trough in recessions]
        slump = np.any([within(revisions.index, span) for span in spans], axis=0)
        for name, part in (("recessions", revisions[slump]), ("expansions", revisions[~slump])):
            if len(part) >= FEWEST:
                statistics[name] = summarize(part, consecutive=False)

    known = predictors(series, initial)
    forecasts = real_time_forecasts(series, initial, final, series.periods.difference(left_out))
    return replace(
        basics,
        statistics=pd.DataFrame(statistics).reindex(statistics[ALL].index),
        news_and_noise=pd.concat(
            {name: news_and_noise(part) for name, part in parts.items()}, names=["sample"]
        ),
        efficiency=efficiency_by_release(series, final, revisions.index),
        forecasts=forecasts,
        predictability=pd.concat(
            {
                name: _predictability(part["revision"], known, forecasts)
                for name, part in parts.items()
            },
            names=["sample"],
        ),
        nowcasts=fit_models(series, left_out, refits) if models else Nowcasts(),
    )
