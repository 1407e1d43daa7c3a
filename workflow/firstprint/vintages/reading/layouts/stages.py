"""Tables of first, second and third releases. They have no dates, so a calendar is assumed."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import last_days, period_index
from firstprint.vintages.reading.cells.axes import Axis, date_orders, time_order
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import is_number, read_numbers
from firstprint.vintages.reading.grid import Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts.columns import LATEST, UNNUMBERED, stage
from firstprint.vintages.reading.layouts.finishing import without_sentinels
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import (
    data_rows,
    headings,
    named_columns,
    sample_below,
    value_columns,
    without_summaries,
)
from firstprint.vintages.reading.layouts.keys import Group, split_series
from firstprint.vintages.reading.options import ReadOptions

_USUAL_ORDER = ("flash", "advance", "initial", "preliminary", "provisional", "revised", "final")


def _stage_of(cell: object) -> int | None:
    text = as_text(cell)
    return int(text) if text.isdecimal() and 0 < int(text[:9]) < 100 else stage(keyword(text))


def _numbered(names: list[str]) -> dict[str, int]:
    """Each name's release. Words such as "advance" take the free numbers in their usual order."""
    numbers = {name: _stage_of(name) or LATEST for name in names}
    words = [name for name in names if numbers[name] == UNNUMBERED]
    words.sort(key=lambda name: [word in keyword(name) for word in _USUAL_ORDER].index(True))
    for name in words:
        taken = set(numbers.values())
        free = next(n for n in range(1, len(names) + 2) if n not in taken)
        # "Final" is the third release only in the old sequence advance, preliminary, final.
        is_latest = "final" in keyword(name) and LATEST not in taken and len(words) < 3
        numbers[name] = LATEST if is_latest else free
    return numbers


def from_releases(table: pd.DataFrame, freq: str, name: str) -> Vintages:
    """`table` has period ordinals down and releases across, with LATEST if it is given."""
    count = max(int(table.columns.max()), 1)
    releases = table.reindex(columns=range(1, count + 1))
    latest = table[LATEST] if LATEST in table else releases.ffill(axis=1)[count]
    start, span = table.index.min(), table.index.max() - table.index.min() + 1
    # Release n is dated the end of the n-th period after its own, and the latest values after all.
    position = (table.index.to_numpy() - start)[:, None] + np.arange(count + 1)
    position[:, -1] = span + count - 1
    dates = last_days(period_index(start + 1 + np.arange(span + count), freq))
    values = np.column_stack([releases, latest]).ravel()
    entries = np.repeat(table.index.to_numpy(), count + 1), position.ravel(), values
    return replace(Vintages.from_entries(name, freq, dates, entries), dated=False)


def _load(
    grid: Grid,
    cells: tuple[Ints, Ints, list[str]],
    period_column: int,
    group: Group,
    options: ReadOptions,
) -> Vintages | None:
    """`cells` are the rows, columns and stages of the values."""
    rows, columns, stages = cells
    numbers = _numbered(list(dict.fromkeys(stages)))
    axis = Axis(grid, rows, period_column, "period")
    period, freq = axis.periods(date_orders([axis], options), options.use("frequency"))
    values = read_numbers(grid, group.rows, np.unique(columns), options)[grid.codes[rows, columns]]
    table = pd.DataFrame(
        {
            "period": period,
            "release": [numbers[name] for name in stages],
            "value": without_sentinels(values, grid.source, options),
        }
    ).drop_duplicates()
    for position in table.index[table.duplicated(["period", "release"])]:
        raise grid.error(
            rows[position], columns[position], "this release of this period is given twice."
        )
    if table["value"].isna().all():
        return None
    order = ", ".join(
        f"{quoted(name)} is {f'release {n}' if n else 'the latest value'}"
        for name, n in numbers.items()
    )
    grid.note(
        f"a table of releases, without dates: {order}. Each release is assumed to come one period "
        "after the last, only to keep them in order, so nothing can be looked up by date."
    )
    wide = table.pivot(index="period", columns="release", values="value")
    return replace(from_releases(wide, freq, grid.source), country=group.country)


def stage_series(grid: Grid, row: int, options: ReadOptions) -> list[Found] | None:
    """If `row` heads a column for each release, or one column that names the release."""
    present, roles = headings(grid, row), named_columns(grid, row, options)
    period = roles.get("period", 0)
    across = [
        int(c)
        for c in grid.filled_columns(row)
        if stage(keyword(grid.cell(row, c))) is not None
        and any(map(is_number, sample_below(grid, row, c)))
    ]
    naming = roles.get("vintage", present.get("stage", [None])[0])
    sample = [] if naming is None else sample_below(grid, row, naming)
    is_long = bool(sample) and all(_stage_of(cell) is not None for cell in sample[:5])
    if not (is_long or (len(across) > 1 and naming is None)) or options.layout:
        return None
    if not any(map(parse_label, sample_below(grid, row, period))):
        return None
    options.use("period_column")
    if is_long and naming is not None:
        options.use("vintage_column")
        across = [
            value_columns(grid, row, roles | {"vintage": naming, "period": period}, options)[0]
        ]
    columns = np.array(across)
    rows = without_summaries(grid, data_rows(grid, row, period, columns), period, columns)
    axes = [time_order(grid, rows, period)]
    if naming is not None:
        axes.append(grid.codes[rows, naming].astype(np.int64))
        for bad in (r for r in rows if _stage_of(grid.cell(r, naming)) is None):
            raise grid.error(bad, naming, f"{quoted(grid.cell(bad, naming))} names no release.")
    others = [c for c in range(grid.codes.shape[1]) if c not in (period, naming, *across)]
    split, found = split_series(grid, row, rows, others, axes, options), []
    for group in split.groups:
        own_rows, own_columns = (
            np.repeat(group.rows, columns.size),
            np.tile(columns, group.rows.size),
        )
        names = grid.texts(row, own_columns) if naming is None else grid.texts(own_rows, naming)
        load = partial(_load, grid, (own_rows, own_columns, names), period, group, options)
        found.append(Found(group.name, load, group.aliases, split.advice))
    return found
