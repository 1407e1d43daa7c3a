"""Long tables: a row holds a period, a vintage, and a value of one series or of several."""

from contextlib import suppress
from functools import cached_property, partial

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import period_index, period_labels
from firstprint.vintages.reading.cells.axes import FEW_PERIODS, Axis, date_orders, time_order
from firstprint.vintages.reading.cells.labels import Label
from firstprint.vintages.reading.cells.numbers import is_missing, read_numbers
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts import validity
from firstprint.vintages.reading.layouts.absence import Evidence
from firstprint.vintages.reading.layouts.columns import (
    ALFRED_END,
    ALFRED_VINTAGE,
    NAMES,
    ROUNDS,
    WEEK_HEADINGS,
)
from firstprint.vintages.reading.layouts.finishing import finished
from firstprint.vintages.reading.layouts.found import Found, narrowed
from firstprint.vintages.reading.layouts.headers import (
    LongHeader,
    data_rows,
    numbers_releases,
    release_number,
)
from firstprint.vintages.reading.layouts.keys import Group, split_series
from firstprint.vintages.reading.layouts.stages import numbered_releases
from firstprint.vintages.reading.notes import muted_notes, series_note
from firstprint.vintages.reading.options import ReadOptions, flag, listed

_STILL_VALID = Label("D", 9999, 12, 31)
_LAST_SERIAL = ("2958465", "2958465.0")  # 9999-12-31 as a spreadsheet counts it
_MOST_SURVEYED = 200  # series, spread over the table
_DELPHI = (("timevalue", "epiweek"), ("version", "issue"))  # its logs' periods and vintages


def _end_label(cell: object) -> Label | None:
    return _STILL_VALID if is_missing(cell) or str(cell) in _LAST_SERIAL else vintage_date(cell)


def _release_column(grid: Grid, header: LongHeader, options: ReadOptions) -> int | None:
    """One that numbers each row's release beside its date, unless an option speaks for it."""
    named = set(map(keyword, (*listed(options.key_columns), *listed(options.ignore_columns))))
    taken = {*header.columns.values(), *header.values}
    for column in map(int, grid.filled_columns(header.row)[:50]):
        is_free = column not in taken and keyword(grid.cell(header.row, column)) not in named
        if is_free and numbers_releases(grid, header.row, column):
            return column
    return None


