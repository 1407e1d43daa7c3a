"""Find a long table's header below any title rows, and any table's data above its footnotes."""

import re
from dataclasses import dataclass
from functools import partial
from itertools import filterfalse, islice
from typing import Any

import numpy as np

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.reading.cells.labels import Label, parse_label
from firstprint.vintages.reading.cells.numbers import is_missing, is_number
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts.columns import (
    ATTRIBUTE,
    KEY,
    NAMES,
    RELEASE_NUMBER,
    ZERO,
    stage,
)
from firstprint.vintages.reading.options import ReadOptions, flag

TITLE_ROWS = 100
_SAMPLE_ROWS = 50


class NoTable(DataError):
    """Nothing in this sheet looks like a header, so another sheet may hold the data."""


# A spreadsheet's error, such as #VALUE! or a row of hashes, is a damaged cell and no comment.
_COMMENT = re.compile(r"#(?!#*$|[A-Z/0_]+[!?]$)|#$")
_MEMO = re.compile(r"(memo|memorandum|outturns?|actuals?|of which)\b", re.I)


@dataclass(frozen=True)
class LongHeader:
    row: int
    columns: dict[str, int]  # by role, as in NAMES
    values: tuple[int, ...]  # one column, or one for each series
    lists_changes: bool = False


def headings(grid: Grid, row: int) -> dict[str, list[int]]:
    """Columns by keyword. SDMX may follow a heading with a colon and its label."""
    found: dict[str, list[int]] = {}
    columns = grid.filled_columns(row)
    for column, code in zip(columns.tolist(), grid.codes[row, columns].tolist(), strict=True):
        text = str(grid.values[code])
        found.setdefault(word := keyword(text), []).append(column)
        if ": " in text and (code_alone := keyword(text.partition(": ")[0])) != word:
            found.setdefault(code_alone, []).append(column)
    return found


def sample_below(grid: Grid, row: int, column: int, most: int = _SAMPLE_ROWS) -> list[Any]:
    start = np.searchsorted(grid.filled_rows, row, side="right")
    codes = grid.codes[grid.filled_rows[start : start + _SAMPLE_ROWS], column].tolist()
    return list(islice(filterfalse(is_missing, map(grid.values.__getitem__, codes)), most))


def named_columns(grid: Grid, row: int, options: ReadOptions) -> dict[str, int]:
    """By role. Of two candidates, such as "Vintage" and "Release date", the one that fits wins."""
    present = headings(grid, row)
    given = {role: getattr(options, f"{role}_column") for role in ("vintage", "period", "value")}
    taken = {keyword(name) for name in given.values() if name}
    columns = {}
    for role, usual in NAMES.items():
        names = [keyword(given[role])] if given.get(role) else [n for n in usual if n not in taken]
        candidates = [present[name] for name in names if name in present]
        fits = is_number if role == "value" else vintage_date
        candidates.sort(key=lambda found: not any(map(fits, sample_below(grid, row, found[0]))))
        if candidates and len(candidates[0]) > 1:
            second = candidates[0][1]
            raise grid.error(
                row, second, f"two columns are named {quoted(grid.cell(row, second))}."
            )
        if candidates:
            columns[role] = candidates[0][0]
    # A forecast hub dates its rounds by `reference_date`, beside the `target_end_date`.
    rounds = present.get("referencedate", [])[:1]
    if (
        not given["vintage"]
        and rounds
        and rounds[0] not in columns.values()
        and "targetenddate" in present
    ):
        columns.setdefault("vintage", rounds[0])
    return columns


def date_columns(grid: Grid, row: int) -> dict[int, Label]:
    """The latest date of each column that holds nothing else, and no mere day numbers."""
    found = {}
    for column in grid.filled_columns(row)[:50]:
        if not all(map(vintage_date, sample_below(grid, row, column, 1))):
            continue
        cells = sample_below(grid, row, column)
        while cells and is_words(cells[-1]) and not vintage_date(cells[-1]):  # closing notes
            cells.pop()
        labels = [label for cell in cells if (label := vintage_date(cell))]
        is_serial = all(re.fullmatch(r"\d{4,5}(\.\d+)?", as_text(cell)) for cell in cells)
        if cells and len(labels) == len(cells) and not (is_serial and labels[0].kind == "D"):
            found[int(column)] = max(labels, key=lambda label: label[1:4])
    return found


