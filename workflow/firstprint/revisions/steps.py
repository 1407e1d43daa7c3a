"""A revision, taken apart into the changes that each vintage made."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages import Vintages
from firstprint.vintages.periods import PERIODS_A_YEAR

_YEARS_A_BLOCK, _FEWEST_BLOCKS = 3, 8


@dataclass(frozen=True, eq=False)
class Steps:
    row: Ints  # the period's place in the sample
    vintage: Ints  # numbered from zero among those that changed something
    change: Floats
    so_far: Floats  # the period's revision before this change

    @cached_property
    def vintages(self) -> int:
        return int(self.vintage.max(initial=-1)) + 1

    @property
    def effective_vintages(self) -> float:
        """How many vintages of equal weight would spread the changes as evenly."""
        weights = np.bincount(self.vintage, self.change**2)
        return float(weights.sum() ** 2 / (weights**2).sum()) if weights.size else 0.0

    def centred(self) -> "Steps":
        """Less the mean of all periods' first changes, of their second changes, and so on."""
        order = np.arange(self.row.size) - np.searchsorted(self.row, self.row)
        means = np.bincount(order, self.change) / np.bincount(order)
        return replace(self, change=self.change - means[order])

    def by_vintage(self, weights: Floats) -> Floats:
        """Σ weight · change in each vintage. `weights` has a row for each step."""
        terms = weights.reshape(self.change.size, -1) * self.change[:, None]
        return np.array([np.bincount(self.vintage, column) for column in terms.T], float).T


def steps_between(vintages: Vintages, periods: Ints, start: Ints, end: Ints) -> Steps:
    """For each of the sorted ordinals `periods`, the changes after vintage `start` up to `end`."""
    changes = vintages.changes
    kept = ~np.isnan(changes.value) & np.isin(changes.period, periods)
    row = np.searchsorted(periods, changes.period[kept])
    vintage = changes.vintage[kept]
    value = changes.value[kept]
    before = np.roll(value, 1)
    inside = (vintage > start[row]) & (vintage <= end[row])
    # Two growth rates from rebased but equal levels differ in the last bits.
    inside &= np.abs(value - before) > 1e-11 * np.abs(value).max(initial=0)
    row, vintage, value, before = row[inside], vintage[inside], value[inside], before[inside]
    if not vintages.dated:  # runs of neighbouring periods substitute for the unknown vintages
        length = _YEARS_A_BLOCK * PERIODS_A_YEAR[vintages.freq[0]]
        vintage = row // max(1, min(length, periods.size // _FEWEST_BLOCKS))
    initial = changes.at(periods, start)
    return Steps(
        row, np.unique(vintage, return_inverse=True)[1], value - before, before - initial[row]
    )
