"""Level shifts: vintages that move the whole history by one amount, as a new definition can.

A few of them make the first releases and their revisions wander like two random walks, which seem
to be related when they are not. The tests of news and of noise therefore take them out.
"""

import numpy as np

from firstprint.vintages import Vintages

_MOST, _FEWEST = 0.8, 8  # of the periods that a shift must move, as a share and as a number


def without_shifts(vintages: Vintages) -> Vintages:
    """A vintage's shift is its median change, if that exceeds the changes' interquartile range."""
    changes, count, periods = vintages.changes, len(vintages.dates), vintages.periods.asi8
    new = np.bincount(changes.vintage[changes.starts], minlength=count)
    revised, held = np.bincount(changes.vintage, minlength=count) - new, new.cumsum() - new
    shifts = np.zeros(count)
    for vintage in np.flatnonzero((revised >= _MOST * held) & (revised >= _FEWEST)):
        moves = changes.at(periods, vintage) - changes.at(periods, vintage - 1)
        if (moves := np.sort(moves[~np.isnan(moves)])).size:
            low, middle, high = moves[[moves.size // 4, moves.size // 2, 3 * moves.size // 4]]
            shifts[vintage] = middle if abs(middle) > high - low else 0.0
    if not (shifted := np.flatnonzero(shifts)).size:
        return vintages
    others = ~np.isin(changes.vintage, shifted)
    period = np.r_[changes.period[others], np.tile(periods, shifted.size)]
    vintage = np.r_[changes.vintage[others], np.repeat(shifted, periods.size)]
    values = changes.at(period, vintage) - shifts.cumsum()[vintage]
    return vintages.with_entries((period, vintage, values))
