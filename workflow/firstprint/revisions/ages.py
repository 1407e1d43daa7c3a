"""A period's age is how long it has been public. Guesses learn from periods of the same age."""

from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.estimates import Estimate
from firstprint.vintages.periods import PERIODS_A_YEAR

MONTH = 365.25 / 12
_MOST_CLASSES = 40
_WITHIN_A_MONTH = (1, 4, 10)  # days


@dataclass(frozen=True, eq=False)
class Ages:
    """Classes of age, in the unit that defines the final value: vintages, or days."""

    clock: Ints  # each vintage's time
    limits: Ints  # the greatest age in each class; the first class is the first release

    def class_of(self, first: Ints, vintage: Ints) -> Ints:
        """For periods with their first releases at `first`, as seen in `vintage`."""
        age = self.clock[vintage] - self.clock[first]
        return np.minimum(self.limits.searchsorted(age), self.limits.size - 1)

    def vintages_at_limits(self, first: Ints) -> Ints:
        """By period and class, the vintage that was in force."""
        return self.clock.searchsorted(self.clock[first, None] + self.limits, "right") - 1


def ages_until(vintages: Vintages, final: Estimate) -> Ages:
    if final.release > 1:
        clock, limits = np.arange(len(vintages.dates)), np.arange(final.release - 1)
    elif final.days:
        # Release days drift within the month, so classes end halfway between two of them.
        early = _WITHIN_A_MONTH if PERIODS_A_YEAR[vintages.freq[0]] > 12 else ()
        limits = np.r_[0, early, np.arange(0.5, final.days / MONTH) * MONTH].astype(int)
        clock = vintages.dates.to_numpy("datetime64[D]").astype(int)
        limits = np.unique(np.minimum(np.r_[limits, int(final.days)], int(final.days) - 1))
    else:
        raise DataError(
            f"No guess can aim at {final.description}. The final value must come a fixed while "
            "after each first release: name a later release, such as third, or a time, such as 3y."
        )
    if limits.size > _MOST_CLASSES + len(_WITHIN_A_MONTH):  # young ages differ most
        limits = limits[
            np.unique(np.geomspace(1, limits.size, _MOST_CLASSES).round().astype(int) - 1)
        ]
    return Ages(clock, limits)
