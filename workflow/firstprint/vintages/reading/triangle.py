"""Triangles: periods along one edge and vintages along the other."""

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import differs
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.axes import Axis, day_index, shared_date_orders
from firstprint.vintages.reading.grid import CUT_OFF, Grid, keyword, quoted
from firstprint.vintages.reading.headers import NAMES, TriangleHeader, data_rows, pick_series
from firstprint.vintages.reading.labels import parse_vintage_label, vintage_date
from firstprint.vintages.reading.numbers import numbers_by_code
from firstprint.vintages.reading.options import ReadOptions


def _series_names(cells: list[object]) -> list[str]:
    return [parsed[0] if (parsed := parse_vintage_label(cell)) else "" for cell in cells]


def _orientation(
    grid: Grid, header: TriangleHeader, rows: Ints, columns: Ints, numbers: Floats
) -> str:
    """Whether vintages run `across` or `down`."""
    top = [grid.cell(header.row, column) for column in columns]
    side = [grid.cell(row, header.label_column) for row in rows]
    named_top, named_side = any(_series_names(top[:5])), any(_series_names(side[:5]))
    if named_top != named_side:
        return "across" if named_top else "down"

    # No vintage holds a period that has not begun.
    axes = [
        Axis(grid, header.row, columns, "period or date", vintage_date),
        Axis(grid, rows, header.label_column, "period or date", vintage_date),
    ]
    possible = set()
    for order in shared_date_orders(axes, None):
        across, down = (axis.sort_keys(order) for axis in axes)
        fits = {"across", "down"}
        for row, start in zip(rows, down, strict=True):
            present = across[~np.isnan(numbers[grid.codes[row, columns]])]
            fits -= {"across"} if (present < start).any() else set()
            fits -= {"down"} if (present > start).any() else set()
        possible |= fits
    if len(possible) == 1:
        return possible.pop()
    corner = keyword(grid.cell(header.row, header.label_column))
    if corner in NAMES["vintage"] or (corner in NAMES["period"] and corner not in ("date", "time")):
        return "down" if corner in NAMES["vintage"] else "across"
    raise grid.error(
        header.row,
        header.label_column,
        "cannot tell whether vintages run across or down. "
        "Set the option layout to 'across' or 'down'.",
    )


def _distinct(grid: Grid, axis: Axis, keys: Ints, others: Ints, numbers: Floats) -> Ints:
    """Positions along `axis` in order of `keys`. A label may recur only with the same values."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)

    def line(position: int) -> Floats:
        row, column = axis.rows[position], axis.columns[position]
        return numbers[
            grid.codes[row, others] if axis.role == "period" else grid.codes[others, column]
        ]

    for position in np.setdiff1d(np.arange(keys.size), first):
        earlier = first[inverse[position]]
        if differs(line(position), line(earlier)).any():
            row, column = axis.rows[position], axis.columns[position]
            raise grid.error(
                row,
                column,
                f"{quoted(grid.cell(row, column))} is the same {axis.role} as "
                f"{grid.place(axis.rows[earlier], axis.columns[earlier])}, with other values.",
            )
    return first


def _entries(
    grid: Grid, rows: Ints, columns: Ints, periods: Ints, numbers: Floats
) -> tuple[Ints, Ints, Floats]:
    """Changes along each row, a block at a time so that the full table is never in memory."""
    found = []
    step = max(1, 1_000_000 // columns.size)
    for start in range(0, rows.size, step):
        block = numbers[grid.codes[np.ix_(rows[start : start + step], columns)]]
        before = np.column_stack([np.full(len(block), np.nan), block[:, :-1]])
        row, vintage = np.nonzero(differs(block, before))
        found.append((periods[start + row], vintage, block[row, vintage]))
    period, vintage, value = map(np.concatenate, zip(*found, strict=True))
    return period, vintage, value


def _value_columns(grid: Grid, header: TriangleHeader) -> tuple[Ints, Ints]:
    right = np.arange(header.label_column + 1, grid.filled_columns(header.row)[-1] + 1)
    rows = data_rows(grid, header.row, header.label_column, right)
    headed = ~grid.blank[grid.codes[header.row, right]]
    # An unheaded column is only a spacer if it is empty; otherwise its heading is reported.
    used = [
        has or not grid.blank[grid.codes[rows, c]].all()
        for c, has in zip(right, headed, strict=True)
    ]
    return rows, right[used]


def read_triangle(grid: Grid, header: TriangleHeader, options: ReadOptions, name: str) -> Vintages:
    rows, columns = _value_columns(grid, header)
    Axis(grid, header.row, columns, "period or date", vintage_date)  # headings come first
    numbers = numbers_by_code(grid, rows, columns, options.decimal)
    label_row, label_column = header.row, header.label_column
    if (options.layout or _orientation(grid, header, rows, columns, numbers)) == "down":
        grid, rows, columns = grid.transposed(), columns, rows
        label_row, label_column = label_column, label_row
    else:
        short = rows[grid.codes[rows, columns[-1]] == CUT_OFF]
        if short.size:
            column = columns[(grid.codes[short[0], columns] == CUT_OFF).argmax()]
            raise grid.error(
                short[0], column, "the row ends before the last vintage. Is the file cut off?"
            )

    names = _series_names([grid.cell(label_row, column) for column in columns])
    if any(names):
        name = pick_series([n for n in names if n], options.series, grid.source)
        columns = columns[[n.casefold() in ("", name.casefold()) for n in names]]
    elif options.series:
        raise DataError(f"{grid.source} names no series, so the option series cannot choose one.")
    side = Axis(grid, rows, label_column, "period")
    top = Axis(grid, label_row, columns, "vintage date", vintage_date)
    orders = shared_date_orders([side, top], options.date_order)
    periods, freq = side.periods(orders, options.frequency)
    days = top.days(orders)
    down, across = (
        _distinct(grid, side, periods, columns, numbers),
        _distinct(grid, top, days, rows, numbers),
    )
    entries = _entries(grid, rows[down], columns[across], periods[down], numbers)
    return Vintages.from_entries(name, freq, day_index(days[across]), entries)
