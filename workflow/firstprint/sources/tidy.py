"""Inputs once parsed: how they are stored as Parquet, fingerprinted, and cut at a date."""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.periods import Day, last_days, to_day

Data: TypeAlias = Vintages | pd.Series | pd.DataFrame
FORMAT_VERSION = 2  # adds series without dates; any other input is still written as version 1


@dataclass(frozen=True)
class Input:
    key: str
    data: Any  # Data
    simulated: bool = False


def as_frame(data: Data) -> pd.DataFrame:
    if isinstance(data, Vintages):
        return data.to_changes()
    if isinstance(data, pd.Series):
        return data.rename("value").rename_axis("period").reset_index()
    return data.reset_index() if isinstance(data.index, pd.PeriodIndex) else data


def content_digest(data: Data) -> str:
    """The same for the same values, whatever file or format they came in."""
    text = as_frame(data).to_csv(index=False, lineterminator="\n")
    return hashlib.sha256(text.encode()).hexdigest()


def frozen(data: Data, date: Day) -> Data:
    """What existed on `date`.

    A series without vintages keeps its values and loses later periods.
    """
    day = to_day(date)
    if isinstance(data, Vintages):
        return data.until(day)
    if isinstance(data.index, pd.PeriodIndex):
        return data[last_days(data.index) <= day]
    surveys = data["survey"]
    if isinstance(surveys.dtype, pd.PeriodDtype):  # taken in the middle of its month or quarter
        surveys = surveys.dt.start_time + (surveys.dt.end_time - surveys.dt.start_time) / 2
    return data[surveys.dt.normalize() <= day]


def write_tidy(tidy: Input, path: Path) -> None:
    is_undated = isinstance(tidy.data, Vintages) and not tidy.data.dated
    about = {
        "format_version": FORMAT_VERSION if is_undated else 1,
        "dated": not is_undated,
        "country": tidy.data.country if isinstance(tidy.data, Vintages) else None,
        "key": tidy.key,
        "type": type(tidy.data).__name__,
        "simulated": tidy.simulated,
    }
    table = pa.Table.from_pandas(as_frame(tidy.data), preserve_index=False)
    metadata = {**table.schema.metadata, b"firstprint": json.dumps(about).encode()}
    pq.write_table(table.replace_schema_metadata(metadata), path)


def read_tidy(path: Path | str) -> Input:
    table = pq.read_table(path)
    about = json.loads(table.schema.metadata[b"firstprint"])
    if about["format_version"] > FORMAT_VERSION:
        raise DataError(f"{path} was written by a later firstprint. Upgrade, or delete the file.")
    frame, name = table.to_pandas(), about["key"].partition("/")[2]
    data = frame.set_index("period") if "period" in frame else frame
    if about["type"] == "Vintages":
        dates, vintage = np.unique(frame["realtime_start"], return_inverse=True)
        entries = data.index.asi8, vintage, frame["value"].to_numpy()
        data = Vintages.from_entries(name, data.index.freqstr, pd.DatetimeIndex(dates), entries)
        data = replace(data, dated=about.get("dated", True), country=about.get("country"))
    elif about["type"] == "Series":
        data = data["value"].rename(name)
    return Input(about["key"], data, about["simulated"])