def require_dates(grid: Grid, row: int, columns: dict[str, int]) -> None:
    """A column such as `target` may hold names, while one of an unknown name holds the dates."""
    for role in ("period", "vintage"):
        sample = sample_below(grid, row, columns[role])
        if sample and not any(map(vintage_date, sample)):
            for other in (c for c in date_columns(grid, row) if c not in columns.values()):
                raise grid.error(
                    row,
                    columns[role],
                    f"the column {quoted(grid.cell(row, columns[role]))} holds no dates, but "
                    f"{quoted(sample[0])} and its like. If {quoted(grid.cell(row, other))} has the "
                    f"{role}s, set {flag(f'{role}_column', as_text(grid.cell(row, other)))}.",
                )


def _holds_numbers(grid: Grid, row: int, column: int) -> bool:
    cells = [grid.values[code] for code in np.unique(grid.codes[row + 1 :, column])[:500]]
    cells = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, cells)) >= max(len(cells), 1)


def release_number(cell: object) -> int | None:
    """As `stage`, for a cell that may also be a bare number."""
    bare = re.fullmatch(r"([0-9]{1,3})([.,]0+)?([eE]\+?0+)?", text := as_text(cell))
    return (int(bare[1]) or ZERO) if bare else stage(keyword(text))


def names_releases(grid: Grid, row: int, column: int) -> bool:
    sample = sample_below(grid, row, column, 5)
    return any(release_number(cell) is not None for cell in sample[:1]) and all(
        release_number(cell) is not None or (is_words(cell) and len(as_text(cell)) > 12)
        for cell in sample
    )


def numbers_releases(grid: Grid, row: int, column: int) -> bool:
    """By its heading and its cells. A column named `estimate` may hold whole values instead."""
    word = keyword(grid.cell(row, column))
    is_named = RELEASE_NUMBER.fullmatch(word) and word not in NAMES["value"]
    return bool(is_named) and names_releases(grid, row, column)


def _dates_or_numbers_vintages(grid: Grid, row: int, column: int) -> bool:
    """Such as a week's `issue`, beside the `release_date` that is used."""
    is_named = keyword(grid.cell(row, column)) in NAMES["vintage"]
    is_dated = is_named and all(map(vintage_date, sample_below(grid, row, column)))
    return is_dated or numbers_releases(grid, row, column)


def value_columns(
    grid: Grid, row: int, columns: dict[str, int], options: ReadOptions
) -> tuple[int, ...]:
    """The column named as the value, or else each column of numbers that is no key."""
    named = columns.get("value")
    if named is not None and (options.use("value_column") or _holds_numbers(grid, row, named)):
        return (named,)
    dates = [column for role, column in columns.items() if role != "value"]
    others = [int(c) for c in grid.filled_columns(row) if c not in dates]
    if options.value_column is None:
        words = {c: keyword(grid.cell(row, c)) for c in others}
        numeric = [c for c in others if _holds_numbers(grid, row, c)]
        plain = [
            c for c in numeric if not (KEY.fullmatch(words[c]) or ATTRIBUTE.fullmatch(words[c]))
        ]
        plain = [c for c in plain if not _dates_or_numbers_vintages(grid, row, c)] or plain
        if plain and (named is None or sample_below(grid, row, named)):
            return tuple(plain)
        if named is not None:
            return (named,)
        if len(numeric or others) == 1:
            return tuple(numeric or others)
    if not others:
        raise DataError(f"{grid.source}, row {row + 1}: it has dates, but no column of values.")
    present = ", ".join(quoted(grid.cell(row, column)) for column in others[:8])
    problem = "cannot tell which column holds the values"
    if options.value_column:
        problem = f"no column is named {options.value_column!r}"
    example = as_text(grid.cell(row, max(others[::-1], key=partial(_holds_numbers, grid, row))))
    raise DataError(
        f"{grid.source}, row {row + 1}: {problem}. Candidates: {present}. "
        f"Name one with the option value_column, as in {flag('value_column', example)}."
    )


