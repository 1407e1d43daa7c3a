"""Tell a file's format from its first bytes, and list the tables in it."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq

from firstprint.errors import DataError, FirstprintError
from firstprint.files import likely_encodings
from firstprint.vintages.reading import limits, workbooks
from firstprint.vintages.reading.delimited import text_grid
from firstprint.vintages.reading.grid import Grid
from firstprint.vintages.reading.options import ReadOptions
from firstprint.vintages.reading.replies import json_grid, xml_grid

Opener: TypeAlias = Callable[[], IO[bytes]]
Tables: TypeAlias = dict[str, Callable[[], Grid]]

_DOCUMENTATION = re.compile(r"(read.?me|notes?|documentation|about|info|metadata)(?![a-z])", re.I)
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)


@contextmanager
def _as_data_error(source: str) -> Iterator[None]:
    try:
        yield
    except FirstprintError:
        raise
    except (*_DAMAGE, OSError, pa.ArrowException) as error:
        raise DataError(f"{source} cannot be read ({error}). Is it cut off or damaged?") from None


def _whole(open_bytes: Opener, size: int, source: str) -> bytes:
    limits.require(size, limits.DOCUMENT_BYTES, "bytes", source)
    with open_bytes() as stream:
        return stream.read()


def _decoded(content: bytes, source: str) -> str:
    for encoding in likely_encodings(content[:400]):
        try:
            return content.decode(encoding).lstrip("\ufeff \t\r\n")
        except UnicodeError:
            continue
    raise DataError(f"{source} is not valid text. Is it cut off or damaged?")


def _parquet_grid(content: bytes, source: str) -> Grid:
    file = pq.ParquetFile(io.BytesIO(content))
    cells = file.metadata.num_rows * file.metadata.num_columns
    limits.require(cells, limits.TABLE_CELLS, "cells", source)
    try:
        return Grid.from_frame(source, file.read().to_pandas())
    except (KeyError, TypeError, AttributeError, OverflowError) as error:
        raise DataError(f"{source} has damaged Parquet metadata ({error}).") from None


def _zip_tables(content: bytes, source: str, options: ReadOptions, nested: bool) -> Tables:
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = archive.infolist()
    limits.require(len(members), limits.ZIP_MEMBERS, "members", source)
    # zipfile stops at a member's declared size, so the declaration can be trusted.
    unpacked = sum(member.file_size for member in members)
    limits.require(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked", source)
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        workbooks.check_extent(archive, source)
        return workbooks.sheets(content, source)
    if nested:
        raise DataError(f"{source} is a zip inside a zip. Unpack it first.")
    tables: Tables = {}
    for member in members:
        name = PurePosixPath(member.filename).name
        if member.is_dir() or name.startswith("."):
            continue
        opener, inner = partial(archive.open, member), f"{source}, {name}"
        for sheet, load in _tables(opener, member.file_size, inner, options, nested=True).items():
            tables[f"{member.filename}/{sheet}".rstrip("/")] = load
    return tables


def _tables(
    open_bytes: Opener, size: int, source: str, options: ReadOptions, nested: bool = False
) -> Tables:
    with open_bytes() as stream:
        head = stream.read(400)
    content = partial(_whole, open_bytes, size, source)
    if head.startswith(b"PK"):
        return _zip_tables(content(), source, options, nested)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.sheets(content(), source)
    if head.startswith(b"PAR1"):
        return {"": lambda: _parquet_grid(content(), source)}
    start = head.decode(likely_encodings(head)[0], errors="ignore").lstrip()
    if re.match(r"\{|\[\s*[{\]]", start):
        return {"": lambda: json_grid(_decoded(content(), source), source, options.partial)}
    if re.match(r"<[?!a-zA-Z]", start):
        return {"": lambda: xml_grid(_decoded(content(), source), source, options.partial)}
    return {"": lambda: text_grid(open_bytes, source, options.encoding)}


def _chosen(tables: Tables, sheet: str | None, source: str) -> list[str]:
    if sheet is None:
        data = [name for name in tables if not _DOCUMENTATION.match(name.rpartition("/")[2])]
        return data or list(tables)
    wanted = str(sheet).casefold()
    named = [name for name in tables if wanted in (name.casefold(), *name.casefold().split("/"))]
    if not named:
        present = ", ".join(filter(None, tables)) or "none"
        raise DataError(f"{source} has no sheet {sheet!r}. Its sheets: {present}.")
    return named


def grids_in(path: Path, options: ReadOptions, source: str | None = None) -> dict[str, Grid]:
    """The file's non-empty tables by sheet or member name, without its README."""
    source = source or path.name
    if not path.is_file():
        raise DataError(f"{path} " + ("is not a file." if path.exists() else "does not exist."))
    size = path.stat().st_size
    limits.require(size, limits.FILE_BYTES, "bytes", source)
    with _as_data_error(source):
        tables = _tables(lambda: path.open("rb"), size, source, options)
        grids = {name: tables[name]() for name in _chosen(tables, options.sheet, source)}
    grids = {name: grid for name, grid in grids.items() if grid.filled_rows.size}
    if not grids:
        raise DataError(f"{source} is empty.")
    return grids
