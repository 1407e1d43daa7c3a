"""The series that a source holds, each read only when it is chosen."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.grid import quoted
from firstprint.vintages.reading.options import flag, listed

_MOST_LISTED = 12


class Named(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def aliases(self) -> tuple[str, ...]: ...


Item = TypeVar("Item", bound=Named)


@dataclass(frozen=True)
class Found:
    name: str  # empty if the table does not say
    load: Callable[[], Vintages | None]  # None if the series has no values
    aliases: tuple[str, ...] = ()  # the parts of its key, and their labels
    advice: str = ""  # for when it is not the only series
    span: tuple[int, int] | None = None  # of its vintages among the source's, if known unread
    is_sheet: bool = False  # of a workbook that has one for each series
    rank: int = 0  # where one series is wanted, a survey's quarterly mean outranks its others


def _matching(items: Sequence[Item], pattern: str) -> list[Item]:
    """By the whole name, or else by any parts of the key, such as DE.SCA."""
    pattern = pattern.casefold()
    if named := [item for item in items if item.name.casefold() == pattern]:
        return named
    parts = set(re.split(r"[./]", pattern))
    known = [{alias.casefold() for alias in (item.name, *item.aliases)} for item in items]
    return [item for item, own in zip(items, known, strict=True) if pattern in own or parts <= own]


def _patterns(items: Sequence[Item], wanted: Any) -> list[str]:
    """A name may itself hold a comma."""
    return [wanted] if isinstance(wanted, str) and _matching(items, wanted) else listed(wanted)


def narrowed(items: Sequence[Item], wanted: Any) -> list[Item]:
    """The items that could be meant, which is all of them unless every pattern fits here."""
    matches = [_matching(items, pattern) for pattern in _patterns(items, wanted)]
    if not matches or not all(matches):
        return list(items)
    return list({id(item): item for found in matches for item in found}.values())


def _listing(items: Iterable[Named]) -> str:
    names = list(dict.fromkeys(item.name for item in items))
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(quoted, names[:_MOST_LISTED])) + more


def choose(found: Sequence[Found], wanted: Any, source: str, option: str = "series") -> list[Found]:
    for pattern in _patterns(found, wanted):
        if not _matching(found, pattern):
            held = _listing(found)
            if len(found) == 1:
                keys = [alias for alias in found[0].aliases if alias != found[0].name][:6]
                held = f"only {held} ({', '.join(map(quoted, keys))})" if keys else f"only {held}"
            raise DataError(
                f"{source} has no series {quoted(pattern)} for the option {option} to choose. "
                f"It holds {held}."
            )
    return narrowed(found, wanted)


def only(found: Sequence[Found], source: str) -> Found:
    if len(found) > 1:
        raise DataError(
            f"{source} holds {len(found):,} series: {_listing(found)}. Choose one with the option "
            f"series, as in {flag('series', found[0].name)}, or read them all with read_archive. "
            f"{found[0].advice}".strip()
        )
    return found[0]
