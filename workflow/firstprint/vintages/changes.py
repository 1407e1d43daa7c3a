"""A table of periods by vintages, kept as the list of its changes.

Most values stay as they were from one vintage to the next, so a daily series with thousands of
vintages fits in a few megabytes. A missing value in the list is a withdrawal.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from firstprint.arrays import Flags, Floats, Ints

_VINTAGE_BITS = 24


def _keys(period: ArrayLike, vintage: ArrayLike) -> Ints:
    return (np.asarray(period, dtype=np.int64) << _VINTAGE_BITS) + np.asarray(vintage)


def differs(left: Floats, right: Floats) -> Flags:
    """Elementwise `!=`, with two missing values counted as equal."""
    return (left != right) & ~(np.isnan(left) & np.isnan(right))


def revision(before: Floats, after: Floats) -> Floats:
    """`after` less `before`. Growth rates from rebased but equal levels differ only by dust."""
    step = after - before
    return np.where(np.abs(step) < np.minimum(1e-11, 1e-8 * np.abs(after)), 0.0, step)


@dataclass(frozen=True, eq=False)
class Changes:
    """Sorted by period, then vintage; no entry repeats the value before it."""

    period: Ints
    vintage: Ints
    value: Floats

    @classmethod
    def from_entries(cls, period: Ints, vintage: Ints, value: Floats) -> Self:
        """From entries in any order, at most one a cell, which may repeat unchanged values."""
        order = np.argsort(_keys(period, vintage), kind="stable")
        period, vintage, value = period[order], vintage[order], value[order]
        before = np.concatenate([[np.nan], value])[:-1]
        before[1:][period[1:] != period[:-1]] = np.nan
        keep = differs(value, before)
        # Adding zero turns -0.0 into 0.0, so that equal data have equal bytes.
        return cls(period[keep].astype(np.int64), vintage[keep].astype(np.int64), value[keep] + 0.0)

    @cached_property
    def _sorted_keys(self) -> Ints:
        return _keys(self.period, self.vintage)

    @cached_property
    def starts(self) -> Ints:
        """Position of each period's first entry, which is its first appearance."""
        return np.flatnonzero(np.diff(self.period, prepend=self.period[:1] - 1))

    def at(self, period: ArrayLike, vintage: ArrayLike) -> Floats:
        """Values in force, broadcast over period ordinals and vintage positions."""
        position = self._sorted_keys.searchsorted(_keys(period, vintage), "right") - 1
        found = (position >= 0) & (self.period[position] == period) & (np.asarray(vintage) >= 0)
        return np.where(found, self.value[position], np.nan)
