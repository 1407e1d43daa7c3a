"""From cells to series: tell one table's layout, and list the series in it."""

from firstprint.vintages.reading.cells.labels import Label, parse_label
from firstprint.vintages.reading.grid import Grid, as_text, quoted
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import (
    TITLE_ROWS,
    NoTable,
    date_columns,
    long_header,
    named_columns,
)
from firstprint.vintages.reading.layouts.long import long_series
from firstprint.vintages.reading.layouts.reshaping import from_blocks, join_dates, unpack_key
from firstprint.vintages.reading.layouts.stages import stage_series
from firstprint.vintages.reading.layouts.triangle import triangle_series
from firstprint.vintages.reading.layouts.triangle_header import dated_cells, triangle_header
from firstprint.vintages.reading.layouts.us_surveys import survey_series
from firstprint.vintages.reading.options import ReadOptions, flag

_DATA_ROWS = 3  # in a run, after which no header can follow


def no_header(grid: Grid, options: ReadOptions, needs: str) -> NoTable:
    """What was found, and the options that the columns' contents suggest."""
    row = int(max(grid.filled_rows[:TITLE_ROWS], key=lambda row: grid.filled_columns(row).size))
    shown = ", ".join(quoted(grid.cell(row, column)) for column in grid.filled_columns(row)[:8])
    dates, known = date_columns(grid, row), named_columns(grid, row, options)
    known = {role: c for role, c in known.items() if c in dates and role in ("period", "vintage")}
    # A vintage is dated more finely than its periods, or else later.
    spare = [c for c in dates if c not in known.values()]
    spare.sort(key=lambda column: (dates[column].kind in "DS", dates[column][1:4]))
    lacking = {role: i for role, i in (("period", 0), ("vintage", -1)) if role not in known}
    cure = "the options period_column and vintage_column name others"
    if 0 < len(lacking) <= len(spare):
        names = {role: as_text(grid.cell(row, spare[i])) for role, i in lacking.items()}
        cure = "to name others, try " + " ".join(flag(f"{r}_column", n) for r, n in names.items())
    return NoTable(f"{grid.source}: found no header. Row {row + 1} reads {shown}. {needs}; {cure}.")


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
        if not named and (rounds := survey_series(grid, row, options)):
            return rounds
        grid = join_dates(grid, row, options)
        if found := stage_series(grid, row, options):
            return found
        if header := long_header(grid, row, options):
            return long_series(grid, header, options)
        if blocks := from_blocks(grid, row, options):
            return long_series(*blocks, options)
        if options.layout != "long" and not named and (dated := dated_cells(grid, row)):
            dated_rows[row] = dated
    raise no_header(
        grid,
        options,
        "A triangle needs dates along its top row and down its first column. A long table needs "
        "columns named period, vintage and value",
    )
