"""The Philadelphia Fed's workbooks of the Survey of Professional Forecasters and the Greenbook.

Both have a row for each round, and a column for each distance from the round's own quarter.
"""

import re
from functools import cache, partial

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import period_index
from firstprint.vintages.reading.cells.axes import Axis, day_index
from firstprint.vintages.reading.cells.numbers import read_numbers
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword
from firstprint.vintages.reading.layouts.finishing import without_sentinels
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import data_rows
from firstprint.vintages.reading.layouts.rounds import from_rounds, us_survey_days
from firstprint.vintages.reading.notes import series_note
from firstprint.vintages.reading.options import ReadOptions, flag

SPF_KEYS, GREENBOOK_KEYS = ("year", "quarter"), ("date", "gbdate")
_QUARTERS, _YEARS = ("123456", "23456", "2345"), "ABCD"  # the suffixes that the SPF's files have
_LONG_RUN = re.compile(r"(CPI|PCE)(5YR|10|F5)|(RGDP|PROD|STOCK|BOND|BILL)10|UBAR")
_INFLATION = re.compile(r"(CORE)?(CPI|PCE)")  # its years run from one fourth quarter to the next
_GROWTH = re.compile(r"D([NPR]GDP|CPROF|INDPROD|HOUSING|RCONSUM|RNRESIN|RRESINV|RFEDGOV|RSLGOV)")
_A_YEAR_BEHIND = pd.PeriodIndex(["1985Q1", "1986Q1", "1990Q1"], freq="Q")  # asked so by mistake
_GREENBOOK_COLUMN = re.compile(r"(.+)([BF])(\d)")


def columns_of(grid: Grid, row: int, required: tuple[str, ...]) -> dict[str, int] | None:
    """By keyword, if the row has the `required` headings."""
    filled = grid.filled_columns(row)
    columns = {keyword(grid.cell(row, column)): int(column) for column in filled}
    if not set(required) <= columns.keys():
        return None
    if len(columns) < filled.size:
        raise DataError(f"{grid.source}, row {row + 1}: two columns have one name.")
    return columns


def _numbers(grid: Grid, rows: Ints, columns: dict[str, int], options: ReadOptions) -> pd.DataFrame:
    places = np.array(list(columns.values()))
    values = read_numbers(grid, rows, places, options)[grid.codes[np.ix_(rows, places)]]
    return pd.DataFrame(values, rows, [name.upper() for name in columns])


def _quarters(grid: Grid, rows: Ints, column: int, year: Floats, quarter: Floats) -> pd.PeriodIndex:
    bad = ~((year > 1900) & (year < 2400) & np.isin(quarter, (1, 2, 3, 4)))
    if bad.any():
        raise grid.error(rows[bad.argmax()], column, "this row has no valid year and quarter.")
    return period_index(((year - 1970) * 4 + quarter - 1).astype(np.int64), "Q")


def spf_table(grid: Grid, row: int, columns: dict[str, int], options: ReadOptions) -> pd.DataFrame:
    """By the grid's row: `survey`, and the file's own columns in capitals."""
    rows = data_rows(grid, row, columns["year"], np.array([columns["quarter"]]))
    table = _numbers(grid, rows, columns, options)
    year, quarter = table.pop("YEAR").to_numpy(), table.pop("QUARTER").to_numpy()
    table.insert(0, "survey", _quarters(grid, rows, columns["year"], year, quarter))
    return table


def greenbook_table(
    grid: Grid, row: int, columns: dict[str, int], options: ReadOptions
) -> pd.DataFrame:
    """By the grid's row: `survey` (its day), its `quarter`, and the file's columns in capitals."""
    rows = data_rows(grid, row, columns["date"], np.array([columns["gbdate"]]))
    wanted = {n: c for n, c in columns.items() if _GREENBOOK_COLUMN.fullmatch(n.upper())}
    table = _numbers(grid, rows, wanted | {"date": columns["date"]}, options)
    dated = table.pop("DATE").to_numpy()  # year.quarter
    quarters = _quarters(grid, rows, columns["date"], np.floor(dated), np.round(dated % 1 * 10))
    table.insert(0, "quarter", quarters)
    table.insert(0, "survey", day_index(Axis(grid, rows, columns["gbdate"], "date").days({"mdy"})))
    return table


def _entries(
    first: Ints, position: Ints, table: pd.DataFrame, offsets: dict[str, int]
) -> tuple[Ints, Ints, Floats]:
    """Each row's columns are for the periods so far from its `first`."""
    periods = first[:, None] + np.array(list(offsets.values()))
    return periods.ravel(), position.repeat(len(offsets)), table[list(offsets)].to_numpy().ravel()


def spf_vintages(
    table: pd.DataFrame, variable: str, annual: bool = False, surveys: pd.Series | None = None
) -> Vintages | None:
    """From an `spf_table` with a row a round. `surveys` are all rounds, if it lacks some."""
    own = pd.PeriodIndex(table["survey"])
    every = (own if surveys is None else pd.PeriodIndex(surveys)).unique().sort_values()
    if annual:
        first = own.asfreq("Y").asi8 - own.isin(_A_YEAR_BEHIND)
        offsets = {variable + letter: ahead for ahead, letter in enumerate(_YEARS)}
    else:
        first, offsets = own.asi8, {f"{variable}{n}": n - 2 for n in range(1, 7)}
    offsets = {variable: 0} if variable in table else offsets
    offsets = {name: ahead for name, ahead in offsets.items() if name in table}
    is_rate = not annual and (_INFLATION.fullmatch(variable) or _GROWTH.fullmatch(variable))
    entries = _entries(first, every.get_indexer(own), table, offsets)
    freq, rate = "Y" if annual else "Q", "annualized" if is_rate else None
    return from_rounds(variable, freq, us_survey_days(every), entries, "US", rate)


