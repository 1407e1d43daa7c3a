"""Cells as numbers, under one decimal mark for the whole table."""

import math
import re
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from firstprint.arrays import Flags, Floats, Ints
from firstprint.vintages.reading.grid import Grid, as_text, quoted
from firstprint.vintages.reading.options import ReadOptions, flag, listed

MISSING = frozenset(
    {
        "",
        ".",
        "..",
        "...",
        "....",
        ".....",
        "…",
        "-",
        "--",
        "–",
        "—",
        ":",
        "na",
        "n/a",
        "n.a.",
        "n.a",
        "#n/a",
    }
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


# A flag after a number or after Eurostat's ":", such as p for provisional. Never m, mn or bn.
_FLAG = re.compile(
    r"(?<=[\d:])(?:\s+(?!bn$)[bcdefnprsuz]{1,3}|\s*[(\[][a-z]{1,2}[)\]]|\s*\*+|\s*@[a-z])$", re.I
)


def is_missing(cell: Any) -> bool:
    if not isinstance(cell, str):
        return False
    return cell.casefold() in MISSING or (cell[0] == ":" and _FLAG.sub("", cell) == ":")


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
        text = _FLAG.sub("", cell)
        return _reading(text, "."), _reading(text, ",")
    if isinstance(cell, Real | Decimal) and abs(float(str(cell)[:400])) < math.inf:
        return float(cell), float(cell)
    return None, None


def is_number(cell: Any) -> bool:
    return not is_missing(cell) and readings(cell) != (None, None)


def _fit(texts: pa.Array, pattern: str) -> Flags:
    return pc.match_substring_regex(texts, pattern).fill_null(False).to_numpy(zero_copy_only=False)


def _plain_readings(cells: list[Any]) -> Floats:
    """`readings` of cells such as -12.5 and -12,5, all at once. Infinite where there is none."""
    is_text = set(map(type, cells)) == {str}
    texts = pa.array(
        cells if is_text else [c if type(c) is str else None for c in cells], pa.string()
    )
    both = np.full((2, len(cells)), np.inf)
    plain = np.flatnonzero(_fit(texts, r"^-?\d{1,30}([.,]\d+)?$"))
    texts = texts.take(plain) if plain.size < len(cells) else texts
    numbers = pc.replace_substring(texts, ",", ".").cast(pa.float64()).to_numpy()
    could_group = (np.abs(numbers) < 1000) & (np.round(numbers, 3) == numbers)
    could_group[could_group] = _fit(texts.filter(could_group), r"^-?[1-9]\d{0,2}[.,]\d{3}$")
    for own, other in enumerate(",."):
        has_other = pc.match_substring(texts, other).to_numpy(zero_copy_only=False)
        grouped = np.where(could_group, np.round(1000 * numbers), np.inf)
        both[own, plain] = np.where(has_other, grouped, numbers)
    return both


def _all_readings(grid: Grid, codes: Ints, marks: list[str]) -> tuple[Floats, bool]:
    """With a decimal point and with a decimal comma, and whether a cell held one of `marks`."""
    cells = grid.value_array[codes].tolist()
    both, flagged = _plain_readings(cells), None
    for i in np.flatnonzero(np.isinf(both).all(axis=0)).tolist():
        if type(cell := cells[i]) is float:
            both[:, i] = abs(cell) if math.isinf(cell) else cell
            continue
        both[:, i] = [math.inf if x is None else x for x in readings(cell)]
        if flagged is None and isinstance(cell, str) and _FLAG.search(cell) and is_number(cell):
            flagged = cell
    if flagged:
        grid.note(
            "letters and marks after a number, such as p for provisional, are flags. "
            "The number is read and the flag is not."
        )
    is_marked = np.zeros(len(cells), dtype=bool)
    if marks:
        folded = {mark.casefold() for mark in marks}
        is_marked = np.array([as_text(cell).casefold() in folded for cell in cells], dtype=bool)
        is_marked |= np.isin(both[0], [readings(mark)[0] or math.nan for mark in marks])
        both[:, is_marked] = np.nan
    return both, bool(is_marked.any())


def read_numbers(grid: Grid, rows: Ints, columns: Ints, options: ReadOptions) -> Floats:
    """The number that each code stands for, among the cells of `rows` by `columns`."""
    used = np.zeros(len(grid.values), dtype=bool)
    for column in columns:
        used[grid.codes[rows, column]] = True
    codes = np.flatnonzero(used)
    (point, comma), has_marks = _all_readings(grid, codes, listed(options.missing))
    if has_marks:
        options.use("missing")
    has_text = any(isinstance(grid.values[code], str) for code in codes[~np.isnan(point)])
    decimal = options.use("decimal") if has_text else None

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
            row,
            column,
            f"{text} is not a number. Leave the cell empty or write #N/A. If it marks a gap, "
            f"set {flag('missing', as_text(grid.cell(row, column))[:60])}.",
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


def numbers_by_code(grid: Grid, rows: Ints, columns: Ints, decimal: str | None) -> Floats:
    return read_numbers(grid, rows, columns, ReadOptions(decimal=decimal))


def _settle_thousands(grid: Grid, row: int, column: int, text: str) -> None:
    """Every number looks like 1,234 or 1.234. Only the separator between cells can tell."""
    if "," not in text and grid.delimiter != ";":
        return
    if grid.delimiter != ",":
        raise grid.error(
            row,
            column,
            f"{text} could have three decimals or a thousands separator, and no other cell "
            f"tells. Set the option decimal: {flag('decimal', '.')} or {flag('decimal', ',')}.",
        )
    grid.note(
        f"read {text} in {grid.place(row, column)} as having a thousands separator, since commas "
        f"separate the cells. Set {flag('decimal', ',')} if it is a decimal comma."
    )
