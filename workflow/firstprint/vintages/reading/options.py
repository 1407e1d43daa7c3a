"""What a user can say about a file when it does not say so itself."""

from dataclasses import dataclass, fields
from typing import Any, Self

from firstprint.errors import DataError

CHOICES = {
    "layout": ("long", "across", "down"),
    "date_order": ("mdy", "dmy"),
    "decimal": (".", ","),
    "frequency": ("annual", "quarterly", "monthly", "weekly", "daily"),
    "absent": ("unchanged", "withdrawn"),
}


@dataclass(frozen=True)
class ReadOptions:
    name: str | None = None
    sheet: str | None = None
    layout: str | None = None
    period_column: str | None = None
    vintage_column: str | None = None
    value_column: str | None = None
    series: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    frequency: str | None = None
    absent: str | None = None
    encoding: str | None = None
    partial: bool = False

    @classmethod
    def checked(cls, options: dict[str, Any]) -> Self:
        known = [field.name for field in fields(cls)]
        for key, value in options.items():
            if key not in known:
                raise DataError(f"Unknown reading option {key!r}. Choose from {', '.join(known)}.")
            if value is not None and key in CHOICES and value not in CHOICES[key]:
                choices = " or ".join(map(repr, CHOICES[key]))
                raise DataError(f"The option {key} is {value!r}; it must be {choices}.")
        return cls(**options)
