"""The ECB's Survey of Professional Forecasters: a file a round, with tables one below the other."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages.reading.cells.labels import parse_label
from firstprint.vintages.reading.cells.numbers import read_numbers
from firstprint.vintages.reading.grid import Grid, as_text, keyword, quoted
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import TITLE_ROWS
from firstprint.vintages.reading.layouts.rounds import ecb_survey_days, from_rounds
from firstprint.vintages.reading.options import ReadOptions

_TOPICS = {  # by the start of a table's title
    "inflation": "inflation",
    "coreinflation": "core_inflation",
    "growth": "growth",
    "expectedunemployment": "unemployment",
    "assumptions": "assumptions",
}
_YEAR_ON_YEAR = ("inflation", "core_inflation", "growth")
_FREQUENCIES = {"Y": ("annual", 1), "Q": ("quarterly", 4), "M": ("monthly", 12)}
_HEADER = ["targetperiod", "fctsource"]
_ROUND = re.compile(r"(?<!\d)(\d{4})[ _-]?Q([1-4])(?!\d)", re.IGNORECASE)


def _is_header(grid: Grid, row: int) -> bool:
    return [keyword(grid.values[code]) for code in grid.codes[row, :2]] == _HEADER


def _topic(cell: object) -> str | None:
    return next((own for start, own in _TOPICS.items() if keyword(cell).startswith(start)), None)


def is_round(grid: Grid) -> bool:
    rows = grid.filled_rows[:TITLE_ROWS]
    return any(
        _is_header(grid, row) and _topic(grid.cell(above, 0)) for above, row in pairwise(rows)
    )


def _tables(grid: Grid) -> Iterator[tuple[str, int, Ints]]:
    """Each table's topic, header and rows. A table that is empty has only its title."""
    rows = grid.filled_rows
    is_title = np.isin(
        grid.codes[rows, 0], [c for c in np.unique(grid.codes[rows, 0]) if _topic(grid.values[c])]
    )
    for title, *own in np.split(rows, np.flatnonzero(is_title))[1:]:
        if own and not _is_header(grid, own[0]):
            raise grid.error(own[0], 0, "a table must start with TARGET_PERIOD and FCT_SOURCE.")
        if own[1:]:
            yield str(_topic(grid.cell(title, 0))), own[0], np.array(own[1:])


def _target(grid: Grid, row: int) -> tuple[str, int]:
    """Its frequency and its ordinal."""
    label = parse_label(grid.cell(row, 0))
    if label is None or label.kind not in _FREQUENCIES:
        raise grid.error(
            row, 0, f"{quoted(grid.cell(row, 0))} is no target, such as 2025, 2025Q2 or 2025Sep."
        )
    per_year = _FREQUENCIES[label.kind][1]
    return label.kind, (label.year - 1970) * per_year + (label.part - 1 if per_year > 1 else 0)


def _means(grid: Grid, options: ReadOptions) -> Iterator[tuple[str, str, int, float]]:
    """The topic, a target's frequency and ordinal, and the mean of its point forecasts."""
    for topic, header, rows in _tables(grid):
        names = {int(c): keyword(grid.cell(header, c)) for c in grid.filled_columns(header)[2:]}
        if topic == "assumptions":
            topics = {c: f"{topic}.{as_text(grid.cell(header, c)).lower()}" for c in names}
        elif not (topics := {c: topic for c, name in names.items() if name == "point"}):
            raise grid.error(header, 2, "this table has no column POINT.")
        targets, answers = grid.codes[rows, 0].astype(np.int64), grid.codes[rows, 1]
        for row in rows[pd.Index(targets * len(grid.values) + answers).duplicated()][:1]:
            raise grid.error(row, 1, "this forecaster already has a row for this target.")
        numbers = read_numbers(grid, rows, np.array(list(topics)), options)
        for code in np.unique(targets):
            own = rows[targets == code]
            freq, period = _target(grid, own[0])
            for column, name in topics.items():
                values = numbers[grid.codes[own, column]]
                if (values := values[~np.isnan(values)]).size:
                    yield name, freq, period, values.mean()


def _survey(name: str, grid: Grid) -> pd.Period:
    if not (found := _ROUND.findall(name)):
        raise DataError(
            f"{grid.source} is a round of the ECB's survey, and only a file's name says which. "
            "Keep the name that the ECB gave it, such as 2009Q2.csv."
        )
    return pd.Period("Q".join(found[-1]))


class Rounds:
    """Gathers the files of a zip or a folder, each as the means of its forecasts."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._means: dict[pd.Period, list[tuple[str, str, int, float]]] = {}

    def add(self, name: str, grid: Grid) -> None:
        if (survey := _survey(name, grid)) in self._means:
            raise DataError(f"{grid.source} is a second file for the round of {survey}.")
        self._means[survey] = list(_means(grid, self._options))
        self._options.use("forecasts")

    def series(self) -> list[Found]:
        surveys = pd.PeriodIndex(sorted(self._means), freq="Q")
        rows = [(i, *mean) for i, survey in enumerate(surveys) for mean in self._means[survey]]
        table = pd.DataFrame(rows, columns=["round", "topic", "freq", "period", "mean"])
        days, found = ecb_survey_days(surveys), []
        for (topic, freq), own in table.groupby(["topic", "freq"]):
            rate = "yoy" if topic in _YEAR_ON_YEAR else None
            name = f"{topic}.{_FREQUENCIES[freq][0]}{'_yoy' if rate and freq != 'Y' else ''}"
            entries = own["period"].to_numpy(), own["round"].to_numpy(), own["mean"].to_numpy()
            load = partial(from_rounds, name, freq, days, entries, "EA", rate)
            found.append(Found(name, load, tuple(name.split("."))))
        return found
