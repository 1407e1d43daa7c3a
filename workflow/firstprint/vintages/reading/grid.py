"""A table of raw cells, whatever file it came from."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import count
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from firstprint.arrays import Flags, Ints
from firstprint.errors import DataError
from firstprint.renamed import keep_names
from firstprint.vintages.reading import limits
from firstprint.vintages.reading.notes import note

Codes: TypeAlias = NDArray[np.int32]

# The code of a cell past the end of a short row. Unlike an empty cell, it may mean truncation.
CUT_OFF = 0
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]")


class Rewritten(str):
    """A cell that was made from others. A message quotes those, since only they are in the file."""

    written: tuple[Any, ...]

    @classmethod
    def of(cls, text: str, *written: Any) -> "Rewritten":
        cell = cls(text)
        cell.written = written
        return cell


def _column_letters(column: int) -> str:
    head, last = divmod(column, 26)
    return (_column_letters(head - 1) if head else "") + chr(ord("A") + last)


def _cleaned(cell: Any) -> Any:
    if isinstance(cell, str):
        cell = str(cell)  # not NumPy's subclass
        return (cell if cell.isascii() and cell.isprintable() else _INVISIBLE.sub("", cell)).strip()
    return "" if cell is None or cell is pd.NaT or cell is pd.NA or cell != cell else cell


def _all_cleaned(cells: Collection[Any]) -> list[Any]:
    """Most tables are plain text throughout, which one look at the whole can tell."""
    with suppress(TypeError):
        if (whole := "".join(cells)).isascii() and whole.isprintable():
            return ["", *map(str.strip, cells)]
    return ["", *map(_cleaned, cells)]


def as_text(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Any) -> str:
    """A cell for a message: short, and without control characters that a terminal would obey."""
    if isinstance(cell, Rewritten):
        return " with ".join(quoted(part) for part in cell.written if part != "") or '""'
    text = " ".join(as_text(cell)[:60].splitlines())
    text = "".join(character if character.isprintable() else "?" for character in text)
    return f'"{text}"'


def keyword(cell: Any) -> str:
    """A heading without case, spaces or punctuation."""
    return _keyword(str(cell))


@lru_cache(maxsize=20_000)
def _keyword(text: str) -> str:
    return re.sub(r"[\W_]+", "", folded(text))


def folded(text: str) -> str:
    """The same for texts that differ in case, or in how their letters and spaces are encoded."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass(frozen=True, eq=False)
class Grid:
    """Each cell is a code into `values`, so a value that recurs is stored and parsed once."""

    source: str
    codes: Codes
    values: list[Any]
    delimiter: str | None = None
    records: bool = False  # rows are records under field names, not lines of a sheet
    flipped: bool = False
    shift: int = 0  # columns that were unpacked from the first, and that the file does not have

    @classmethod
    def from_rows(
        cls, source: str, rows: Iterable[Sequence[Any]], delimiter: str | None = None
    ) -> "Grid":
        code_of: dict[Any, int] = defaultdict(count(1).__next__)
        flat, lengths, width = array("i"), array("i"), 1
        for row in rows:
            flat.extend(map(code_of.__getitem__, row))
            lengths.append(len(row))
            width = max(width, len(row))
            limits.require(width * len(lengths), limits.TABLE_CELLS, "cells", source)
        cells = np.frombuffer(flat, dtype=np.int32)
        if cells.size == width * len(lengths):
            codes = cells.reshape(-1, width)
        else:
            codes = np.full((len(lengths), width), CUT_OFF, dtype=np.int32)
            codes[np.arange(width) < np.asarray(lengths)[:, None]] = cells
        return cls(source, codes, _all_cleaned(code_of), delimiter)

    @classmethod
    def from_frame(cls, source: str, frame: pd.DataFrame) -> "Grid":
        if frame.index.name is not None or not pd.api.types.is_integer_dtype(frame.index):
            frame = frame.reset_index(allow_duplicates=True)
        limits.require(frame.size, limits.TABLE_CELLS, "cells", source)
        code_of: dict[Any, int] = defaultdict(count(1).__next__)
        codes = np.empty((len(frame) + 1, max(frame.shape[1], 1)), dtype=np.int32)
        codes[:] = code_of[""]
        for position, (heading, column) in enumerate(frame.items()):
            if column.dtype in (bool, np.float32):
                column = column.astype(str)  # True is not 1, and 0.1 is not 0.10000000149
            try:
                local, distinct = pd.factorize(column)
            except (TypeError, NotImplementedError):
                local, distinct = pd.factorize(column.map(str))
            lookup = np.array([code_of[cell] for cell in (*distinct.tolist(), "")])
            codes[0, position] = code_of[heading[-1] if isinstance(heading, tuple) else heading]
            codes[1:, position] = lookup[local]
        return cls(source, codes, _all_cleaned(code_of), records=True)

    @cached_property
    def value_array(self) -> NDArray[np.object_]:
        return np.fromiter(self.values, object, len(self.values))

    @cached_property
    def blank(self) -> Flags:
        """By code."""
        return self.value_array == ""

    @cached_property
    def filled_rows(self) -> Ints:
        step = max(1, 1_000_000 // self.codes.shape[1])
        blocks = range(0, max(len(self.codes), 1), step)
        return np.flatnonzero(
            np.concatenate([~self.blank[self.codes[i : i + step]].all(axis=1) for i in blocks])
        )

    def cell(self, row: int, column: int) -> Any:
        return self.values[self.codes[row, column]]

    def texts(self, rows: Ints | int, columns: Ints | int) -> list[str]:
        inverse, codes = pd.factorize(self.codes[rows, columns])
        return np.array([as_text(self.values[code]) for code in codes], object)[inverse].tolist()

    def with_cells(self, rows: Ints, column: int, cells: Sequence[Any]) -> "Grid":
        if not len(cells):
            return self
        code_of: dict[Any, int] = defaultdict(count(len(self.values)).__next__)
        codes = self.codes.copy()
        codes[rows, column] = [code_of[cell] for cell in cells]
        return replace(self, codes=codes, values=[*self.values, *code_of])

    def filled_columns(self, row: int) -> Ints:
        return np.flatnonzero(~self.blank[self.codes[row]])

    def transposed(self) -> "Grid":
        return replace(self, codes=self.codes.T, flipped=not self.flipped)

    def place(self, row: int, column: int) -> str:
        heading = self.cell(row, 0) if self.flipped else self.cell(0, column)
        if self.flipped:
            row, column = column, row
        if not self.records:
            return f"cell {_column_letters(max(int(column) - self.shift, 0))}{row + 1}"
        return f"record {row}, field {quoted(heading)}" if row else f"field {column + 1}"

    def error(self, row: int, column: int, problem: str) -> DataError:
        return DataError(f"{self.source}, {self.place(row, column)}: {problem}")

    def note(self, message: str) -> None:
        note(self.source, message)


keep_names(__name__, gathered_notes="vintages.reading.notes.gathered_notes")
