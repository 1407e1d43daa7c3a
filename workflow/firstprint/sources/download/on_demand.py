"""A series by its name: from the snapshot, and downloaded into it if it is not yet there."""

import sys
from pathlib import Path

from firstprint.errors import DataError
from firstprint.sources.download.fetch import fetch_input
from firstprint.sources.download.transport import Settings
from firstprint.sources.registry import Entry
from firstprint.sources.snapshot import find


def held_file(entry: Entry, snapshot: Path, settings: Settings, refresh: bool = False) -> Path:
    def say(text: str) -> None:
        print(text, file=sys.stderr)

    if entry.kind not in ("vintages", "rounds", "spf", "greenbook"):
        raise DataError(f"{entry.key} has no vintages. `firstprint fetch` can download it.")
    if refresh or find(snapshot, entry) is None:
        say(f"{entry.key}: {fetch_input(entry, snapshot, settings, say, notes=False)}")
    return find(snapshot, entry) or snapshot / entry.key
