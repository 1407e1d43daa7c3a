"""Eurostat's vintage tables: a row holds a series' whole history on one day of publication."""

import gzip
import io
import re
import time
import zlib
from functools import partial

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages.reading import limits

_BASED = r"(?:I|CLV)(?:19|20)?(\d\d)(?:_MEUR)?"  # an index or a volume, with its base year
# By table: patterns that pick a short name's series from the dimensions that the table has.
_WANTED = {
    "ei_na_q_vtg": {"unit": _BASED},
    "ei_is_m_vtg": {"unit": _BASED},
    "ei_lm_m_vtg": {"unit": "PC_ACT", "s_adj": "SA", "sex": "T", "age": "TOTAL"},
}
_HAVE_EARLIER = ("ei_is_m_vtg", "ei_lm_m_vtg")  # their vintages of 2001 to 2020 are in *fix
_UNKNOWN, _TOO_LARGE = (400, 404), 413
_LONGEST_POLL = 30  # seconds between two questions about a queued request


def _address(table: str, key: str, transport: Transport) -> str:
    path = f"{table}/{key}" if key else table
    return f"{transport.base('eurostat')}/sdmx/2.1/data/{path}?format=TSV&compressed=true"


def _unpacked(body: bytes) -> bytes:
    if body.startswith(b"\x1f\x8b"):
        try:
            body = gzip.GzipFile(fileobj=io.BytesIO(body)).read(limits.DOCUMENT_BYTES + 1)
        except (EOFError, OSError, zlib.error):
            raise Interrupted(reply.CUT_SHORT) from None
        limits.require(len(body), limits.DOCUMENT_BYTES, "bytes when unpacked", "The reply")
    return body


def _element(body: bytes, name: str) -> str:
    found = re.search(rf"<(?:\w+:)?{name}>\s*([\w-]+)\s*<".encode(), body[:5000])
    return found[1].decode() if found else ""


def _rows(body: bytes, geo: str = "") -> pd.DataFrame | str:
    """Cells as text, with the dimensions as the index and the periods across; or a queue's id."""
    body = _unpacked(body)
    if re.search(rb"<(\w+:)?queued", body[:2000]):
        if not (ticket := _element(body, "id")):
            raise Interrupted("Eurostat has put the request off, and gave no id to collect it by.")
        return ticket
    if geo and not reply.is_web_page(body) and len(lines := body.splitlines()) > 2:
        # A whole table is large. Its last row stays, since that shows a cut.
        own = (line for line in lines[1:-1] if geo.encode() in line.partition(b"\t")[0].split(b","))
        body = b"\n".join([lines[0], *own, lines[-1]])
    table = reply.text_table(body, delimiter="\t").rename(columns=str.strip)
    packed = table.columns[0]
    if "revdate" not in (names := packed.partition("\\")[0].split(",")):
        raise DownloadError("The reply has no dimension revdate, and so no vintages.")
    keys = table.pop(packed).str.split(",", expand=True).set_axis(names, axis=1)
    return table.set_axis(pd.MultiIndex.from_frame(keys))


def _await(ticket: str, transport: Transport) -> None:
    settings, waited = transport.settings, 0.0
    transport.progress("Eurostat has queued the request; waiting for it.")
    pause = max(settings.backoff_seconds, 0.1)
    while True:
        body = _unpacked(transport.get(f"{transport.base('eurostat')}/1.0/async/status/{ticket}"))
        if (status := _element(body, "status")) == "AVAILABLE":
            return
        if status not in ("SUBMITTED", "PROCESSING"):
            raise DownloadError(
                f"Eurostat gave up the queued request ({status or 'no status'}). Try again."
            )
        if waited >= settings.longest_wait_seconds:
            raise DownloadError(
                f"Eurostat has not prepared the data after {waited:,.0f} s "
                "(live.longest_wait_seconds). Come back in half an hour."
            )
        time.sleep(pause)
        waited, pause = waited + pause, min(1.5 * pause, _LONGEST_POLL)


