"""Long tables: a row holds a period, a vintage, and a value of one series or of several."""

from functools import cached_property, partial

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Floats
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.cells.axes import Axis, date_orders, time_order
from firstprint.vintages.reading.cells.labels import Label, vintage_date
from firstprint.vintages.reading.cells.numbers import is_missing, read_numbers
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword
from firstprint.vintages.reading.layouts import validity
from firstprint.vintages.reading.layouts.columns import ALFRED_END, ALFRED_VINTAGE, NAMES
from firstprint.vintages.reading.layouts.finishing import finished
from firstprint.vintages.reading.layouts.found import Found, narrowed
from firstprint.vintages.reading.layouts.headers import LongHeader, data_rows
from firstprint.vintages.reading.layouts.keys import Group, split_series
from firstprint.vintages.reading.options import ReadOptions

_STILL_VALID = Label("D", 9999, 12, 31)
_LAST_SERIAL = ("2958465", "2958465.0")  # 9999-12-31 as a spreadsheet counts it


def _end_label(cell: object) -> Label | None:
    return _STILL_VALID if is_missing(cell) or str(cell) in _LAST_SERIAL else vintage_date(cell)


class _LongTable:
    def __init__(self, grid: Grid, header: LongHeader, options: ReadOptions) -> None:
        self.grid, self.header, self.options, self.roles = grid, header, options, header.columns
        rows = data_rows(grid, header.row, self.roles["period"], np.array(header.values))
        taken = {*self.roles.values(), *header.values}
        self.split = split_series(
            grid,
            header.row,
            rows,
            [column for column in range(grid.codes.shape[1]) if column not in taken],
            [time_order(grid, rows, self.roles[role]) for role in ("period", "vintage")],
            options,
            ~self._deletions[rows],
        )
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

    @cached_property
    def _stamps(self) -> tuple[pd.DataFrame, set[str]]:
        """When each row starts and ends, by row of the grid, and the order of day and month."""
        grid, rows, roles, deleted = self.grid, self.rows, self.roles, self._deletions[self.rows]
        # A deletion is dated by the end of the validity of what it deletes.
        starts = np.full(rows.size, roles["vintage"])
        if "end" in roles:
            starts[deleted & grid.blank[grid.codes[rows, starts]]] = roles["end"]
        axes = [
            Axis(grid, rows, roles["period"], "period"),
            Axis(grid, rows, starts, "vintage date", vintage_date),
        ]
        if "end" in roles:
            axes.append(Axis(grid, rows, roles["end"], "date", _end_label))
        orders = date_orders(axes, self.options)
        table = {"row": rows, "day": axes[1].days(orders), "second": axes[1].seconds()}
        if "end" in roles:
            table["end"] = np.where(deleted, validity.OPEN_END, axes[2].days(orders))
        return pd.DataFrame(table | {"deleted": deleted}, index=rows), orders

    def _withdrawals(self, table: pd.DataFrame, column: int) -> tuple[pd.DataFrame, bool]:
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
        if absent != "unchanged" and len(dropouts := validity.dropouts(table)):
            signals = [c for c in (*self.split.measures, *self.header.values) if c != column]
            if (absent or validity.meaning_of_absence(self.grid, table, signals)) == "withdrawn":
                table = pd.concat([table, dropouts])
        return table, bool(lists_changes)

    def load(self, group: Group, column: int) -> Vintages | None:
        grid, numbers, (stamps, orders) = self.grid, self._numbers, self._stamps
        values = np.where(
            self._deletions[group.rows], np.nan, numbers[grid.codes[group.rows, column]]
        )
        if np.isnan(values).all():
            return None
        axis = Axis(grid, group.rows, self.roles["period"], "period")
        period, freq = axis.periods(orders, self.options.use("frequency"))
        table = stamps.loc[group.rows].assign(period=period, value=values)
        table, stated = self._withdrawals(validity.one_a_day(grid, table, column), column)
        days, vintage = np.unique(table["day"], return_inverse=True)
        entries = table["period"].to_numpy(), vintage, table["value"].to_numpy()
        return finished(grid.source, freq, days, entries, self.options, group.country, stated)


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
