"""Find a table's header below any title rows, and its data above any footnotes."""

from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.reading.grid import Grid, keyword, quoted
from firstprint.vintages.reading.labels import parse_label, parse_vintage_label
from firstprint.vintages.reading.numbers import is_missing, is_number
from firstprint.vintages.reading.options import ReadOptions

TITLE_ROWS = 100
ALFRED_VINTAGE = ("realtimestart", "realtimestartdate")
NAMES = {
    "vintage": (
        *ALFRED_VINTAGE,
        *("vintage", "vintages", "vintagedate", "pubdate", "publicationdate", "published"),
        *("releasedate", "released", "release", "asof", "asofdate", "edition"),
    ),
    "period": (
        *("period", "observationdate", "periodstartdate", "referenceperiod", "referencedate"),
        *("timeperiod", "obsdate", "date", "time", "quarter", "month", "week", "year"),
    ),
    "value": ("value", "values", "obsvalue", "estimate"),
    "end": ("realtimeend", "realtimeenddate"),
    "series": ("series", "seriesid", "id", "variable"),
}


class NoTable(DataError):
    """Nothing in this sheet looks like a header, so another sheet may hold the data."""


@dataclass(frozen=True)
class LongHeader:
    row: int
    columns: dict[str, int]  # by role, as in NAMES


@dataclass(frozen=True)
class TriangleHeader:
    row: int
    label_column: int


def _named_columns(grid: Grid, row: int, options: ReadOptions) -> dict[str, int]:
    headings: dict[str, list[int]] = {}
    for column in grid.filled_columns(row):
        headings.setdefault(keyword(grid.cell(row, column)), []).append(int(column))
    given = {
        "vintage": options.vintage_column,
        "period": options.period_column,
        "value": options.value_column,
    }
    taken = {keyword(name) for name in given.values() if name}
    columns = {}
    for role, usual in NAMES.items():
        names = [keyword(given[role])] if given.get(role) else [n for n in usual if n not in taken]
        found = next((headings[name] for name in names if name in headings), None)
        if found and len(found) > 1:
            raise grid.error(
                row, found[1], f"two columns are named {quoted(grid.cell(row, found[1]))}."
            )
        if found:
            columns[role] = found[0]
    return columns


def _value_column(grid: Grid, row: int, columns: dict[str, int], options: ReadOptions) -> int:
    others = [int(c) for c in grid.filled_columns(row) if c not in columns.values()]
    if options.value_column is None and len(others) > 1:
        sample = grid.filled_rows[grid.filled_rows > row][:50]
        others = [c for c in others if any(is_number(grid.cell(r, c)) for r in sample)] or others
    if options.value_column is None and len(others) == 1:
        return others[0]
    present = ", ".join(quoted(grid.cell(row, column)) for column in others[:8]) or "none"
    problem = "cannot tell which column holds the values"
    if options.value_column:
        problem = f"no column is named {options.value_column!r}"
    raise DataError(
        f"{grid.source}, row {row + 1}: {problem}. Candidates: {present}. "
        "Name one with the option value_column."
    )


def _triangle_header(grid: Grid, row: int, below: Ints) -> TriangleHeader | None:
    filled = grid.filled_columns(row)[:200]
    dated = [int(c) for c in filled if parse_vintage_label(grid.cell(row, c))]
    if not dated or dated[0] == 0 or 2 * len(dated) < (filled >= dated[0]).sum():
        return None
    for column in range(dated[0]):
        labelled = [parse_vintage_label(grid.cell(r, column)) is not None for r in below[:3]]
        # The labels start at once, unlike under a title such as "Updated, 2024-01-05".
        if labelled and (labelled[0] or (sum(labelled) == 2 and len(dated) > 1)):
            return TriangleHeader(row, column)
    return None


def find_header(grid: Grid, options: ReadOptions) -> LongHeader | TriangleHeader:
    rows = grid.filled_rows
    named = any((options.period_column, options.vintage_column, options.value_column))
    for position, row in enumerate(rows[:TITLE_ROWS]):
        columns = _named_columns(grid, row, options)
        if options.layout in (None, "long") and {"period", "vintage"} <= columns.keys():
            if "value" not in columns:
                columns["value"] = _value_column(grid, row, columns, options)
            return LongHeader(int(row), columns)
        if options.layout != "long" and not named:
            if triangle := _triangle_header(grid, row, rows[position + 1 :]):
                return triangle
            if options.layout is None and _is_single_series(grid, row, columns):
                raise NoTable(
                    f"{grid.source} holds one series without vintage dates, as FRED serves it. "
                    "Revisions need its vintages: download it from ALFRED, or use read_series."
                )
    widest = max(rows[:TITLE_ROWS], key=lambda row: grid.filled_columns(row).size)
    shown = ", ".join(quoted(grid.cell(widest, c)) for c in grid.filled_columns(widest)[:6])
    raise NoTable(
        f"{grid.source}: found no header. Row {widest + 1} reads {shown}. A long table needs "
        "columns named period, vintage and value (or the options period_column, vintage_column "
        "and value_column); a triangle needs dates along its top row and down its first column."
    )


def _is_single_series(grid: Grid, row: int, columns: dict[str, int]) -> bool:
    return "period" in columns and grid.filled_columns(row).size == 2


def data_rows(grid: Grid, header_row: int, label_column: int, value_columns: Ints) -> Ints:
    """The rows under the header, without comments and closing notes. Refuses surplus cells."""
    rows = grid.filled_rows[grid.filled_rows > header_row]
    comment = np.array(
        [str(value).startswith("#") and not is_missing(value) for value in grid.values]
    )
    rows = rows[~comment[grid.codes[rows, 0]]]
    end = len(rows)
    while end and _is_note(grid, rows[end - 1], label_column, value_columns):
        end -= 1
    rows = rows[:end]
    if not rows.size:
        raise DataError(f"{grid.source} has a header in row {header_row + 1} but no data below it.")
    for column in range(grid.filled_columns(header_row)[-1] + 1, grid.codes.shape[1]):
        surplus = rows[~grid.blank[grid.codes[rows, column]]]
        if surplus.size:
            raise grid.error(
                surplus[0],
                column,
                f"{quoted(grid.cell(surplus[0], column))} has no heading. "
                "Does a number in this row hold an unquoted comma?",
            )
    return rows


def _is_note(grid: Grid, row: int, label_column: int, value_columns: Ints) -> bool:
    first = grid.cell(row, grid.filled_columns(row)[0])
    starts_with_word = isinstance(first, str) and not first[0].isdigit()
    return (
        starts_with_word
        and parse_label(grid.cell(row, label_column)) is None
        and not any(is_number(grid.cell(row, column)) for column in value_columns)
    )


def pick_series(names: list[str], wanted: str | None, source: str) -> str:
    """Which of a table's series to read."""
    distinct = {name.casefold(): name for name in reversed(names)}
    if wanted is None and len(distinct) == 1:
        return names[0]
    if wanted is not None and wanted.casefold() in distinct:
        return distinct[wanted.casefold()]
    listed = ", ".join(map(quoted, sorted(distinct.values())[:8]))
    raise DataError(f"{source} holds the series {listed}. Choose one with the option series.")