def greenbook_vintages(table: pd.DataFrame, variable: str) -> Vintages | None:
    """From a `greenbook_table`. A variable such as gRGDP, with a small g, is a growth rate."""
    offsets = {
        name: int(match[3]) * (1 if match[2] == "F" else -1)
        for name in table
        if (match := _GREENBOOK_COLUMN.fullmatch(name)) and match[1] == variable.upper()
    }
    if not offsets:
        return None
    days, position = np.unique(table["survey"], return_inverse=True)
    entries = _entries(table["quarter"].array.asi8, position, table, offsets)
    rate = "annualized" if variable.upper().startswith("G") else None
    return from_rounds(variable, "Q", pd.DatetimeIndex(days), entries, "US", rate)


def _checked(
    grid: Grid, table: pd.DataFrame, columns: dict[str, int], options: ReadOptions
) -> pd.DataFrame:
    keys, last = [name for name in ("survey", "ID") if name in table], max(columns.values())
    for row in table.index[table.duplicated(keys)][:1]:
        raise grid.error(row, min(columns.values()), "an earlier row is for the same round.")
    if grid.codes[table.index[-1], last] == CUT_OFF:
        raise grid.error(table.index[-1], last, "the row ends before this cell. Is it cut off?")
    values = table.columns.difference(["survey", "quarter", "ID", "INDUSTRY"])
    table[values] = without_sentinels(table[values].to_numpy(), grid.source, options)
    options.use("forecasts")
    return table


def _spf_variable(names: list[str]) -> str | None:
    """None unless every column is the SPF's, since other tables have years and quarters too."""
    if len(names) == 1:
        return names[0] if _LONG_RUN.fullmatch(names[0]) else None
    stems, suffixes = {name[:-1] for name in names}, "".join(sorted(name[-1:] for name in names))
    return stems.pop() if len(stems) == 1 and suffixes.rstrip(_YEARS) in _QUARTERS else None


def _spf_series(grid: Grid, row: int, columns: dict[str, int], options: ReadOptions) -> list[Found]:
    names = [name for name in columns if name not in (*SPF_KEYS, "id", "industry")]
    if not (variable := _spf_variable([name.upper() for name in names])):
        return []
    title = as_text(grid.cell(row, columns[names[0]])).upper()
    title = title if len(names) == 1 else title[:-1].rstrip("_")
    table = _checked(grid, spf_table(grid, row, columns, options), columns, options)
    means = cache(lambda: table.groupby("survey", as_index=False).mean())

    def load(annual: bool, member: float | None) -> Vintages | None:
        rows = table[table["ID"] == member] if member is not None else means()
        if member is None and "ID" in table:
            series_note(
                grid.source,
                "these are the means of the forecasters' answers. An ID, as in "
                f"{flag('series', as_text(table['ID'].iloc[-1]))}, chooses one forecaster.",
            )
        if variable not in table:
            return spf_vintages(rows, variable, annual, table["survey"])
        series_note(
            grid.source,
            "a forecast for the long run is of no single period, so it stands at the quarter of "
            "its round. Rounds that did not ask for it are left out.",
        )
        return spf_vintages(rows.dropna(subset=variable), variable)

    found = []
    for annual in (False, True):
        asked = [name.upper() for name in names if annual == (name[-1].upper() in _YEARS)]
        if not (has_answer := table[asked].notna().any(axis=1)).any() and annual:
            continue
        kind = ("q4_over_q4" if _INFLATION.fullmatch(variable) else "annual",) if annual else ()
        members = sorted(set(table.loc[has_answer, "ID"].dropna())) if "ID" in table else []
        for member in (None, *members):
            parts = (title, *kind) if member is None else (title, *kind, as_text(member))
            rank = annual + 2 * (member is not None)
            found.append(Found(".".join(parts), partial(load, annual, member), parts, rank=rank))
    return found


def _greenbook_series(
    grid: Grid, row: int, columns: dict[str, int], options: ReadOptions
) -> list[Found]:
    titles = {
        match[1]: as_text(grid.cell(row, column))[:-2]
        for name, column in columns.items()
        if (match := _GREENBOOK_COLUMN.fullmatch(name.upper()))
    }
    if not titles:
        return []
    table = _checked(grid, greenbook_table(grid, row, columns, options), columns, options)
    lead = table["quarter"].array.asi8 - table["survey"].dt.to_period("Q").array.asi8
    for bad in table.index[np.abs(lead) > 1][:1]:
        raise grid.error(bad, columns["gbdate"], "this day is far from the row's quarter.")
    return [Found(title, partial(greenbook_vintages, table, own)) for own, title in titles.items()]


def survey_series(grid: Grid, row: int, options: ReadOptions) -> list[Found]:
    """Empty unless `row` is the header of one of these tables."""
    present = [keyword(grid.cell(row, column)) for column in grid.filled_columns(row)[:40]]
    if len(set(present)) == len(present):
        for keys, series in ((SPF_KEYS, _spf_series), (GREENBOOK_KEYS, _greenbook_series)):
            if set(keys) <= set(present) and (columns := columns_of(grid, row, keys)):
                return series(grid, row, columns, options)
    return []