def long_header(grid: Grid, row: int, options: ReadOptions) -> LongHeader | None:
    columns = named_columns(grid, row, options)
    if options.layout not in (None, "long") or not {"period", "vintage"} <= columns.keys():
        return None
    has_dates = any(map(vintage_date, sample_below(grid, row, columns["vintage"])))
    if not (has_dates or options.layout) and vintage_date(
        grid.cell(row, grid.filled_columns(row)[-1])
    ):
        return None  # a triangle, with the name of each round beside its date
    require_dates(grid, row, columns)
    values = value_columns(grid, row, columns, options)
    for name in ("layout", "period_column", "vintage_column"):
        options.use(name)
    return LongHeader(row, {role: c for role, c in columns.items() if role != "value"}, values)


def is_words(cell: Any) -> bool:
    """A name such as "Remarks" or "Revision after 3 years", as against a mistyped date."""
    text = as_text(cell).casefold()
    has_date = re.search(r"(?<!\d)(19|20)\d\d(?!\d)|^[^\W\d]+\W?\d{2,}$|^q\d", text)
    return bool(re.search(r"[^\W\d]{3}", text)) and not has_date


def data_rows(grid: Grid, header_row: int, label_column: int, value_columns: Ints) -> Ints:
    """The rows under the header, without comments and closing notes. Refuses surplus numbers."""
    rows = grid.filled_rows[grid.filled_rows > header_row]
    first = {code: grid.values[code] for code in np.unique(grid.codes[rows, 0])}
    comments = [
        c for c, cell in first.items() if _COMMENT.match(str(cell)) and not is_missing(cell)
    ]
    rows = rows[~np.isin(grid.codes[rows, 0], comments)]
    end = len(rows)
    while end and _is_note(grid, rows[end - 1], label_column, value_columns):
        end -= 1
    rows = rows[:end]
    if not rows.size:
        raise DataError(f"{grid.source} has a header in row {header_row + 1} but no data below it.")
    for column in range(grid.filled_columns(header_row)[-1] + 1, grid.codes.shape[1]):
        for row in rows[~grid.blank[grid.codes[rows, column]]]:
            if is_missing(cell := grid.cell(row, column)) or not is_words(cell):
                raise grid.error(
                    row,
                    column,
                    f"{quoted(cell)} has no heading. "
                    "Does a number in this row hold an unquoted comma?",
                )
    return rows


def _is_note(grid: Grid, row: int, label_column: int, value_columns: Ints) -> bool:
    first = grid.cell(row, grid.filled_columns(row)[0])
    starts_with_word = isinstance(first, str) and not re.match(r"\d(?![.)]? +[^\W\d]{3})", first)
    return (
        starts_with_word
        and parse_label(grid.cell(row, label_column)) is None
        and not any(is_number(grid.cell(row, column)) for column in value_columns)
    )


def _is_heading(cell: Any) -> bool:
    return vintage_date(cell) is None and is_words(cell)


def without_summaries(grid: Grid, rows: Ints, label_column: int, value_columns: Ints) -> Ints:
    """Without the rows that are named in words: "Latest" at either end, or a memo anywhere."""

    def has_numbers(row: int) -> bool:
        return any(is_number(grid.cell(row, column)) for column in value_columns)

    def is_extra(row: int) -> bool:
        label = grid.cell(row, label_column)
        return vintage_date(label) is None and (is_words(label) or not has_numbers(row))

    codes = grid.codes[rows, label_column]
    memos = [c for c in np.unique(codes) if _MEMO.match(as_text(grid.values[c]))]
    is_memo = np.isin(codes, memos)
    worded = [c for c in np.unique(codes) if _is_heading(grid.values[c])]
    for position in np.flatnonzero(np.isin(codes, worded)):
        is_memo[position] |= not has_numbers(rows[position])  # a heading between the rows
    asides, rows = (rows[:0], rows) if is_memo.all() else (rows[is_memo], rows[~is_memo])

    start, end = 0, len(rows)
    while start < end - 1 and is_extra(rows[start]):
        start += 1
    while start < end - 1 and is_extra(rows[end - 1]):
        end -= 1
    if skipped := [
        row for row in sorted((*rows[:start], *asides, *rows[end:])) if has_numbers(row)
    ]:
        labels = ", ".join(quoted(grid.cell(row, label_column)) for row in skipped[:8])
        grid.note(f"these rows are of no one date, and are not used: {labels}.")
    return rows[start:end]
