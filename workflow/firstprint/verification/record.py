"""run.json: all that a run's tables depend on, besides the code."""

import json
import platform
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from firstprint.errors import DataError
from firstprint.files import workflow_root
from firstprint.renamed import COLUMNS, with_current_keys

FORMAT_VERSION = 1
RECORD, SCORECARD, CLAIMS = "run.json", "scorecard.csv", "claims.csv"
_PACKAGES = "firstprint snakemake numpy scipy pandas numba statsmodels arviz-stats matplotlib"


def _without_folders(settings: Any) -> Any:
    """Where a user's file lies is no part of the result, and not for others to read."""
    if not isinstance(settings, dict):
        return settings
    return {
        key: Path(value).name if key == "file" else _without_folders(value)
        for key, value in settings.items()
    }


def read_cells(path: Path) -> pd.DataFrame:
    try:
        return pd.read_csv(path, dtype=str, keep_default_na=False).rename(columns=COLUMNS)
    except (ValueError, OSError) as error:
        reason = error.strerror if isinstance(error, OSError) else str(error).strip()
        raise DataError(f"{path} cannot be read as a table: {reason}.") from None


def write_record(
    sections: Sequence[str], inputs: str, run: dict[str, Any], settings: dict[str, Any], path: str
) -> None:
    tables = {}
    for section in (json.loads(Path(name).read_text(encoding="utf-8")) for name in sections):
        for exhibit in section["exhibits"]:
            if exhibit["kind"] == "tables":
                tables[f"{section['study']}/tables/{exhibit['name']}.csv"] = {
                    key: exhibit[key]
                    for key in ("label", "inputs", "chain_errors")
                    if key in exhibit
                }
    record = {
        "format_version": FORMAT_VERSION,
        "run": run,
        "packages": {"python": platform.python_version()}
        | {name: version(name) for name in _PACKAGES.split()},
        "inputs": read_cells(Path(inputs))
        .set_index("input")[["origin", "file_sha256", "values_sha256"]]
        .to_dict("index"),
        "settings": _without_folders(settings),
        "tables": tables,
    }
    Path(path).write_text(json.dumps(record, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")


@dataclass(frozen=True)
class Run:
    """A results folder, or a reference saved from one."""

    folder: Path
    run: dict[str, Any]
    packages: dict[str, str]
    inputs: dict[str, dict[str, str]]
    settings: dict[str, Any]
    tables: dict[str, dict[str, Any]]

    @classmethod
    def open(cls, folder: Path) -> "Run":
        path = folder / RECORD
        if not path.is_file():
            raise DataError(f"{folder} holds no finished run: {RECORD} is missing.")
        try:
            record = json.loads(path.read_bytes())
            if (found := record.pop("format_version")) > FORMAT_VERSION:
                raise DataError(
                    f"{path} has format version {found}; upgrade firstprint to read it."
                )
            record["settings"] = with_current_keys(record["settings"], warns=False)
            return cls(folder, **record)
        except DataError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise DataError(f"{path} is damaged ({error}).") from None

    @property
    def has_claims(self) -> bool:
        """A reference that release 0.1 saved has none."""
        return (self.folder / CLAIMS).exists()

    def verdicts(self, study: str) -> dict[str, str]:
        """By claim."""
        cells = read_cells(self.folder / CLAIMS) if self.has_claims else pd.DataFrame()
        cells = cells.reindex(columns=["study", "claim", "verdict"]).fillna("")
        return dict(cells.loc[cells["study"] == study, ["claim", "verdict"]].to_numpy())

    def save(self, folder: Path) -> None:
        """Copy the record, the verdicts and the tables. Figures' data hold series, and stay."""
        if folder.resolve() == self.folder.resolve():
            raise DataError(f"{folder} is the run itself. Name another folder.")
        if (folder / RECORD).exists():
            for name in Run.open(folder).tables.keys() - self.tables.keys():
                if (folder / name).resolve().is_relative_to(folder.resolve()):
                    (folder / name).unlink(missing_ok=True)
        elif folder.is_dir() and any(folder.iterdir()):
            raise DataError(f"{folder} holds files that are not a reference. Name a new folder.")
        (folder / CLAIMS).unlink(missing_ok=True)
        for name in (RECORD, SCORECARD, *self.tables, *([CLAIMS] if self.has_claims else [])):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.folder / name, folder / name)


def find_reference(ours: Run, against: Path | None) -> Run:
    """`against` is a reference, a working folder, or a folder with `quick/` and `full/`."""
    folder = against or workflow_root() / "results" / "reference"
    shipped = "quick" if ours.run["mode"] == "bundled" else "full"
    for place in (folder, folder / "results", folder / shipped):
        if (place / RECORD).exists():
            return Run.open(place)
    return Run.open(folder)
