"""A table of forecasts to be scored: a row holds an origin, a period and a forecast."""

from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.periods import period_index
from firstprint.vintages.reading.cells.axes import Axis, date_orders, day_index
from firstprint.vintages.reading.cells.numbers import is_missing, is_number, read_numbers
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.cells.typed import periods_of
from firstprint.vintages.reading.formats.containers import grids_in
from firstprint.vintages.reading.grid import CUT_OFF, Grid, folded, keyword, quoted
from firstprint.vintages.reading.layouts import no_header
from firstprint.vintages.reading.layouts.columns import WEEK_HEADINGS
from firstprint.vintages.reading.layouts.finishing import without_sentinels
from firstprint.vintages.reading.layouts.found import Found, choose
from firstprint.vintages.reading.layouts.headers import (
    TITLE_ROWS,
    data_rows,
    headings,
    named_columns,
    require_dates,
    value_columns,
    without_summaries,
)
from firstprint.vintages.reading.layouts.keys import Split, split_series
from firstprint.vintages.reading.layouts.reshaping import join_dates
from firstprint.vintages.reading.notes import gathered_notes
from firstprint.vintages.reading.options import ReadOptions, flag

_OWN_NAMES = {"vintage": "origin", "period": "period", "value": "forecast"}
_LEVELS = ("outputtypeid", "quantilelevel", "quantile", "level")
_KINDS, _MODELS = ("outputtype", "type"), ("model", "modelid")
_POINTS = ("point", "mean", "median")  # of a hub's kinds of row, the earliest listed serves


def _quantile_columns(grid: Grid, row: int, roles: dict[str, int]) -> dict[str, int]:
    """A forecast hub's columns of each row's level and kind. `level` may also name the values."""
    present = headings(grid, row)
    level, kind = (
        next((present[name][0] for name in names if name in present), None)
        for names in (_LEVELS, _KINDS)
    )
    if level is None or roles.get("value", level) == level:
        return {}
    cells = [grid.values[code] for code in np.unique(grid.codes[row + 1 :, level])]
    if keyword(grid.cell(row, level)) == "level" and not any(map(is_number, cells)):
        return {}  # a key, such as national or regional
    kinds = set() if kind is None else set(grid.texts(np.arange(row + 1, len(grid.codes)), kind))
    if kind is None or set(map(folded, kinds)).isdisjoint(("quantile", *_POINTS)):
        return {"level": level}
    return {"level": level, "kind": kind}


def _quantiles_and_points(grid: Grid, rows: Ints, column: int) -> Ints:
    kinds = np.array(list(map(folded, grid.texts(rows, column))))
    is_kept = np.isin(kinds, ("quantile", *_POINTS))
    if not is_kept.all():
        grid.note(f"rows of the kind {quoted(kinds[~is_kept][0])} are not scored.")
    return rows[is_kept]


def _with_levels(
    table: pd.DataFrame, grid: Grid, rows: Ints, columns: dict[str, int]
) -> pd.DataFrame:
    """A point forecast's level is missing."""
    column = columns["level"]
    numbers = read_numbers(grid, rows, np.array([column]), ReadOptions())
    levels = numbers[grid.codes[rows, column]].round(9)
    rank = np.where(np.isnan(levels), 0, -1)
    if "kind" in columns:
        rank = pd.Index(_POINTS).get_indexer(list(map(folded, grid.texts(rows, columns["kind"]))))
    for bad in rows[(rank < 0) & ~((levels > 0) & (levels < 1))][:1]:
        raise grid.error(bad, column, "a quantile's level must lie between 0 and 1, as 0.05 does.")
    table = table.assign(level=np.where(rank < 0, levels, np.nan), rank=rank)
    keys = [name for name in table if name not in ("forecast", "rank")]
    best = table.groupby(keys, dropna=False)["rank"].transform("min")
    return table[table["rank"] == best].drop(columns="rank")


def _header(grid: Grid, options: ReadOptions) -> tuple[Grid, int, dict[str, int]] | None:
    for row in map(int, grid.filled_rows[:TITLE_ROWS]):
        grid = join_dates(grid, row, options)
        present = headings(grid, row)
        # The usual names outrank any other, as `forecast` does a column `value` of outcomes.
        usual: dict[str, Any] = {
            f"{role}_column": getattr(options, f"{role}_column") or name
            for role, name in _OWN_NAMES.items()
            if name in present
        }
        named = replace(options, **usual)
        roles = named_columns(grid, row, named)
        if {"period", "vintage"} <= roles.keys():
            require_dates(grid, row, roles)
            labels = _quantile_columns(grid, row, roles)
            labels |= {name: present[name][0] for name in ("data", "step") if name in present}
            value, *more = value_columns(grid, row, roles | labels, named)
            if more:
                raise grid.error(
                    row,
                    more[0],
                    f"{quoted(grid.cell(row, more[0]))} is a second column of numbers. Name the "
                    f"forecasts, as in {flag('value_column', grid.cell(row, value))}.",
                )
            for role in _OWN_NAMES:
                options.use(f"{role}_column")
            dates = {role: roles[role] for role in ("period", "vintage")}
            return grid, row, dates | labels | {"value": value}
    return None


