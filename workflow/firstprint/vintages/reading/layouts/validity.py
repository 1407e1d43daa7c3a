"""When each row of a long table holds: corrections, deletions, ends of validity and absent rows.

The tables here have a row a cell of the file: `row`, `period`, `day`, `second`, `deleted`, `value`
and, if the file has it, `end`.
"""

import numpy as np
import pandas as pd

from firstprint.vintages.changes import differs
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.notes import series_note

OPEN_END = int(np.datetime64("9999-12-31").astype(np.int64))


def one_a_day(grid: Grid, table: pd.DataFrame, column: int) -> pd.DataFrame:
    """Sorted by period and day. Of several stamps in a day the last stands."""
    stamp = ["period", "day", "second", "deleted"]
    table = table.sort_values(stamp, ascending=[True, True, True, False], kind="stable")
    changed = differs(table["value"].to_numpy(), table["value"].shift().to_numpy())
    clash = np.flatnonzero(table.duplicated(stamp).to_numpy() & changed)
    if clash.size:
        row, earlier = table["row"].iloc[[clash[0], clash[0] - 1]]
        raise grid.error(
            row,
            column,
            f"{quoted(grid.cell(row, column))} contradicts {quoted(grid.cell(earlier, column))} "
            f"in {grid.place(earlier, column)}, which has the same period and vintage.",
        )
    if (table.duplicated(["period", "day"]).to_numpy() & changed).any():
        series_note(
            grid.source,
            "some values were published more than once in a day. The day's last value stands.",
        )
    return table[~table.duplicated(["period", "day"], keep="last")]


def _ends_are_inclusive(table: pd.DataFrame, successor: pd.Series) -> bool:
    """SDMX ends a validity at the moment when the next starts; others on the day before."""
    for same, next_day in (
        (table["end"] == successor, table["end"] + 1 == successor),
        (table["end"].isin(table["day"]), (table["end"] + 1).isin(table["day"])),
    ):
        if same.sum() != next_day.sum():
            return bool(next_day.sum() > same.sum())
    return False


def with_expiries(grid: Grid, table: pd.DataFrame, column: int, is_alfred: bool) -> pd.DataFrame:
    """A value whose validity ends with no successor was withdrawn then."""
    successor = table.groupby("period")["day"].shift(-1)
    until = table["end"] + (is_alfred or _ends_are_inclusive(table, successor))
    # In SDMX an open value simply holds until the next replaces it.
    overlaps = (until > successor) & (is_alfred | (table["end"] != OPEN_END))
    wrong = table["row"][(table["end"] < table["day"]) | overlaps]
    if len(wrong):
        raise grid.error(
            wrong.iloc[0], column, "this validity ends before it starts or overlaps the next one."
        )
    # The latest end, if no vintage is as late, is the edge of the window that was asked for.
    expired = ((until < until.max()) | (until <= table["day"].max())) & (until != successor)
    expired &= table["end"] != OPEN_END
    gone = table.assign(day=until, value=np.nan)[expired]
    return pd.concat([table[~(expired & (until == table["day"]))], gone])


def dropouts(table: pd.DataFrame) -> pd.DataFrame:
    """As withdrawals, the periods that a vintage lists and the next one does not."""
    days = np.unique(table["day"])
    following = np.r_[days, days[-1]][np.searchsorted(days, table["day"]) + 1]
    successor = table.groupby("period")["day"].shift(-1)
    dropped = (table["day"] < days[-1]) & (successor != following) & table["value"].notna()
    return table.assign(day=following, value=np.nan)[dropped]
