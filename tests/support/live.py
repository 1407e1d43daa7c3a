"""Serve a snapshot's files as the publishers would."""

from firstprint.sources.download import pinned
from firstprint.sources.loading import Source, load
from firstprint.sources.registry import REGISTRY
from firstprint.sources.snapshot import find


def publish(service, snapshot, published_files, only=None):
    service.pages[f"/github/{pinned.AUTHORS.path}"] = (
        snapshot / "authors/hoarding.dat"
    ).read_bytes()
    outlook = published_files / "world/imf/WEOforecasts_prefilter.parquet"
    service.pages[f"/github/{pinned.OUTLOOK.path}"] = outlook.read_bytes()
    for key, entry in REGISTRY.items() if only is None else ():
        if entry.service == "philadelphia":
            service.files[entry.stem] = find(snapshot, entry).read_bytes()
        elif entry.service == "fred":
            shelf = service.vintages if entry.folder == "alfred" else service.current
            shelf[entry.stem] = load(Source(key, str(find(snapshot, entry)))).data
