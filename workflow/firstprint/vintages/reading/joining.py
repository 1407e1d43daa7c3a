"""A series that is renamed between two vintages: noticing it, and joining its parts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from firstprint.errors import DataError
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.grid import quoted
from firstprint.vintages.reading.layouts.found import Found, choose, only
from firstprint.vintages.reading.options import flag, listed

_ALIKE = 0.05  # the median relative difference, below which two series may be one


def _distance(old: Vintages, new: Vintages) -> float:
    before, after = old.latest().dropna().align(new.values_in(0).dropna(), join="inner")
    size = np.maximum(np.abs(before) + np.abs(after), 1e-300) / 2
    return float(np.median(np.abs(before - after) / size)) if len(before) else np.inf


def renamings(series: Mapping[str, Vintages]) -> dict[tuple[str, str], str]:
    """By old and new name, a message for each series that ends just before another begins."""
    spans = {name: own.dates.asi8[[0, -1]] for name, own in series.items() if own.dated}
    if len(spans) < 2:
        return {}
    days = np.unique(np.concatenate([series[name].dates.asi8 for name in spans]))
    ending: dict[int, list[str]] = {}
    beginning: dict[int, list[str]] = {}
    for name, span in spans.items():
        first, last = days.searchsorted(span).tolist()
        beginning.setdefault(first, []).append(name)
        ending.setdefault(last + 1, []).append(name)
    found: dict[tuple[str, str], str] = {}
    for position in sorted(ending.keys() & beginning.keys()):
        olds, news = ending[position][:30], beginning[position][:30]
        pairs = [(o, n) for o in olds for n in news if series[o].freq == series[n].freq]
        distances = {pair: _distance(series[pair[0]], series[pair[1]]) for pair in pairs}
        taken: set[str] = set()
        for old, new in sorted(pairs, key=distances.__getitem__):
            if taken.isdisjoint((old, new)) and (len(pairs) == 1 or distances[old, new] < _ALIKE):
                taken |= {old, new}
                found[old, new] = (
                    f"{quoted(old)} ends with the vintage of {series[old].dates[-1]:%Y-%m-%d}, and "
                    f"{quoted(new)} begins with the next. If it was renamed, set "
                    f"{flag('join', f'{old}={new}')}."
                )
    return found


def _pairs(option: Any) -> list[tuple[str, str]]:
    if isinstance(option, Mapping):
        return [(str(old), str(new)) for old, new in option.items()]
    is_one = isinstance(option, str) and option.count("=") == 1  # a name may hold a comma
    pairs = [item.partition("=") for item in ([option] if is_one else listed(option))]
    if not all(old and new for old, _, new in pairs):
        raise DataError(f"The option join is {option!r}; write it as OLD=NEW, with two names.")
    return [(old.strip(), new.strip()) for old, _, new in pairs]


def _concatenated(old: Found, new: Found, source: str) -> Vintages | None:
    parts = [part for part in (old.load(), new.load()) if part is not None]
    try:
        return Vintages.concat(parts) if parts else None
    except DataError:
        raise DataError(
            f"{source}: {quoted(old.name)} and {quoted(new.name)} cannot be joined, since their "
            "vintages overlap or their frequencies differ."
        ) from None


def joined(found: Sequence[Found], option: Any, source: str) -> list[Found]:
    """The whole takes the new name, and answers to the old one too."""
    result = list(found)
    for names in _pairs(option):
        old, new = (only(choose(result, [name], source, "join"), source) for name in names)
        if old is not new:
            load = partial(_concatenated, old, new, source)
            whole = replace(
                new, load=load, aliases=(*new.aliases, old.name, *old.aliases), span=None
            )
            result = [whole if one is new else one for one in result if one is not old]
    return result
