"""What a user can say about a file when it does not say so itself."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

from firstprint.errors import DataError

CHOICES = {
    "layout": ("long", "across", "down"),
    "date_order": ("mdy", "dmy", "ymd"),
    "decimal": (".", ","),
    "frequency": ("annual", "half-yearly", "quarterly", "monthly", "weekly", "daily"),
    "absent": ("unchanged", "withdrawn"),
    "weeks": ("iso", "epi"),
    "vintage_day": ("middle", "last"),
}
# Why an option can have nothing to act on.
_IDLE = {
    "sheet": "it has no sheets",
    "layout": "it is neither a long table nor a triangle",
    "period_column": "its layout has no such column",
    "vintage_column": "its layout has no such column",
    "value_column": "its layout has no such column",
    "key_columns": "its layout has no such columns",
    "ignore_columns": "its layout has no such columns",
    "series": "it holds one series without a key",
    "date_order": "none of its dates is written like 3/4/2008",
    "decimal": "none of its numbers is stored as text",
    "missing": "no cell holds such a mark",
    "frequency": "it stores its own frequency",
    "absent": "its layout already says which values are withdrawn",
    "encoding": "it is not a text table",
    "partial": "it is not a reply of the FRED API",
    "unrevised": "it holds no series with only one vintage",
    "fiscal_year_end": "its periods are no years or quarters, or have their own spans",
    "weeks": "it has no numbered weeks",
    "vintage_day": "no vintage is named by its month or quarter alone",
    "forecasts": "it has no dates to check",
}


class Served(str):
    """An option's value that has served elsewhere, such as for a flag. The file may not need it."""


def flag(name: str, value: object) -> str:
    """An option as it is typed on the command line, for a message."""
    text = "".join(c if c.isprintable() else "?" for c in f"{name}={value}")
    return f"-o {shlex.quote(text)}"


def listed(value: Any) -> list[str]:
    """The items of an option that takes a list, or text with commas between them."""
    if value is None:
        return []
    items = value if isinstance(value, list | tuple | set) else str(value).split(",")
    return [str(item).strip() for item in items]


IF_UNREVISED = (
    "If it is never revised, say how soon after its period each value is known: with "
    f"{flag('unrevised', '5d')}, the same under a config's options, or Vintages.unrevised."
)


@dataclass(frozen=True)
class ReadOptions:
    name: str | None = None
    sheet: str | None = None
    layout: str | None = None
    period_column: str | None = None
    vintage_column: str | None = None
    value_column: str | None = None
    series: str | Sequence[str] | None = None
    date_order: str | None = None
    decimal: str | None = None
    frequency: str | None = None
    absent: str | None = None
    encoding: str | None = None
    partial: bool = False
    missing: str | float | Sequence[str | float] | None = None
    key_columns: str | Sequence[str] | None = None
    ignore_columns: str | Sequence[str] | None = None
    country: str | None = None
    fiscal_year_end: str | int | None = None
    weeks: str | None = None
    vintage_day: str | None = None
    forecasts: bool = False
    join: str | Sequence[str] | Mapping[str, str] | None = None
    unrevised: str | None = None
    _used: set[str] = field(default_factory=set, init=False, compare=False, repr=False)

    @classmethod
    def checked(cls, options: dict[str, Any]) -> Self:
        known = [field.name for field in fields(cls) if field.init]
        for key, value in options.items():
            if key not in known:
                raise DataError(f"Unknown reading option {key!r}. Choose from {', '.join(known)}.")
            if value is not None and key in CHOICES and value not in CHOICES[key]:
                choices = " or ".join(map(repr, CHOICES[key]))
                raise DataError(f"The option {key} is {value!r}; it must be {choices}.")
        return cls(**options)

    def use(self, name: str) -> Any:
        """An option's value, for a reader that has found something in the file that it governs."""
        self._used.add(name)
        return getattr(self, name)

    def require_effect(self, source: str) -> None:
        """An option that nothing used means that the file is not what the user takes it for."""
        for name, reason in _IDLE.items():
            value = getattr(self, name)
            is_set = value is not None and value is not False and not isinstance(value, Served)
            if is_set and name not in self._used:
                raise DataError(
                    f"The option {name} has no effect on {source}: {reason}. "
                    f"Leave out {flag(name, value)}."
                )
