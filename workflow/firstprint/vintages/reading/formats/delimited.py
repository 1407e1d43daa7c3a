"""Text tables, in whatever encoding and with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO

from firstprint.errors import DataError
from firstprint.files import likely_encodings
from firstprint.vintages.reading.grid import Grid

_SAMPLE_LINES = 200
_LONGEST_LINE = 20_000_000


def _delimiter(sample: list[str]) -> str:
    """Commas also occur inside numbers and titles, so any other regular separator wins."""
    bare = [re.sub(r'"[^"]*"', "", line[:10_000]).strip(" \r\n") for line in sample]
    lines_with = {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    best = max("\t;|", key=lines_with.__getitem__)
    if lines_with[best] >= max(2, 0.5 * lines_with[","]):
        return best
    return "," if lines_with[","] >= max(1, 0.2 * len(bare)) else " "


def _lines(text: IO[str], source: str) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
        if "\0" in line:
            raise DataError(f"{source}, line {number}: binary data, not a table that can be read.")
        if len(line) == _LONGEST_LINE:
            raise DataError(f"{source}, line {number}: longer than {_LONGEST_LINE:,} characters.")
        yield line


def _rows(lines: Iterable[str], delimiter: str, source: str) -> Iterator[list[str]]:
    if delimiter == " ":
        yield from (line.split() for line in lines)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise DataError(
            f"{source}, line {reader.line_num}: {error}. Is a quote unclosed?"
        ) from None


def _grid(text: IO[str], source: str) -> Grid:
    lines = _lines(text, source)
    sample = list(islice(lines, _SAMPLE_LINES))
    declared = re.fullmatch(r'"?sep=([,;|\t])"?\s*', sample[0], re.IGNORECASE) if sample else None
    delimiter = declared[1] if declared else _delimiter([line for line in sample if line.strip()])
    return Grid.from_rows(source, _rows(chain(sample, lines), delimiter, source), delimiter)


def text_grid(open_bytes: Callable[[], IO[bytes]], source: str, encoding: str | None) -> Grid:
    with open_bytes() as stream:
        encodings = (encoding,) if encoding else likely_encodings(stream.read(400))
    for candidate in encodings:
        try:
            with open_bytes() as stream, io.TextIOWrapper(stream, candidate, newline="") as text:
                return _grid(text, source)
        except UnicodeError:
            continue
        except LookupError:
            raise DataError(f"Unknown encoding {candidate!r}.") from None
    raise DataError(f"{source} is not valid {encodings[0]} text. Is it cut off or damaged?")
