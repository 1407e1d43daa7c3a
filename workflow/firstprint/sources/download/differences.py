"""Say in a line what a refresh changed."""

import pandas as pd

from firstprint.sources.tidy import Data
from firstprint.vintages import Vintages


def _counted(count: int, noun: str) -> list[str]:
    return [f"{count:,} {noun.format('' if count == 1 else 's')}"] if count else []


def _compare_series(old: pd.Series, new: pd.Series) -> list[str]:
    old, new = old.dropna(), new.dropna()
    shared = old.index.intersection(new.index)
    return [
        *_counted(len(new) - len(shared), "new period{}"),
        *_counted(int((old[shared] != new[shared]).sum()), "revised value{}"),
        *_counted(len(old) - len(shared), "withdrawn value{}"),
    ]


def describe_change(old: Data, new: Data) -> str:
    """For data that are known to differ."""
    if isinstance(old, Vintages) and isinstance(new, Vintages) and old.freq == new.freq:
        parts = [
            *_counted(len(new.dates.difference(old.dates)), "new vintage{}"),
            *_counted(len(old.dates.difference(new.dates)), "vintage{} gone"),
            *_compare_series(old.latest(), new.latest()),
        ]
        if new.dates[0] <= old.dates[-1] and new.until(old.dates[-1]) != old:
            parts.append("past vintages were altered")
    elif isinstance(old, pd.Series) and isinstance(new, pd.Series):
        parts = _compare_series(old, new) if old.index.dtype == new.index.dtype else []
    elif isinstance(old, pd.DataFrame) and isinstance(new, pd.DataFrame):
        parts = _counted(max(len(new) - len(old), 0), "new row{}")
    else:
        parts = []
    return ", ".join(parts) or "values changed"
