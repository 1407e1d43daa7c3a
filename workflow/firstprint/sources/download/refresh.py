"""`firstprint fetch`: choose the inputs, download each, and say what changed."""

import sys
from collections import Counter
from pathlib import Path

from firstprint.errors import FirstprintError
from firstprint.sources.download.fetch import fetch_input
from firstprint.sources.download.key import require_key
from firstprint.sources.download.manifest import read_manifest
from firstprint.sources.download.transport import Settings, closes_service
from firstprint.sources.registry import PINNED, REGISTRY, Entry, entry, entry_for_name
from firstprint.sources.snapshot import copies_of


def _chosen(snapshot: Path, names: list[str], everything: bool) -> list[Entry]:
    # The user's own copy of a pinned input may be newer, and is replaced only when it is named.
    listed = [
        about
        for about in REGISTRY.values()
        if about.service and not (about.service == PINNED and copies_of(snapshot, about))
    ]
    if names:
        chosen = [entry_for_name(name) for name in names]
    else:
        held = [about for about in listed if copies_of(snapshot, about)]
        chosen = [*map(entry, read_manifest(snapshot)), *held] or listed
    return list(dict.fromkeys(chosen + (listed if everything else [])))


def _warn(text: str) -> None:
    print(text, file=sys.stderr)


def refresh(snapshot: Path, names: list[str], everything: bool, settings: Settings) -> int:
    """Returns the number of inputs that failed. One failure does not stop the others.

    A service that cannot be reached, or that refuses the key or the address, is not asked again.
    """
    entries, named = _chosen(snapshot, names, everything), set(map(entry_for_name, names))
    require_key(entries, snapshot)
    failures, closed, skipped = 0, set[str | None](), Counter[str | None]()
    for position, about in enumerate(entries, 1):
        is_needed = about.service != PINNED or about in named
        if about.service in closed:
            skipped[about.service] += 1
            failures += is_needed
            continue
        try:
            change = fetch_input(about, snapshot, settings, _warn)
        except FirstprintError as error:
            _warn(f"error: {error}" if is_needed else f"note: {error} The studies run without it.")
            failures += is_needed
            closed |= {about.service} if closes_service(error) else set()
        else:
            print(f"[{position}/{len(entries)}] {about.key}: {change}", flush=True)
    for service, count in skipped.items():
        _warn(
            f"For that reason {count} more from {service} {'was' if count == 1 else 'were'} not "
            "asked for."
        )
    return failures
