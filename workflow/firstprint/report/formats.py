"""Numbers and text for people, for spreadsheets and for LaTeX."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from firstprint.errors import printable as printable

_LATEX = (
    {mark: "\\" + mark for mark in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " "}
    | {"−": "$-$", "–": "--", "—": "---", "×": r"$\times$", "²": "$^2$", "±": r"$\pm$", "’": "'"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "Â": r"$\hat A$", "ḡ": r"$\bar g$", "“": "``", "”": "''"}
)


def number(value: float, significant: int = 3) -> str:
    """So many significant digits, without an exponent unless the number is tiny or huge."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else str(value)
    magnitude = math.floor(math.log10(abs(float(f"{value:.{significant - 1}e}"))))
    if not -6 <= magnitude <= 11:
        return f"{value:.1e}"
    return f"{value:,.{max(significant - 1 - magnitude, 0)}f}"


def cell_text(value: Any, digits: int | None = None) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if value is None or (np.isscalar(value) and pd.isna(value)) or value is pd.NA:
        return ""
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if not isinstance(value, Real):
        return str(value)
    text = number(float(value)) if digits is None else f"{float(value):z,.{digits}f}"
    return text.replace("-", "−")


def listing(items: Iterable[str], empty: str = "none") -> str:
    """`a, b and c`."""
    *others, last = list(items) or [empty]
    return f"{', '.join(others)} and {last}" if others else last


def flat(frame: pd.DataFrame, name: str = "", between: str = ", ") -> pd.DataFrame:
    """Row labels of several levels as one text."""
    texts = [between.join(map(str, label)) for label in frame.index]
    return frame.set_axis(pd.Index(texts, name=name or between.join(map(str, frame.index.names))))


def _inert(value: Any) -> Any:
    """A spreadsheet runs a cell that starts like a formula; a leading apostrophe keeps it text."""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.10g}"
    if value is pd.NA or value is pd.NaT:
        return ""
    is_formula = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
    return f"'{value}" if is_formula and not re.fullmatch(r"-[\d.]+(e-?\d+)?", value) else value


def csv_text(frame: pd.DataFrame) -> str:
    table, text = frame.reset_index(allow_duplicates=True), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, table.columns))
    writer.writerows(map(_inert, row) for row in table.to_numpy(object).tolist())
    return text.getvalue()


def write_csv(frame: pd.DataFrame, path: Path | str) -> None:
    Path(path).write_text(csv_text(frame), encoding="utf-8", newline="")


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK SMALL LETTER (\w+)", name):
        return (
            "o" if greek[1] == "OMICRON" else f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
        )
    if character in "ΔΣΩ":
        return f"$\\{name.split()[-1].title()}$"
    if character.isprintable() and (
        character.isascii()
        or (
            re.match(r"LATIN .* WITH (ACUTE|GRAVE|DIAERESIS|TILDE|CIRCUMFLEX)$", name)
            and ord(character) < 256
        )
    ):
        return character
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return plain if plain.isalnum() else "?"


def latex(text: str) -> str:
    """Text that pdflatex prints as it is, whatever it holds."""
    return "".join(map(_latex_character, text))
