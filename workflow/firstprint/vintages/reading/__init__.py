"""Read vintage files as agencies publish them and as people save them.

`formats` turns a file or folder into grids of raw cells, and `cells` reads those as dates and
numbers. `layouts` tells what kind of table each grid is and lists its series, and `collecting` puts
the series of all the tables together.
"""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from firstprint.errors import DataError
from firstprint.files import example_file
from firstprint.vintages import storage
from firstprint.vintages.archive import Archive
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading import limits
from firstprint.vintages.reading.collecting import lone_series, refusal, series_of
from firstprint.vintages.reading.formats.containers import as_data_error, grids_in
from firstprint.vintages.reading.grid import Grid, gathered_notes, note, quoted
from firstprint.vintages.reading.layouts import series_in
from firstprint.vintages.reading.layouts.found import Found, choose, only
from firstprint.vintages.reading.layouts.headers import NoTable
from firstprint.vintages.reading.layouts.single import read_single
from firstprint.vintages.reading.options import ReadOptions, flag

__all__ = ["read_archive", "read_series", "read_vintages"]

Source: TypeAlias = str | PathLike[str] | pd.DataFrame
_FRAME = "the frame"


def _frame_grid(frame: pd.DataFrame) -> Grid:
    if frame.empty:
        raise DataError("The frame is empty.")
    return Grid.from_frame(_FRAME, frame)


def _stored_series(path: Path, source: str) -> list[Found]:
    limits.require(path.stat().st_size, limits.FILE_BYTES, "bytes", source)
    with as_data_error(source):
        stored = storage.read_series(path, source, limits.TABLE_CELLS)
    return [Found(name, lambda own=own: own) for name, own in stored.items()]  # type: ignore[misc]


def _chosen_series(source: Source, options: ReadOptions) -> tuple[list[Found], str]:
    """The series that the options choose, and what to call the source in a message."""
    if isinstance(source, pd.DataFrame):
        grid, label = _frame_grid(source), _FRAME
        try:
            found = [replace(one, name=one.name or "value") for one in series_in(grid, options)]
        except NoTable as reason:
            if not (found := lone_series(grid, "value", options)):
                raise refusal(grid, reason, options) from None
    elif example := example_file(str(source)):
        label = str(source)
        found = choose(_stored_series(example[0], label), example[1], label)
    else:
        path = Path(source).expanduser()
        label = path.resolve().name
        found = _stored_series(path, label) if storage.is_stored(path) else series_of(path, options)
    if not found:
        raise DataError(f"{label} holds no values.")
    return choose(found, options.use("series"), label), label


def _published(vintages: Vintages, options: ReadOptions) -> Vintages:
    if options.unrevised is None or len(vintages.dates) > 1:
        return vintages
    return Vintages.unrevised(vintages.latest(), options.use("unrevised"))


def _loaded(found: list[Found], source: str, options: ReadOptions) -> dict[str, Vintages]:
    with gathered_notes(source):
        loaded = [(one.name, one.load()) for one in found]
    series = {
        name: replace(_published(own, options), name=name, country=options.country or own.country)
        for name, own in loaded
        if own is not None
    }
    empty = [name for name, own in loaded if own is None]
    if not series:
        raise DataError(f"{source} holds no values.")
    if len(series) + len(empty) < len(loaded):
        raise DataError(f"{source} holds two series of the same name. Rename one.")
    if empty:
        note(
            source,
            f"{len(empty)} series have no values and are left out, such as {quoted(empty[0])}.",
        )
    options.require_effect(source)
    return series


def read_vintages(source: Source, **options: Any) -> Vintages:
    """Read one series' vintages, telling the format and the layout from the content.

    Parameters
    ----------
    source
        A file, a folder or zip with a file for each vintage, a DataFrame, or a bundled example
        such as ``"example:uk/gdp"``.
    **options
        What the file does not tell: `series`, `sheet`, `layout`, `period_column`,
        `vintage_column`, `value_column`, `key_columns`, `ignore_columns`, `date_order`, `decimal`,
        `missing`, `frequency`, `absent`, `encoding`, `partial`, `name` and `country`.
        `unrevised` gives a delay, such as ``"5d"``, with which each series that has only one
        vintage is read as by `Vintages.unrevised`.

    Raises
    ------
    FirstprintError
        If the file is ambiguous or inconsistent, holds several series and none is chosen, or
        gives an option nothing to act on. The message names the cell and the cure.

    Returns
    -------
    Vintages
        In the file's units.

    Examples
    --------
    >>> read_vintages("example:uk/gdp").frequency
    'quarterly'
    """
    chosen = ReadOptions.checked(options)
    found, label = _chosen_series(source, chosen)
    (vintages,) = _loaded([only(found, label)], label, chosen).values()
    return replace(vintages, name=chosen.name) if chosen.name else vintages


def read_archive(source: Source, **options: Any) -> Archive:
    """Read all the series of a file, a folder or a zip.

    Parameters
    ----------
    source
        A long table with key columns, a workbook with a sheet for each series, a folder or zip
        with a file for each vintage or each series, or a file from `Archive.to_parquet`.
    **options
        As for `read_vintages`. Here `series` may be a list, and a part of a key, such as a
        country's code, chooses every series that has it.

    Returns
    -------
    Archive
        The series by name, in the file's units.

    Examples
    --------
    >>> list(read_archive("example:uk", series=["gdp", "cpi"]))
    ['gdp', 'cpi']
    """
    chosen = ReadOptions.checked(options)
    series = _loaded(*_chosen_series(source, chosen), chosen)
    if chosen.name and len(series) > 1:
        raise DataError(
            f"The option name cannot name {len(series)} series. Choose one with "
            f"{flag('series', next(iter(series)))}."
        )
    return Archive({chosen.name or name: own for name, own in series.items()})


def read_series(source: Source, **options: Any) -> pd.Series:
    """Read one series without vintages, such as a FRED download.

    Parameters
    ----------
    source
        A file or a DataFrame, with a column of dates and a column of values.
    **options
        As for `read_vintages`.

    Returns
    -------
    pandas.Series
        On a PeriodIndex, in the file's units.

    Examples
    --------
    >>> table = pd.DataFrame({"date": ["2020Q1", "2020Q2"], "rate": [3.8, 13.0]})
    >>> read_series(table).tolist()
    [3.8, 13.0]
    """
    chosen, label, name = ReadOptions.checked(options), _FRAME, "value"
    if isinstance(source, pd.DataFrame):
        grids = {"": _frame_grid(source)}
    else:
        path = Path(source).expanduser()
        grids, label, name = grids_in(path, chosen), path.name, path.stem
    tables, refusals = {}, []
    for sheet, grid in grids.items():
        try:
            tables[sheet] = read_single(grid, chosen, name)
        except NoTable as reason:
            refusals.append((grid, reason))
    for grid, why in refusals:
        if not tables:
            raise why
        grid.note("skipped, since it has no header that marks it as data.")
    series, *more = tables.values()
    if more:
        raise DataError(
            f"{label} holds several tables: {', '.join(list(tables)[:8])}. Choose one with the "
            f"option sheet, as in {flag('sheet', next(iter(tables)))}."
        )
    chosen.require_effect(label)
    return series.rename(chosen.name) if chosen.name else series
