"""manifest.json: where and when each downloaded file came from, and its SHA-256."""

import datetime as dt
import json
from pathlib import Path

from filelock import FileLock

from firstprint.errors import DataError
from firstprint.files import replacing, sha256

NAME = "manifest.json"
FORMAT_VERSION = 1


def read_manifest(snapshot: Path) -> dict[str, dict[str, str]]:
    """By input key: `file`, `address`, `retrieved` and `sha256`."""
    path = snapshot / NAME
    if not path.exists():
        return {}
    try:
        manifest = json.loads(path.read_bytes())
        is_later, files = manifest["format_version"] > FORMAT_VERSION, manifest["files"]
        records = {key: dict(record) for key, record in files.items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise DataError(
            f"{path} is damaged. Move it away; the data files do not need it."
        ) from None
    if is_later:
        raise DataError(f"{path} was written by a later firstprint. Upgrade to use it.")
    return records


def record(snapshot: Path, key: str, file: Path, address: str) -> None:
    with FileLock(snapshot / f".{NAME}.lock"):
        files = read_manifest(snapshot)
        files[key] = {
            "file": file.relative_to(snapshot).as_posix(),
            "address": address,
            "retrieved": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
            "sha256": sha256(file),
        }
        text = json.dumps(
            {"format_version": FORMAT_VERSION, "files": files}, indent=2, sort_keys=True
        )
        with replacing(snapshot / NAME) as draft:
            draft.write_text(text + "\n", encoding="utf-8")
