"""The Bundesbank's real-time database: a triangle, with the days of release across."""

import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download import reply
from firstprint.sources.download.transport import Refused, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages import Vintages
from firstprint.vintages.reading.cells.labels import parse_label


def _address(key: str, transport: Transport) -> str:
    return f"{transport.base('bundesbank')}/data/BBKRT/{key}?format=csv&lang=en"


def _vintages(body: bytes) -> Vintages:
    delimiter = ";" if b";" in body.partition(b"\n")[0] else ","
    header, *rows = reply.whole_rows(body, delimiter)
    # An unknown day, written as 40 or 41, is read as the month's last. If that day then has two
    # vintages, the one further right stands.
    labels = {column: parse_label(cell) for column, cell in enumerate(header)}
    columns = {day: c for c, label in labels.items() if label and (day := label.date("dmy"))}
    data = [row for row in rows if parse_label(row[0])]  # the other rows hold attributes
    if not columns or not data:
        raise DownloadError("The reply has no days of release across, or no periods down.")
    table = pd.DataFrame(data).set_index(0)[list(columns.values())]
    table = table.set_axis([day.isoformat() for day in columns], axis=1).rename_axis("period")
    return Vintages.from_frame(table, layout="across")


def download(entry: Entry, transport: Transport) -> reply.Download:
    address = _address(entry.request, transport)
    try:
        return reply.as_download(transport.read(address, _vintages), entry.stem, address)
    except Refused as refusal:
        if refusal.status in (400, 404):
            raise DownloadError(
                f"The Bundesbank has no vintages under the key {entry.request}."
            ) from None
        raise


def probe(transport: Transport) -> None:
    address = _address("Q.DE.Y.A.AG1.CA010.A.I", transport)
    transport.read(f"{address}&startPeriod=2024-Q1", _vintages)
