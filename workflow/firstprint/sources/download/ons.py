"""The ONS: its real-time workbooks of GDP, and the previous versions of any of its time series."""

import json
import re
import urllib.parse
from itertools import accumulate
from typing import Any

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages import Vintages

_DATASETS = "/economy/grossdomesticproductgdp/datasets"
_MOST_VERSIONS = 2_000
_TRUSTED_FROM = pd.Timestamp("2016-02-25")  # an earlier releaseDate is often stale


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


def _london_day(stamp: str) -> pd.Timestamp:
    """In summer, midnight in London is stamped 23:00 UTC of the day before."""
    return (pd.to_datetime(stamp, utc=True) + pd.Timedelta(hours=1)).tz_localize(None).normalize()


def _first_day(page: Any, replaced: list[pd.Timestamp], unit: str) -> pd.Timestamp:
    """No list dates the first version. Its own date may be stale, and serves only if it fits."""
    stated = _london_day(page["description"]["releaseDate"])
    if not replaced:
        return stated
    gaps = pd.Series(sorted(set(replaced))).diff().dt.days.dropna()
    usual = gaps.median() if len(gaps) else {"months": 31, "quarters": 92, "years": 366}[unit]
    if stated >= _TRUSTED_FROM and 0 <= (replaced[0] - stated).days <= 1.5 * usual:
        return stated
    return replaced[0] - pd.Timedelta(days=1)  # the last day on which it surely stood


def _number(version: Any) -> int:
    return int(re.findall(r"/v(\d+)", version["uri"])[-1])


def _versions(path: str, transport: Transport) -> tuple[Vintages, str]:
    """A version went live when the one before it was replaced, as the current page lists."""
    if (current := _version(path, transport)) is None:
        raise DownloadError(f"The ONS has no time series at /{path}.")
    listed = sorted(current.get("versions") or [], key=_number)
    if len(listed) > _MOST_VERSIONS:
        raise DownloadError(f"The ONS lists over {_MOST_VERSIONS:,} versions.")
    pages = []
    for position, version in enumerate(listed):
        if position % 20 == 0:
            transport.progress(f"version {position + 1} of {len(listed)}, at about one a second")
        pages.append(_version(version["uri"], transport))
        if pages[-1] is None:
            transport.progress(f"version {_number(version)} is listed but missing, and left out.")
    pages.append(current)
    unit = next((unit for unit in ("months", "quarters") if current.get(unit)), "years")
    replaced = list(accumulate((_london_day(version["updateDate"]) for version in listed), max))
    days = [pages[0] and _first_day(pages[0], replaced, unit), *replaced]
    # Of two versions on one day, the later stands.
    by_day = {
        f"{day:%Y-%m-%d}": page.get(unit) or []
        for day, page in zip(days, pages, strict=True)
        if page
    }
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
