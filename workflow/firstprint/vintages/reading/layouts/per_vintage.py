"""A file or a sheet for each vintage, as FRED-MD, the ECB and the New York Fed publish them."""

from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import differs
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import FREQUENCY_NAMES
from firstprint.vintages.reading.cells.axes import Axis, coarser_periods, date_orders, time_order
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import is_missing, is_number, read_numbers
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword, note, quoted
from firstprint.vintages.reading.layouts.columns import NAMES
from firstprint.vintages.reading.layouts.finishing import finished
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import (
    TITLE_ROWS,
    data_rows,
    is_words,
    named_columns,
    without_summaries,
)
from firstprint.vintages.reading.layouts.keys import split_series
from firstprint.vintages.reading.layouts.reshaping import join_dates
from firstprint.vintages.reading.options import ReadOptions, listed

_NAME_ROWS = ("name", "names", "code", "series", "seriesid", "key", "id", "mnemonic", "variable")


@dataclass(frozen=True, eq=False)
class OneVintage:
    """A table of periods by series."""

    grid: Grid
    row: int  # of the series' names
    period_column: int


def one_vintage(grid: Grid, options: ReadOptions) -> OneVintage | None:
    top = [int(row) for row in grid.filled_rows[:TITLE_ROWS]]
    for position, row in enumerate(top):
        filled = grid.filled_columns(row)
        dated = [c for c in filled[:5] if parse_label(grid.cell(row, c))]
        has_values = dated and any(
            is_number(cell) or is_missing(cell)
            for cell in (grid.cell(row, c) for c in range(dated[0] + 1, grid.codes.shape[1]))
        )
        above = [r for r in top[:position] if grid.filled_columns(r)[-1] > (dated or [0])[0]]
        if (
            has_values
            and filled.size > 1
            and above
            and (
                dated[0] == filled[0]
                or len(above) == 1
                or "period" in named_columns(grid, above[-1], options)
            )
        ):
            break
    else:
        return None

    def merit(row: int) -> tuple[bool, int]:
        words = [keyword(grid.cell(row, c)) for c in grid.filled_columns(row)]
        names = {word for word in words if not word.isdigit()}
        return words[0] in (*NAMES["period"], *_NAME_ROWS) and len(names) > 1, len(names)

    header = max(reversed(above), key=merit)
    grid = join_dates(grid, header, options)
    options.use("period_column")
    return OneVintage(grid, header, named_columns(grid, header, options).get("period", dated[0]))


def _columns(table: OneVintage, options: ReadOptions) -> Iterator[tuple[str, Ints, int]]:
    """Each series' name, rows and column."""
    grid, row, period = table.grid, table.row, table.period_column
    others = np.setdiff1d(np.arange(grid.filled_columns(row)[-1] + 1), [period])
    rows = without_summaries(grid, data_rows(grid, row, period, others), period, others)
    if (short := rows[grid.codes[rows, others[-1]] == CUT_OFF]).size:
        raise grid.error(short[0], others[-1], "the row ends before this column. Is it cut off?")

    def holds_values(column: int) -> bool:
        codes = grid.codes[rows, column]
        cells = (grid.values[code] for code in codes[~grid.blank[codes]])
        first = next((cell for cell in cells if not is_missing(cell)), None)
        if (
            first is not None
            and not grid.cell(row, column)
            and column > period
            and is_number(first)
        ):
            raise grid.error(row, column, "this column holds numbers but has no heading.")
        is_text = first is not None and (is_words(first) or as_text(first).isalpha())
        is_text = is_text and not any(map(is_number, cells))
        return bool(grid.cell(row, column)) and not is_text and first is not None

    named = named_columns(grid, row, options).get("value")
    if options.use("value_column") and named is None:
        raise DataError(f"{grid.source} has no column {quoted(options.value_column)}.")
    is_long = named is not None and (
        options.value_column or keyword(grid.cell(row, named)) != "estimate"
    )
    values = (
        [named] if is_long and named is not None else [int(c) for c in others if holds_values(c)]
    )
    keys = [
        int(c)
        for c in others
        if c not in values and (is_long or c < period or is_words(grid.cell(rows[0], c)))
    ]
    split = split_series(grid, row, rows, keys, [time_order(grid, rows, period)], options)
    for group in split.groups:
        for column in values:
            heading = as_text(grid.cell(row, column))
            own = "" if keyword(heading) in NAMES["value"] else heading
            yield ".".join(filter(None, (group.name, own))), group.rows, column


