"""A live run's downloads, which share what they learn about each service."""

import shutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from filelock import FileLock

from firstprint.errors import DownloadError, FirstprintError
from firstprint.sources.registry import Entry

# By service: why this run asks it for nothing more.
_CLOSED = Path(".snakemake/firstprint/closed")
_ONLY_LOOKS = {
    *("-n", "--dry-run", "--dryrun", "--unlock", "--lint", "-l", "--list", "--list-rules"),
    *("--dag", "--rulegraph", "--filegraph", "-S", "--summary", "--report"),
}


def only_looks() -> bool:
    """Whether Snakemake was asked to read the rules without running them."""
    return not _ONLY_LOOKS.isdisjoint(sys.argv)


def reopen_services() -> None:
    shutil.rmtree(_CLOSED, ignore_errors=True)


def download(entry: Entry, live: Mapping[str, Any], progress: Callable[[str], None]) -> str:
    """Jobs take turns at a service, so that its first refusal is also the last."""
    # Imported on demand: a run with nothing to download need not load pandas.
    from firstprint.sources.download.fetch import fetch_input
    from firstprint.sources.download.transport import Settings, closes_service

    settings = dict(live)
    snapshot, closed = Path(settings.pop("snapshot")).expanduser(), _CLOSED / str(entry.service)
    _CLOSED.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{closed}.lock"):
        if closed.exists():
            raise DownloadError(closed.read_text(encoding="utf-8"))
        try:
            return fetch_input(entry, snapshot, Settings(**settings), progress, notes=False)
        except FirstprintError as error:
            if closes_service(error):
                closed.write_text(str(error), encoding="utf-8")
            raise
