"""Serve a snapshot's files as the publishers would."""

from firstprint.sources.loading import Source, load
from firstprint.sources.registry import REGISTRY
from firstprint.sources.snapshot import find


def publish(service, snapshot):
    for key, entry in REGISTRY.items():
        if entry.service == "philadelphia":
            service.files[entry.stem] = find(snapshot, entry).read_bytes()
        elif entry.service:
            shelf = service.vintages if entry.folder == "alfred" else service.current
            shelf[entry.stem] = load(Source(key, str(find(snapshot, entry)))).data
