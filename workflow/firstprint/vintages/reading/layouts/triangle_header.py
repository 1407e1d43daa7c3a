"""A triangle's header: one row of dates, or several rows that give them together."""

import re
from dataclasses import dataclass, field

import numpy as np

from firstprint.arrays import Ints
from firstprint.vintages.reading.cells.labels import MONTHS, Label
from firstprint.vintages.reading.cells.numbers import is_number
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid, Rewritten, as_text, keyword
from firstprint.vintages.reading.layouts.columns import NAMES
from firstprint.vintages.reading.layouts.headers import is_words
from firstprint.vintages.reading.layouts.reshaping import joined_date

_WIDEST = 200  # cells of a row that are looked at


@dataclass(frozen=True, eq=False)
class TriangleHeader:
    row: int  # holds a date for every vintage or period, once several rows are merged
    label_column: int
    first_value_column: int
    last_row: int  # of the header
    names: dict[int, str] = field(default_factory=dict)  # by column, from a row of series' names


def dated_cells(grid: Grid, row: int) -> dict[int, Label]:
    """By column, if dates fill most of the row from some column past the first."""
    filled = grid.filled_columns(row)[:_WIDEST]
    if not filled.size or (filled[0] == 0 and vintage_date(grid.cell(row, 0))):
        return {}
    dated = {int(c): label for c in filled if (label := vintage_date(grid.cell(row, c)))}
    return dated if dated and 2 * len(dated) >= (filled >= min(dated)).sum() else {}


def _carried_right(grid: Grid, row: int, columns: Ints) -> list[str]:
    """A merged cell holds its text only in its first column."""
    texts = [as_text(grid.cell(row, column)) for column in columns]
    for i in range(1, len(texts)):
        texts[i] = texts[i] or texts[i - 1]
    return texts


def _with_parts_of_years(grid: Grid, row: int, dated: dict[int, Label]) -> Grid:
    """Years in one row over quarters or months in the next. Otherwise the same grid."""
    if not all(label.kind in "YF" or label.form in ("hyphen", "slash") for label in dated.values()):
        return grid
    columns = grid.filled_columns(row + 1)
    columns = columns[columns >= min(dated)]
    parts = [as_text(grid.cell(row + 1, column)) for column in columns]
    if not parts or not all(
        keyword(part) in MONTHS or re.fullmatch(r"q[1-4]|h[12]|m\d\d?", keyword(part))
        for part in parts
    ):
        return grid
    pairs = zip(_carried_right(grid, row, columns), parts, strict=True)
    dates = (Rewritten.of(joined_date(*pair), *pair) for pair in pairs)
    return grid.transposed().with_cells(columns, row, list(dates)).transposed()


def _series_names(grid: Grid, row: int, first: int, start: int) -> dict[int, str]:
    """If dates recur, a neighbouring row may say of which series each column is."""
    columns = grid.filled_columns(row)
    columns = columns[columns >= first]
    dates = grid.codes[row, columns].tolist()
    if 2 * len(set(dates)) > len(dates) + 1:
        return {}
    for other in (r for r in (row - 1, row + 1) if 0 <= r < start):
        names = _carried_right(grid, other, columns)
        if all(names) and len(set(zip(names, dates, strict=True))) == len(dates):
            return dict(zip(columns.tolist(), names, strict=True))
    return {}


def _with_exact_days(grid: Grid, best: int, candidates: dict[int, dict[int, Label]]) -> Grid:
    """Where one row has quarters or months and another the days, each day that is given counts."""
    for row, dated in candidates.items():
        days = {label for label in dated.values() if label.kind in "DS"}
        is_coarse = not any(label.kind in "DS" for label in candidates[best].values())
        is_exact = is_coarse and len(days) == len(dated) >= max(2, len(candidates[best]) / 2)
        if row != best and abs(row - best) == 1:
            columns = np.array([c for c in grid.filled_columns(row) if c >= min(dated)])
            columns = columns if is_exact else columns[grid.blank[grid.codes[best, columns]]]
            if len(dated) > 1 and columns.size:
                cells = [grid.cell(row, column) for column in columns]
                grid = grid.transposed().with_cells(columns, best, cells).transposed()
    return grid


def triangle_header(
    grid: Grid, row: int, candidates: dict[int, dict[int, Label]]
) -> tuple[Grid, TriangleHeader] | None:
    """The header, if `row` is the first with a label. `candidates` are the dated rows above it."""
    first = min(min(dated) for dated in candidates.values())
    labelled = [c for c in range(first) if vintage_date(grid.cell(row, c))]
    if any(not is_number(grid.cell(row, c)) for c in dated_cells(grid, row) if c >= first):
        return None  # a further row of the header
    above = grid.filled_rows[grid.filled_rows < row][-1]
    # A title such as "Updated, 2024-01-05" has one date, and the labels do not follow at once.
    candidates = {
        r: dated
        for r, dated in candidates.items()
        if len(dated) > 1 or r == above or _with_parts_of_years(grid, r, dated) is not grid
    }
    # Values can pass for a spreadsheet's day numbers, so they count only if nothing else does.
    written = {
        r: dated
        for r, dated in candidates.items()
        if not (
            r > min(candidates)
            and all(is_number(grid.cell(r, c)) for c in dated)
            and is_words(grid.cell(r, labelled[0] if labelled else 0))
        )
    }
    if not written:
        return None
    best = max(written, key=lambda r: len(set(written[r].values())))
    first = min(min(dated) for dated in written.values() if len(dated) >= len(written[best]) / 2)
    labelled = [c for c in range(first) if vintage_date(grid.cell(row, c))]
    if not labelled:
        return None
    usual = (*NAMES["period"], *NAMES["vintage"])
    label_column = next((c for c in labelled if keyword(grid.cell(best, c)) in usual), labelled[0])
    grid = _with_parts_of_years(grid, best, written[best])
    grid = _with_exact_days(grid, best, written)
    names = _series_names(grid, best, first, row)
    return grid, TriangleHeader(best, label_column, first, max(written), names)
