"""What kind of release each vintage is, and how much it revised."""

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Floats
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import detect_benchmarks
from firstprint.vintages.changes import revision
from firstprint.vintages.periods import PERIODS_A_YEAR

BENCHMARK, ROUTINE, UPDATE = "benchmark", "routine", "update"  # an update adds no period
_FEWEST_OLD, _RECENT_YEARS = 2, 10
_MOST_BENCHMARKS = 0.4  # as a share of recent releases


def _revisions(vintages: Vintages) -> Floats:
    """What each entry of `changes` revised; zero where a value appears or is withdrawn."""
    changes = vintages.changes
    before = np.roll(changes.value, 1)
    before[changes.starts] = np.nan
    return np.nan_to_num(revision(before, changes.value))


def _newest_periods(vintages: Vintages) -> pd.Series:
    """By vintage, the ordinal of the last period so far."""
    changes = vintages.changes
    newest = pd.Series(changes.period).groupby(changes.vintage).max()
    return newest.reindex(range(len(vintages.dates))).ffill().cummax()


def _is_benchmark(levels: Vintages, adds_period: Flags) -> Flags:
    """It revises values from over a year before its newest, which routine releases leave alone."""
    changes, dates = levels.changes, levels.dates
    age = _newest_periods(levels).to_numpy()[changes.vintage] - changes.period
    is_old = (age > max(PERIODS_A_YEAR[levels.freq[0]], 2)) & (_revisions(levels) != 0)
    reaches_back = np.bincount(changes.vintage[is_old], minlength=len(dates)) >= _FEWEST_OLD
    recent = (dates > dates[-1] - pd.DateOffset(years=_RECENT_YEARS)) & (adds_period | reaches_back)
    # Some agencies adjust for the seasons afresh in every release, and that moves old values too.
    for candidates in (reaches_back, dates.isin(detect_benchmarks(levels))):
        if recent.sum() < 4 or candidates[recent].mean() <= _MOST_BENCHMARKS:
            return candidates
    return np.zeros(len(dates), bool)


def release_history(levels: Vintages, series: Vintages, rebased: pd.DatetimeIndex) -> pd.DataFrame:
    """For each vintage but the first: its `kind`, and the `size` of its revisions to `series`.

    The size is their sum without regard to sign. `levels` is the series as published.
    """
    adds_period = (_newest_periods(levels).diff() > 0).to_numpy()
    is_benchmark = _is_benchmark(levels, adds_period) | levels.dates.isin(rebased)
    kinds = np.select([is_benchmark, adds_period], [BENCHMARK, ROUTINE], UPDATE)
    sizes = np.bincount(series.changes.vintage, np.abs(_revisions(series)), len(series.dates))
    table = pd.DataFrame({"size": sizes}, series.dates)
    return table.assign(kind=pd.Series(kinds, levels.dates)).iloc[1:]