def _one_series(grid: Grid, split: Split, options: ReadOptions) -> Ints:
    found = [Found(group.name, lambda: None, group.aliases) for group in split.groups]
    first, *more = choose(found, options.use("series"), grid.source)
    if more:
        names = ", ".join(quoted(one.name) for one in (first, *more)[:8])
        rivals = f" If they are rivals, pass model_column={split.keys[0]!r}."
        raise DataError(
            f"{grid.source}: the column {' and '.join(map(quoted, split.keys))} varies, and tells "
            f"{len(more) + 1:,} series apart: {names}. Choose the target's with the option series, "
            f"as in {flag('series', first.name)}.{rivals if len(split.keys) == 1 else ''}"
        )
    return next(group.rows for group in split.groups if group.name == first.name)


def _table(
    grid: Grid, row: int, columns: dict[str, int], freq: str, options: ReadOptions
) -> pd.DataFrame:
    value = np.array([columns["value"]])
    rows = data_rows(grid, row, columns["period"], value)
    every_row = rows = without_summaries(grid, rows, columns["vintage"], value)
    if (short := rows[grid.codes[rows, value[0]] == CUT_OFF]).size:
        raise grid.error(short[0], value[0], "the row ends before its value. Is it cut off?")
    if "kind" in columns:
        rows = _quantiles_and_points(grid, rows, columns["kind"])
    gaps = [code for code in np.unique(grid.codes[rows, value[0]]) if is_missing(grid.values[code])]
    if not (rows := rows[~np.isin(grid.codes[rows, value[0]], gaps)]).size:
        raise DataError(f"{grid.source} holds no forecasts.")
    labels = ("model", "data", "period", "vintage", "level", "kind")
    labelling = [columns[name] for name in labels if name in columns]
    others = [c for c in range(grid.codes.shape[1]) if c not in columns.values()]
    cells = [grid.codes[rows, column].astype(np.int64) for column in labelling]
    rows = _one_series(grid, split_series(grid, row, rows, others, cells, options), options)
    periods = Axis(grid, rows, columns["period"], "period", options=options)
    origins = Axis(grid, rows, columns["vintage"], "date", vintage_date, options)
    orders = date_orders([periods, origins], options)
    if len(orders) > 1:
        with suppress(DataError):  # the rows without a forecast, or of other series, may tell
            whole = [
                Axis(grid, every_row, columns[r], r, vintage_date) for r in ("period", "vintage")
            ]
            orders = orders & date_orders(whole, options) or orders
    weeks = None
    if periods.counts_weeks(None, freq):
        weeks = WEEK_HEADINGS.get(keyword(grid.cell(row, columns["period"])), freq)
    numbers = read_numbers(grid, rows, value, options)[grid.codes[rows, value[0]]]
    table = pd.DataFrame(
        {
            "origin": day_index(origins.days(orders, weeks)),
            "period": period_index(periods_of(periods, orders, freq), freq),
            "forecast": without_sentinels(numbers, grid.source, options),
        }
    )
    if "data" in columns:
        table["data"] = list(map(folded, grid.texts(rows, columns["data"])))
    if "step" in columns:
        steps = read_numbers(grid, rows, np.array([columns["step"]]), ReadOptions())
        table["step"] = steps[grid.codes[rows, columns["step"]]]
        for bad in rows[table["step"] % 1 != 0][:1]:
            raise grid.error(bad, columns["step"], "a step must be a whole number.")
    if "model" in columns:
        for bad in rows[grid.blank[grid.codes[rows, columns["model"]]]][:1]:
            raise grid.error(bad, columns["model"], "this forecast has no name for its `model`.")
        table.insert(0, "model", [grid.cell(r, columns["model"]) for r in rows])
    if "level" in columns:
        table = _with_levels(table, grid, rows, columns)
    return table.dropna(subset="forecast")


def read_forecasts(
    source: pd.DataFrame | str | PathLike[str],
    freq: str,
    model_column: str | None,
    given: dict[str, Any],
) -> pd.DataFrame:
    """The columns origin, period and forecast, and any of model, data, step and level.

    The periods are those of a target of the frequency `freq`.
    """
    options = ReadOptions.checked(given)
    if isinstance(source, pd.DataFrame):
        grids = [Grid.from_frame("the forecasts", source)]
    else:
        grids = list(grids_in(Path(source).expanduser(), options).values())
    tables = [found for grid in grids if (found := _header(grid, options))]
    if not tables:
        if not grids[0].filled_rows.size:
            raise DataError("The table of forecasts is empty.")
        raise no_header(
            grids[0], options, "Forecasts need columns named origin, period and forecast"
        )
    (grid, row, columns), *more = tables
    if more:
        raise DataError(
            f"{grid.source} and {more[0][0].source} both hold forecasts. Choose one with the "
            "option sheet."
        )
    names = [keyword(model_column)] if model_column else _MODELS
    if model := next(filter(None, map(headings(grid, row).get, names)), None):
        columns["model"] = model[0]
    elif model_column:
        raise DataError(f"{grid.source} has no column {model_column!r} for model_column.")
    with gathered_notes(grid.source):
        table = _table(grid, row, columns, freq, options)
    options.use("forecasts")
    options.require_effect(grid.source)
    return table
