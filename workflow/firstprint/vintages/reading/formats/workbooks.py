"""Sheets of xlsx, xls and ods workbooks. Calamine reads files that openpyxl rejects."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import olefile
from python_calamine import CalamineWorkbook

from firstprint.errors import DataError
from firstprint.vintages.reading import limits
from firstprint.vintages.reading.grid import Grid

_COLUMN = re.compile(rb' r="([A-Z]{1,7})\d')
_FAR_COLUMN, _NEAR_COLUMNS = re.compile(rb' r="([A-Z]{3,7})\d'), 702  # past ZZ, and up to it
_ROW = re.compile(rb'row [^>]{0,200}?\br="(\d{1,18})"')
# A FORMULA record: header and cell, the stored result, then flags and a call of function 10.
_NA_FORMULA = re.compile(
    rb"(\x06\0[\x19\x1a]\0.{6}).{8}(.{6}(?:\x04\0\x42\0|\x03\0\x41)\x0a\0)", re.DOTALL
)
_NA_RESULT = b"\x02\0\x2a\0\0\0\xff\xff"


def _cells(archive: zipfile.ZipFile, member: str, column: re.Pattern[bytes], columns: int) -> int:
    """Of the rectangle out to the farthest cell, counted until it is over the limit."""
    rows, tail = 1, b""
    with archive.open(member) as stream:
        while rows * columns <= limits.SHEET_CELLS and (block := stream.read(1 << 22)):
            block, tail = tail + block, block[-300:]
            rows = max([rows, *map(int, _ROW.findall(block))])
            for letters in set(column.findall(block)):
                number = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters)))
                columns = max(columns, number)
    return rows * columns


def check_extent(archive: zipfile.ZipFile, source: str) -> None:
    """Calamine fills the rectangle out to the farthest cell, so a stray one can eat all memory."""
    for member in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
        # The upper bound is five times faster to find, and nearly always suffices.
        if _cells(archive, member, _FAR_COLUMN, _NEAR_COLUMNS) > limits.SHEET_CELLS:
            cells = _cells(archive, member, _COLUMN, 1)
            limits.require(cells, limits.SHEET_CELLS, "cells in a sheet", source)


@contextmanager
def _as_data_error(source: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise DataError(f"{source} is not a readable workbook ({error}).") from None


def _sheet_grid(workbook: CalamineWorkbook, sheet: str, source: str) -> Grid:
    with _as_data_error(source):
        rows = workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    # As a dictionary key, True is the number 1.
    plain = (
        [str(c) if isinstance(c, bool) else c for c in row] if bool in map(type, row) else row
        for row in rows
    )
    return Grid.from_rows(source, plain)


def _with_missing_marked(content: bytes) -> bytes:
    """Old ALFRED and FRED files mark a gap with =NA(), and store 0 as its result."""
    with olefile.OleFileIO(buffer := io.BytesIO(content), write_mode=True) as container:
        for name in filter(container.exists, ("Workbook", "Book")):
            marked, count = _NA_FORMULA.subn(
                lambda match: match[1] + _NA_RESULT + match[2], container.openstream(name).read()
            )
            if count:
                container.write_stream(name, marked)
        return buffer.getvalue()


def sheets(content: bytes, source: str) -> dict[str, Callable[[], Grid]]:
    with _as_data_error(source):
        if content.startswith(olefile.MAGIC):
            content = _with_missing_marked(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = workbook.sheet_names
    return {
        name: partial(
            _sheet_grid, workbook, name, f"{source}, sheet {name}" if len(names) > 1 else source
        )
        for name in names
    }
