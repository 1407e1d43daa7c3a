"""Read vintage files as agencies publish them and as people save them.

A file becomes grids of raw cells (`containers`), a grid's header gives its layout (`headers`), and
`long` or `triangle` turns labels and numbers into `Vintages`.
"""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.containers import grids_in
from firstprint.vintages.reading.grid import Grid
from firstprint.vintages.reading.headers import LongHeader, NoTable, find_header
from firstprint.vintages.reading.long import read_long
from firstprint.vintages.reading.options import ReadOptions
from firstprint.vintages.reading.single import read_single
from firstprint.vintages.reading.triangle import read_triangle

__all__ = ["read_series", "read_vintages"]

Result = TypeVar("Result")


def _each_table(
    source: str | PathLike[str] | pd.DataFrame,
    options: ReadOptions,
    read: Callable[[Grid, ReadOptions, str], Result],
) -> dict[str, Result]:
    if isinstance(source, pd.DataFrame):
        if source.empty:
            raise DataError("The frame is empty.")
        return {"": read(Grid.from_frame("the frame", source), options, "value")}
    path = Path(source).expanduser()
    results, refusals = {}, []
    for sheet, grid in grids_in(path, options).items():
        try:
            results[sheet] = read(grid, options, path.stem)
        except NoTable as refusal:
            refusals.append((grid, refusal))
    for grid, reason in refusals:
        if not results:
            raise reason
        grid.note("skipped, since it has no header that marks it as data.")
    return results


def _several_tables(source: object, sheets: dict[str, Any]) -> DataError:
    return DataError(
        f"{Path(str(source)).name} holds several tables: {', '.join(list(sheets)[:8])}. "
        "Choose one with the option sheet."
    )


def _read_grid(grid: Grid, options: ReadOptions, name: str) -> Vintages:
    header = find_header(grid, options)
    if isinstance(header, LongHeader):
        return read_long(grid, header, options, name)
    return read_triangle(grid, header, options, name)


def read_vintages(source: str | PathLike[str] | pd.DataFrame, **options: Any) -> Vintages:
    """Read a file or frame of vintages, telling its format and layout from its content.

    Options settle what cannot be told: `sheet`, `layout`, `period_column`, `vintage_column`,
    `value_column`, `series`, `date_order`, `decimal`, `frequency`, `absent`, `encoding`, `partial`
    and `name`. Raises `DataError`, naming the cell, where the file is ambiguous or inconsistent.
    """
    chosen = ReadOptions.checked(options)
    tables = _each_table(source, chosen, _read_grid)
    vintages, *more = tables.values()
    if more:
        # ALFRED spreads one series over sheets when a sheet runs out of columns.
        same_series = {table.name for table in more} == {vintages.name}
        if not same_series or not all("vintages" in sheet.casefold() for sheet in tables):
            raise _several_tables(source, tables)
        vintages = Vintages.concat([vintages, *more])
    return replace(vintages, name=chosen.name) if chosen.name else vintages


def read_series(source: str | PathLike[str] | pd.DataFrame, **options: Any) -> pd.Series:
    """Read one series without vintages, such as a FRED download, onto a PeriodIndex."""
    chosen = ReadOptions.checked(options)
    tables = _each_table(source, chosen, read_single)
    series, *more = tables.values()
    if more:
        raise _several_tables(source, tables)
    return series.rename(chosen.name) if chosen.name else series
