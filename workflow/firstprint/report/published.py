"""The papers' printed numbers, from config/published.

Only the scorecard and the prose read them.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import yaml

from firstprint.errors import ConfigError

STANDARD_ERROR = " (s.e.)"
NO_INPUTS = "none"  # marks a note on why a number is not rebuilt
_CELL = re.compile(r"([^()]+)(?:\(([^()]+)\))?")


class _Loader(yaml.SafeLoader):
    """Keeps every number as the text that was printed, trailing zeros included."""


for _kind in ("int", "float", "bool"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_kind}", lambda _, node: node.value)


@dataclass(frozen=True)
class Printed:
    exhibit: str
    row: str
    column: str
    text: str
    error: str | None = None

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit."""
        return 0.5 * 10.0 ** int(Decimal(self.text).as_tuple().exponent)


class Published:
    """Each exhibit has `columns`, `rows` of cells such as `0.47` or `1.61(0.13)`, and `notes`."""

    def __init__(self, path: Path) -> None:
        self._exhibits: dict[str, Any] = yaml.load(path.read_text("utf-8"), _Loader) or {}
        self.numbers: dict[tuple[str, str, str], Printed] = {}
        for exhibit, table in self._exhibits.items():
            columns = table.get("columns", ["value"])
            for row, line in table["rows"].items():
                cells = line.split()
                if len(cells) != len(columns):
                    raise ConfigError(
                        f"{path.name}: {exhibit}, {row!r} needs {len(columns)} cells."
                    )
                for column, cell in zip(columns, cells, strict=True):
                    if cell != "." and (match := _CELL.fullmatch(cell)):
                        self._add(Printed(exhibit, row, column, match[1], match[2]))

    def _add(self, printed: Printed) -> None:
        self.numbers[printed.exhibit, printed.row, printed.column] = printed
        if printed.error:
            column = printed.column + STANDARD_ERROR
            self._add(Printed(printed.exhibit, printed.row, column, printed.error))

    def value(self, exhibit: str, row: str, column: str = "value") -> float:
        return self.numbers[exhibit, row, column].value

    def note(self, printed: Printed, basis: str) -> str:
        """The first note whose `rows`, `columns` and `inputs` patterns fit; `|` means or."""
        subject = {"rows": printed.row, "columns": printed.column, "inputs": basis}
        for note in self._exhibits[printed.exhibit].get("notes", []):
            if basis == NO_INPUTS and "inputs" not in note:
                continue
            if all(
                any(fnmatchcase(text, pattern) for pattern in note.get(field, "*").split("|"))
                for field, text in subject.items()
            ):
                return note["text"]
        return ""
