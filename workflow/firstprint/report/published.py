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
from firstprint.settings import UniqueKeyLoader

STANDARD_ERROR = " (s.e.)"
NO_INPUTS = "none"  # marks a note on why a number is not rebuilt
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_CELL = re.compile(rf"({_NUMBER})(?:\(({_NUMBER})\))?", re.ASCII)
# Lists of rules. Each rule picks cells by patterns on their rows, columns and inputs.
_RULES = {"notes": "text", "identities": "text", "tests": "critical"}


class _Loader(UniqueKeyLoader):
    """Keeps every number as the text that was printed, trailing zeros included."""

    verb = "listed"


for _kind in ("int", "float", "bool"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_kind}", lambda _, node: node.value)


def fits(text: str, patterns: str) -> bool:
    """`*` stands for any text and `|` for or. A label may itself hold a bar."""
    return text == patterns or any(fnmatchcase(text, one) for one in patterns.split("|"))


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
    """Each exhibit has `columns`, `rows` of cells such as `0.47` or `1.61(0.13)`, and rules."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        try:
            self._exhibits: dict[str, Any] = yaml.load(path.read_text("utf-8"), _Loader) or {}
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else "?"
            raise ConfigError(f"{self.name}, line {line}: {error.problem}.") from None
        self.numbers: dict[tuple[str, str, str], Printed] = {}
        for exhibit, table in self._exhibits.items():
            known = {"columns", "rows", *_RULES}
            if not isinstance(table, dict) or "rows" not in table or table.keys() - known:
                raise ConfigError(
                    f"{self.name}: {exhibit} needs rows, and may have only "
                    f"{', '.join(sorted(known))}."
                )
            for row, line in table["rows"].items():
                self._add_row(exhibit, row, str(line).split(), table.get("columns", ["value"]))

    def _add_row(self, exhibit: str, row: str, cells: list[str], columns: list[str]) -> None:
        if len(cells) != len(columns):
            raise ConfigError(f"{self.name}: {exhibit}, {row!r} needs {len(columns)} cells.")
        for column, cell in zip(columns, cells, strict=True):
            if cell == ".":
                continue
            if not (match := _CELL.fullmatch(cell)):
                raise ConfigError(
                    f"{self.name}: {exhibit}, row {row!r}, column {column!r}: {cell!r} is not a "
                    "printed number. Write 1.61, 1.61(0.13) with its standard error, or a dot."
                )
            self.numbers[exhibit, row, column] = Printed(exhibit, row, column, match[1], match[2])
            if match[2]:
                place = exhibit, row, column + STANDARD_ERROR
                self.numbers[place] = Printed(*place, match[2])

    def value(self, exhibit: str, row: str, column: str = "value") -> float:
        if (exhibit, row, column) not in self.numbers:
            raise ConfigError(
                f"{self.name}: {exhibit} has no number in the row {row!r} and the column "
                f"{column!r}, which the report quotes. Is a label misspelt?"
            )
        return self.numbers[exhibit, row, column].value

    def _rule(self, kind: str, printed: Printed, basis: str) -> dict[str, str]:
        """The first rule whose `rows`, `columns` and `inputs` patterns fit."""
        subject = {"rows": printed.row, "columns": printed.column, "inputs": basis}
        for rule in self._exhibits[printed.exhibit].get(kind, []):
            if basis == NO_INPUTS and "inputs" not in rule:
                continue
            if all(fits(text, rule.get(field, "*")) for field, text in subject.items()):
                if _RULES[kind] not in rule:
                    raise ConfigError(
                        f"{self.name}: each of the {kind} of {printed.exhibit} needs "
                        f"{_RULES[kind]}."
                    )
                return rule
        return {}

    def note(self, printed: Printed, basis: str) -> str:
        return self._rule("notes", printed, basis).get("text", "")

    def shows_cause(self, printed: Printed, basis: str) -> bool:
        """Whether the note proves why this very number differs, and is not only background."""
        return self._rule("notes", printed, basis).get("shown") == "true"

    def identity(self, printed: Printed, basis: str) -> str:
        """Why the number could not have come out otherwise, if that is so."""
        return self._rule("identities", printed, basis).get("text", "")

    def critical_value(self, printed: Printed, basis: str) -> float | None:
        """If the number is a test's statistic or p-value, where the test's verdict changes."""
        rule = self._rule("tests", printed, basis)
        return float(rule["critical"]) if rule else None
