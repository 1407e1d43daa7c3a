"""A snapshot: a folder of input files, found by stem whatever their format."""

from pathlib import Path

from firstprint.errors import DataError
from firstprint.sources.registry import Entry

SUFFIXES: tuple[str, ...] = (
    ".csv",
    ".txt",
    ".tsv",
    ".dat",
    ".xls",
    ".xlsx",
    ".zip",
    ".json",
    ".xml",
    ".parquet",
)
SUFFIXES += (".gz", ".dta", ".rds", ".rda")


def stem_of(path: Path) -> str:
    """GDP, for GDP.csv and for GDP.csv.gz."""
    inner = Path(path.stem)
    return inner.stem if path.suffix.lower() == ".gz" and inner.suffix in SUFFIXES else path.stem


def files_in(folder: Path) -> list[Path]:
    """Data files, without READMEs, unfinished downloads and the lock files of spreadsheets."""
    if not folder.is_dir():
        return []
    return sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in SUFFIXES
        and not path.name.lower().startswith((".", "~$", "readme"))
    )


def copies_of(snapshot: Path, entry: Entry) -> list[Path]:
    return [
        p for p in files_in(snapshot / entry.folder) if stem_of(p).lower() == entry.stem.lower()
    ]


def find(snapshot: Path, entry: Entry) -> Path | None:
    found = copies_of(snapshot, entry)
    if len(found) > 1:
        names = " and ".join(path.name for path in found)
        raise DataError(f"{snapshot / entry.folder} holds both {names}. Keep one of them.")
    return found[0] if found else None
