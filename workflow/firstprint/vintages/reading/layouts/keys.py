"""Which of a table's other columns tell its series apart. Each that varies is accounted for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from firstprint.arrays import Flags, Ints
from firstprint.errors import DataError
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import is_missing, is_number
from firstprint.vintages.reading.grid import Grid, as_text, folded, keyword, quoted
from firstprint.vintages.reading.layouts import columns as known
from firstprint.vintages.reading.options import ReadOptions, flag, listed

_SAMPLE = 200  # distinct cells that decide what a column holds
_FEWEST_FOR_FREE_TEXT = 8


@dataclass(frozen=True, eq=False)
class Group:
    """The rows of one series."""

    name: str
    aliases: tuple[str, ...]
    rows: Ints
    country: str | None = None


@dataclass(frozen=True, eq=False)
class Split:
    groups: list[Group]
    advice: str = ""
    measures: tuple[int, ...] = ()  # unused columns of numbers that may be other signals
    keys: tuple[str, ...] = ()  # their headings


def _combined(*ids: Ints) -> Ints:
    """One number for each distinct combination, counted in order of appearance."""
    result = np.zeros(len(ids[0]), dtype=np.int64)
    for part in ids:
        result = pd.factorize(result * (int(part.max()) + 1) + part)[0]
    return result


def _follows(ids: Ints, others: Ints) -> bool:
    return bool(_combined(others, ids).max() == _combined(others).max())


class _Column:
    def __init__(self, grid: Grid, header_row: int, rows: Ints, position: int, live: Flags) -> None:
        self.position, self.heading = position, as_text(grid.cell(header_row, position))
        self.word = keyword(self.heading.partition(":")[0])
        inverse, codes = pd.factorize(grid.codes[rows, position])
        texts = pd.Series([as_text(grid.values[code]) for code in codes], dtype=object)
        alike = pd.factorize(texts.map(folded))[0]
        self.texts = texts.groupby(alike).first().tolist()
        self.ids: Ints = alike[inverse]
        self.present = [self.texts[i] for i in pd.unique(self.ids[live])]
        self._live_ids = self.ids[live]

    @cached_property
    def _sample(self) -> list[str]:
        return [text for text in self.present[:_SAMPLE] if not is_missing(text)]

    @cached_property
    def is_numeric(self) -> bool:
        return all(map(is_number, self._sample))

    @property
    def counts_rows(self) -> bool:
        is_unique = len(self.present) == len(self._live_ids)
        is_named = self.word in ("", "id", "index", "unnamed0", "row", "x")
        return is_unique and is_named and all(text.isdigit() for text in self._sample)

    @property
    def is_attribute(self) -> bool:
        return bool(known.ATTRIBUTE.fullmatch(self.word))

    @property
    def is_named_key(self) -> bool:
        is_code = not self.is_numeric or all(text.isdigit() for text in self._sample)
        return is_code and bool(known.KEY.fullmatch(self.word))

    def looks_like_key(self, axes: Sequence[Ints]) -> bool:
        """Names in every row, as against numbers, dates, stages, remarks and eras."""
        count = len(self._live_ids)
        is_free_text = count >= _FEWEST_FOR_FREE_TEXT and len(self.present) > count / 2
        if "" in self.present or self.is_numeric or is_free_text:
            return False
        if all(parse_label(t) or known.stage(keyword(t)) is not None for t in self._sample):
            return False
        return not any(self._marks_eras(axis) for axis in axes)

    def _marks_eras(self, axis: Ints) -> bool:
        """Whether each of its values holds for one unbroken run of dates, as a base year does."""
        if not _follows(self.ids, axis):
            return False
        by_date = self.ids[np.unique(axis, return_index=True)[1]]
        return by_date.size > len(self.texts) == np.count_nonzero(np.diff(by_date)) + 1


def _named(columns: list[_Column], option: str, options: ReadOptions, grid: Grid) -> list[_Column]:
    found = []
    for name in listed(options.use(option)):
        matches = [c for c in columns if keyword(name) in (c.word, keyword(c.heading))]
        if not matches:
            others = ", ".join(quoted(c.heading) for c in columns[:20]) or "none"
            raise DataError(
                f"{grid.source} has no column {quoted(name)} for the option {option}. Besides its "
                f"dates and values it has these: {others}."
            )
        found += matches
    return found


def _choose_keys(
    varying: list[_Column], cells: Ints, axes: Sequence[Ints], options: ReadOptions
) -> list[_Column]:
    if whole := [c for c in varying if c.word in known.WHOLE_KEY]:
        return whole[:1]
    wanted = {name.casefold() for name in listed(options.series)}
    free = [c for c in varying if not c.is_attribute]
    likely = [c for c in free if c.is_named_key] + [
        c
        for c in free
        if c.looks_like_key(axes) or not wanted.isdisjoint(map(str.casefold, c.present))
    ]
    keys: list[_Column] = []
    series = np.zeros_like(cells)
    for column in likely:
        if not _follows(column.ids, series):
            keys, series = [*keys, column], _combined(series, column.ids)
    # Any other column is a key only if rows clash without it.
    for column in free:
        finer = _combined(series, column.ids)
        if not _follows(column.ids, _combined(series, cells)) and finer.max() < cells.size / 2:
            keys, series = [*keys, column], finer
    return sorted(keys, key=lambda column: column.position)


def _groups(
    columns: list[_Column], keys: list[_Column], series: Ints, rows: Ints, live: Flags
) -> list[Group]:
    labels = [
        c
        for c in columns
        if c in keys
        or (not c.is_attribute and not c.counts_rows and _follows(c.ids[live], series[live]))
    ]
    naming = keys or [c for c in labels if c.word in known.SERIES and not c.is_numeric][:1]
    # A deletion leaves its attributes empty, so each series starts with a row that has a value.
    order = np.lexsort((~live, series))
    groups = []
    for members in np.split(order, np.flatnonzero(np.diff(series[order])) + 1):
        own = {column: column.texts[column.ids[members[0]]] for column in labels}
        codes = {c: text.partition(": ")[0] for c, text in own.items()}  # "DEU: Germany"
        groups.append(
            Group(
                ".".join(codes[column] for column in naming),
                tuple(filter(None, dict.fromkeys([*codes.values(), *own.values()]))),
                np.sort(rows[members]),
                next((codes[c] for c in labels if c.word in known.COUNTRY), None),
            )
        )
    return groups


def split_series(
    grid: Grid,
    header_row: int,
    rows: Ints,
    others: Sequence[int],
    axes: Sequence[Ints],
    options: ReadOptions,
    live: Flags | None = None,
) -> Split:
    """Group `rows` by those of the columns `others` that are keys.

    `axes` number each row's dates in order of time; together they identify a row of one series.
    `live` is false for deletions.
    """
    live = np.ones(rows.size, dtype=bool) if live is None or not live.any() else live
    columns = [_Column(grid, header_row, rows, int(position), live) for position in others]
    ignored = _named(columns, "ignore_columns", options, grid)
    keys = _named(columns, "key_columns", options, grid)
    varying = [c for c in columns if len(c.present) > 1 and c not in ignored and not c.counts_rows]
    cells = _combined(*axes)
    keys = keys or _choose_keys(varying, cells, axes, options)
    for key in keys:
        if "" in key.texts:
            raise grid.error(
                rows[(key.ids == key.texts.index("")).argmax()],
                key.position,
                f"the column {quoted(key.heading)} tells the series apart, but is empty here. "
                f"Fill it in, or set {flag('ignore_columns', key.heading)}.",
            )
    series = _combined(np.zeros_like(cells), *(key.ids for key in keys))

    def restates_a_date(column: _Column) -> bool:
        is_dated = any(map(parse_label, column.present[:1]))
        return is_dated and any(_follows(column.ids, axis) for axis in axes)

    unused = [
        c for c in varying if not _follows(c.ids[live], series[live]) and not restates_a_date(c)
    ]
    if unused:
        first = unused[0].heading
        cure = (
            f" If one tells series apart, name it: {flag('key_columns', first)}." if first else ""
        )
        names = ", ".join(
            quoted(c.heading) if c.heading else grid.place(header_row, c.position) for c in unused
        )
        grid.note(f"these columns vary but are not used: {names}.{cure}")
    headings = ",".join(key.heading for key in keys)
    advice = (
        f"They differ in {' and '.join(quoted(key.heading) for key in keys)}; if they are one "
        f"series, set {flag('ignore_columns', headings)}."
    )
    return Split(
        _groups([c for c in columns if c not in ignored], keys, series, rows, live),
        advice if keys else "",
        tuple(
            c.position
            for c in columns
            if len(c.present) > 1
            and c.is_numeric
            and not (c.is_attribute or c.counts_rows or _follows(c.ids, axes[-1]))
        ),
        tuple(key.heading for key in keys),
    )
