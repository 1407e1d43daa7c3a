"""Tables of first, second and third releases. They have no dates, so a calendar is assumed."""

import re
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import last_days, period_index, stride
from firstprint.vintages.reading.cells.axes import Axis, date_orders, time_order
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import is_number, read_numbers
from firstprint.vintages.reading.grid import Grid, keyword, quoted
from firstprint.vintages.reading.layouts.columns import LATEST, UNNUMBERED, ZERO, stage
from firstprint.vintages.reading.layouts.finishing import without_sentinels
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import (
    data_rows,
    named_columns,
    names_releases,
    numbers_releases,
    release_number,
    sample_below,
    value_columns,
    without_summaries,
)
from firstprint.vintages.reading.layouts.keys import Group, split_series
from firstprint.vintages.reading.options import ReadOptions

_USUAL_ORDER = ("flash", "advance", "initial", "preliminary", "provisional", "revised", "final")


def _is_revision(name: str) -> bool:
    return bool(re.match(r"rev(ision)?\d", keyword(name)))


def numbered_releases(names: list[str]) -> dict[str, int]:
    """Each name's release. Words such as "advance" take the free numbers in their usual order."""
    numbers = {name: release_number(name) or LATEST for name in names}
    from_zero = ZERO in numbers.values()
    follows_another = any(n != LATEST and not _is_revision(name) for name, n in numbers.items())
    for name, number in numbers.items():
        if number == ZERO:
            numbers[name] = 1
        elif number > 0 and (from_zero or (follows_another and _is_revision(name))):
            numbers[name] = number + 1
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
    start, step = table.index.min(), stride(freq)
    span = (table.index.max() - start) // step + 1
    # Release n is dated the end of the n-th period after its own, and the latest values after all.
    position = (table.index.to_numpy() - start)[:, None] // step + np.arange(count + 1)
    position[:, -1] = span + count - 1
    dates = last_days(period_index(start + step * (1 + np.arange(span + count)), freq))
    values = np.column_stack([releases, latest]).ravel()
    entries = np.repeat(table.index.to_numpy(), count + 1), position.ravel(), values
    return replace(Vintages.from_entries(name, freq, dates, entries), dated=False)


def _load(
    grid: Grid,
    cells: tuple[Ints, Ints, list[str]],
    period_column: int,
    every_row: Ints,
    group: Group,
    options: ReadOptions,
) -> Vintages | None:
    """`cells` are the rows, columns and stages of the values."""
    rows, columns, stages = cells
    numbers = numbered_releases(list(dict.fromkeys(stages)))
    axis = Axis(grid, rows, period_column, "period", options=options)
    orders = date_orders([axis], options)
    hint = axis.hint_from(every_row, orders)
    period, freq = axis.periods(orders, options.use("frequency"), hint=hint)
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
        for name, n in list(numbers.items())[:8]
    )
    grid.note(
        f"a table of releases, without dates: {order}. Each release is assumed to come one period "
        "after the last, only to keep them in order, so nothing can be looked up by date."
    )
    wide = table.pivot(index="period", columns="release", values="value")
    return replace(from_releases(wide, freq, grid.source), country=group.country)


def _labels_rows(grid: Grid, row: int, column: int) -> bool:
    in_words = names_releases(grid, row, column) and not is_number(
        sample_below(grid, row, column, 1)[0]
    )
    return in_words or numbers_releases(grid, row, column)


def stage_series(grid: Grid, row: int, options: ReadOptions) -> list[Found] | None:
    """If `row` heads a column for each release, or one column that names the release."""
    roles, filled = named_columns(grid, row, options), list(map(int, grid.filled_columns(row)))
    period = roles.get("period", 0)
    across = [
        c
        for c in filled
        if stage(keyword(grid.cell(row, c))) is not None
        and any(map(is_number, sample_below(grid, row, c)))
    ]
    beside = [c for c in filled if c > period]
    counted = [release_number(grid.cell(row, c)) for c in beside[:3]]
    if not across and "period" in roles and counted in ([ZERO, 1], [ZERO, 1, 2]):
        across = [c for c in beside if release_number(grid.cell(row, c)) is not None]
    if any(keyword(grid.cell(row, c)).startswith(("second", "2nd")) for c in across):
        across = [c for c in across if not _is_revision(grid.cell(row, c))]  # these are differences
    naming = roles.get("vintage")
    if naming is None and "period" in roles and len(across) < 2:
        naming = next((c for c in filled[:50] if c != period and _labels_rows(grid, row, c)), None)
    is_long = naming is not None and names_releases(grid, row, naming)
    if not (is_long or (len(across) > 1 and naming is None)) or options.layout:
        return None
    if not any(map(parse_label, sample_below(grid, row, period))):
        return None
    options.use("period_column")
    if is_long and naming is not None:
        options.use("vintage_column")
        if roles.get("value") == naming:
            del roles["value"]
        roles |= {"vintage": naming, "period": period}
        across = list(value_columns(grid, row, roles, options))
    columns = np.array(across)
    rows = without_summaries(grid, data_rows(grid, row, period, columns), period, columns)
    axes = [time_order(grid, rows, period)]
    if naming is not None:
        axes.append(grid.codes[rows, naming].astype(np.int64))
        for bad in (r for r in rows if release_number(grid.cell(r, naming)) is None):
            raise grid.error(bad, naming, f"{quoted(grid.cell(bad, naming))} names no release.")
    others = [c for c in range(grid.codes.shape[1]) if c not in (period, naming, *across)]
    split, found = split_series(grid, row, rows, others, axes, options), []
    # In a long table each column of values is a series, and otherwise each is a release.
    for group, own in product(split.groups, columns[:, None] if is_long else [columns]):
        own_rows, own_columns = np.repeat(group.rows, own.size), np.tile(own, group.rows.size)
        names = grid.texts(row, own_columns) if naming is None else grid.texts(own_rows, naming)
        load = partial(_load, grid, (own_rows, own_columns, names), period, rows, group, options)
        heading = grid.texts(row, own) if is_long and columns.size > 1 else []
        name = ".".join(filter(None, [group.name, *heading]))
        found.append(Found(name, load, (*group.aliases, *heading), split.advice))
    return found