def _collected(address: str, geo: str, transport: Transport) -> pd.DataFrame:
    """A large request is queued. Asking again would only queue another."""
    parse = partial(_rows, geo=geo)
    if not isinstance(ticket := transport.read(address, parse), str):
        return ticket
    try:
        _await(ticket, transport)
        rows = transport.read(f"{transport.base('eurostat')}/1.0/async/data/{ticket}", parse)
    except Refused as refusal:
        if refusal.status not in _UNKNOWN:
            raise
        rows = ticket  # and not a series that is unknown
    if isinstance(rows, str):
        raise DownloadError("Eurostat has lost the queued request. Try again.")
    return rows


def _table(name: str, key: str, geo: str, transport: Transport) -> pd.DataFrame:
    """A key is costed by the positions that it leaves open, and the whole table is not."""
    try:
        return _collected(_address(name, key, transport), geo, transport)
    except Refused as refusal:
        if refusal.status == _TOO_LARGE and key:
            transport.progress(f"the key is too wide for Eurostat; taking all of {name} instead.")
            return _table(name, "", geo, transport)
        if refusal.status == _TOO_LARGE:
            raise DownloadError("Eurostat finds the request too large. Narrow the key.") from None
        raise


def _chosen(rows: pd.DataFrame, key: str, wanted: dict[str, str]) -> pd.DataFrame:
    """One series' rows by day. The key is applied here too, in case the server ignored it."""
    keys = rows.index.to_frame(index=False)
    asked = zip(keys, key.split("."), strict=False)
    patterns = {name: part.replace("+", "|") for name, part in asked if part} | wanted
    for name in patterns.keys() & set(keys):
        keys = keys[keys[name].str.fullmatch(patterns[name])]
    others = keys.drop(columns="revdate")
    if "unit" in keys and keys["unit"].str.fullmatch(_BASED).all():
        # A new base year continues the series. On a day that has both, the newer one stands.
        year = keys["unit"].str.extract(_BASED)[0].astype(int)
        keys = keys.loc[((year + 10) % 100).sort_values().index]
        others = others.drop(columns="unit")
    reply.require_one_series(others)
    keys = keys.drop_duplicates("revdate", keep="last")
    return rows.iloc[keys.index].set_axis(keys["revdate"].to_numpy())


def download(entry: Entry, transport: Transport) -> reply.Download:
    table, _, key = entry.request.partition(".")
    wanted, tables = {}, [table]
    if entry.is_short:
        wanted = _WANTED[table] | {"geo": str(entry.country).replace("GR", "EL")}
        if table in _HAVE_EARLIER:
            tables.append(f"{table}fix")
    geo = wanted.get("geo", "")
    parts = []
    for name in tables:
        try:
            # With the unit left open, the earlier table's 2,619 dates put any key over the limit.
            part = _chosen(_table(name, key if name == table else "", geo, transport), key, wanted)
        except Refused as refusal:
            if refusal.status not in _UNKNOWN:
                raise
            part = pd.DataFrame()
        if part.empty and name == table:
            raise DownloadError(f"Eurostat has no vintages under the key {entry.request}.")
        if part.empty:
            transport.progress(f"{name} lacks this series, so it has no vintages before 2021.")
        else:
            parts.append(part)
    rows = pd.concat(parts)
    cells = rows[~rows.index.duplicated()].stack().dropna().str.strip()
    cells = cells[~cells.str.startswith(":")].str.partition(" ")[0]  # a flag may follow a number
    long = cells.astype(float).rename_axis(["vintage", "period"]).reset_index(name="value")
    found = reply.from_snapshots(long["period"], long["vintage"], long["value"])
    return reply.as_download(found, entry.stem, _address(table, key, transport))


def probe(transport: Transport) -> None:
    address = _address("ei_na_q_vtg", "Q..SCA.CLV05_MEUR.EA", transport)
    transport.read(f"{address}&startPeriod=2024-Q1", _rows)
