"""How publishers round, and how far that alone can move the score of a test on revisions.

A rounded figure holds an error that the next release replaces, so even pure news looks a little
like noise once it is rounded. If y is the figure and x the news behind it, the mean of y·Δy is
-(Δy² - Δx²)/2. That is at most half a squared unit for a change of one unit, which the smallest
news can bring about, and a twelfth for a larger change.
"""

from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages import Vintages
from firstprint.vintages.periods import PERIODS_A_YEAR

_UNITS = 10.0 ** np.arange(3, -5, -1)
_NEWEST = 24  # values that tell a vintage's last digit
_DUST = 2e-7  # of a value, which allows for single precision


@dataclass(frozen=True, eq=False)
class Rounding:
    unit: Floats  # by period: what one unit of the last published digit does to the series
    terms: int = 1  # rounded figures behind each value

    def reach(self, rows: Ints, changes: Floats) -> Floats:
        """The most that rounding adds to the mean of value times change, for each change."""
        unit = self.unit[rows]
        share = np.where(np.abs(changes) < 1.5 * unit, 1 / 2, self.terms / 12)
        return share * unit**2 * (changes != 0)


def last_digits(levels: Vintages) -> Floats:
    """By vintage: the largest power of ten that its newest values are multiples of, or else 0."""
    positions, changes = np.arange(len(levels.dates)), levels.changes
    appears = np.minimum.accumulate(changes.vintage[changes.starts][::-1])[::-1]
    newest = np.searchsorted(appears, positions, side="right") - 1
    periods = levels.periods.asi8[(newest[:, None] - np.arange(_NEWEST)).clip(0)]
    values = np.nan_to_num(changes.at(periods, positions[:, None]))[..., None]
    rest = np.abs(values - np.round(values / _UNITS) * _UNITS)
    fits = np.asarray((rest <= np.minimum(_DUST * np.abs(values), _UNITS / 100)).all(axis=1))
    # A few values, or a constant one, may be round by chance.
    varies = (np.diff(np.sort(values[..., 0]), axis=1) > 0).sum(axis=1) >= 3
    return np.where(fits.any(axis=1) & varies, _UNITS[fits.argmax(axis=1)], 0.0)


def rounding_of(
    levels: Vintages, transform: str, series: Vintages, start: Ints, end: Ints
) -> Rounding | None:
    """`series` is the transform of `levels`. Each period gets the coarser of its two estimates."""
    if not (digits := last_digits(levels)).any():
        return None
    positions = levels.position(series.dates)[np.array([start, end]).clip(0, len(series.dates) - 1)]
    unit = digits[positions]
    if transform not in ("level", "diff"):
        factor = {"log": 1, "annualized": 100 * PERIODS_A_YEAR[series.freq[0]]}.get(transform, 100)
        unit = factor * unit / levels.changes.at(series.periods.asi8, positions)
    return Rounding(np.nan_to_num(unit).max(axis=0), 1 if transform in ("level", "log") else 2)


def allowing_for(scores: Floats, reach: Floats) -> Floats:
    """The scores, with their sum brought as near zero as the terms of `reach` can explain."""
    total = reach.sum()
    return scores - np.clip(scores.sum() / total, -1, 1) * reach if total > 0 else scores
