"""Eurostat's vintage tables: a row holds a series' whole history on one day of publication."""

import gzip
import io
import re
import zlib

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages.reading import limits

_BASED = r"(?:I|CLV)(\d\d)(?:_MEUR)?"  # an index or a volume, with its base year
# By table: patterns that pick a short name's series from the dimensions that the table has.
_WANTED = {
    "ei_na_q_vtg": {"unit": _BASED},
    "ei_is_m_vtg": {"unit": _BASED},
    "ei_lm_m_vtg": {"unit": "PC_ACT", "s_adj": "SA", "sex": "T", "age": "TOTAL"},
}
_HAVE_EARLIER = ("ei_is_m_vtg", "ei_lm_m_vtg")  # their vintages of 2001 to 2020 are in *fix
_UNKNOWN = (400, 404)


def _address(table: str, key: str, transport: Transport) -> str:
    path = f"{table}/{key}" if key else table
    return f"{transport.base('eurostat')}/sdmx/2.1/data/{path}?format=TSV&compressed=true"


def _rows(body: bytes) -> pd.DataFrame:
    """Cells as text, with the dimensions as the index and the periods across."""
    if body.startswith(b"\x1f\x8b"):
        try:
            body = gzip.GzipFile(fileobj=io.BytesIO(body)).read(limits.DOCUMENT_BYTES + 1)
        except (EOFError, OSError, zlib.error):
            raise Interrupted(reply.CUT_SHORT) from None
        limits.require(len(body), limits.DOCUMENT_BYTES, "bytes when unpacked", "The reply")
    if re.search(rb"<(\w+:)?queued", body[:2000]):
        raise Interrupted("Eurostat has put the request off while it prepares the data.")
    table = reply.text_table(body, delimiter="\t").rename(columns=str.strip)
    packed = table.columns[0]
    if "revdate" not in (names := packed.partition("\\")[0].split(",")):
        raise DownloadError("The reply has no dimension revdate, and so no vintages.")
    keys = table.pop(packed).str.split(",", expand=True).set_axis(names, axis=1)
    return table.set_axis(pd.MultiIndex.from_frame(keys))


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
        tables += [f"{table}fix"] * (table in _HAVE_EARLIER)
    parts = []
    for name in tables:
        try:
            part = _chosen(transport.read(_address(name, key, transport), _rows), key, wanted)
        except Refused as refusal:
            if refusal.status == 413:
                raise DownloadError(
                    "Eurostat finds the request too large. Narrow the key."
                ) from None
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
