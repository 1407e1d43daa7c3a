"""Real US federal statistics as of October 2022, so that the study runs without a download."""

from functools import cache
from pathlib import Path

import pandas as pd

FILES = {
    "M": Path(__file__).with_name("monthly.csv"),
    "Q": Path(__file__).with_name("quarterly.csv"),
}


@cache
def _table(freq: str) -> pd.DataFrame:
    table = pd.read_csv(FILES[freq], index_col="period")
    return table.set_axis(pd.PeriodIndex(table.index, freq=freq))


def bundled_series(name: str) -> pd.Series:
    return _table("M" if name in _table("M") else "Q")[name].dropna()
