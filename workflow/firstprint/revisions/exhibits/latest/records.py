"""A release as plain data, for `firstprint latest --json`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from firstprint.revisions.exhibits.latest import words
from firstprint.revisions.exhibits.records import json_text
from firstprint.revisions.likely import COLUMNS
from firstprint.revisions.release_day import Release
from firstprint.revisions.track_record import first_and_later
from firstprint.vintages import period_labels

FORMAT_VERSION = 1


def _rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    if table.empty:
        return []
    return table.set_axis(period_labels(table.index)).reset_index().to_dict("records")


def record(release: Release) -> dict[str, Any]:
    series, outlook = release.series, release.outlook
    has_sum = release.kind and release.transform == "diff"
    return {
        "name": series.name,
        "frequency": series.frequency,
        "transform": release.transform,
        "vintage": release.day and f"{release.day:%Y-%m-%d}",
        "previous_vintage": f"{series.dates[-2]:%Y-%m-%d}" if release.kind else None,
        "stale": bool(release.is_stale),
        "newest": _rows(series.latest().tail(1).to_frame("value"))[0],
        "changes": _rows(release.changes),
        "sum_of_revisions": release.revised["revision"].sum() if has_sum else None,
        "kind": release.kind or None,
        "new_base_factor": release.new_base,
        "size": release.size,
        "rank": release.rank,
        "releases_compared": len(release.peers),
        "final": outlook and outlook.final,
        "likely_values": _rows(outlook.today[COLUMNS]) if outlook else [],
        "track_record": first_and_later(outlook.replay) if outlook else {},
        "cautions": words.cautions(release),
        "summary": words.summary(release),
    }


def as_json(releases: Mapping[str, Release], failures: Mapping[str, str]) -> str:
    records = {name: record(release) for name, release in releases.items()}
    return json_text(records, failures, FORMAT_VERSION)
