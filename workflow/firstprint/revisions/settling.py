"""How long a value takes to settle."""

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages import Vintages

_NEAR = 0.1  # typical deviations of the final values


def days_to_settle(
    vintages: Vintages, start: Ints, end: Ints, periods: pd.PeriodIndex
) -> pd.Series:
    """From the vintage at `start` until the value stays near the one at `end`, for `periods`.

    Near is within a tenth of the final values' typical deviation, read from their quartiles.
    """
    changes, final = vintages.changes, vintages.values_in(end)
    reach = _NEAR * np.diff(final[periods].quantile([0.25, 0.75]))[0] / 1.349
    row = np.searchsorted(vintages.periods.asi8, changes.period)
    is_far = np.abs(changes.value - final.to_numpy()[row]) > reach + 1e-11 * final.abs().max()
    # A value that is far off lasts until the period's next change.
    until = np.roll(changes.vintage, -1)
    settled = start.copy()
    counts = is_far & (changes.vintage < end[row])
    np.maximum.at(settled, row[counts], until[counts])
    days = (vintages.dates[settled] - vintages.dates[start]).days
    return pd.Series(days, vintages.periods, dtype=float)[periods]
