"""All the series of a source: of one table, of several, or of a table for each vintage."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from firstprint.errors import DataError, SingleVintage
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.cells.names import without_date
from firstprint.vintages.reading.cells.numbers import is_number
from firstprint.vintages.reading.cells.phrases import vintage_date
from firstprint.vintages.reading.formats.containers import each_grid
from firstprint.vintages.reading.grid import Grid, as_text, quoted
from firstprint.vintages.reading.layouts import series_in
from firstprint.vintages.reading.layouts.ecb_survey import Rounds, is_round
from firstprint.vintages.reading.layouts.found import Found
from firstprint.vintages.reading.layouts.headers import NoTable, sample_below
from firstprint.vintages.reading.layouts.per_vintage import OneVintage, Stack, one_vintage
from firstprint.vintages.reading.notes import gathered_notes, note
from firstprint.vintages.reading.options import IF_UNREVISED, ReadOptions, flag

_SUFFIXES = re.compile(
    r"(\.(csv|tsv|txt|dat|xlsx?|ods|json|xml|parquet|dta|rds|rda|rdata|zip|gz|bz2|xz))+$", re.I
)


def stem(name: str) -> str:
    return _SUFFIXES.sub("", name)


def _raise(error: DataError) -> None:
    """A fault in one sheet waits until that sheet is asked for."""
    raise error


def _is_lone(table: OneVintage) -> bool:
    """As against a long table whose column of vintages has a name that is not known."""
    grid = table.grid
    others = [c for c in grid.filled_columns(table.row)[:50] if c != table.period_column]
    samples = [sample_below(grid, table.row, column)[-5:] for column in others]
    periods = list(map(as_text, sample_below(grid, table.row, table.period_column)))
    is_dated = any(s and all(vintage_date(c) and not is_number(c) for c in s) for s in samples)
    return not is_dated and len(set(periods)) == len(periods)


def refusal(grid: Grid, reason: NoTable, options: ReadOptions) -> DataError:
    """The clearer message for a table that is well formed but has no vintages."""
    table = None if options.layout or options.vintage_column else one_vintage(grid, options)
    if table is None or not _is_lone(table):
        return reason
    return SingleVintage(
        f"{grid.source} holds only one vintage: periods and values, without vintage dates. "
        "Revisions need at least two. Put a file for each vintage in a folder, with its date in "
        "its name, and read the folder; or download the vintages from ALFRED. read_series reads "
        f"a lone series. {IF_UNREVISED}"
    )


def lone_series(grid: Grid, name: str, options: ReadOptions) -> list[Found]:
    """For the option unrevised, which then replaces the made-up date of their one vintage."""
    table = None if options.unrevised is None else one_vintage(grid, options)
    if table is None or not _is_lone(table):
        return []
    stack = Stack(grid.source, options)
    stack.add(table, date.today().isoformat(), name)
    return stack.series(is_alone=False)


def _joined(tables: dict[str, list[Found]], source: str) -> list[Found] | None:
    """ALFRED and the ONS spread one history over sheets that are named for their dates."""
    patterns = {re.sub(r"[\W\d_]+", "", label).casefold() for label in tables}
    is_alfred = all("vintages" in label.casefold() for label in tables)
    if not is_alfred and (len(patterns) > 1 or not all(re.search(r"\d{4}", t) for t in tables)):
        return None
    pieces: dict[str, list[Vintages]] = {}
    for found in (one for table in tables.values() for one in table):
        pieces.setdefault(found.name, []).extend(filter(None, [found.load()]))
    try:
        whole = {name: Vintages.concat(parts) for name, parts in pieces.items() if parts}
    except DataError:  # they overlap, so they are different series
        return None
    if not is_alfred:
        note(source, f"its {len(tables)} tables follow one another in time, and are joined.")
    aliases = {one.name: one.aliases for table in tables.values() for one in table}
    return [Found(name, partial(whole.get, name), aliases[name]) for name in whole]


def _labelled(tables: dict[str, list[Found]], sheets: set[str]) -> list[Found]:
    """A table's only series takes the table's name; others do where their own would clash."""
    parts = {label: [stem(part) for part in label.split("/")] for label in tables}
    files = Counter(tuple(own[:-1]) for own in parts.values())
    for label, own in parts.items():  # the name of a workbook's only sheet adds nothing
        if (
            len(own) > 1
            and files[tuple(own[:-1])] == 1
            and stem(label.split("/")[-2]) != label.split("/")[-2]
        ):
            own.pop()
    lasts = Counter(own[-1].casefold() for own in parts.values())
    names = Counter(one.name.casefold() for table in tables.values() for one in table)
    listing = ", ".join(list(tables)[:8])
    advice = f"It has several tables: {listing}. {flag('sheet', next(iter(tables)))} chooses one."
    result = []
    for label, table in tables.items():
        title = parts[label][-1] if lasts[parts[label][-1].casefold()] == 1 else label
        for one in table:
            clashes = names[one.name.casefold()] > 1
            name = title if len(table) == 1 else f"{title}.{one.name}" if clashes else one.name
            aliases = tuple(filter(None, (*one.aliases, one.name, title)))
            result.append(
                replace(one, name=name, aliases=aliases, advice=advice, is_sheet=label in sheets)
            )
    return result


def series_of(path: Path, options: ReadOptions) -> list[Found]:
    source = path.resolve().name
    tables: dict[str, list[Found]] = {}
    stack, unread = Stack(source, options), {}
    sheets, rounds = set(), Rounds(options)
    with gathered_notes(source):
        for label, grid in each_grid(path, options):
            if is_round(grid):
                rounds.add(label or source, grid)
                continue
            if ", sheet " in grid.source:
                sheets.add(label)
            try:
                tables[label] = series_in(grid, options)
            except NoTable as reason:
                rest = without_date(label)
                if rest is not None and (table := one_vintage(grid, options)):
                    stack.add(table, label, stem(rest).strip("-_. ") or stem(source))
                elif lone_found := lone_series(grid, stem(source), options):
                    tables[label] = lone_found
                else:
                    unread[label] = refusal(grid, reason, options)
            except DataError as error:
                if label not in sheets:
                    raise
                tables[label] = [Found("", partial(_raise, error))]
        if surveyed := rounds.series():
            tables[source] = surveyed
        stacked = stack.series(is_alone=not tables and options.unrevised is None)
    if not tables and not stack.labels:
        errors = sorted(unread.values(), key=lambda error: isinstance(error, NoTable))
        raise errors[0]
    if lone := [label for label, error in unread.items() if not isinstance(error, NoTable)]:
        names = ", ".join(map(quoted, lone[:8]))
        note(
            source,
            f"skipped, since they hold one vintage and have no date in their names: {names}. "
            f"{flag('unrevised', '5d')} reads them as series that are never revised.",
        )
    if others := [label for label in unread if label not in lone]:
        names = ", ".join(map(quoted, others[:8]))
        note(source, f"skipped, since no header marks them as data: {names}.")
    if len(tables) > 1:
        found = _joined(tables, source) or _labelled(tables, sheets)
    else:
        found = next(iter(tables.values()), [])
    return [replace(one, name=one.name or stem(source)) for one in (*found, *stacked)]
