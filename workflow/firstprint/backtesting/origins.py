"""What was known at a forecast's origin, and today's values for the same periods."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Floats, Ints
from firstprint.vintages import Archive, Vintages
from firstprint.vintages.periods import period_index, stride

REAL_TIME, LATEST = "real time", "latest"
KINDS = (REAL_TIME, LATEST)


@dataclass(frozen=True, eq=False)
class Known:
    """At one origin. `tables` and `history`, the target's alone, are by kind of data."""

    rows: Ints
    tables: dict[str, Floats]
    history: dict[str, Floats]
    last: int  # the target's last period, as an ordinal


class _Column:
    def __init__(self, vintages: Vintages, freq: str) -> None:
        self.changes, self.days = vintages.changes, vintages.dates.to_numpy("datetime64[D]")
        self.periods, self._freqs = vintages.periods.asi8, (vintages.freq, freq)
        self.rows = vintages.periods.asfreq(freq, how="end").asi8
        # A period that the last vintage has dropped keeps the last value that it had.
        published = ~np.isnan(self.changes.value)
        last = np.searchsorted(self.changes.period[published], self.periods, "right") - 1
        self.latest = self.changes.value[published][last]

    def rows_of(self, kept: Flags) -> Ints:
        """Among days, a longer period has its row even if its value is missing."""
        if self._freqs[1] != "D" or self._freqs[0] == "D" or not kept.any():
            return self.rows[kept]
        first, last = self.periods[kept][[0, -1]]
        every = np.arange(first, last + 1, stride(self._freqs[0]))
        return period_index(every, self._freqs[0]).asfreq("D", how="end").asi8

    def on(self, day: np.datetime64) -> Floats:
        return self.changes.at(self.periods, np.searchsorted(self.days, day, "right") - 1)


class Origins:
    """Gives the tables of `Archive.as_of`, without an overhead that would exceed most models'."""

    def __init__(self, data: Archive | Vintages, target: str, window: int | None) -> None:
        archive = Archive({target: data}) if isinstance(data, Vintages) else data
        for own in archive.values():
            own.require_dates()
        self.is_series, self.window = isinstance(data, Vintages), window
        self.target, self.freq = archive[target], archive.row_frequency()
        self._stride = stride(self.target.freq)
        self.names, self._place = pd.Index(list(archive)), list(archive).index(target)
        self._columns = [_Column(own, self.freq) for own in archive.values()]

    def _first_row(self, periods: Ints) -> float:
        """Of a rolling window, given the target's known periods."""
        if self.window is None:
            return -np.inf
        is_daily = self.target.freq == "D"  # and so skips the days without data
        first = (
            periods[-self.window :][0]
            if is_daily
            else periods[-1] - self._stride * (self.window - 1)
        )
        return pd.Period(ordinal=first, freq=self.target.freq).asfreq(self.freq, "start").ordinal

    def known(self, day: np.datetime64) -> Known | None:
        """None if the target had no value yet."""
        values, target = [column.on(day) for column in self._columns], self._columns[self._place]
        periods = target.periods[~np.isnan(values[self._place])]
        if not periods.size:
            return None
        first = self._first_row(periods)
        kept = [
            ~np.isnan(v) & (c.rows >= first) for c, v in zip(self._columns, values, strict=True)
        ]
        rows = np.concatenate([c.rows_of(k) for c, k in zip(self._columns, kept, strict=True)])
        rows = (
            np.unique(rows)
            if self.freq == "D"
            else np.arange(rows.min(), rows.max() + 1, stride(self.freq))
        )
        tables = {kind: np.full((rows.size, len(values)), np.nan) for kind in KINDS}
        for j, (column, own, keep) in enumerate(zip(self._columns, values, kept, strict=True)):
            places = np.searchsorted(rows, column.rows[keep])
            tables[REAL_TIME][places, j], tables[LATEST][places, j] = own[keep], column.latest[keep]
        keep = kept[self._place]
        places = (target.periods[keep] - target.periods[keep][0]) // self._stride
        places = np.arange(places.size) if self.target.freq == "D" else places
        history = {kind: np.full(places[-1] + 1, np.nan) for kind in KINDS}
        history[REAL_TIME][places] = values[self._place][keep]
        history[LATEST][places] = target.latest[keep]
        return Known(rows, tables, history, int(periods[-1]))

    def data(self, known: Known, kind: str) -> pd.Series | pd.DataFrame:
        """A new object each time, which shares no memory with any other."""
        index, table = period_index(known.rows.copy(), self.freq), known.tables[kind]
        if self.is_series:
            return pd.Series(table[:, 0].copy(), index, name=self.target.name, copy=False)
        return pd.DataFrame(table.copy(), index, self.names.copy(deep=True), copy=False)

    def ahead(self, known: Known, steps: int) -> Ints:
        """The periods to forecast. A daily series that has had no weekends gets none."""
        days = known.last + self._stride * (1 + np.arange(steps))
        if self.target.freq == "D":
            past = known.rows[~np.isnan(known.tables[REAL_TIME][:, self._place])]
            if np.is_busday(past.astype("datetime64[D]")).all():
                last = np.datetime64(known.last, "D")
                return np.busday_offset(last, 1 + np.arange(steps)).astype(np.int64)
        return days
