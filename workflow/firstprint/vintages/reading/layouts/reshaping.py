"""Rewrite unusual tables as ordinary ones: packed keys, split dates and blocks by period.

Cells keep their rows and columns, so that a message still names the place in the file.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from firstprint.vintages.reading.cells.labels import MONTHS, parse_label
from firstprint.vintages.reading.cells.numbers import is_missing, is_number
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid, Rewritten, as_text, keyword
from firstprint.vintages.reading.layouts.columns import NAMES
from firstprint.vintages.reading.layouts.headers import (
    TITLE_ROWS,
    LongHeader,
    named_columns,
    sample_below,
    value_columns,
)
from firstprint.vintages.reading.options import ReadOptions

_PART = "year|half|semester|quarter|qtr|month|week|day|season"
_UNITS = ("month", "week", "quarter", "qtr", "half", "semester", "season")
_FISCAL = ("fiscal", "financial")
_PREFIXES = {
    "period": "|target|ref|reference|obs|observation|period|data|time|fiscal|financial"
    "|iso|epi|mmwr",
    "vintage": "origin|vintage|release|pub|publication|published|forecast|survey|edition|rev"
    "|revision|asof|issue|bbkrtdrel",
}
# The IMF publishes its forecasts in April and in October.
_SEASONS = {"s": 4, "spring": 4, "f": 10, "fall": 10, "autumn": 10}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}


def unpack_key(grid: Grid) -> Grid:
    """Eurostat packs its keys into the first column, under `freq,revdate,geo\\TIME_PERIOD`."""
    for row in grid.filled_rows[:TITLE_ROWS]:
        if match := re.fullmatch(r"(\w+(?:,\w+)+)\\[\w ]+", as_text(grid.cell(row, 0))):
            break
    else:
        return grid
    names = match[1].split(",")
    rows = grid.filled_rows[grid.filled_rows > row]
    keys = [as_text(grid.cell(r, 0)).split(",", len(names) - 1) for r in rows]
    padding = np.zeros((len(grid.codes), len(names) - 1), dtype=np.int32)
    wide = replace(grid, codes=np.hstack([padding, grid.codes]), shift=len(names) - 1)
    for column, name in enumerate(names):
        cells = [key[column].strip() if column < len(key) else "" for key in keys]
        wide = wide.with_cells(np.r_[row, rows], column, [name, *cells])
    return wide


def _whole(text: str) -> str:
    """A column with gaps is often saved as 2020.0."""
    is_written_out = re.fullmatch(r"\d+([.,]\d+)?(e[+-]?\d\d?)?", text, re.IGNORECASE | re.ASCII)
    number = float(text.replace(",", ".")) if is_written_out else 0.5
    return f"{number:.0f}" if number.is_integer() else text


def joined_date(year: str, part: str = "", unit: str = "month", day: str = "") -> str:
    """As `2020Q1`, `2020-03` or `2020-03-12`. What does not fit is left for `Axis` to refuse."""
    year, part, day = map(_whole, (year, part, day))
    word, whole = keyword(part), parse_label(part)
    if whole and whole.kind != "Y" and not re.fullmatch(r"\d{5}", part):  # it has its own year
        return part if str(whole.year) in year or year[:4] in part else f"{year} {part}"
    named = MONTHS.get(word) or (_SEASONS if unit == "season" else _ROMAN).get(word)
    number = named or re.sub(r"^(quarter|month|week|[qmwhs](?=\d))?0*|q$", "", word)
    if not word:
        return year
    if unit in ("quarter", "qtr") or word.startswith("q"):
        return f"{year}Q{number}"
    if unit in ("half", "semester") or re.fullmatch("h[12]", word):
        return f"{year}H{number}"
    if unit in ("week", "epiweek"):
        return f"{year}{'EW' if unit == 'epiweek' else 'W'}{number}"
    return f"{year}-{number:0>2}" + (f"-{day:0>2}" if day else "")


def _date_parts(grid: Grid, row: int, role: str) -> tuple[str, dict[str, int]]:
    """The prefix and the columns, by unit, of the first set that includes a year."""
    sets: dict[str, dict[str, int]] = {}
    for column in grid.filled_columns(row)[:200]:
        word, prefix = keyword(grid.cell(row, column)), _PREFIXES[role]
        word = "fiscalyear" if word == "fy" else word
        match = re.fullmatch(f"(?P<set>{prefix})(?P<unit>{_PART})", word)
        if match := match or re.fullmatch(f"(?P<unit>{_PART})(?:of)?(?P<set>{prefix})", word):
            sets.setdefault(match["set"], {})[match["unit"]] = int(column)
    prefix, parts = next(((p, own) for p, own in sets.items() if "year" in own), ("", {}))
    if prefix in _FISCAL and "year" not in sets.get("", {}):  # fiscal_year, beside quarter
        parts = {u: c for u, c in sets.get("", {}).items() if u in ("quarter", "qtr")} | parts
    return prefix, parts


def _has_whole_date(grid: Grid, row: int, role: str, options: ReadOptions, year: int) -> bool:
    column = named_columns(grid, row, options).get(role)
    if column is None or column == year:
        return False
    return any(map(vintage_date, sample_below(grid, row, column)))


def join_dates(grid: Grid, row: int, options: ReadOptions) -> Grid:
    """If `row` heads columns such as origin_year and origin_month, one column holds the date."""
    for role in _PREFIXES:
        (prefix, parts), named = _date_parts(grid, row, role), getattr(options, f"{role}_column")
        if not parts or isinstance(heading := grid.cell(row, parts["year"]), Rewritten):
            continue
        if named and not (prefix in _FISCAL and keyword(named) == keyword(heading)):
            continue
        if _has_whole_date(grid, row, role, options, parts["year"]):
            continue
        unit = next((u for u in _UNITS if u in parts), "")
        rows = grid.filled_rows[grid.filled_rows > row]
        texts = pd.DataFrame({u: grid.texts(rows, column) for u, column in parts.items()})
        if unit:  # a year is often written only beside its first quarter or month
            is_gap = (texts["year"] == "") & (texts[unit] != "")
            texts["year"] = texts["year"].mask(is_gap).ffill().fillna("")
        fields = list(
            zip(*(texts.get(u, [""] * rows.size) for u in ("year", unit, "day")), strict=True)
        )
        counted = "epiweek" if unit == "week" and prefix in ("epi", "mmwr") else unit
        dates = {}
        for year, part, day in set(fields):
            mark = "FY" if prefix in _FISCAL and re.match(r"\d{4}", year) else ""
            text = joined_date(mark + _whole(year), part, counted, day)
            dates[year, part, day] = Rewritten.of(text, year, part, day) if text else ""
        cells = [Rewritten.of(named or role, heading), *map(dates.get, fields)]
        grid = grid.with_cells(np.r_[row, rows], parts["year"], cells)
        for column in set(parts.values()) - {parts["year"]}:
            spent = Rewritten.of("part of the date", grid.cell(row, column))
            grid = grid.with_cells(np.r_[row, rows], column, [spent, *[""] * rows.size])
    return grid


def _block_period(grid: Grid, row: int) -> int | None:
    """The column of a period that stands in its row with nothing but remarks."""
    filled = grid.filled_columns(row)
    rest = (grid.cell(row, column) for column in filled[1:])
    is_alone = parse_label(grid.cell(row, filled[0])) and not any(
        is_number(cell) or is_missing(cell) or vintage_date(cell) for cell in rest
    )
    return int(filled[0]) if is_alone else None


def _is_period(cell: object) -> bool:
    """As against a day, which may date a release whose value is a word."""
    return (label := parse_label(cell)) is not None and label.kind not in "DS"


def from_blocks(grid: Grid, row: int, options: ReadOptions) -> tuple[Grid, LongHeader] | None:
    """A line with a period, then a row for each release, as in the BEA's vintage history."""
    columns = named_columns(grid, row, options)
    dates = columns.get("vintage")
    if dates is None or "period" in columns or options.layout not in (None, "long"):
        return None
    top = grid.filled_rows[: np.searchsorted(grid.filled_rows, row) + 2]
    starts = [r for r in top[-6:] if _block_period(grid, r) is not None]
    if not starts or not any(map(vintage_date, sample_below(grid, row, dates)[:2])):
        return None
    period, periods, extra = "", {}, []
    for r in grid.filled_rows[grid.filled_rows >= starts[-1]]:
        cells = [grid.cell(r, c) for c in grid.filled_columns(r)]
        if (len(cells) == 1 and re.match(r"\d{4}|Q\d", as_text(cells[0]))) or (
            _block_period(grid, r) is not None and (len(cells) == 1 or _is_period(cells[0]))
        ):
            period = cells[0]
            if r > row:
                extra.append(r)
            continue
        if (
            r > row
            and len(cells) > 1
            and (vintage_date(grid.cell(r, dates)) or any(map(is_number, cells)))
        ):
            periods[r] = period
        elif r > row:
            extra.append(r)  # the next block's period and headings
    codes = np.hstack([grid.codes, np.zeros((len(grid.codes), 1), dtype=np.int32)])
    codes[extra] = 0
    columns["period"] = codes.shape[1] - 1
    grid = replace(grid, codes=codes).with_cells(
        np.array([row, *periods]), columns["period"], [NAMES["period"][0], *periods.values()]
    )
    values = value_columns(grid, row, columns, options)
    options.use("vintage_column"), options.use("layout")
    roles = {role: columns[role] for role in ("period", "vintage")}
    return grid, LongHeader(row, roles, values, lists_changes=True)
