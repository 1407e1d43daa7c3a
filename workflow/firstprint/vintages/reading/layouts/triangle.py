"""Triangles: periods along one edge and vintages along the other."""

import datetime as dt
import re
from functools import cached_property, partial

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages.changes import differs
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.cells.axes import Axis, date_orders, shared_date_orders, time_order
from firstprint.vintages.reading.cells.calendars import spacing
from firstprint.vintages.reading.cells.numbers import is_number, read_numbers
from firstprint.vintages.reading.cells.phrases import parse_vintage_label, vintage_date
from firstprint.vintages.reading.cells.vintage_labels import mend_labels, spread_within_months
from firstprint.vintages.reading.grid import CUT_OFF, Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts.columns import NAMES, ROUNDS
from firstprint.vintages.reading.layouts.finishing import SENTINELS, finished
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import data_rows, is_words, without_summaries
from firstprint.vintages.reading.layouts.keys import Group, split_series
from firstprint.vintages.reading.layouts.triangle_header import TriangleHeader
from firstprint.vintages.reading.options import ReadOptions, flag

_SECONDS_A_DAY = 86_400
_STRAY_SHARE, _SPARSE_DAYS = 0.02, 100
_FORECASTS = re.compile("forecast|projection|outlook|prognos", re.I)


def _series_name(cell: object) -> str:
    return parsed[0] if (parsed := parse_vintage_label(cell)) else ""


def _by_name(positions: Ints, names: list[str]) -> dict[str, Ints]:
    """Headings such as GDP_20090130 name their series. One without a name belongs to all."""
    spellings = {name.casefold(): name for name in reversed(names) if name}
    folded = np.array([name.casefold() for name in names])
    order = dict.fromkeys(filter(None, folded.tolist()))
    groups = {spellings[key]: positions[(folded == key) | (folded == "")] for key in order}
    return groups or {"": positions}


