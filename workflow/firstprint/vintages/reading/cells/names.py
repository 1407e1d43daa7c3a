"""The vintage dates in the names of files, sheets and folders, settled from the whole set."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from firstprint.errors import DataError
from firstprint.vintages.reading.cells.axes import Axis, date_orders
from firstprint.vintages.reading.cells.labels import Label, parse_label
from firstprint.vintages.reading.cells.phrases import (
    DAYS,
    YEARS,
    Mention,
    blanked,
    has_part_of_a_date,
    mentions,
    month_ending,
    without_base_years,
)
from firstprint.vintages.reading.grid import Grid, quoted
from firstprint.vintages.reading.notes import note
from firstprint.vintages.reading.options import ReadOptions, flag

_RENAME = "Write the day of publication in each name, as in 2009-02-27."
_CODE = re.compile(r"(?<![a-z\d.])(?:(?![qhsw]\d|week)[a-z]+\d|\d\.\d\.\d\d?)(?=[-_ ])", re.I)
_VERSION = re.compile(r"v\d", re.I)
_FOREIGN_QUARTER = re.compile(r"(?<![a-z])(?:i{1,3}|iv|[tk][1-4])(?![a-z\d])")  # IV 2022, 2022 T4
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


class _Names(Grid):
    def place(self, row: int, column: int) -> str:
        return "among its names"


class _Cell(NamedTuple):
    """A date in a name. A message quotes the whole name."""

    name: str
    label: Label | None

    def __str__(self) -> str:
        return self.name


def without_date(name: str) -> str | None:
    """The rest of the file's or sheet's own name; None if the path holds no date."""
    if not (found := mentions(name)):
        return None
    for mention in found:
        if mention.exactness == found[0].exactness:
            name = blanked(name, mention.start, len(mention.text))
    return name.rpartition("/")[2].replace("|", "")


def needs_date_order(name: str) -> bool:
    return any(mention.label and mention.label.kind == "S" for mention in mentions(name))


def _without_codes(names: Sequence[str]) -> list[str]:
    """Without what only looks like a part of a date, as in M2, v3, table 1.1.10 and Myanmar."""
    shared = set.intersection(*(set(_CODE.findall(name)) for name in names))
    codes = {code for code in shared if len(names) > 1 and not has_part_of_a_date(code)}
    endings: dict[str, set[str]] = {}
    for word in {word for name in names for word in _WORD.findall(name)}:
        if ending := month_ending(word):
            endings.setdefault(word[: -len(ending)], set()).add(word)
    codes |= {word for words in endings.values() if len(words) == 1 for word in words}

    def hidden(match: re.Match[str]) -> str:
        return (
            "|" * len(match[0]) if match[0] in codes or _VERSION.fullmatch(match[0]) else match[0]
        )

    return [_WORD.sub(hidden, _CODE.sub(hidden, name)) for name in names]


def _candidates(names: Sequence[str]) -> tuple[list[list[Mention]], list[str], list[bool]]:
    """By name: its most exact dates, the rest of it, and whether that holds other dates.

    A date that every name holds, such as a base year, dates none of them.
    """
    texts = _without_codes(names)
    found = list(map(mentions, texts))
    shared = set.intersection(*({mention.text for mention in own} for own in found))
    chosen, rests, has_more = [], [], []
    for text, own in zip(texts, found, strict=True):
        varying = [mention for mention in own if mention.text not in shared] or own
        chosen.append([m for m in varying if m.exactness == varying[0].exactness])
        for mention in own:
            text = blanked(text, mention.start, len(mention.text))
        rests.append(without_base_years(text))
        exact = {m.text for m in varying if m.exactness < YEARS}
        has_more.append(len(exact or {m.text for m in varying}) > 1)
    return chosen, rests, has_more


def _labels(found: list[Mention], source: str, options: ReadOptions) -> list[Label | None]:
    """201214 is a week or a day, and 201205 a month or a day. All must be read alike."""
    labels = [mention.label for mention in found]
    six = [i for i, mention in enumerate(found) if re.fullmatch(r"\d{6}", mention.text)]
    days = {i: parse_label("-".join(re.findall("..", found[i].text))) for i in six}
    kinds = {label.kind for i in six if (label := labels[i])}
    if not six or not all(days.values()) or options.weeks:
        return labels
    if "S" in kinds or options.date_order:
        return [days.get(i, label) for i, label in enumerate(labels)]
    if "W" in kinds:
        raise DataError(
            f"{source}: {quoted(found[six[0]].text)} and the other names could be weeks or days. "
            f"Set {flag('weeks', 'iso')}, or the option date_order, as in "
            f"{flag('date_order', 'ymd')}."
        )
    return labels


def dates_of_names(names: Sequence[str], source: str, options: ReadOptions) -> list[int]:
    """In days since 1970. Of a name's dates the most exact counts, and of those the latest."""
    chosen, rests, has_more = _candidates(names)
    numbers_vary = len({tuple(re.findall(r"\d+", rest)) for rest in rests}) > 1
    quarters_vary = len({tuple(_FOREIGN_QUARTER.findall(rest)) for rest in rests}) > 1
    for name, own, rest in zip(names, chosen, rests, strict=True):
        if not own or own[0].label is None:
            raise DataError(f"{source}: {quoted(name)} holds a date that does not exist. {_RENAME}")
        has_numbers = numbers_vary and re.search(r"(?<![a-z\d])\d|\d{3}", rest, re.I)
        if own[0].exactness == YEARS and (has_numbers or quarters_vary or has_part_of_a_date(rest)):
            raise DataError(
                f"{source}: {quoted(name)} seems to hold more of a date than its year, in a form "
                f"that cannot be read. {_RENAME}"
            )
        if own[0].exactness > DAYS and has_numbers and own[0].label.kind not in "DS":
            has_more[names.index(name)] = True
    owners = np.repeat(np.arange(len(names)), list(map(len, chosen)))
    labels = _labels([mention for own in chosen for mention in own], source, options)
    cells = [_Cell(names[int(owner)], label) for owner, label in zip(owners, labels, strict=True)]
    grid = _Names(source, np.arange(len(cells), dtype=np.int32)[:, None], cells)
    axis = Axis(grid, np.arange(len(cells)), 0, "name", lambda cell: cell.label, options)
    orders = date_orders([axis], options)
    days = np.full(len(names), np.iinfo(np.int64).min)
    np.maximum.at(days, owners, axis.days(orders))
    if any(has_more):
        first = has_more.index(True)
        note(
            source,
            f"{quoted(names[first])} holds other dates or numbers too, and is dated "
            f"{np.datetime64(int(days[first]), 'D')}. In each name the most exact date counts, and "
            "of two the later.",
        )
    return days.tolist()
