"""The `Vintages` type."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages import display
from firstprint.vintages.applying import applied
from firstprint.vintages.changes import Changes
from firstprint.vintages.periods import (
    FREQUENCY_NAMES,
    Day,
    last_days,
    period_index,
    period_labels,
    to_day,
    vintage_days,
)
from firstprint.vintages.transforms import TRANSFORMS, transformed

_CELLS_A_BLOCK = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Vintages:
    """One series as it stood on each of its vintage dates.

    Get one from `firstprint.read_vintages`, `Vintages.from_frame` or `Vintages.from_wide`.
    Two are equal when their frequency, dates and values are; the name and the country are only
    labels. A table of first, second and third releases gives a series that is not `dated`: its
    dates only keep the releases in order, and whatever needs real ones is refused.

    Attributes
    ----------
    name, country
        Labels. The country decides whether US recessions are shown.
    freq
        The frequency, as pandas writes it.
    dates
        The days on which the vintages were published.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> growth.releases().loc["2008Q3"].round(1).to_dict()
    {'first': -1.7, 'second': -2.6, 'third': -2.8, 'latest': -6.4}
    """

    name: str
    freq: str
    dates: pd.DatetimeIndex
    changes: Changes
    country: str | None = None
    dated: bool = True
    _read_frame: ClassVar[Callable[..., "Vintages"]]  # given by the package, from the readers

    @classmethod
    def from_entries(
        cls,
        name: str,
        freq: str,
        dates: pd.DatetimeIndex,
        entries: tuple[Ints, Ints, Floats],
    ) -> "Vintages":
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
    def from_wide(cls, table: pd.DataFrame, name: str = "value") -> "Vintages":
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
    def from_frame(cls, frame: pd.DataFrame, **options: Any) -> "Vintages":
        """From what fredapi's `get_series_all_releases` returns, or any long or wide frame."""
        return cls._read_frame(frame, **options)

    @classmethod
    def concat(cls, pieces: Sequence["Vintages"]) -> "Vintages":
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
    ) -> "Vintages":
        """The same series with other values, as for `from_entries`."""
        dates = self.dates if dates is None else dates
        rebuilt = self.from_entries(self.name, self.freq, dates, entries)
        return replace(rebuilt, country=self.country, dated=self.dated)

    def require_dates(self, purpose: str = "say what was known on a date") -> None:
        """Raise an error that names `purpose`, unless the vintages have real dates."""
        if not self.dated:
            raise DataError(
                f"{self.name} comes from a table of releases without dates, so it cannot "
                f"{purpose}. Use its releases and latest values as they are, or a file of vintages."
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vintages):
            return NotImplemented
        ours, theirs = self.changes, other.changes
        return (
            self.freq == other.freq
            and self.dated == other.dated
            and self.dates.equals(other.dates)
            and np.array_equal(ours.period, theirs.period)
            and np.array_equal(ours.vintage, theirs.vintage)
            and np.array_equal(ours.value, theirs.value, equal_nan=True)
        )

    def __repr__(self) -> str:
        first, last = period_labels(self.periods[[0, -1]])
        if not self.dated:
            return f"<Vintages {self.name}: {self.frequency}, {first} to {last}, no dates>"
        return (
            f"<Vintages {self.name}: {self.frequency}, {first} to {last}, {len(self.dates)} "
            f"vintages from {self.dates[0]:%Y-%m-%d} to {self.dates[-1]:%Y-%m-%d}>"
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

    def as_of(self, date: Day) -> pd.Series:
        """The series as it was known on a day.

        Parameters
        ----------
        date
            Such as ``"2009-02-15"``. The last vintage up to that day is used.

        Returns
        -------
        pandas.Series
            On a PeriodIndex, in the series' units. Gaps are missing values, so shifting is safe.

        Examples
        --------
        >>> import firstprint as fp
        >>> str(fp.example("uk")["gdp"].as_of("2009-04-15").index[-1])
        '2008Q4'
        """
        return self._vintage(self._last_position(date))

    def _vintage(self, position: int) -> pd.Series:
        known = self.values_in(position).dropna()
        if known.empty or self.freq == "D":
            return known
        return known.reindex(pd.period_range(known.index[0], known.index[-1], name="period"))

    def latest(self) -> pd.Series:
        """The last vintage. A value that it no longer holds is not revived."""
        return self._vintage(len(self.dates) - 1)

    def _release_positions(self, n: int) -> Ints:
        if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < 1:
            raise DataError(f"Releases are counted from 1; got {n!r}.")
        if not self.dated and n <= len(self.dates):  # an earlier release may be missing
            return self.position(last_days(self.periods + n))
        positions = self.first_vintage + min(n, len(self.dates) + 1) - 1
        return np.where((self.first_vintage >= 0) & (positions < len(self.dates)), positions, -1)

    def release(self, n: int = 1) -> pd.Series:
        """Each period's value in the n-th vintage, counted from its first appearance.

        Parameters
        ----------
        n
            1 is the first release.

        Returns
        -------
        pandas.Series
            In the series' units. History that the first vintage already held has no releases.

        Examples
        --------
        >>> import firstprint as fp
        >>> float(fp.example("uk")["unemployment"].release(1)["2009Q1"].round(1))
        6.9
        """
        return self.values_in(self._release_positions(n))

    def release_dates(self, n: int = 1) -> pd.Series:
        """The day of each period's n-th release."""
        self.require_dates("say when a value was released")
        positions = self._release_positions(n)
        return pd.Series(self.dates[positions], index=self.periods).where(positions >= 0)

    def releases(self) -> pd.DataFrame:
        """The first three releases and the latest value."""
        table = {name: self.release(n) for n, name in enumerate(("first", "second", "third"), 1)}
        return pd.DataFrame(table | {"latest": self.values_in(len(self.dates) - 1)})

    def transform(self, transform: str) -> "Vintages":
        """Changes or growth rates, taken within each vintage.

        Parameters
        ----------
        transform
            `level`, `diff` or `log`; or, in percent, `growth` over the period before, that growth
            `annualized`, or `yoy` for growth over a year.

        Returns
        -------
        Vintages
            With the same dates.

        Examples
        --------
        >>> import firstprint as fp
        >>> float(fp.example("uk")["gdp"].transform("yoy").latest()["2009Q1"].round(1))
        -6.2
        """
        if transform in TRANSFORMS and transform not in ("level", "log"):
            self.require_dates("compare two periods within a vintage")
        changes = transformed(self.changes, self.freq, transform, self.name)
        if not changes.value.size:
            raise DataError(f"{self.name} has too few periods for the transform {transform!r}.")
        return self.with_entries((changes.period, changes.vintage, changes.value))

    def apply(self, function: Callable[[pd.Series], Any]) -> "Vintages":
        """Run `function` on each vintage, such as a filter or a seasonal adjustment.

        It gets a copy of `as_of` each vintage's date, and returns a Series on periods, one number
        for each period given, or None if the vintage is too short.
        """
        freq, entries = applied(function, self.dates, self.as_of)
        found = self.from_entries(self.name, freq, self.dates, entries)
        return replace(found, country=self.country)

    def plot(self, ax: Any = None) -> Any:
        """Draw the latest values, first releases and some earlier vintages. Returns the axes."""
        first = self.release(1).rename(self.name)
        return display.plot(first, self.values_in, len(self.dates), self.dated, ax)

    def _repr_html_(self) -> str:
        return display.html(repr(self), self.releases())

    def until(self, date: Day) -> "Vintages":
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