@dataclass(eq=False)
class _History:
    """One series so far. Only what differs from the file before is kept."""

    name: str
    freq: str
    sources: dict[int, str] = field(default_factory=dict)  # by day, in the order of reading
    counts: list[int] = field(default_factory=list)
    period: array = field(default_factory=partial(array, "i"))
    value: array = field(default_factory=partial(array, "d"))
    last: tuple[Ints, Floats] = (np.empty(0, np.int64), np.empty(0))

    def add(self, day: int, source: str, periods: Ints, values: Floats) -> None:
        known = ~np.isnan(values)
        (old_periods, old_values), self.last = self.last, (periods[known], values[known])
        # Sorting and thinning is many times faster than np.union1d, which hashes.
        every = np.sort(np.concatenate([old_periods, periods]), kind="stable")
        every = every[np.diff(every, prepend=every[0] - 1) > 0]
        old, new = np.full((2, every.size), np.nan)
        old[np.searchsorted(every, old_periods)] = old_values
        new[np.searchsorted(every, periods)] = values
        changed = differs(old, new)
        self.period.frombytes(every[changed].astype(np.int32).tobytes())
        self.value.frombytes(new[changed].tobytes())
        self.counts.append(int(changed.sum()))
        self.sources[day] = source

    def entries(self) -> tuple[Ints, tuple[Ints, Ints, Floats]]:
        """Hands over the buffers, so that a large archive is never in memory twice."""
        days = np.array(list(self.sources))
        period, value = np.array(self.period, np.int64), np.array(self.value)
        self.period, self.value = array("i"), array("d")
        vintage = np.repeat(np.arange(days.size), self.counts)
        if (np.diff(days) > 0).all():
            return days, (period, vintage, value)
        # The files' names do not sort by date, so each vintage is rebuilt in full.
        periods, position = np.unique(period, return_inverse=True)
        table = np.full((days.size, periods.size), np.nan)
        for i, own in enumerate(np.split(np.arange(period.size), np.cumsum(self.counts)[:-1])):
            table[i] = table[i - 1] if i else np.nan
            table[i, position[own]] = value[own]
        vintage = np.repeat(np.arange(days.size), periods.size)
        return np.sort(days), (np.tile(periods, days.size), vintage, table[days.argsort()].ravel())


class Stack:
    """Vintages that are added one table at a time."""

    def __init__(self, source: str, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.days: set[int] = set()
        self._series: dict[str, _History] = {}

    def _periods(self, table: OneVintage, rows: Ints) -> tuple[Ints, str]:
        grid = table.grid
        axis = Axis(grid, rows, table.period_column, "period")
        orders = date_orders([axis], self.options)
        if len(orders) > 1 and keyword(grid.cell(table.row, table.period_column)) == "sasdate":
            orders = {"mdy"}
        periods, freq = axis.periods(orders, self.options.use("frequency"), coarsen=False)
        if (
            repeated := np.setdiff1d(np.arange(rows.size), np.unique(periods, return_index=True)[1])
        ).size:
            row = rows[repeated[0]]
            label = quoted(grid.cell(row, table.period_column))
            raise grid.error(row, table.period_column, f"{label} is repeated.")
        return periods, freq

    def add(self, table: OneVintage, day: int, default_name: str) -> None:
        grid, columns = table.grid, list(_columns(table, self.options))
        self.days.add(day)
        wanted = {name.casefold() for name in listed(self.options.series)}
        if wanted and wanted <= {name.casefold() for name, _, _ in columns}:
            columns = [column for column in columns if column[0].casefold() in wanted]
        if not columns:
            return
        groups = {id(rows): rows for _, rows, _ in columns}
        every_row, every_column = np.concatenate(list(groups.values())), [c for *_, c in columns]
        numbers = read_numbers(grid, every_row, np.unique(every_column), self.options)
        axes = {key: self._periods(table, rows) for key, rows in groups.items()}
        seen, first = Counter[str](), dict[str, Floats]()
        for name, rows, column in columns:
            (periods, freq), values = axes[id(rows)], numbers[grid.codes[rows, column]]
            name = name or default_name
            if (key := name.casefold()) in first and not differs(first[key], values).any():
                continue
            first.setdefault(key, values)
            seen[key] += 1
            if seen[key] > 1:
                grid.note(f"a later column is also named {quoted(name)}; a number tells it apart.")
                name = f"{name} ({seen[key]})"
            if not np.isnan(values).all():
                self._history(name, freq, day, grid.source).add(day, grid.source, periods, values)

    def _history(self, name: str, freq: str, day: int, source: str) -> _History:
        history = self._series.setdefault(name.casefold(), _History(name, freq))
        if day in history.sources:
            raise DataError(
                f"{source} and {history.sources[day]} are both the vintage of "
                f"{np.datetime64(day, 'D')} of {quoted(name)}. Keep one, or add the "
                "day to their names."
            )
        if history.freq != freq:
            raise DataError(
                f"{source} has {FREQUENCY_NAMES[freq[0]]} periods of {quoted(name)}, but "
                f"{next(iter(history.sources.values()))} has "
                f"{FREQUENCY_NAMES[history.freq[0]]} ones."
            )
        return history

    def _load(self, history: _History) -> Vintages | None:
        days, (period, vintage, value) = history.entries()
        freq = history.freq
        if freq == "M" and not self.options.frequency:
            period, freq = coarser_periods(period)
            if freq != "M":
                note(
                    self.source,
                    "series with a value only every third or twelfth month are read as"
                    " quarterly or annual.",
                )
        return finished(self.source, freq, days, (period, vintage, value), self.options)

    def series(self) -> list[Found]:
        return [Found(one.name, partial(self._load, one)) for one in self._series.values()]
