"""One series without vintages, as FRED serves it."""

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.periods import period_index
from firstprint.vintages.reading.cells.axes import Axis, date_orders
from firstprint.vintages.reading.cells.numbers import read_numbers
from firstprint.vintages.reading.grid import CUT_OFF, Grid, keyword, quoted
from firstprint.vintages.reading.layouts.columns import NAMES, WEEK_HEADINGS
from firstprint.vintages.reading.layouts.finishing import without_sentinels
from firstprint.vintages.reading.layouts.headers import TITLE_ROWS, NoTable, data_rows
from firstprint.vintages.reading.options import ReadOptions

_NOT_VALUES = (*NAMES["vintage"], *NAMES["end"])


def _header(grid: Grid, options: ReadOptions) -> tuple[int, int, int]:
    dates = (keyword(options.period_column),) if options.use("period_column") else NAMES["period"]
    for row in grid.filled_rows[:TITLE_ROWS]:
        headings = {int(c): keyword(grid.cell(row, c)) for c in grid.filled_columns(row)}
        period = next((c for c, heading in headings.items() if heading in dates), None)
        values = [
            c for c, heading in headings.items() if c != period and heading not in _NOT_VALUES
        ]
        if options.use("value_column"):
            values = [c for c in values if headings[c] == keyword(options.value_column)]
        if period is not None and len(values) > 1:
            raise grid.error(
                row, values[1], "a second series. Name one with the option value_column."
            )
        if period is not None and values:
            return int(row), period, values[0]
    raise NoTable(f"{grid.source}: found no header such as observation_date,GDP.")


def read_single(grid: Grid, options: ReadOptions, name: str) -> pd.Series:
    header, period_column, value_column = _header(grid, options)
    rows = data_rows(grid, header, period_column, np.array([value_column]))
    codes = grid.codes[rows, value_column]
    if (codes == CUT_OFF).any():
        row = rows[(codes == CUT_OFF).argmax()]
        raise grid.error(row, value_column, "the row ends before its value. Is it cut off?")
    axis = Axis(grid, rows, period_column, "period", options=options)
    hint = (
        WEEK_HEADINGS.get(keyword(grid.cell(header, period_column))) if axis.is_numbered else None
    )
    ordinals, freq = axis.periods(date_orders([axis], options), options.use("frequency"), hint=hint)
    index = period_index(ordinals, freq)
    if index.has_duplicates:
        row = rows[index.duplicated().argmax()]
        raise grid.error(
            row, period_column, f"{quoted(grid.cell(row, period_column))} is repeated."
        )
    heading = grid.cell(header, value_column)
    values = read_numbers(grid, rows, np.array([value_column]), options)[codes]
    values = without_sentinels(values, grid.source, options)
    name = name if keyword(heading) in NAMES["value"] else str(heading)
    series = pd.Series(values, index=index, name=name).dropna().sort_index()
    if series.empty:
        raise DataError(f"{grid.source} holds no values.")
    if freq == "D":
        return series
    return series.reindex(pd.period_range(series.index[0], series.index[-1], name="period"))
