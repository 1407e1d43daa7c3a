"""What was known at a forecast's origin, and today's values for the same periods."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages import Archive, Vintages
from firstprint.vintages.periods import period_index, stride

REAL_TIME, LATEST = "real time", "latest"
KINDS = (REAL_TIME, LATEST)
_DAYS_AHEAD = 31  # some true data, such as surveys of sentiment, come out within their month


def target_name(data: Archive | Vintages, target: str | None) -> str:
    if isinstance(data, Vintages):
        if target not in (None, data.name):
            raise DataError(f"The target is {target!r}, but the series is named {data.name!r}.")
        return data.name
    if not isinstance(data, Archive):
        raise DataError(
            f"A backtest needs Vintages or an Archive, and got a {type(data).__name__}."
        )
    if target is None and len(data) > 1:
        raise DataError(f"Name the target: one of {', '.join(list(data)[:12])}.")
    return target or next(iter(data))


def holds_forecasts(series: Vintages) -> bool:
    """If it was read as such, or if its newest period mostly ends over a month after a vintage."""
    if series.forecasts:
        return True
    appears = series.changes.vintage[series.changes.starts]
    vintages, newest = np.unique(appears[::-1], return_index=True)
    ends = series.periods.asfreq("D", "end").asi8[::-1][newest]
    days = series.dates.to_numpy("datetime64[D]").astype(np.int64)[vintages]
    return bool(np.median(ends - days) >= _DAYS_AHEAD)


@dataclass(frozen=True, eq=False)
class Known:
    """At one origin. `tables` and `history`, the target's alone, are by kind of data."""

    rows: Ints
    tables: dict[str, Floats]
    history: dict[str, Floats]
    periods: Ints  # those with a value of the target, as ordinals

    @property
    def last(self) -> int:
        return int(self.periods[-1])


class _Column:
    def __init__(self, vintages: Vintages, freq: str, is_target: bool) -> None:
        self.stays = not is_target and holds_forecasts(vintages)  # a later round is no revision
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
        self.archive, self.is_series, self.window = archive, isinstance(data, Vintages), window
        self.target, self.freq = archive[target], archive.row_frequency()
        self._stride = stride(self.target.freq)
        self.names, self._place = pd.Index(list(archive)), list(archive).index(target)
        self._columns = [_Column(own, self.freq, name == target) for name, own in archive.items()]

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
            tables[REAL_TIME][places, j] = own[keep]
            tables[LATEST][places, j] = (own if column.stays else column.latest)[keep]
        keep = kept[self._place]
        places = (target.periods[keep] - target.periods[keep][0]) // self._stride
        places = np.arange(places.size) if self.target.freq == "D" else places
        history = {kind: np.full(places[-1] + 1, np.nan) for kind in KINDS}
        history[REAL_TIME][places] = values[self._place][keep]
        history[LATEST][places] = target.latest[keep]
        return Known(rows, tables, history, target.periods[keep])

    def data(self, known: Known, kind: str) -> pd.Series | pd.DataFrame:
        """A new object each time, which shares no memory with any other."""
        index, table = period_index(known.rows.copy(), self.freq), known.tables[kind]
        if self.is_series:
            return pd.Series(table[:, 0].copy(), index, name=self.target.name, copy=False)
        return pd.DataFrame(table.copy(), index, self.names.copy(deep=True), copy=False)

    def after(self, periods: Ints, steps: int) -> Ints:
        """The target's next periods. A daily series that has had no weekends gets none."""
        ahead = 1 + np.arange(steps)
        if self.target.freq == "D" and np.is_busday(days := periods.astype("datetime64[D]")).all():
            return np.busday_offset(days[-1], ahead).astype(np.int64)
        return periods[-1] + self._stride * ahead

    def behind(self, periods: Ints, count: int) -> Ints:
        """The target's last periods."""
        if self.target.freq == "D" and 0 < count <= periods.size:
            return periods[-count:]
        return periods[-1] + self._stride * np.arange(1 - count, 1)
