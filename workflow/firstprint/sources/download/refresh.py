"""`firstprint fetch`: choose the inputs, download each, and say what changed."""

import sys
from pathlib import Path

from firstprint.errors import FirstprintError
from firstprint.sources.download.fetch import fetch_input
from firstprint.sources.download.fred import BadKey
from firstprint.sources.download.key import require_key
from firstprint.sources.download.manifest import read_manifest
from firstprint.sources.download.transport import Settings, Unreachable
from firstprint.sources.registry import REGISTRY, Entry, entry, entry_for_name
from firstprint.sources.snapshot import copies_of


def _chosen(snapshot: Path, names: list[str], everything: bool) -> list[Entry]:
    listed = [about for about in REGISTRY.values() if about.service]
    if names:
        chosen = [entry_for_name(name) for name in names]
    else:
        held = [about for about in listed if copies_of(snapshot, about)]
        chosen = [*map(entry, read_manifest(snapshot)), *held] or listed
    return list(dict.fromkeys(chosen + (listed if everything else [])))


def refresh(snapshot: Path, names: list[str], everything: bool, settings: Settings) -> int:
    """Returns the number of inputs that failed. One failure does not stop the others."""
    entries = _chosen(snapshot, names, everything)
    require_key(entries, snapshot)
    failures = 0
    for position, about in enumerate(entries, 1):
        try:
            change = fetch_input(
                about, snapshot, settings, lambda text: print(text, file=sys.stderr)
            )
        except (BadKey, Unreachable):
            raise
        except FirstprintError as error:
            print(f"error: {error}", file=sys.stderr)
            failures += 1
        else:
            print(f"[{position}/{len(entries)}] {about.key}: {change}", flush=True)
    return failures
