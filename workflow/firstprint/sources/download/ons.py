"""The ONS: its real-time workbooks of GDP, and the previous versions of any of its time series."""

import json
import urllib.parse
from itertools import count
from typing import Any

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages import Vintages

_DATASETS = "/economy/grossdomesticproductgdp/datasets"
_MOST_VERSIONS = 2_000


def _json(body: bytes) -> Any:
    if reply.is_web_page(body):
        raise DownloadError("The ONS sent a web page instead of data.")
    try:
        return json.loads(body)
    except ValueError:
        raise Interrupted(reply.CUT_SHORT) from None


def _page(path: str, transport: Transport) -> Any:
    # The path may come from a reply, and must not lead to another host.
    return transport.read(
        f"{transport.base('ons')}/{urllib.parse.quote(path.lstrip('/'))}/data", _json
    )


def _workbook(slug: str, transport: Transport) -> tuple[Vintages, str]:
    edition = _page(f"{_DATASETS}/{slug}", transport)["datasets"][0]["uri"]
    file = _page(edition, transport)["downloads"][0]["file"]
    address = f"{transport.base('ons')}/file?uri={urllib.parse.quote(f'{edition}/{file}')}"
    options = {"sheet": "triangle"} if "triangle" in slug else {}
    found = reply.read_reply(transport.get(address), slug, **options)
    return reply.without_repeats(reply.after_their_months(found)), address


def _version(path: str, transport: Transport) -> Any:
    try:
        return _page(path, transport)
    except Refused as refusal:
        if refusal.status == 404:
            return None
        raise


def _versions(path: str, transport: Transport) -> tuple[Vintages, str]:
    pages = []
    for number in count(1):
        if (page := _version(f"{path}/previous/v{number}", transport)) is None:
            break
        if number == _MOST_VERSIONS:
            raise DownloadError(f"The ONS lists over {_MOST_VERSIONS:,} versions, and no end.")
        if number % 20 == 1:
            transport.progress(f"version {number}, at about one a second")
        pages.append(page)
    pages += filter(None, [_version(path, transport)])
    if not pages:
        raise DownloadError(f"The ONS has no time series at /{path}.")
    unit = next((unit for unit in ("months", "quarters") if pages[-1].get(unit)), "years")
    by_day = {}  # of two versions on one day, the later stands
    for page in pages:
        # In summer, midnight in London is stamped 23:00 UTC of the day before.
        stamp = pd.to_datetime(page["description"]["releaseDate"], utc=True) + pd.Timedelta(hours=1)
        by_day[f"{stamp:%Y-%m-%d}"] = page.get(unit) or []
    rows = [(p["date"], day, p["value"]) for day, own in by_day.items() for p in own if p["value"]]
    found = reply.from_snapshots(*(pd.Series(column) for column in zip(*rows, strict=True)))
    return reply.without_repeats(found), f"{transport.base('ons')}/{path}/previous"


def download(entry: Entry, transport: Transport) -> reply.Download:
    try:
        if ".timeseries." in entry.request:
            found, address = _versions(entry.request.replace(".", "/"), transport.unhurried())
        else:
            found, address = _workbook(entry.request, transport)
    except Refused as refusal:
        if refusal.status == 404:
            raise DownloadError(f"The ONS has no data set {entry.request}.") from None
        raise
    return reply.as_download(found, entry.stem, address)


def probe(transport: Transport) -> None:
    if "datasets" not in _page(f"{_DATASETS}/realtimedatabaseforukgdpabmi", transport):
        raise DownloadError("The reply lists no data sets.")
