"""How `Vintages` holds its values, and how they go in, are looked up and come out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import Changes
from firstprint.vintages.periods import (
    FREQUENCY_NAMES,
    Day,
    last_days,
    period_index,
    to_day,
    vintage_days,
)

_CELLS_A_BLOCK = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class VintageTable:
    """Periods by vintages. `Vintages` adds what a user does with a series."""

    name: str
    freq: str
    dates: pd.DatetimeIndex
    changes: Changes
    country: str | None = None
    dated: bool = True
    forecasts: bool = False
    rate: str | None = None

    @classmethod
    def from_entries(
        cls,
        name: str,
        freq: str,
        dates: pd.DatetimeIndex,
        entries: tuple[Ints, Ints, Floats],
    ) -> Self:
        """From (period ordinal, position in the sorted `dates`, value) entries."""
        changes = Changes.from_entries(*entries)
        if not changes.value.size:
            raise DataError(f"{name} holds no values.")
        skipped = int(changes.vintage.min())  # vintages from before the series had any value
        return cls(
            name,
            period_index(changes.period[:1], freq).freqstr,
            pd.DatetimeIndex(dates[skipped:].to_numpy("datetime64[s]"), name="vintage"),
            replace(changes, vintage=changes.vintage - skipped),
        )

    @classmethod
    def from_wide(cls, table: pd.DataFrame, name: str = "value") -> Self:
        """From periods (a PeriodIndex) down and vintage dates across: the inverse of `to_wide`."""
        if not isinstance(table.index, pd.PeriodIndex):
            raise DataError("from_wide needs a PeriodIndex. Use from_frame for any other table.")
        table = table.set_axis(vintage_days(table.columns), axis=1)
        if table.index.has_duplicates or table.columns.has_duplicates:
            raise DataError(f"{name} lists a period or a vintage twice.")
        table = table.sort_index(axis=1)
        rows, columns = table.shape
        period, vintage = np.repeat(table.index.asi8, columns), np.tile(np.arange(columns), rows)
        entries = period, vintage, table.to_numpy(float).ravel()
        return cls.from_entries(name, table.index.freqstr, table.columns, entries)

    @classmethod
    def concat(cls, pieces: Sequence[Self]) -> Self:
        """Join stretches of one series' history, each complete from its own first vintage."""
        pieces = sorted(pieces, key=lambda piece: piece.dates[0])
        for earlier, later in pairwise(pieces):
            if earlier.freq != later.freq or earlier.dates[-1] >= later.dates[0]:
                raise DataError(f"The parts of {later.name} overlap or differ in frequency.")
        offset, period, vintage, value = 0, [], [], []
        seen = np.empty(0, dtype=np.int64)
        for piece in pieces:
            changes = piece.changes
            gone = np.setdiff1d(seen, changes.period[changes.vintage == 0])
            period += [changes.period, gone]
            vintage += [changes.vintage + offset, np.full(gone.size, offset)]
            value += [changes.value, np.full(gone.size, np.nan)]
            seen, offset = piece.periods.asi8, offset + len(piece.dates)
        dates = pd.DatetimeIndex(np.concatenate([piece.dates for piece in pieces]))
        entries = np.concatenate(period), np.concatenate(vintage), np.concatenate(value)
        return pieces[0].with_entries(entries, dates)

    def with_entries(
        self, entries: tuple[Ints, Ints, Floats], dates: pd.DatetimeIndex | None = None
    ) -> Self:
        """The same series with other values, as for `from_entries`."""
        dates = self.dates if dates is None else dates
        rebuilt = self.from_entries(self.name, self.freq, dates, entries)
        return replace(self, freq=rebuilt.freq, dates=rebuilt.dates, changes=rebuilt.changes)

    def require_dates(self, purpose: str = "say what was known on a date") -> None:
        """Raise an error that names `purpose`, unless the vintages have real dates."""
        if not self.dated:
            raise DataError(
                f"{self.name} comes from a table of releases without dates, so it cannot "
                f"{purpose}. Use its releases and latest values as they are, or a file of vintages."
            )

    @property
    def frequency(self) -> str:
        """In words, such as `quarterly`."""
        return FREQUENCY_NAMES[self.freq[0]]

    @cached_property
    def periods(self) -> pd.PeriodIndex:
        """The periods that have a value in some vintage."""
        return period_index(self.changes.period[self.changes.starts], self.freq)

    @cached_property
    def first_vintage(self) -> Ints:
        """For each of `periods`, the position of its first release; -1 for back history."""
        if not self.dated:  # the assumed calendar puts it at the end of the next period
            return self.position(last_days(self.periods + 1))
        appears = self.changes.vintage[self.changes.starts]
        # Back history shows up after some later period already has.
        is_release = appears == np.minimum.accumulate(appears[::-1])[::-1]
        is_release &= appears > 0
        # The file's first vintage is back history, except that its newest period is a release if
        # it came as promptly as the next ones did. Otherwise an earlier release is not on file.
        newest = np.flatnonzero(appears == 0)[-1]
        delay = (self.dates[appears] - last_days(self.periods)).days.to_numpy()
        following = delay[is_release][:3]
        if following.size:
            spacing = np.median(np.diff(self.dates[:4]) / np.timedelta64(1, "D"))
            is_release[newest] = delay[newest] <= following.max() + spacing / 2
        return np.where(is_release, appears, -1)

    def position(self, dates: pd.DatetimeIndex) -> Ints:
        """Position of the vintage in force on each date; -1 before the first."""
        return self.dates.searchsorted(dates, side="right") - 1

    def values_in(self, positions: Ints | int) -> pd.Series:
        """Each period's value in the vintage at its own position; missing outside the file."""
        positions = np.where(np.asarray(positions) < len(self.dates), positions, -1)
        values = self.changes.at(self.periods.asi8, positions)
        return pd.Series(values, index=self.periods, name=self.name)

    def _last_position(self, date: Day) -> int:
        self.require_dates()
        day = to_day(date)
        if day < self.dates[0]:
            raise DataError(
                f"{self.name} has no vintage by {day:%Y-%m-%d}; "
                f"its first is of {self.dates[0]:%Y-%m-%d}."
            )
        return int(self.position(pd.DatetimeIndex([day]))[0])

    def _vintage(self, position: int) -> pd.Series:
        known = self.values_in(position).dropna()
        if known.empty or self.freq == "D":
            return known
        return known.reindex(pd.period_range(known.index[0], known.index[-1], name="period"))

    def until(self, date: Day) -> Self:
        """Only the vintages that existed on `date`."""
        last, changes = self._last_position(date), self.changes
        keep = changes.vintage <= last
        entries = changes.period[keep], changes.vintage[keep], changes.value[keep]
        return self.with_entries(entries, self.dates[: last + 1])

    def to_wide(self) -> pd.DataFrame:
        """Periods down, vintage dates across."""
        ordinals, positions = self.periods.asi8, np.arange(len(self.dates))
        table = np.empty((ordinals.size, positions.size))
        step = max(1, _CELLS_A_BLOCK // positions.size)
        for start in range(0, ordinals.size, step):
            block = slice(start, start + step)
            table[block] = self.changes.at(ordinals[block, None], positions)
        return pd.DataFrame(table, index=self.periods, columns=self.dates, copy=False)

    def to_long(self) -> pd.DataFrame:
        """`period, vintage, value`: every vintage in full, with withdrawn values missing."""
        wide = self.to_wide().to_numpy()
        row, column = np.nonzero(np.logical_or.accumulate(~np.isnan(wide), axis=1))
        return pd.DataFrame(
            {"period": self.periods[row], "vintage": self.dates[column], "value": wide[row, column]}
        )

    def to_changes(self) -> pd.DataFrame:
        """`realtime_start, period, value`: a row a change of value, as ALFRED lists them.

        A vintage that changed nothing repeats one value, so that it still counts as a release.
        """
        changes = self.changes
        quiet = np.setdiff1d(np.arange(len(self.dates)), changes.vintage)
        witness = np.full(quiet.size, changes.period[changes.vintage == 0][-1])
        period, vintage = np.r_[changes.period, witness], np.r_[changes.vintage, quiet]
        order = np.lexsort((vintage, period))
        period, vintage = period[order], vintage[order]
        return pd.DataFrame(
            {
                "realtime_start": self.dates[vintage],
                "period": period_index(period, self.freq),
                "value": changes.at(period, vintage),
            }
        )
