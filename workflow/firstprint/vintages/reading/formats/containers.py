"""Tell a file's format from its first bytes, and list the tables in it, or in a folder."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq

from firstprint.errors import DataError, FirstprintError
from firstprint.files import likely_encodings
from firstprint.vintages.reading import limits
from firstprint.vintages.reading.formats import statistical, workbooks
from firstprint.vintages.reading.formats.delimited import text_grid
from firstprint.vintages.reading.formats.replies import json_grid, xml_grid
from firstprint.vintages.reading.grid import Grid
from firstprint.vintages.reading.options import ReadOptions

Opener: TypeAlias = Callable[[], Any]  # of a stream of bytes, for a `with` block
Tables: TypeAlias = dict[str, Callable[[], Grid]]

_DOCUMENTATION = re.compile(
    r"(read.?me|notes?|documentation|about|contents|info|licen[cs]e|.*metadata)(?![a-z])", re.I
)
_NOT_TABLES = (".pdf", ".doc", ".docx", ".md", ".png", ".jpg", ".html", ".ini", ".db", ".py", ".r")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)
_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}


@contextmanager
def as_data_error(source: str) -> Iterator[None]:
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


def _is_data(member: str) -> bool:
    """Not a hidden file, a spreadsheet's lock, or a document that lies beside the data."""
    path = PurePosixPath(member)
    is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts if part != "..")
    return not is_hidden and path.suffix.lower() not in _NOT_TABLES


@dataclass
class _Unpacker:
    """Lists tables without reading them. All that one source unpacks to counts toward one limit."""

    source: str
    options: ReadOptions
    unpacked: int = 0

    def _count(self, size: int) -> None:
        self.unpacked += size
        limits.require(self.unpacked, limits.UNPACKED_BYTES, "bytes when unpacked", self.source)

    def _members(self, members: dict[str, tuple[Opener, int]], source: str) -> Tables:
        tables: Tables = {}
        for path, (opener, size) in members.items():
            inner = f"{source}, {path}"
            with as_data_error(inner):
                found = self.tables(opener, size, inner, nested=True)
            tables |= {f"{path}/{sheet}".rstrip("/"): load for sheet, load in found.items()}
        return tables

    def folder(self, folder: Path) -> Tables:
        members: dict[str, tuple[Opener, int]] = {}
        for path in folder.rglob("*"):
            name = path.relative_to(folder).as_posix()
            if _is_data(name) and path.is_file():
                members[name] = partial(path.open, "rb"), path.stat().st_size
                limits.require(len(members), limits.ZIP_MEMBERS, "files", self.source)
        self._count(sum(size for _, size in members.values()))
        return self._members(dict(sorted(members.items())), self.source)

    def _zip(self, content: Callable[[], bytes], source: str, nested: bool) -> Tables:
        archive = zipfile.ZipFile(io.BytesIO(packed := content()))
        members = archive.infolist()
        limits.require(len(members), limits.ZIP_MEMBERS, "members", source)
        # zipfile stops at a member's declared size, so the declaration can be trusted.
        self._count(sum(member.file_size for member in members))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            workbooks.check_extent(archive, source)
            return workbooks.sheets(packed, source)
        if nested:
            raise DataError(f"{source} is a zip inside a zip or a folder. Unpack it first.")
        files = [m for m in members if not m.is_dir() and _is_data(m.filename)]
        return self._members(
            {m.filename: (partial(archive.open, m), m.file_size) for m in files}, source
        )

    def _decompressed(self, open_bytes: Opener, codec: Callable[..., Any]) -> tuple[Opener, int]:
        """Such a file does not declare its size reliably, so it is measured in a first pass."""

        @contextmanager
        def opener() -> Iterator[IO[bytes]]:
            with open_bytes() as packed, codec(packed) as stream:
                yield stream

        size = 0
        with opener() as stream:
            while block := stream.read(1 << 22):
                size += len(block)
                self._count(len(block))
        return opener, size

    def tables(self, open_bytes: Opener, size: int, source: str, nested: bool = False) -> Tables:
        with open_bytes() as stream:
            head = stream.read(400)
        if codec := next((c for mark, c in _COMPRESSED.items() if head.startswith(mark)), None):
            open_bytes, size = self._decompressed(open_bytes, codec)
            with open_bytes() as stream:
                head = stream.read(400)
        content, use = partial(_whole, open_bytes, size, source), self.options.use
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return self._zip(content, source, nested)
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            return workbooks.sheets(content(), source)
        if head.startswith(b"PAR1"):
            return {"": lambda: _parquet_grid(content(), source)}
        if statistical.is_stata(head):
            return {"": lambda: Grid.from_frame(source, statistical.stata_frame(content(), source))}
        if head.startswith(statistical.R_MARKS):
            return {
                name: partial(Grid.from_frame, f"{source}, {name}".rstrip(", "), frame)
                for name, frame in statistical.r_frames(content(), source).items()
            }
        start = head.decode(likely_encodings(head)[0], errors="ignore").lstrip()
        if re.match(r"\{|\[\s*[{\]]", start):
            return {"": lambda: json_grid(_decoded(content(), source), source, use("partial"))}
        if re.match(r"<[?!a-zA-Z]", start):
            return {"": lambda: xml_grid(_decoded(content(), source), source, use("partial"))}
        return {"": lambda: text_grid(open_bytes, source, use("encoding"))}


def _chosen(tables: Tables, sheet: str | None, source: str) -> list[str]:
    if sheet is None:
        data = [name for name in tables if not _DOCUMENTATION.match(name.rpartition("/")[2])]
        return data or list(tables)
    wanted = str(sheet).casefold()
    named = [name for name in tables if wanted in (name.casefold(), *name.casefold().split("/"))]
    if not named:
        present = ", ".join(list(filter(None, tables))[:40]) or "none"
        raise DataError(f"{source} has no sheet {sheet!r}. Its sheets: {present}.")
    return named


def each_grid(
    path: Path, options: ReadOptions, source: str | None = None
) -> Iterator[tuple[str, Grid]]:
    """The non-empty tables by sheet or member name, one at a time, and without any README."""
    source = source or path.resolve().name
    unpacker, cells = _Unpacker(source, options), 0
    if not path.is_file() and not path.is_dir():
        raise DataError(f"{path} " + ("is not a file." if path.exists() else "does not exist."))
    with as_data_error(source):
        if path.is_dir():
            tables = unpacker.folder(path)
        else:
            limits.require(size := path.stat().st_size, limits.FILE_BYTES, "bytes", source)
            tables = unpacker.tables(partial(path.open, "rb"), size, source)
    for name in _chosen(tables, options.use("sheet"), source):
        with as_data_error(f"{source}, {name}".rstrip(", ")):
            grid = tables.pop(name)()
        if grid.filled_rows.size:
            limits.require(cells := cells + grid.codes.size, limits.TABLE_CELLS, "cells", source)
            yield name, grid
    if not cells:
        raise DataError(f"{source} is empty.")


def grids_in(path: Path, options: ReadOptions, source: str | None = None) -> dict[str, Grid]:
    return dict(each_grid(path, options, source))
