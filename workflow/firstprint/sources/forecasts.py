"""Readers for forecasts: the SPF, the Greenbook, and a user's own panels."""

from pathlib import Path

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.reading import read_archive
from firstprint.vintages.reading.cells.axes import Axis, day_index, shared_date_orders
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import numbers_by_code
from firstprint.vintages.reading.formats.containers import grids_in
from firstprint.vintages.reading.grid import CUT_OFF, Grid, keyword, quoted
from firstprint.vintages.reading.layouts import us_surveys
from firstprint.vintages.reading.layouts.headers import TITLE_ROWS, data_rows
from firstprint.vintages.reading.options import ReadOptions

LONG_RUN = "long_run"


def _table(
    path: Path, required: tuple[str, ...], sheet: str | None = None
) -> tuple[Grid, int, dict[str, int]]:
    """The grid, header row and columns of the table whose header has the required headings."""
    found = []
    for grid in grids_in(path, ReadOptions(sheet=sheet)).values():
        for row in map(int, grid.filled_rows[:TITLE_ROWS]):
            if columns := us_surveys.columns_of(grid, row, required):
                found.append((grid, row, columns))
                break
    if len(found) != 1:
        count = "several tables" if found else "no table"
        raise DataError(f"{path.name} has {count} with the columns {', '.join(required)}.")
    return found[0]


def read_spf(path: Path, sheet: str | None = None) -> pd.DataFrame:
    """`survey` and the file's own columns in capitals.

    Column 1 is the quarter before the survey.
    """
    header = _table(path, us_surveys.SPF_KEYS, sheet)
    return us_surveys.spf_table(*header, ReadOptions()).reset_index(drop=True)


def read_greenbook(path: Path, variable: str = "UNEMP") -> pd.DataFrame:
    """`survey` (the publication date), its `quarter`, and B4 to F9: quarters back and forward."""
    header = _table(path, us_surveys.GREENBOOK_KEYS, variable)
    table = us_surveys.greenbook_table(*header, ReadOptions()).reset_index(drop=True)
    if not table.columns.str.startswith(variable.upper()).any():
        raise DataError(f"{header[0].source} has no columns such as {variable}F1.")
    return table.rename(columns=lambda name: name.removeprefix(variable.upper()))


def read_rounds(path: Path) -> pd.DataFrame:
    """Every forecast of a survey with several series: `series`, `survey`, `period` and `value`."""
    tables = {n: own.to_long().astype({"period": str}) for n, own in read_archive(path).items()}
    table = pd.concat(tables, names=["series"]).reset_index(0).reset_index(drop=True)
    return table.rename(columns={"vintage": "survey"})


def output_forecasts(spf: pd.DataFrame, greenbook: pd.DataFrame) -> dict[str, Vintages]:
    """Of annualized growth, from the two inputs as the studies hold them."""
    levels = us_surveys.spf_vintages(spf, "RGDP") if "RGDP1" in spf else None
    named = greenbook.rename(columns=lambda name: "GRGDP" * name.isupper() + name)
    if levels is None or (staff := us_surveys.greenbook_vintages(named, "gRGDP")) is None:
        raise DataError("The SPF or the Greenbook holds no quarterly forecasts of real output.")
    return {"SPF": levels.transform("annualized"), "Greenbook": staff}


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
    grid, header, columns = _table(Path(path), ("survey", "target", "growth"))
    growth = np.array([columns["growth"]])
    rows = data_rows(grid, header, columns["survey"], growth)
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
            "growth": numbers_by_code(grid, rows, growth, None)[grid.codes[rows, growth[0]]],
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
