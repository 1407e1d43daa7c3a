"""Several series in one Parquet file: a row for each change of value, and a row group a series."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from firstprint.errors import DataError
from firstprint.files import replacing
from firstprint.vintages.core import Vintages

FORMAT_VERSION = 1
_KEY = b"firstprint.archive"
_OPTIONAL = ("forecasts", "rate")  # labels that earlier releases pass over
_COLUMNS = [
    ("series", pa.string()),
    ("realtime_start", pa.date32()),
    ("period", pa.date32()),  # its first day
    ("value", pa.float64()),
]


def write_series(series: Mapping[str, Vintages], path: Path) -> None:
    about = {
        name: {"freq": own.freq, "dated": own.dated, "country": own.country}
        | {label: getattr(own, label) for label in _OPTIONAL if getattr(own, label)}
        for name, own in series.items()
    }
    metadata = {_KEY: json.dumps({"format_version": FORMAT_VERSION, "series": about})}
    schema = pa.schema(_COLUMNS, metadata)
    settings = {"compression": "zstd", "use_dictionary": [name for name, _ in _COLUMNS[:3]]}
    with (
        replacing(path) as draft,
        draft.open("wb") as file,
        pq.ParquetWriter(file, schema, write_page_checksum=True, **settings) as writer,
    ):
        for name, own in series.items():
            changes = own.to_changes()
            columns = [
                [name] * len(changes),
                changes["realtime_start"].to_numpy("datetime64[D]"),
                pd.PeriodIndex(changes["period"]).asfreq("D", "start").asi8.astype("M8[D]"),
                changes["value"].to_numpy(),
            ]
            writer.write_table(pa.table(columns, schema=schema), len(changes))


def is_stored(path: Path) -> bool:
    """Whether `write_series` wrote this file."""
    try:
        with path.open("rb") as file:
            return file.read(4) == b"PAR1" and _KEY in (pq.read_schema(file).metadata or {})
    except (OSError, ValueError, pa.ArrowException):
        return False  # the readers of other formats say what is wrong


def _vintages(table: pa.Table, name: str, about: dict) -> Vintages:
    starts = table["period"].to_numpy().astype(np.int64)
    periods = pd.PeriodIndex.from_ordinals(starts, freq="D").asfreq(about["freq"])
    dates, position = np.unique(table["realtime_start"].to_numpy(), return_inverse=True)
    entries = periods.asi8, position, table["value"].to_numpy()
    vintages = Vintages.from_entries(name, about["freq"], pd.DatetimeIndex(dates), entries)
    labels = {label: about[label] for label in _OPTIONAL if label in about}
    return replace(vintages, dated=about["dated"], country=about["country"], **labels)


def read_series(path: Path, source: str, most_cells: float = math.inf) -> dict[str, Vintages]:
    with path.open("rb") as stream:
        file = pq.ParquetFile(stream, page_checksum_verification=True)
        if (cells := file.metadata.num_rows * len(_COLUMNS)) > most_cells:
            raise DataError(f"{source} has {cells:,} cells; the limit is {most_cells:,}.")
        try:
            about = json.loads(file.schema_arrow.metadata[_KEY])
            if (version := about["format_version"]) > FORMAT_VERSION:
                raise DataError(f"{source} has format version {version}; upgrade firstprint.")
            # Another program may have saved the file again, with other row groups.
            pieces: dict[str, list[pa.Table]] = {}
            series = {}
            for group in range(file.num_row_groups):
                table = file.read_row_group(group, use_threads=False)
                for name in table["series"].unique().to_pylist():
                    own = table.filter(pc.equal(table["series"], name))
                    pieces.setdefault(name, []).append(own.drop_columns("series"))
            for name in list(pieces):
                table = pa.concat_tables(pieces.pop(name))
                series[name] = _vintages(table, name, about["series"][name])
        except (KeyError, TypeError) as error:
            raise DataError(f"{source} is a damaged archive ({error}).") from None
    return series
