"""Cells as numbers, under one decimal mark for the whole table."""

import math
import re
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages.reading.grid import Grid, quoted

MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "–", "—", ":", "na", "n/a", "n.a.", "n.a", "#n/a"}
    | {"#na", "nan", "nat", "<na>", "null", "none", "nd", "n.d.", "(na)", "#nv", "#n/d", "missing"}
)
_NUMBER = {
    decimal: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+"
        rf"[{group}]\d{{3}})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for decimal, group in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def _reading(text: str, decimal: str) -> float | None:
    if not text.isascii():
        text = text.translate(_TYPOGRAPHY)
    if text[0] == "(" and text[-1] == ")":  # a negative number in accounting style
        text = "-" + text[1:-1]
    if not _NUMBER[decimal].fullmatch(text):
        return None
    digits = text.replace("," if decimal == "." else ".", "").replace(" ", "").replace("'", "")
    number = float(digits.replace(",", "."))
    return number if math.isfinite(number) else None


def readings(cell: Any) -> tuple[float | None, float | None]:
    """A cell's value with a decimal point and with a decimal comma; None where it has none."""
    if is_missing(cell):
        return math.nan, math.nan
    if isinstance(cell, str):
        return _reading(cell, "."), _reading(cell, ",")
    if isinstance(cell, Real | Decimal) and abs(float(str(cell)[:400])) < math.inf:
        return float(cell), float(cell)
    return None, None


def is_number(cell: Any) -> bool:
    return not is_missing(cell) and readings(cell) != (None, None)


def numbers_by_code(grid: Grid, rows: Ints, columns: Ints, decimal: str | None) -> Floats:
    """The number that each code stands for, among the cells of `rows` by `columns`."""
    used = np.zeros(len(grid.values), dtype=bool)
    for column in columns:
        used[grid.codes[rows, column]] = True
    codes = np.flatnonzero(used)
    both = [readings(grid.values[code]) for code in codes]
    point, comma = np.array([[math.inf if x is None else x for x in pair] for pair in both]).T

    def first(flags: Any) -> tuple[int, int, str]:
        flagged = np.zeros_like(used)
        flagged[codes[flags]] = True
        row = next(row for row in rows if flagged[grid.codes[row, columns]].any())
        column = columns[flagged[grid.codes[row, columns]].argmax()]
        return row, column, quoted(grid.cell(row, column))

    not_point, not_comma = np.isinf(point), np.isinf(comma)
    if (not_point & not_comma).any():
        row, column, text = first(not_point & not_comma)
        raise grid.error(
            row, column, f"{text} is not a number. Leave the cell empty or write #N/A."
        )
    if decimal is None:
        decimal = "," if not_point.sum() > not_comma.sum() else "."
        unsettled = (point != comma) & ~np.isnan(point)
        if unsettled.any() and not (not_point | not_comma).any():
            _settle_thousands(grid, *first(unsettled))
    wrong = not_point if decimal == "." else not_comma
    if wrong.any():
        row, column, text = first(wrong)
        mark = "point" if decimal == "." else "comma"
        raise grid.error(row, column, f"{text} does not fit the table's decimal {mark}.")
    numbers = np.full(len(grid.values), np.nan)
    numbers[codes] = point if decimal == "." else comma
    return numbers


def _settle_thousands(grid: Grid, row: int, column: int, text: str) -> None:
    """Every number looks like 1,234 or 1.234. Only the separator between cells can tell."""
    if "," not in text and grid.delimiter != ";":
        return
    if grid.delimiter != ",":
        raise grid.error(
            row,
            column,
            f"{text} could have three decimals or a thousands separator, and no other cell "
            "tells. Set the option decimal to '.' or ','.",
        )
    grid.note(
        f"read {text} in {grid.place(row, column)} as having a thousands separator, since commas "
        "separate the cells. Set the option decimal to ',' if it is a decimal comma."
    )
