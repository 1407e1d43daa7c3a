"""Sizes past which a file is refused. The largest real workbook has 2 MB and 0.8 million cells."""

from firstprint.errors import DataError

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
# Workbooks, JSON and XML are parsed whole, at several times their size in memory.
DOCUMENT_BYTES = 250_000_000
TABLE_CELLS = 150_000_000
SHEET_CELLS = 25_000_000
ZIP_MEMBERS = 1_000


def require(size: int, limit: int, unit: str, source: str) -> None:
    if size > limit:
        raise DataError(f"{source} has at least {size:,} {unit}; the limit is {limit:,}.")
