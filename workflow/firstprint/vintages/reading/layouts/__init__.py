"""From cells to series: tell one table's layout, and list the series in it."""

from firstprint.vintages.reading.cells.labels import Label, parse_label, vintage_date
from firstprint.vintages.reading.cells.numbers import is_number
from firstprint.vintages.reading.grid import Grid, as_text, quoted
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import (
    TITLE_ROWS,
    NoTable,
    long_header,
    sample_below,
)
from firstprint.vintages.reading.layouts.long import long_series
from firstprint.vintages.reading.layouts.reshaping import from_blocks, join_dates, unpack_key
from firstprint.vintages.reading.layouts.stages import stage_series
from firstprint.vintages.reading.layouts.triangle import triangle_series
from firstprint.vintages.reading.layouts.triangle_header import dated_cells, triangle_header
from firstprint.vintages.reading.options import ReadOptions, flag

_DATA_ROWS = 3  # in a run, after which no header can follow


def _no_header(grid: Grid) -> NoTable:
    """What was found, and the options that the columns' contents suggest."""
    row = max(grid.filled_rows[:TITLE_ROWS], key=lambda row: grid.filled_columns(row).size)
    columns = grid.filled_columns(row)[:50]
    shown = ", ".join(quoted(grid.cell(row, column)) for column in columns[:8])
    dates: dict[int, Label] = {}
    for column in columns:
        cells = sample_below(grid, row, column)
        labels = [vintage_date(cell) for cell in cells]
        is_serial = all(
            is_number(c) and one and one.kind == "D" for c, one in zip(cells, labels, strict=True)
        )
        if cells and all(labels) and not is_serial:
            dates[column] = max(filter(None, labels), key=lambda label: label[1:])
    names = ["NAME", "NAME"]
    if len(dates) > 1:  # a vintage is dated more finely than its periods, or else later
        ordered = sorted(dates, key=lambda c: (dates[c].kind in "DS", dates[c][1:]))
        names = [as_text(grid.cell(row, ordered[i])) for i in (0, -1)]
    return NoTable(
        f"{grid.source}: found no header. Row {row + 1} reads {shown}. A triangle needs dates "
        "along its top row and down its first column. A long table needs columns named period, "
        f"vintage and value; to name others, try {flag('period_column', names[0])} "
        f"{flag('vintage_column', names[1])}."
    )


def series_in(grid: Grid, options: ReadOptions) -> list[Found]:
    """Raises NoTable if nothing in the table dates or numbers its vintages."""
    grid = unpack_key(grid)
    named = any((options.period_column, options.vintage_column, options.value_column))
    dated_rows: dict[int, dict[int, Label]] = {}
    run = 0
    for row in map(int, grid.filled_rows[:TITLE_ROWS]):
        if dated_rows and (triangle := triangle_header(grid, row, dated_rows)):
            return triangle_series(*triangle, options)
        is_data = parse_label(grid.cell(row, 0)) and grid.filled_columns(row).size > 1
        if (run := run + 1 if is_data else 0) >= _DATA_ROWS:
            break
        grid = join_dates(grid, row, options)
        if found := stage_series(grid, row, options):
            return found
        if header := long_header(grid, row, options):
            return long_series(grid, header, options)
        if blocks := from_blocks(grid, row, options):
            return long_series(*blocks, options)
        if options.layout != "long" and not named and (dated := dated_cells(grid, row)):
            dated_rows[row] = dated
    raise _no_header(grid)