def _distinct(grid: Grid, axis: Axis, keys: Ints, others: Ints, numbers: Floats) -> Ints:
    """Positions along `axis` in order of `keys`. A label may recur only with the same values."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)

    def line(position: int) -> Floats:
        row, column = axis.rows[position], axis.columns[position]
        return numbers[
            grid.codes[row, others] if axis.role == "period" else grid.codes[others, column]
        ]

    for position in np.setdiff1d(np.arange(keys.size), first):
        earlier = first[inverse[position]]
        if differs(line(position), line(earlier)).any():
            row, column = axis.rows[position], axis.columns[position]
            raise grid.error(
                row,
                column,
                f"{quoted(grid.cell(row, column))} is the same {axis.role} as "
                f"{grid.place(axis.rows[earlier], axis.columns[earlier])}, with other values.",
            )
    return first


def _entries(
    grid: Grid, rows: Ints, columns: Ints, periods: Ints, numbers: Floats
) -> tuple[Ints, Ints, Floats]:
    """Changes along each row, a block at a time so that the full table is never in memory."""
    found = []
    step = max(1, 1_000_000 // columns.size)
    for start in range(0, rows.size, step):
        block = numbers[grid.codes[np.ix_(rows[start : start + step], columns)]]
        before = np.column_stack([np.full(len(block), np.nan), block[:, :-1]])
        row, vintage = np.nonzero(differs(block, before))
        found.append((periods[start + row], vintage, block[row, vintage]))
    period, vintage, value = map(np.concatenate, zip(*found, strict=True))
    return period, vintage, value


def _are_years(axis: Axis) -> bool:
    return axis.written_kinds == {"Y"} or axis.names_fiscal_years()


def _are_rounds(axis: Axis, is_forecast: bool) -> bool:
    """Months or days that do not follow one another as periods do."""
    if _are_years(axis) or not axis.written_kinds <= set("MDSE"):
        return False
    days = sorted({day for label in axis.labels if (day := label.date() or label.date("dmy"))})
    if "E" in axis.written_kinds or len(days) < 2:
        return "E" in axis.written_kinds
    if np.median(np.diff([day.toordinal() for day in days])) < _SPARSE_DAYS:
        return is_forecast
    # Years and half-years are often written as their first or last day.
    are_ends = all(day.day == 1 or (day + dt.timedelta(1)).day == 1 for day in days)
    is_named = any(label.form == "name" for label in axis.labels)
    return is_forecast or is_named or not (are_ends and spacing(days))


class _Triangle:
    def __init__(self, grid: Grid, header: TriangleHeader, options: ReadOptions) -> None:
        self.grid, self.header, self.options = grid, header, options
        right = np.arange(header.first_value_column, grid.filled_columns(header.row)[-1] + 1)
        rows = data_rows(grid, header.row, header.label_column, right)
        rows = rows[rows > header.last_row]
        self.rows = without_summaries(grid, rows, header.label_column, right)
        beside = np.arange(header.label_column + 1, grid.codes.shape[1])
        self.columns = np.array([c for c in beside if self._holds_values(int(c))])
        others = np.setdiff1d(np.arange(grid.codes.shape[1]), [header.label_column, *self.columns])
        order = time_order(grid, self.rows, header.label_column)
        self.split = split_series(grid, header.row, self.rows, others.tolist(), [order], options)

    def _holds_values(self, column: int) -> bool:
        """As against keys, remarks, summaries and spacers. A bad date is reported later."""
        heading = self.grid.cell(self.header.row, column)
        if vintage_date(heading):
            return True
        codes = np.unique(self.grid.codes[self.rows, column])
        return not is_words(heading) and any(is_number(self.grid.values[code]) for code in codes)

    @cached_property
    def _numbers(self) -> Floats:
        return read_numbers(self.grid, self.rows, self.columns, self.options)

    @cached_property
    def _edges(self) -> list[Axis]:
        """The labels at the top and at the side that can be read."""
        grid, header = self.grid, self.header
        columns = np.array([c for c in self.columns if vintage_date(grid.cell(header.row, c))])
        rows = np.array([r for r in self.rows if vintage_date(grid.cell(r, header.label_column))])
        return [
            Axis(grid, header.row, columns, "period or date", vintage_date),
            Axis(grid, rows, header.label_column, "period or date", vintage_date),
        ]

    @cached_property
    def _is_forecast(self) -> bool:
        """Whether the source's name, the titles or the footnotes say so."""
        grid, is_data = self.grid, np.isin(self.grid.filled_rows, self.rows)
        around = np.unique(grid.codes[grid.filled_rows[~is_data], : self.columns[0] + 1])
        texts = (grid.source, *(as_text(grid.values[code]) for code in around))
        corner = keyword(grid.cell(self.header.row, self.header.label_column))
        return bool(ROUNDS.fullmatch(corner)) or any(map(_FORECASTS.search, texts))

    def _possible_directions(self) -> set[str]:
        """No vintage of data holds a period that has not begun."""
        grid, axes = self.grid, self._edges
        is_value = ~np.isnan(self._numbers) & ~np.isin(self._numbers, SENTINELS)
        columns, rows = axes[0].columns, axes[1].rows
        possible = set()
        for order in shared_date_orders(axes, self.options.date_order):
            across, down = (axis.sort_keys(order) for axis in axes)
            early = late = 0  # cells whose date at the top is before, or after, that at the side
            for row, start in zip(rows, down, strict=True):
                present = across[is_value[grid.codes[row, columns]]]
                early, late = early + (present < start).sum(), late + (present > start).sum()
            # A mistyped label or a stray cell must not decide.
            possible |= {"across"} if early <= _STRAY_SHARE * late else set()
            possible |= {"down"} if late <= _STRAY_SHARE * early else set()
        return possible

    @cached_property
    def _direction(self) -> str:
        """Whether vintages run `across` or `down`."""
        grid, header = self.grid, self.header
        if given := self.options.use("layout"):
            return given
        named_top = any(_series_name(grid.cell(header.row, c)) for c in self.columns[:5])
        named_side = any(_series_name(grid.cell(r, header.label_column)) for r in self.rows[:5])
        if named_top != named_side:
            return "across" if named_top else "down"
        corner, edges = keyword(grid.cell(header.row, header.label_column)), self._edges
        # Forecasts run ahead of their dates, so the labels must tell.
        for (periods, other), direction in ((edges, "down"), (edges[::-1], "across")):
            is_fiscal = periods.names_fiscal_years() or "G" in periods.written_kinds
            if (
                is_fiscal
                and other.written_kinds <= set("YMQDSE")
                and not other.names_fiscal_years()
            ):
                return direction
            is_denied = direction == "down" and corner in ("period", "month", "quarter")
            if _are_years(periods) and _are_rounds(other, self._is_forecast) and not is_denied:
                return direction
        if ROUNDS.fullmatch(corner):
            return "down"
        possible = self._possible_directions()
        if len(possible) == 1 and not self.options.forecasts:
            (direction,) = possible
            if self._is_forecast and corner not in NAMES["period"]:
                opposite = "down" if direction == "across" else "across"
                grid.note(
                    f"vintages are taken to run {direction}, since then none is ahead of its "
                    f"periods. Forecasts are, and may need {flag('layout', opposite)}."
                )
            return direction
        if corner in NAMES["vintage"]:
            return "down"
        if corner in NAMES["period"] and corner not in ("date", "time"):
            return "across"
        top = quoted(grid.cell(header.row, self.columns[0]))
        side = quoted(grid.cell(self.rows[0], header.label_column))
        Axis(grid, self.rows, header.label_column, "period", vintage_date)  # a clearer fault?
        raise grid.error(
            header.row,
            header.label_column,
            f"cannot tell whether vintages run across or down. If {top} is a vintage, set "
            f"{flag('layout', 'across')}; if {side} is, set {flag('layout', 'down')}.",
        )

    def load(self, group: Group, rows: Ints, columns: Ints) -> Vintages | None:
        grid, numbers, options = self.grid, self._numbers, self.options
        label_row, label_column = self.header.row, self.header.label_column
        if self._direction == "down":
            grid, rows, columns = grid.transposed(), columns, rows
            label_row, label_column = label_column, label_row
        elif (short := rows[grid.codes[rows, columns[-1]] == CUT_OFF]).size:
            column = columns[(grid.codes[short[0], columns] == CUT_OFF).argmax()]
            raise grid.error(
                short[0], column, "the row ends before the last vintage. Is the file cut off?"
            )
        if len(self.split.groups) > 1:  # the other series' periods may be of another frequency
            rows = rows[~np.isnan(numbers[grid.codes[np.ix_(rows, columns)]]).all(axis=1)]
            if not rows.size:
                return None
        grid = mend_labels(grid, label_row, columns)
        top = Axis(grid, label_row, columns, "vintage date", vintage_date, options)
        side = Axis(grid, rows, label_column, "period", options=options)
        orders = date_orders([side, top], options)
        hint = side.hint_from(self.columns if grid.flipped else self.rows, orders)
        if side.is_numbered and top.counts_weeks():
            hint = "W"
        periods, freq = side.periods(orders, options.use("frequency"), hint=hint)
        days = top.days(orders, freq if side.counts_weeks(None, freq) else None)
        days = spread_within_months(grid, label_row, columns, days)
        down = _distinct(grid, side, periods, columns, numbers)
        # An offset from UTC can move a stamp by less than a day either way.
        across = _distinct(grid, top, 3 * _SECONDS_A_DAY * days + top.seconds(), rows, numbers)
        if (is_replaced := np.r_[np.diff(days[across]) == 0, False]).any():
            grid.note("some vintages are of the same day. The day's last one stands.")
            across = across[~is_replaced]
        entries = _entries(grid, rows[down], columns[across], periods[down], numbers)
        return finished(
            grid.source,
            freq,
            days[across],
            entries,
            options,
            group.country,
            is_forecast=self._is_forecast,
        )


def triangle_series(grid: Grid, header: TriangleHeader, options: ReadOptions) -> list[Found]:
    table, found = _Triangle(grid, header, options), []
    top = [header.names.get(c) or _series_name(grid.cell(header.row, c)) for c in table.columns]
    by_column = _by_name(table.columns, top)
    for group in table.split.groups:
        side = [_series_name(grid.cell(row, header.label_column)) for row in group.rows]
        for row_name, rows in _by_name(group.rows, side).items():
            for column_name, columns in by_column.items():
                names = list(filter(None, (group.name, row_name, column_name)))
                found.append(
                    Found(
                        ".".join(names),
                        partial(table.load, group, rows, columns),
                        (*group.aliases, *names),
                        table.split.advice,
                    )
                )
    return found
