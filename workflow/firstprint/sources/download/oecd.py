"""The OECD's revisions database: a whole copy of each series in every monthly edition."""

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Interrupted, Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages import Vintages

_FLOW = "OECD.SDD.STES,DSD_STES_REVISIONS@DF_STES_REVISIONS,4.0"
_KEY = ["REF_AREA", "FREQ", "MEASURE", "UNIT_MEASURE", "ACTIVITY"]
_EURO_AREAS = "EA11+EA18+EA19+EA20"
_MOST_HOLES = 0.005  # a share of the values


def _address(key: str, transport: Transport) -> str:
    parts = key.split(".")
    area = _EURO_AREAS if parts[0] == "EA" else parts[0]
    key = ".".join([area, *parts[1:], ""][:6])  # the last part is the edition, and empty means all
    return f"{transport.base('oecd')}/data/{_FLOW}/{key}?format=csvfile"


def _rows(body: bytes) -> pd.DataFrame:
    rows = reply.text_table(body, "EDITION", "TIME_PERIOD", "OBS_VALUE")
    return rows[~rows["OBS_VALUE"].isin(["", "NaN"])]


def _vintages(body: bytes) -> Vintages:
    rows = _rows(body)
    if "REF_AREA" in rows and rows["REF_AREA"].str.fullmatch(r"EA\d+").all():
        widest = rows.groupby("EDITION")["REF_AREA"].transform("max")
        rows = rows[rows["REF_AREA"] == widest].assign(REF_AREA="EA")
    reply.require_one_series(rows.filter(_KEY))
    scale = pd.to_numeric(rows["UNIT_MULT"].replace("", "0")) if "UNIT_MULT" in rows else 0
    values = rows["OBS_VALUE"].astype(float) * 10.0**scale
    found = reply.from_snapshots(rows["TIME_PERIOD"], rows["EDITION"], values)
    # Rows come unsorted, so a reply that ends early leaves holes inside the editions.
    table = found.to_wide()
    holes = table.isna()
    for axis in ("index", "columns"):
        holes &= table.ffill(axis=axis).notna() & table.bfill(axis=axis).notna()
    if holes.sum().sum() > _MOST_HOLES * len(rows):
        raise Interrupted(reply.CUT_SHORT)
    return reply.without_repeats(reply.after_their_months(found))


def download(entry: Entry, transport: Transport) -> reply.Download:
    # Australia and New Zealand, among others, publish some monthly indicators only by quarter.
    keys = [entry.request, entry.request.replace(".M.", ".Q.")][: 1 + entry.is_short]
    for key in dict.fromkeys(keys):
        address = _address(key, transport)
        try:
            return reply.as_download(transport.read(address, _vintages), entry.stem, address)
        except Refused as refusal:
            if refusal.status not in (400, 404, 422):
                raise
    raise DownloadError(f"The OECD has no vintages under the key {entry.request}.")


def probe(transport: Transport) -> None:
    transport.read(_address("DEU.Q.B1GQ_Q.XDC._T.202410", transport), _rows)
