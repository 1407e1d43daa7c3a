"""What a source hands back, and the steps that several sources share on the way there."""

import csv
import io
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from firstprint.errors import DownloadError
from firstprint.sources.download.transport import Interrupted
from firstprint.sources.tidy import Data, as_frame
from firstprint.vintages import Vintages, period_labels
from firstprint.vintages.reading import read_vintages
from firstprint.vintages.reading.grid import quoted

CUT_SHORT = "The reply was cut short, although the server reported success."


@dataclass(frozen=True)
class Download:
    content: bytes  # the file to keep
    address: str  # for the manifest, so it must hold no key
    suffix: str = ".csv"


def as_download(data: Data, stem: str, address: str) -> Download:
    """A plain table with a row for each change of value, which reads back without a guess."""
    table = as_frame(data).rename(columns={"value": stem})
    table["period"] = period_labels(table.set_index("period").index)
    return Download(table.to_csv(index=False, na_rep=".", lineterminator="\n").encode(), address)


def is_web_page(body: bytes) -> bool:
    return body[:200].lstrip(b"\xef\xbb\xbf \r\n\t").lower().startswith((b"<!doctype", b"<html"))


def whole_rows(body: bytes, delimiter: str = ",") -> list[list[str]]:
    """The rows of a text reply whose last row is as long as its first."""
    if is_web_page(body):
        raise DownloadError("The server sent a web page instead of data.")
    text = io.StringIO(body.decode("utf-8-sig", "replace"), newline="")
    try:
        rows = [row for row in csv.reader(text, delimiter=delimiter, strict=True) if row]
    except csv.Error:
        raise Interrupted(CUT_SHORT) from None
    if len(rows) < 2 or len(rows[-1]) < len(rows[0]):
        raise Interrupted(CUT_SHORT if rows else "The reply is empty.")
    return rows


def text_table(body: bytes, *required: str, delimiter: str = ",") -> pd.DataFrame:
    header, *rows = whole_rows(body, delimiter)
    if missing := [name for name in required if name not in header]:
        raise DownloadError(f"The reply has no column {missing[0]}; it starts {quoted(header[0])}.")
    if any(len(row) != len(header) for row in rows):
        raise DownloadError("The reply's rows differ in length.")
    return pd.DataFrame(rows, columns=header)


def require_one_series(keys: pd.DataFrame) -> None:
    for name, column in keys.items():
        if column.nunique() > 1:
            codes = ", ".join(map(quoted, column.unique()[:8]))
            raise DownloadError(f"The key fits several series. Choose one {name} of {codes}.")


def read_reply(body: bytes, name: str, **options: Any) -> Vintages:
    if is_web_page(body):
        raise DownloadError("The server sent a web page instead of data.")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_bytes(body)
        return read_vintages(path, **options)


def from_snapshots(period: pd.Series, vintage: pd.Series, value: pd.Series) -> Vintages:
    """Each vintage lists its whole history, so a period that it lacks was withdrawn."""
    table = pd.DataFrame({"period": period, "vintage": vintage, "value": value})
    return read_vintages(table, absent="withdrawn")


def after_their_months(vintages: Vintages) -> Vintages:
    """A vintage that is named only by its month was surely out by the first day of the next.

    Of two in one month, the earlier gets the month's last day.
    """
    months = vintages.dates.to_period("M")
    dates = (months + 1).start_time - pd.to_timedelta(months.duplicated("last") * 1, "D")
    if dates.has_duplicates:
        raise DownloadError(f"Three vintages are of {months[dates.duplicated()][0]}.")
    changes = vintages.changes
    return vintages.with_entries((changes.period, changes.vintage, changes.value), dates)


def without_repeats(vintages: Vintages) -> Vintages:
    """A monthly copy of a quarterly series is mostly no release, and must not be counted as one."""
    changes = vintages.changes
    kept, position = np.unique(changes.vintage, return_inverse=True)
    return vintages.with_entries((changes.period, position, changes.value), vintages.dates[kept])
