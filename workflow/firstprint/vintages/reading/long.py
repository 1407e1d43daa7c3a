"""Long tables: a row holds a period, a vintage and a value."""

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages.changes import differs
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.axes import Axis, day_index, shared_date_orders
from firstprint.vintages.reading.grid import CUT_OFF, Grid, keyword, quoted
from firstprint.vintages.reading.headers import (
    ALFRED_VINTAGE,
    NAMES,
    LongHeader,
    data_rows,
    pick_series,
)
from firstprint.vintages.reading.labels import Label, parse_label, vintage_date
from firstprint.vintages.reading.numbers import is_missing, numbers_by_code
from firstprint.vintages.reading.options import ReadOptions

_STILL_VALID = Label("D", 9999, 12, 31)
_LAST_SERIAL = ("2958465", "2958465.0")  # 9999-12-31 as a spreadsheet counts it


def _end_label(cell: object) -> Label | None:
    return _STILL_VALID if is_missing(cell) or str(cell) in _LAST_SERIAL else parse_label(cell)


def _one_series(grid: Grid, rows: Ints, column: int, wanted: str | None) -> tuple[Ints, str]:
    codes = grid.codes[rows, column]
    names = {code: str(grid.values[code]) for code in np.unique(codes)}
    name = pick_series(list(names.values()), wanted, grid.source)
    chosen = [code for code, text in names.items() if text.casefold() == name.casefold()]
    return rows[np.isin(codes, chosen)], name


def _without_duplicates(grid: Grid, table: pd.DataFrame, column: int) -> pd.DataFrame:
    table = table.sort_values(["period", "day"], kind="stable", ignore_index=True)
    repeated = table.duplicated(["period", "day"]).to_numpy()
    clash = np.flatnonzero(
        repeated & differs(table["value"].to_numpy(), table["value"].shift().to_numpy())
    )
    if clash.size:
        row, earlier = table["row"].iloc[[clash[0], clash[0] - 1]]
        raise grid.error(
            row,
            column,
            f"{quoted(grid.cell(row, column))} contradicts {quoted(grid.cell(earlier, column))} "
            f"in {grid.place(earlier, column)}, which has the same period and vintage.",
        )
    return table[~repeated]


def _expiries(grid: Grid, table: pd.DataFrame, column: int) -> pd.DataFrame:
    """A value whose validity ends with no successor the next day was withdrawn then."""
    successor = table.groupby("period")["day"].shift(-1)
    wrong = table["row"][(table["end"] < table["day"]) | (table["end"] >= successor)]
    if len(wrong):
        raise grid.error(
            wrong.iloc[0], column, "this validity ends before it starts or overlaps the next one."
        )
    # The latest end is the edge of the window that was asked for, not a withdrawal.
    expired = table[(table["end"] < table["end"].max()) & (table["end"] + 1 != successor)]
    return expired.assign(day=expired["end"] + 1, value=np.nan)


def _dropouts(table: pd.DataFrame) -> pd.DataFrame:
    """Periods that a vintage lists and the next one does not."""
    days = np.unique(table["day"])
    following = np.r_[days, days[-1]][np.searchsorted(days, table["day"]) + 1]
    successor = table.groupby("period")["day"].shift(-1)
    dropped = (table["day"] < days[-1]) & (successor != following) & table["value"].notna()
    return table.assign(day=following, value=np.nan)[dropped]


def _unlisted(grid: Grid, table: pd.DataFrame, absent: str | None) -> pd.DataFrame:
    """Withdrawals implied by rows that are not there."""
    dropouts = _dropouts(table)
    if absent is None and len(dropouts):
        # A list of changes has no reason to repeat a value; a list of whole vintages does.
        repeats = (table["value"] == table.groupby("period")["value"].shift()).any()
        absent, other = ("withdrawn", "unchanged") if repeats else ("unchanged", "withdrawn")
        grid.note(
            f"some vintages leave out periods that earlier ones list. The table "
            f"{'repeats' if repeats else 'never repeats'} unchanged values, so these are read as "
            f"{absent}. Set the option absent to {absent!r} to agree, or to {other!r}."
        )
    return dropouts if absent == "withdrawn" else dropouts[:0]


def read_long(grid: Grid, header: LongHeader, options: ReadOptions, name: str) -> Vintages:
    columns = header.columns
    rows = data_rows(grid, header.row, columns["period"], np.array([columns["value"]]))
    heading = grid.cell(header.row, columns["value"])
    if keyword(heading) not in NAMES["value"]:
        name = str(heading)
    # A column of row numbers may be called id too.
    numbered = "series" in columns and str(grid.cell(rows[0], columns["series"]))[:1].isdigit()
    if "series" in columns and (options.series or not numbered):
        rows, name = _one_series(grid, rows, columns["series"], options.series)
    short = rows[grid.codes[rows, columns["value"]] == CUT_OFF]
    if short.size:
        raise grid.error(
            short[0], columns["value"], "the row ends before its value. Is it cut off?"
        )

    axes = [
        Axis(grid, rows, columns["period"], "period"),
        Axis(grid, rows, columns["vintage"], "vintage date", vintage_date),
    ]
    if "end" in columns:
        axes.append(Axis(grid, rows, columns["end"], "date", _end_label))
    orders = shared_date_orders(axes, options.date_order)
    period, freq = axes[0].periods(orders, options.frequency)
    numbers = numbers_by_code(grid, rows, np.array([columns["value"]]), options.decimal)
    table = pd.DataFrame(
        {
            "row": rows,
            "period": period,
            "day": axes[1].days(orders),
            "end": axes[2].days(orders) if "end" in columns else 0,
            "value": numbers[grid.codes[rows, columns["value"]]],
        }
    )
    table = _without_duplicates(grid, table, columns["value"])

    lists_changes = keyword(grid.cell(header.row, columns["vintage"])) in ALFRED_VINTAGE
    if "end" in columns:
        table = pd.concat([table, _expiries(grid, table, columns["end"])])
    elif options.absent or not lists_changes:
        table = pd.concat([table, _unlisted(grid, table, options.absent)])
    days, vintage = np.unique(table["day"], return_inverse=True)
    entries = table["period"].to_numpy(), vintage, table["value"].to_numpy()
    return Vintages.from_entries(name or grid.source, freq, day_index(days), entries)
