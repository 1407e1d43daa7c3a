"""A file or a sheet for each vintage, as FRED-MD, the ECB and the New York Fed publish them."""

from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import pairwise

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError, SingleVintage
from firstprint.vintages.changes import differs
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import FREQUENCY_NAMES
from firstprint.vintages.reading.cells.axes import Axis, time_order
from firstprint.vintages.reading.cells.calendars import coarser_periods
from firstprint.vintages.reading.cells.label_sets import Undecided
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.names import dates_of_names, needs_date_order
from firstprint.vintages.reading.cells.numbers import is_missing, is_number, read_numbers
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts.columns import NAMES, WEEK_HEADINGS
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
from firstprint.vintages.reading.notes import series_note
from firstprint.vintages.reading.options import IF_UNREVISED, ReadOptions, listed

_NAME_ROWS = ("name", "names", "code", "series", "seriesid", "key", "id", "mnemonic", "variable")


@dataclass(frozen=True, eq=False)
class OneVintage:
    """A table of periods by series."""

    grid: Grid
    row: int  # of the series' names
    period_column: int


def _with_periods_last(grid: Grid, top: list[int], options: ReadOptions) -> OneVintage | None:
    """Only a heading can tell a column of periods that has no values to its right."""
    for row, below in pairwise(top):
        column = named_columns(grid, row, options).get("period")
        if column and parse_label(grid.cell(below, column)):
            options.use("period_column")
            return OneVintage(join_dates(grid, row, options), row, column)
    return None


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
        return _with_periods_last(grid, top, options)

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
    tables: list[int] = field(default_factory=list)  # their numbers, in the order of reading
    counts: list[int] = field(default_factory=list)
    period: array = field(default_factory=partial(array, "i"))
    value: array = field(default_factory=partial(array, "d"))
    last: tuple[Ints, Floats] = (np.empty(0, np.int64), np.empty(0))

    def add(self, table: int, periods: Ints, values: Floats) -> None:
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
        self.tables.append(table)

    def entries(self, days: Ints) -> tuple[Ints, tuple[Ints, Ints, Floats]]:
        """Hands over the buffers, so that a large archive is never in memory twice."""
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
    """Vintages that are added one table at a time, and dated once all their names are known."""

    def __init__(self, source: str, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.labels: list[str] = []  # the tables' paths within the source
        self._sources: list[str] = []
        self._series: dict[str, _History] = {}
        self._tables_of: dict[str, list[int]] = {}  # also of the series that were not asked for
        # A short table waits for the others to tell the order of its dates, or its frequency.
        self._waiting: list[tuple[OneVintage, int, str]] = []
        self._orders, self._freqs = {"mdy", "dmy", "ymd"}, set[str]()

    def _date_orders(self, axis: Axis, table: OneVintage, number: int, can_wait: bool) -> set[str]:
        """The option may be meant for the names, and the cells may have another order."""
        if "S" not in axis.written_kinds:
            return {"mdy"}
        given = self.options.use("date_order")
        if given and not needs_date_order(self.labels[number]):
            return {given}
        orders = axis.date_orders()
        if (
            len(orders) > 1
            and keyword(table.grid.cell(table.row, table.period_column)) == "sasdate"
        ):
            return {"mdy"}
        self._orders &= orders
        if len(orders) > 1 and len(self._orders) == 1:
            return self._orders
        return {given} if given in orders and not can_wait else orders

    def _periods(
        self, table: OneVintage, rows: Ints, number: int, can_wait: bool
    ) -> tuple[Ints, str]:
        grid, frequency = table.grid, self.options.use("frequency")
        axis = Axis(grid, rows, table.period_column, "period", options=self.options)
        orders, hint = self._date_orders(axis, table, number, can_wait), None
        if axis.is_numbered:
            hint = WEEK_HEADINGS.get(keyword(grid.cell(table.row, table.period_column)))
        if len(axis.labels) == 1 and can_wait and not frequency:
            raise Undecided
        if not can_wait and len(self._freqs) == 1:
            (hint,) = self._freqs
        periods, freq = axis.periods(orders, frequency, coarsen=False, hint=hint)
        if can_wait:
            self._freqs.add(freq)
        if (
            repeated := np.setdiff1d(np.arange(rows.size), np.unique(periods, return_index=True)[1])
        ).size:
            row = rows[repeated[0]]
            label = quoted(grid.cell(row, table.period_column))
            raise grid.error(row, table.period_column, f"{label} is repeated.")
        return periods, freq

    def add(self, table: OneVintage, label: str, default_name: str) -> None:
        self.labels.append(label)
        self._sources.append(table.grid.source)
        try:
            self._add(table, len(self.labels) - 1, default_name, can_wait=True)
        except Undecided:
            self._waiting.append((table, len(self.labels) - 1, default_name))

    def _add(self, table: OneVintage, number: int, default_name: str, can_wait: bool) -> None:
        grid, columns = table.grid, list(_columns(table, self.options))
        for name, _, _ in columns:
            self._tables_of.setdefault((name or default_name).casefold(), []).append(number)
        wanted = {name.casefold() for name in listed(self.options.series)}
        if (
            wanted
            and not self.options.join
            and wanted <= {name.casefold() for name, _, _ in columns}
        ):
            columns = [column for column in columns if column[0].casefold() in wanted]
        if not columns:
            grid.note("holds no values, and is left out.")
            return
        groups = {id(rows): rows for _, rows, _ in columns}
        every_row, every_column = np.concatenate(list(groups.values())), [c for *_, c in columns]
        numbers = read_numbers(grid, every_row, np.unique(every_column), self.options)
        axes = {key: self._periods(table, rows, number, can_wait) for key, rows in groups.items()}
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
                self._history(name, freq, grid.source).add(number, periods, values)

    def _history(self, name: str, freq: str, source: str) -> _History:
        history = self._series.setdefault(name.casefold(), _History(name, freq))
        if history.freq != freq:
            raise DataError(
                f"{source} has {FREQUENCY_NAMES[freq[0]]} periods of {quoted(name)}, but "
                f"{self._sources[history.tables[0]]} has "
                f"{FREQUENCY_NAMES[history.freq[0]]} ones."
            )
        return history

    def _load(self, history: _History, days: Ints) -> Vintages | None:
        days, (period, vintage, value) = history.entries(days)
        freq = history.freq
        if freq == "M" and not self.options.frequency:
            period, freq = coarser_periods(period)
            if freq != "M":
                series_note(
                    self.source,
                    "series with a value only every third, sixth or twelfth month are read as"
                    " quarterly, half-yearly or annual.",
                )
        return finished(self.source, freq, days, (period, vintage, value), self.options)

    def series(self, is_alone: bool) -> list[Found]:
        """`is_alone` if the source holds nothing but these tables."""
        if not self.labels:
            return []
        days = np.array(dates_of_names(self.labels, self.source, self.options))
        distinct, rank = np.unique(days, return_inverse=True)
        if distinct.size == 1 and is_alone:
            raise SingleVintage(
                f"{self.source} holds only one vintage, of {distinct[0].astype('M8[D]')}. "
                "Revisions need at least two, each in a file or sheet with its date in its name. "
                + IF_UNREVISED
            )
        for waiting in self._waiting:
            self._add(*waiting, can_wait=False)
        found = []
        for key, history in self._series.items():
            first: dict[int, int] = {}
            for number in history.tables:
                if (earlier := first.setdefault(int(days[number]), number)) != number:
                    raise DataError(
                        f"{self._sources[number]} and {self._sources[earlier]} are both the "
                        f"vintage of {days[number].astype('M8[D]')} of {quoted(history.name)}. "
                        "Keep one, or add the day to their names."
                    )
            ranks = rank[self._tables_of.get(key, history.tables)]
            load = cache(partial(self._load, history, days[history.tables]))
            found.append(Found(history.name, load, span=(int(ranks.min()), int(ranks.max()))))
        return found
