"""Benchmark revisions: vintages that restate history under new definitions or base years."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import Day, last_days, to_day

# Routine revisions reach back three to five years.
_OLD_DAYS, _FEWEST_OLD_PERIODS, _SHARE_REVISED = 6 * 365, 8, 0.8
_LONG_HISTORY = 24
_FAR, _BETTER = 6, 0.7  # usual changes from period to period; and a ratio of misses


def detect_benchmarks(levels: Vintages) -> pd.DatetimeIndex:
    """Find comprehensive revisions: vintages that change 80% of the values over six years old.

    Parameters
    ----------
    levels
        The series as published, not its growth rate.

    Returns
    -------
    pandas.DatetimeIndex
        Their dates.

    Examples
    --------
    >>> import firstprint as fp
    >>> str(detect_benchmarks(fp.example("uk")["gdp"])[0].date())
    '2003-12-31'
    """
    changes, count = levels.changes, len(levels.dates)
    ended = last_days(levels.periods)[np.searchsorted(levels.periods.asi8, changes.period)]
    old_from = levels.dates.searchsorted(ended + pd.Timedelta(days=_OLD_DAYS))
    continues = np.r_[changes.period[1:] == changes.period[:-1], False]
    until = np.where(continues, np.roll(changes.vintage, -1), count)
    present = ~np.isnan(changes.value)
    replaces = np.roll(continues & present, 1) & present

    # An old value stands in each vintage from when it is both old and published until its
    # successor.
    start = np.maximum(changes.vintage, old_from)
    spans = present & (start < until)
    standing = np.cumsum(
        np.bincount(start[spans], minlength=count + 1)
        - np.bincount(until[spans], minlength=count + 1)
    )[:count]
    is_old = present & (changes.vintage >= old_from)
    revised = np.bincount(changes.vintage[is_old & replaces], minlength=count)
    compared = standing - np.bincount(changes.vintage[is_old & ~replaces], minlength=count)
    return levels.dates[(compared >= _FEWEST_OLD_PERIODS) & (revised >= _SHARE_REVISED * compared)]


def benchmark_vintages(vintages: Vintages, dates: Iterable[Day]) -> pd.DatetimeIndex:
    """The first vintage on or after each date.

    A quarter such as 1996Q1 stands for its first day.
    """
    positions = vintages.dates.searchsorted(pd.DatetimeIndex([to_day(date) for date in dates]))
    return vintages.dates[np.unique(positions[positions < len(vintages.dates)])]


def without_benchmarks(vintages: Vintages, benchmarks: pd.DatetimeIndex) -> Vintages:
    """The same first releases, with the changes made in some vintages counted as none.

    Parameters
    ----------
    vintages
        Changes are subtracted, so pass logs or growth rates and not levels that get rebased.
    benchmarks
        The dates of those vintages.

    Returns
    -------
    Vintages
        In the same units.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> frozen = without_benchmarks(growth, growth.dates[1:])
    >>> bool(abs(frozen.latest()["2008Q3"] - growth.release(1)["2008Q3"]) < 1e-9)
    True
    """
    if not benchmarks.isin(vintages.dates).all():
        raise DataError(f"{vintages.name} has no vintage on some of the benchmark dates.")
    changes = vintages.changes
    values = pd.Series(changes.value)
    step = values - values.groupby(changes.period).ffill().groupby(changes.period).shift()
    removed = step.where(vintages.dates[changes.vintage].isin(benchmarks), 0.0).fillna(0.0)
    # Carrying the last value over exactly keeps rounding dust from posing as a revision.
    adjusted = (values - removed.groupby(changes.period).cumsum()).where(removed == 0)
    adjusted = adjusted.groupby(changes.period).ffill().where(values.notna())
    entries = changes.period, changes.vintage, adjusted.to_numpy()
    return vintages.with_entries(entries)


def _rescales(levels: Vintages, vintage: int, revised: int) -> bool:
    """A rate may move by a constant, which looks like a factor if the rate varies little."""
    pairs = pd.concat([levels.values_in(vintage - 1), levels.values_in(vintage)], axis=1).dropna()
    if revised < _SHARE_REVISED * len(pairs):
        return False
    old, new = pairs[(pairs > 0).all(axis=1)].to_numpy().T
    shift, factor = np.median(new - old), np.median(new / old)
    if abs(shift) > _FAR * np.diff(old).std():
        return True
    misses = np.abs(new - factor * old).mean(), np.abs(new - old - shift).mean()
    return bool(old.size >= _LONG_HISTORY and misses[0] < _BETTER * misses[1])


def detect_rebasings(levels: Vintages, smallest: float = 0.02) -> pd.Series:
    """By vintage, the factor by which it rescales the whole history, as a new base year does.

    Nearly all values must move, and by much the same factor: by `smallest` in a long history, or
    by 10% in a short one. The move must also be far larger than the series' usual ones, or be
    described better by a factor than by a constant.
    """
    changes = levels.changes
    before = np.where(
        np.diff(changes.period, prepend=changes.period[0] - 1) == 0,
        np.roll(changes.value, 1),
        np.nan,
    )
    moved = (before > 0) & (changes.value > 0)
    shifts = pd.Series(np.log(changes.value[moved] / before[moved])).groupby(changes.vintage[moved])
    table = pd.DataFrame({"count": shifts.size(), "shift": shifts.median()})
    table["spread"] = shifts.quantile(0.75) - shifts.quantile(0.25)
    least = np.where(table["count"] >= _LONG_HISTORY, smallest, 0.1)
    table = table[
        (table["count"] >= 4)
        & (table["shift"].abs() >= least)
        & (table["spread"] < table["shift"].abs() / 2)
    ]
    table = table.loc[[v for v, row in table.iterrows() if _rescales(levels, v, row["count"])]]
    return pd.Series(np.exp(table["shift"].to_numpy()), levels.dates[table.index.to_numpy(int)])
