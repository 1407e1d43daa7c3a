"""The vintage dates along a triangle's edge, with the slips that their order lets one mend."""

import numpy as np

from firstprint.arrays import Ints
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.grid import Grid, Rewritten, quoted

_FEWEST_FOR_A_PATTERN = 5


def _months(grid: Grid, row: int, columns: Ints) -> list[int | None]:
    labels = [vintage_date(grid.cell(row, column)) for column in columns]
    return [12 * one.year + one.part - 1 if one and one.kind == "M" else None for one in labels]


def _year_slips(months: list[int | None]) -> dict[int, int]:
    """In a rising run, the one month that falls back, if it fits a year later."""
    known = [(i, month) for i, month in enumerate(months) if month is not None]
    falls = [k for k in range(1, len(known)) if known[k][1] < known[k - 1][1]]
    if len(known) < _FEWEST_FOR_A_PATTERN or len(falls) != 1 or falls[0] == len(known) - 1:
        return {}
    (_, before), (i, own), (_, after) = known[falls[0] - 1 : falls[0] + 2]
    return {i: own + 12} if before < own + 12 < after else {}


def mend_labels(grid: Grid, row: int, columns: Ints) -> Grid:
    """In a regular run of months, a label that cannot be right takes the one gap that is left.

    The ONS's workbook has "Feb-772" between Jan-78 and Mar-78, and "Sep-62" after Feb-62. The
    OBR's has "July 1996" between November 1996 and November 1997.
    """
    months = _months(grid, row, columns)
    steps = np.diff([month for month in months if month is not None])
    if len(months) < _FEWEST_FOR_A_PATTERN or steps.size < 0.5 * len(months):
        return grid
    step, mended = int(np.median(steps)), {}
    for i in range(1, len(months) - 1):
        before, own, after = months[i - 1 : i + 2]
        if before is None or after is None or not step or after - before != 2 * step:
            continue
        is_unreadable = vintage_date(grid.cell(row, columns[i])) is None
        is_misplaced = own is not None and not min(before, after) < own < max(before, after)
        if is_unreadable or is_misplaced:
            months[i] = mended[i] = before + step
    mended |= _year_slips(months)
    texts = {int(columns[i]): f"{month // 12}-{month % 12 + 1:02}" for i, month in mended.items()}
    for column, month_text in texts.items():
        grid.note(
            f"{quoted(grid.cell(row, column))} in {grid.place(row, column)} does not fit between "
            f"its neighbours, and is read as {month_text}."
        )
    cells = [Rewritten.of(text, grid.cell(row, column)) for column, text in texts.items()]
    return grid.transposed().with_cells(np.array(list(texts), int), row, cells).transposed()


def spread_within_months(grid: Grid, row: int, columns: Ints, days: Ints) -> Ints:
    """Two neighbours that name the same month are two releases; the later is dated its last day."""
    months, days = _months(grid, row, columns), days.copy()
    later = int(days[-1] >= days[0])
    for i in range(len(months) - 1):
        pair = grid.codes[row + 1 :, columns[i : i + 2]]
        if (
            months[i] is not None
            and months[i] == months[i + 1]
            and (pair[:, 0] != pair[:, 1]).any()
        ):
            month = np.datetime64(int(days[i]), "D").astype("datetime64[M]")
            days[i + later] = (month + 1).astype("datetime64[D]").astype(np.int64) - 1
            days[i + 1 - later] = min(days[i + 1 - later], days[i + later] - 1)
            grid.note(
                f"two vintages are of {month}. The one in {grid.place(row, columns[i + later])} "
                "is taken to be the later, and is dated the month's last day."
            )
    return days
