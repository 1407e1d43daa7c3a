"""Read vintage files as agencies publish them and as people save them.

`formats` turns a file or folder into grids of raw cells, and `cells` reads those as dates and
numbers. `layouts` tells what kind of table each grid is and lists its series, and `collecting` puts
the series of all the tables together.
"""

from contextlib import suppress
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
from firstprint.vintages.reading.cells import typed as typed
from firstprint.vintages.reading.cells.label_sets import Undecided
from firstprint.vintages.reading.checks import check_coverage
from firstprint.vintages.reading.collecting import lone_series, refusal, series_of
from firstprint.vintages.reading.formats.containers import as_data_error, grids_in
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.joining import joined, renamings
from firstprint.vintages.reading.layouts import series_in
from firstprint.vintages.reading.layouts.found import Found, choose, only
from firstprint.vintages.reading.layouts.headers import NoTable
from firstprint.vintages.reading.layouts.single import read_single
from firstprint.vintages.reading.notes import about_series, gathered_notes, muted_notes, note
from firstprint.vintages.reading.options import ReadOptions, flag

__all__ = ["read_archive", "read_series", "read_vintages"]

Source: TypeAlias = str | PathLike[str] | pd.DataFrame
_FRAME = "the frame"
_PUBLISHERS = ("oecd", "eurostat", "ecb", "bundesbank", "ons")  # their folders in a snapshot
_SHEETS_FOR_A_FAULT = 10  # in a workbook of many, a sheet that cannot be read is left out
_FEW_SERIES = 12


def frame_grid(frame: pd.DataFrame) -> Grid:
    if frame.empty:
        raise DataError("The frame is empty.")
    return Grid.from_frame(_FRAME, frame)


def _stored_series(path: Path, source: str) -> list[Found]:
    limits.require(path.stat().st_size, limits.FILE_BYTES, "bytes", source)
    with as_data_error(source):
        stored = storage.read_series(path, source, limits.TABLE_CELLS)
    return [Found(name, lambda own=own: own) for name, own in stored.items()]  # type: ignore[misc]


def _all_series(source: Source, options: ReadOptions) -> tuple[list[Found], str]:
    """The source's series, and what to call the source in a message."""
    if isinstance(source, pd.DataFrame):
        grid, label = frame_grid(source), _FRAME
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
    return joined(found, options.join, label), label


def _published(vintages: Vintages | None, options: ReadOptions) -> Vintages | None:
    if vintages is None or options.unrevised is None or len(vintages.dates) > 1:
        return vintages
    return Vintages.unrevised(vintages.latest(), options.use("unrevised"))


def _renamings(loaded: dict[str, Vintages], others: list[Found]) -> list[str]:
    """Messages about the `loaded` series, or about any if none is. `others` are read on trial."""
    series = dict(loaded)
    for one in others:
        with suppress(DataError), muted_notes():
            series |= {one.name: own} if (own := one.load()) else {}
    found = renamings(series)
    return [
        text for pair, text in found.items() if not loaded or not loaded.keys().isdisjoint(pair)
    ]


def _neighbours(chosen: list[Found], every: list[Found]) -> list[Found]:
    """Series that were not asked for, and that end as a chosen one begins, or the reverse."""
    names, spans = {one.name for one in chosen}, {one.span for one in chosen if one.span}
    others = [one for one in every if one.span and one.name not in names]
    edges = {first - 1 for first, _ in spans}, {last + 1 for _, last in spans}
    return [
        one for one in others if one.span and (one.span[1] in edges[0] or one.span[0] in edges[1])
    ]


def _is_download(source: Source) -> bool:
    """As against a file that is kept for its history. A download should reach up to today."""
    if isinstance(source, pd.DataFrame) or not (path := Path(source).expanduser()).is_file():
        return False
    folder = path.resolve().parent
    return folder.name in _PUBLISHERS or (
        folder.name in ("alfred", "rtdsm") and (folder.parent / "manifest.json").is_file()
    )


def _each_loaded(
    found: list[Found], source: str, options: ReadOptions, is_current: bool, is_named: bool
) -> dict[str, Vintages | None]:
    """A series that is too short to read, or one faulty sheet of many, does not sink the rest."""
    loaded: dict[str, Vintages | None] = {}
    faults: dict[str, DataError] = {}
    for one in found:
        with about_series(quoted(one.name) if is_named else ""):
            try:
                loaded[one.name] = own = _published(one.load(), options)
            except DataError as error:
                faults[one.name] = error
                is_minor = isinstance(error, Undecided) and "date_order" not in str(error)
                is_rare = one.is_sheet and len(faults) * _SHEETS_FOR_A_FAULT <= len(found)
                if is_named and isinstance(error, Undecided):
                    error.args = (f"{error} The series is {quoted(one.name)}.",)
                if not (is_minor or is_rare) or len(faults) == len(found):
                    raise
            else:
                if own and not own.forecasts:
                    check_coverage(own, source, is_current)
    for name, fault in faults.items():
        note(
            source, f"{quoted(name)} is left out; {flag('series', name)} asks for it alone. {fault}"
        )
    return loaded


def _loaded(source: Source, options: ReadOptions, wants_one: bool) -> dict[str, Vintages]:
    every, label = _all_series(source, options)
    found = choose(every, options.use("series"), label)
    if wants_one:
        best = min(one.rank for one in found)
        found = [one for one in found if one.rank == best]
    if wants_one and len(found) > 1:
        renamed = _renamings({}, found) if len(found) <= _FEW_SERIES else []
        only(
            [replace(one, advice=" ".join([one.advice, *renamed]).strip()) for one in found], label
        )
    if len({one.name for one in found}) < len(found):
        raise DataError(f"{label} holds two series of the same name. Rename one.")
    with gathered_notes(label):
        loaded = _each_loaded(found, label, options, _is_download(source), is_named=len(every) > 1)
    series = {
        name: replace(
            own,
            name=name,
            country=options.country or own.country,
            forecasts=own.forecasts or bool(options.forecasts),
        )
        for name, own in loaded.items()
        if own is not None
    }
    if not series:
        raise DataError(f"{label} holds no values.")
    if empty := [name for name in loaded if name not in series]:
        note(
            label,
            f"{len(empty)} series have no values and are left out, such as {quoted(empty[0])}.",
        )
    with gathered_notes(label):
        for message in _renamings(series, _neighbours(found, every)):
            note(label, message)
    options.require_effect(label)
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
        `missing`, `frequency`, `fiscal_year_end`, `weeks`, `vintage_day`, `forecasts`, `absent`,
        `join`, `encoding`, `partial`, `name` and `country`.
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
    (vintages,) = _loaded(source, chosen, wants_one=True).values()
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
    series = _loaded(source, chosen, wants_one=False)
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
        grids = {"": frame_grid(source)}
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
