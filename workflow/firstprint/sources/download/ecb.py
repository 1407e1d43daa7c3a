"""The ECB's real-time database: a log of changes, frozen before each Governing Council meeting."""

import secrets
from dataclasses import replace

import numpy as np

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import ECB_SURVEY, ECB_SURVEY_FILES, Entry
from firstprint.vintages import Vintages
from firstprint.vintages.reading import read_series

_PATIENCE = 3  # time-outs: a reply may take three minutes
_UNKNOWN = (400, 404)  # an odd key meets a firewall's page, under status 400


def _address(key: str, transport: Transport, query: str = "") -> str:
    return f"{transport.base('ecb')}/data/RTD/{key}?{query}format=csvdata"


def _fresh_accept(_attempt: int) -> str:
    """A cut reply stays in the ECB's cache, which keeps one for each value of this header."""
    text, other = secrets.randbelow(800) + 200, secrets.randbelow(100) + 100
    return f"text/csv, text/*;q=0.{text}, */*;q=0.{other}"


def _require_current(found: Vintages, key: str, transport: Transport) -> None:
    """A log that is cut between two rows looks whole, but does not end at today's values."""
    try:
        body = replace(transport, accept=_fresh_accept).get(_address(key, transport))
        rows = reply.text_table(body, "TIME_PERIOD", "OBS_VALUE")
    except Refused as refusal:
        if refusal.status not in _UNKNOWN:
            raise
        rows = None
    if rows is None or rows["TIME_PERIOD"].duplicated().any():
        transport.progress("today's values are not on offer, so the log cannot be checked.")
        return
    today = read_series(
        rows[["TIME_PERIOD", "OBS_VALUE"]].set_axis(["date", "value"], axis=1),
        frequency=found.frequency,
    )
    ours, today = found.latest().dropna().align(today.dropna())
    if not np.allclose(ours, today, rtol=1e-6, atol=0):
        raise Interrupted(f"{reply.CUT_SHORT} Its last vintage is not the series of today.")


def _survey(entry: Entry, transport: Transport) -> reply.Download:
    """The Survey of Professional Forecasters is one zip on the ECB's website, kept as it comes."""
    address = entry.address.replace(ECB_SURVEY_FILES, transport.base("ecb_spf"))
    if reply.is_web_page(body := transport.get(address)):
        raise DownloadError(f"The ECB answered {address} with a web page. The file may have moved.")
    return reply.Download(body, address, ".zip")


def download(entry: Entry, transport: Transport) -> reply.Download:
    if entry.key == ECB_SURVEY:
        return _survey(entry, transport)

    def vintages(body: bytes) -> Vintages:
        reply.text_table(body, "TIME_PERIOD", "OBS_VALUE", "VALID_FROM")
        found = reply.read_reply(body, f"{entry.stem}.csv")
        _require_current(found, entry.request, transport)
        return reply.without_repeats(found)

    def accept(attempt: int) -> str | None:
        return _fresh_accept(attempt) if attempt > 1 else None

    transport = replace(transport.patient(_PATIENCE), accept=accept)
    address = _address(entry.request, transport, "includeHistory=true&")
    try:
        found = transport.read(address, vintages)
    except Refused as refusal:
        if refusal.status in _UNKNOWN:
            raise DownloadError(f"The ECB has no vintages under the key {entry.request}.") from None
        raise
    return reply.as_download(found, entry.stem, address)


def probe(transport: Transport) -> None:
    address = _address("Q.S0.S.G_GDPM_TO_C.E", transport, "lastNObservations=1&")
    reply.text_table(transport.get(address), "OBS_VALUE")