class _LongTable:
    def __init__(self, grid: Grid, header: LongHeader, options: ReadOptions) -> None:
        self.grid, self.header, self.options, self.roles = grid, header, options, header.columns
        rows = data_rows(grid, header.row, self.roles["period"], np.array(header.values))
        taken = {*self.roles.values(), *header.values}
        self._release_column = _release_column(grid, header, options)
        if self._release_column is not None:
            taken.add(self._release_column)
        self.split = split_series(
            grid,
            header.row,
            rows,
            [column for column in range(grid.codes.shape[1]) if column not in taken],
            [time_order(grid, rows, self.roles[role]) for role in ("period", "vintage")],
            options,
            ~self._deletions[rows],
        )
        self.every_row = rows
        # A fault in a series that was not asked for need not stop the reading.
        self.rows = np.sort(
            np.concatenate([g.rows for g in narrowed(self.split.groups, options.series)])
        )

    def _heading(self, role: str) -> str:
        return keyword(self.grid.cell(self.header.row, self.roles[role]))

    @cached_property
    def _deletions(self) -> Flags:
        """By row of the grid: SDMX's action Delete."""
        if "action" not in self.roles:
            return np.zeros(len(self.grid.codes), dtype=bool)
        codes = self.grid.codes[:, self.roles["action"]]
        deleting = [c for c in np.unique(codes) if keyword(self.grid.values[c]) in ("delete", "d")]
        return np.isin(codes, deleting)

    @cached_property
    def _numbers(self) -> Floats:
        rows = self.rows[~self._deletions[self.rows]]
        for column in self.header.values:
            if (short := rows[self.grid.codes[rows, column] == CUT_OFF]).size:
                raise self.grid.error(
                    short[0], column, "the row ends before its value. Is it cut off?"
                )
        return read_numbers(self.grid, rows, np.array(self.header.values), self.options)

    def _period_axis(self, rows: Ints) -> Axis:
        return Axis(self.grid, rows, self.roles["period"], "period", options=self.options)

    def _vintage_axis(self, rows: Ints) -> Axis:
        # A deletion is dated by the end of the validity of what it deletes.
        grid, starts = self.grid, np.full(rows.size, self.roles["vintage"])
        if "end" in self.roles:
            starts[self._deletions[rows] & grid.blank[grid.codes[rows, starts]]] = self.roles["end"]
        return Axis(grid, rows, starts, "vintage date", vintage_date, self.options)

    @cached_property
    def _weeks(self) -> str | None:
        """If one column of dates counts weeks, so do six digits in the other."""
        periods, vintages = self._period_axis(self.rows), self._vintage_axis(self.rows)
        if not (periods.is_numbered or vintages.is_numbered):
            return None
        heading = WEEK_HEADINGS.get(self._heading("period"))
        if not periods.counts_weeks(
            self.options.frequency, "W" if vintages.counts_weeks() else heading
        ):
            return None
        return (heading or "W") if periods.is_numbered else "W-SUN"

    @cached_property
    def _stamps(self) -> tuple[pd.DataFrame, set[str]]:
        """When each row starts and ends, by row of the grid, and the order of day and month."""
        grid, rows, roles, deleted = self.grid, self.rows, self.roles, self._deletions[self.rows]
        axes = [self._period_axis(rows), self._vintage_axis(rows)]
        if "end" in roles:
            axes.append(Axis(grid, rows, roles["end"], "date", _end_label, self.options))
        orders = date_orders(axes, self.options)
        if len(orders) > 1 and rows.size < self.every_row.size:
            with suppress(DataError):  # the series that were not asked for may tell
                others = [self._period_axis(self.every_row), self._vintage_axis(self.every_row)]
                orders = orders & date_orders(others, self.options) or orders
        table = {"row": rows, "day": axes[1].days(orders, self._weeks), "second": axes[1].seconds()}
        if "end" in roles:
            table["end"] = np.where(deleted, validity.OPEN_END, axes[2].days(orders))
        return pd.DataFrame(table | {"deleted": deleted}, index=rows), orders

    @cached_property
    def _survey(self) -> tuple[Evidence, str | None]:
        """Of all series, whichever were asked for: their rows, and their frequency if it is one."""
        groups, orders = self.split.groups, self._stamps[1]
        evidence, freqs = Evidence(), dict[str, int]()
        signals = np.array([*self.split.measures, *self.header.values])
        for group in groups[:: 1 + len(groups) // _MOST_SURVEYED]:
            with suppress(DataError), muted_notes():
                axis = self._period_axis(group.rows)
                period, freq = axis.periods(orders, self.options.frequency, hint=self._weeks)
                day = self._vintage_axis(group.rows).days(orders, self._weeks)
                evidence.add(period, freq, day, self.grid.codes[np.ix_(group.rows, signals)])
                freqs[freq] = max(freqs.get(freq, 0), len(axis.labels))
        long = [
            f for f, count in freqs.items() if count >= min(max(freqs.values()), FEW_PERIODS + 1)
        ]
        return evidence, long[0] if len(long) == 1 else None

    @property
    def _is_forecast(self) -> bool:
        is_hub = self._heading("vintage") == "referencedate"
        value = keyword(self.grid.cell(self.header.row, self.header.values[0]))
        is_named = ROUNDS.fullmatch(self._heading("vintage")) or value in ("forecast", "prediction")
        return bool(is_hub or is_named or self.options.forecasts)

    def _meaning_of_absence(self) -> str:
        if self._is_forecast or self._survey[0].are_forecasts:
            absent, reason = "withdrawn", "holds forecasts, which a later round does not inherit"
        elif self._heading("period") in _DELPHI[0] and self._heading("vintage") in _DELPHI[1]:
            absent, reason = "unchanged", "has the headings of a log of changes"
        elif (
            self._release_column is not None
            and not self._survey[0].repeated > self._survey[0].absent
        ):
            absent, reason = "unchanged", "lists only some releases of each period"
        else:
            absent, reason = self._survey[0].verdict()
        other = "unchanged" if absent == "withdrawn" else "withdrawn"
        series_note(
            self.grid.source,
            f"some vintages leave out periods that earlier ones list. The table {reason}, so these "
            f"are read as {absent}. Set {flag('absent', absent)} to agree, or "
            f"{flag('absent', other)}.",
        )
        return absent

    def _check_release_numbers(self, vintages: Vintages, table: pd.DataFrame, column: int) -> None:
        """Releases are counted by vintage, which a table's own numbers need not be."""
        names = self.grid.texts(table["row"].to_numpy(), column)
        if any(release_number(name) is None for name in set(names)):
            return
        numbers = pd.Series(names, table.index).map(numbered_releases(list(dict.fromkeys(names))))
        for number in (1, 2, 3):
            own = table[numbers == number].dropna(subset="value")
            periods = period_index(own["period"].to_numpy(), vintages.freq)
            odd = vintages.release(number).reindex(periods).to_numpy() != own["value"].to_numpy()
            if odd.any():
                heading = as_text(self.grid.cell(self.header.row, column))
                series_note(
                    self.grid.source,
                    f"releases are counted by their dates, and so release {number} of "
                    f"{period_labels(periods[odd])[0]} is not the one that {quoted(heading)} "
                    f"names. To go by that column alone, set {flag('vintage_column', heading)}.",
                )
                return

    def _withdrawals(self, table: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
        """The table with its withdrawals as rows, and whether the file states them itself."""
        if "end" in self.roles:
            is_alfred = self._heading("end") in ALFRED_END
            return validity.with_expiries(self.grid, table, self.roles["end"], is_alfred), True
        lists_changes = (
            self.header.lists_changes
            or self._heading("vintage") in (*ALFRED_VINTAGE, "validfrom")
            or self._deletions.any()
        )
        absent = self.options.use("absent") or ("unchanged" if lists_changes else None)
        dropouts = table[:0] if absent == "unchanged" else validity.dropouts(table)
        if len(dropouts) and (absent or self._meaning_of_absence()) == "withdrawn":
            table = pd.concat([table, dropouts])
        return table, bool(lists_changes)

    def load(self, group: Group, column: int) -> Vintages | None:
        grid, numbers, (stamps, orders) = self.grid, self._numbers, self._stamps
        values = np.where(
            self._deletions[group.rows], np.nan, numbers[grid.codes[group.rows, column]]
        )
        if np.isnan(values).all():
            return None
        axis, hint = self._period_axis(group.rows), self._weeks
        if not hint and len(axis.labels) <= FEW_PERIODS and len(self.split.groups) > 1:
            hint = self._survey[1]
        period, freq = axis.periods(orders, self.options.use("frequency"), hint=hint)
        rows = stamps.loc[group.rows].assign(period=period, value=values)
        table, stated = self._withdrawals(validity.one_a_day(grid, rows, column))
        days, vintage = np.unique(table["day"], return_inverse=True)
        entries = table["period"].to_numpy(), vintage, table["value"].to_numpy()
        found = finished(
            grid.source, freq, days, entries, self.options, group.country, stated, self._is_forecast
        )
        if found and self._release_column is not None:
            self._check_release_numbers(found, rows, self._release_column)
        return found


def long_series(grid: Grid, header: LongHeader, options: ReadOptions) -> list[Found]:
    table, found = _LongTable(grid, header, options), []
    for group in table.split.groups:
        for column in header.values:
            heading = as_text(grid.cell(header.row, column))
            own = "" if keyword(heading.partition(":")[0]) in NAMES["value"] else heading
            parts = [group.name, own] if len(header.values) > 1 else [group.name or own]
            found.append(
                Found(
                    ".".join(filter(None, parts)),
                    partial(table.load, group, column),
                    (*group.aliases, *filter(None, [own])),
                    table.split.advice,
                )
            )
    return found
