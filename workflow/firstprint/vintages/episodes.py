"""Follow each run of periods in which a signal is on, from vintage to vintage."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.vintages.changes import Changes

_STANDING = -1


@dataclass
class _Episode:
    start: int  # positions among the periods
    end: int
    first_seen: int  # and among the vintages
    withdrawn: int = _STANDING


def _follow(changes: Changes, periods: pd.PeriodIndex) -> list[_Episode]:
    # A vintage that lacks a period says nothing about it, and so withdraws no signal.
    entries = pd.DataFrame(
        {"row": periods.asi8.searchsorted(changes.period), "value": changes.value}, changes.vintage
    ).dropna()
    entries = entries[entries["value"] != entries.groupby("row")["value"].shift(fill_value=0)]
    is_on, on_since = np.zeros(len(periods), int), np.zeros(len(periods), int)
    standing, gone = list[_Episode](), list[_Episode]()
    for vintage, switched in entries.groupby(level=0):
        is_on[switched["row"]], on_since[switched["row"]] = switched["value"], vintage
        runs = np.flatnonzero(np.diff(is_on, prepend=0, append=0)).reshape(-1, 2).tolist()
        before, standing = standing, []
        for start, stop in runs:
            seen = int(on_since[start:stop].min())
            # Where a run splits, its first part carries on its history.
            continued = [own for own in before if own.start < stop and start <= own.end]
            before = [own for own in before if own not in continued]
            first_seen = min([seen, *(own.first_seen for own in continued)])
            standing.append(_Episode(start, stop - 1, first_seen))
        gone += [_Episode(own.start, own.end, own.first_seen, vintage) for own in before]
    return sorted(gone + standing, key=lambda own: (own.start, own.first_seen))


def episodes_of(changes: Changes, periods: pd.PeriodIndex, dates: pd.DatetimeIndex) -> pd.DataFrame:
    found = [list(vars(episode).values()) for episode in _follow(changes, periods)]
    start, end, first_seen, withdrawn = np.array(found, int).reshape(-1, 4).T
    return pd.DataFrame(
        {
            "start": periods[start],
            "end": periods[end],
            "first seen": dates[first_seen],
            "withdrawn": dates[withdrawn].where(withdrawn != _STANDING),
        }
    )
