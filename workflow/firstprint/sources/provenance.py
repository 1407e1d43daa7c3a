"""The table of a run's inputs."""

from pathlib import Path

import pandas as pd

from firstprint.sources.download.manifest import read_manifest
from firstprint.sources.registry import GREENBOOK, GREENBOOK_GROWTH, entry
from firstprint.sources.tidy import Input, content_digest
from firstprint.vintages import Vintages


def _extent(tidy: Input) -> str:
    data = tidy.data
    if isinstance(data, Vintages):
        return f"{len(data.dates)} vintages, {data.dates[0]:%Y-%m} to {data.dates[-1]:%Y-%m}"
    dates = data.index if isinstance(data.index, pd.PeriodIndex) else data["survey"]
    return f"{str(dates.min())[:10]} to {str(dates.max())[:10]}"


def provenance(inputs: list[Input], hashes: dict[str, str], snapshot: str | None) -> pd.DataFrame:
    downloads = read_manifest(Path(snapshot)) if snapshot else {}
    rows = []
    for tidy in inputs:
        about = entry(tidy.key)
        download = downloads.get(GREENBOOK if tidy.key == GREENBOOK_GROWTH else tidy.key, {})
        is_download = download.get("sha256") == hashes[tidy.key]
        origin = f"downloaded {download['retrieved'][:10]}" if is_download else "file"
        rows.append(
            {
                "input": tidy.key,
                "title": about.title,
                "publisher": "none" if tidy.simulated else about.publisher,
                "origin": "simulated"
                if tidy.simulated
                else origin
                if hashes[tidy.key]
                else "bundled",
                "extent": _extent(tidy),
                "address": "" if tidy.simulated else about.address,
                "terms": "" if tidy.simulated else about.terms,
                "file_sha256": hashes[tidy.key],
                "values_sha256": content_digest(tidy.data),
            }
        )
    return pd.DataFrame(rows).set_index("input")
