"""What one vintage shows about a period's coming revision: its likely direction, and its size."""

from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages import Vintages
from firstprint.vintages.changes import revision
from firstprint.vintages.periods import PERIODS_A_YEAR

_FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS = 2, 12  # on each side; within these, a year's


class Clues(NamedTuple):
    published: Floats
    # A constant; the value less the mean of the years on either side; the value less the mean of
    # the periods next to it; and the mean revision so far to the year before.
    predictors: Floats
    unrest: Floats  # the size of that year's changes from period to period, and of its revisions


def _mean(values: Floats) -> Floats:
    """Of each row's values that are not missing."""
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=1) / (~np.isnan(values)).sum(axis=1)


def clues_in(vintages: Vintages, rows: Ints, positions: Ints) -> Clues:
    """For the periods at `rows`, each from the vintage at its own position and from none later."""
    reach = int(np.clip(PERIODS_A_YEAR[vintages.freq[0]], _FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS))
    ordinals = vintages.periods.asi8
    around = ordinals[rows, None] + np.arange(-reach, reach + 1)
    values = vintages.changes.at(around, positions[:, None])
    published, earlier = values[:, reach], around[:, :reach]
    found = ordinals.searchsorted(earlier)
    first = np.where(ordinals[found] == earlier, vintages.first_vintage[found], -1)
    revised = revision(vintages.changes.at(earlier, first), values[:, :reach])
    predictors = [
        np.ones(rows.size),
        published - _mean(np.delete(values, reach, axis=1)),
        published - _mean(values[:, [reach - 1, reach + 1]]),
        _mean(revised),
    ]
    unrest = [np.sqrt(_mean(np.diff(values[:, : reach + 2]) ** 2)), _mean(np.abs(revised))]
    return Clues(published, np.nan_to_num(np.column_stack(predictors)), np.column_stack(unrest))
