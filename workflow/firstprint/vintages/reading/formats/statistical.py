"""Files of statistical programs: Stata's dta, and R's rds and rda."""

import io
import warnings
from typing import Any

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.reading import limits

R_MARKS = (b"X\n\0\0\0", b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"A\n2\n", b"A\n3\n")


def is_stata(head: bytes) -> bool:
    """Since Stata 13 a tag; before, the format's number, the byte order, and a 1."""
    is_old = len(head) > 3 and 104 <= head[0] <= 115 and head[1] in (1, 2) and head[2] == 1
    return is_old or head.startswith(b"<stata_dta>")


def stata_frame(content: bytes, source: str) -> pd.DataFrame:
    try:
        return pd.read_stata(io.BytesIO(content))
    except Exception as error:  # a damaged header fails in many ways
        raise DataError(f"{source} is not a readable Stata file ({error}).") from None


def _zoo_periods(per_year: int, freq: str) -> Any:
    def periods(years: Any, _: Any) -> pd.PeriodIndex:
        ordinals = np.round((np.asarray(years) - 1970) * per_year).astype(np.int64)
        return pd.PeriodIndex.from_ordinals(ordinals, freq=freq)

    return periods


def _since_1970(unit: str) -> Any:
    return lambda numbers, _: pd.to_datetime(
        np.ma.filled(np.ma.array(numbers, float), np.nan), unit=unit
    )


def r_frames(content: bytes, source: str) -> dict[str, pd.DataFrame]:
    """The data frames and named matrices of an unpacked rds or rda file, by name."""
    try:
        import rdata
    except ImportError:
        raise DataError(
            f"{source} is an R file, and reading one needs the package rdata. Install it with "
            "`pip install rdata`, or install firstprint with its extra `r`."
        ) from None
    classes = dict(rdata.conversion.DEFAULT_CLASS_MAP) | {
        "Date": _since_1970("D"),
        "POSIXct": _since_1970("s"),
        "yearqtr": _zoo_periods(4, "Q"),
        "yearmon": _zoo_periods(12, "M"),
    }
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about classes, such as a tibble's, that add nothing
            extension = ".rda" if content.startswith(b"RD") else ".rds"
            parsed = rdata.parser.parse_data(content, extension=extension)
            stored = rdata.conversion.convert(parsed, classes, default_encoding="utf-8")
    except Exception as error:  # as for Stata
        raise DataError(f"{source} is not a readable R file ({error}).") from None
    frames = {}
    for name, item in (stored if isinstance(stored, dict) else {"": stored}).items():
        if hasattr(item, "to_pandas") and item.ndim == 2:
            item = item.to_pandas().rename_axis(index=None)
        if isinstance(item, pd.DataFrame):
            limits.require(item.size, limits.TABLE_CELLS, "cells", source)
            frames[str(name)] = item
    if not frames:
        raise DataError(f"{source} holds no data frame.")
    return frames
