"""Readers for forecasts: the SPF, the Greenbook, and a user's own panels."""

from pathlib import Path

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import period_index
from firstprint.vintages.reading.cells.axes import Axis, day_index, shared_date_orders
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import numbers_by_code
from firstprint.vintages.reading.formats.containers import grids_in
from firstprint.vintages.reading.grid import CUT_OFF, Grid, keyword, quoted
from firstprint.vintages.reading.layouts.headers import TITLE_ROWS, data_rows
from firstprint.vintages.reading.options import ReadOptions

LONG_RUN = "long_run"


def _table(
    path: Path, required: tuple[str, ...], sheet: str | None = None
) -> tuple[Grid, Ints, dict[str, int]]:
    """The grid, data rows and columns of the table whose header has the required headings."""
    found = []
    for grid in grids_in(path, ReadOptions(sheet=sheet)).values():
        for row in grid.filled_rows[:TITLE_ROWS]:
            filled = grid.filled_columns(row)
            columns = {keyword(grid.cell(row, column)): int(column) for column in filled}
            if set(required) <= columns.keys():
                if len(columns) < filled.size:
                    raise DataError(f"{grid.source}, row {row + 1}: two columns have one name.")
                values = np.array([columns[required[-1]]])
                found.append((grid, data_rows(grid, row, columns[required[0]], values), columns))
                break
    if len(found) != 1:
        count = "several tables" if found else "no table"
        raise DataError(f"{path.name} has {count} with the columns {', '.join(required)}.")
    return found[0]


def _numbers(grid: Grid, rows: Ints, columns: list[int]) -> Floats:
    return numbers_by_code(grid, rows, np.array(columns), None)[
        grid.codes[np.ix_(rows, np.array(columns))]
    ]


def _quarters(grid: Grid, rows: Ints, column: int, year: Floats, quarter: Floats) -> pd.PeriodIndex:
    bad = ~((year > 1900) & (year < 2400) & np.isin(quarter, (1, 2, 3, 4)))
    if bad.any():
        raise grid.error(rows[bad.argmax()], column, "this row has no valid year and quarter.")
    return period_index(((year - 1970) * 4 + quarter - 1).astype(np.int64), "Q")


def read_spf(path: Path, sheet: str | None = None) -> pd.DataFrame:
    """`survey` and the file's own columns in capitals.

    Column 1 is the quarter before the survey.
    """
    grid, rows, columns = _table(path, ("year", "quarter"), sheet)
    table = pd.DataFrame(_numbers(grid, rows, list(columns.values())), columns=list(columns))
    year, quarter = table.pop("year").to_numpy(), table.pop("quarter").to_numpy()
    table = table.rename(columns=str.upper)
    table.insert(0, "survey", _quarters(grid, rows, columns["year"], year, quarter))
    return table


def read_greenbook(path: Path, variable: str = "UNEMP") -> pd.DataFrame:
    """`survey` (the publication date), its `quarter`, and B4 to F9: quarters back and forward."""
    grid, rows, columns = _table(path, ("date", "gbdate"), variable)
    dated = _numbers(grid, rows, [columns["date"]])[:, 0]  # year.quarter
    prefix = keyword(variable)
    horizons = {
        n.removeprefix(prefix).upper(): c for n, c in columns.items() if n.startswith(prefix)
    }
    if not horizons:
        raise DataError(f"{grid.source} has no columns such as {variable}F1.")
    table = pd.DataFrame(_numbers(grid, rows, list(horizons.values())), columns=list(horizons))
    quarters = _quarters(grid, rows, columns["date"], np.floor(dated), np.round(dated % 1 * 10))
    table.insert(0, "quarter", quarters)
    table.insert(0, "survey", day_index(Axis(grid, rows, columns["gbdate"], "date").days({"mdy"})))
    return table


def _target(grid: Grid, row: int, column: int) -> str:
    cell = grid.cell(row, column)
    if keyword(cell) == keyword(LONG_RUN):
        return LONG_RUN
    label = parse_label(cell)
    if label is None or label.kind not in "YQ":
        raise grid.error(
            row, column, f"{quoted(cell)} is not a target. Write 2008Q4, 2008 or {LONG_RUN}."
        )
    return f"{label.year}Q{label.part}" if label.kind == "Q" else str(label.year)


def read_panel(path: Path) -> pd.DataFrame:
    """`survey` (a month), `target` (text) and `growth` (percent a year)."""
    grid, rows, columns = _table(Path(path), ("survey", "target", "growth"))
    short = rows[grid.codes[rows, columns["growth"]] == CUT_OFF]
    if short.size:
        raise grid.error(short[0], columns["growth"], "the row ends before its growth rate.")
    axis = Axis(grid, rows, columns["survey"], "survey date")
    if years := [i for i, row in enumerate(rows) if _is_year(grid.cell(row, columns["survey"]))]:
        raise grid.error(
            rows[years[0]], columns["survey"], "a survey needs a month, as in 2008-10."
        )
    panel = pd.DataFrame(
        {
            "survey": day_index(axis.days(shared_date_orders([axis], None))).to_period("M"),
            "target": [_target(grid, row, columns["target"]) for row in rows],
            "growth": _numbers(grid, rows, [columns["growth"]])[:, 0],
        },
        index=rows,
    )
    for row in panel.index[panel.duplicated(["survey", "target"])]:
        survey, target = panel.loc[row, ["survey", "target"]]
        earlier = panel.index[(panel["survey"] == survey) & (panel["target"] == target)][0]
        raise DataError(
            f"{grid.source}, row {row + 1}: the survey of {survey} already gives {target} in row "
            f"{earlier + 1}. Keep one of the duplicates."
        )
    for row in panel.index[panel["growth"] <= -100]:
        raise grid.error(row, columns["growth"], "growth of -100 percent or less is impossible.")
    return panel.dropna().sort_values(["survey", "target"], ignore_index=True)


def _is_year(cell: object) -> bool:
    label = parse_label(cell)
    return label is not None and label.kind == "Y"
