"""Reader for hoarding.dat, the data set of Christiano and Eichenbaum (1990)."""

from pathlib import Path

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.reading.cells.numbers import numbers_by_code
from firstprint.vintages.reading.formats.containers import grids_in
from firstprint.vintages.reading.options import ReadOptions

# The file has neither header nor dates.
COLUMNS = (
    *("consumption", "investment", "government", "output"),
    *("household_hours", "capital", "establishment_hours"),
)
QUARTERS = pd.period_range("1955Q3", "1984Q1", freq="Q", name="period")


def read_hoarding(path: Path) -> pd.DataFrame:
    grid, *_ = grids_in(Path(path), ReadOptions()).values()
    rows = grid.filled_rows
    for row in rows:
        if (count := grid.filled_columns(row).size) != len(COLUMNS):
            raise DataError(f"{grid.source}, row {row + 1}: {count} numbers, not {len(COLUMNS)}.")
    if rows.size != QUARTERS.size:
        raise DataError(
            f"{grid.source} has {rows.size} rows; the authors' file has {QUARTERS.size}, "
            f"for {QUARTERS[0]} to {QUARTERS[-1]}, and no header."
        )
    columns = grid.filled_columns(rows[0])
    values = numbers_by_code(grid, rows, columns, None)[grid.codes[np.ix_(rows, columns)]]
    return pd.DataFrame(values, index=QUARTERS, columns=list(COLUMNS))
