"""Which two estimates of a period are compared, and the revision between them."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.periods import last_days, to_day

EstimateName: TypeAlias = str | int | dt.date
_ORDINALS = {"first": 1, "second": 2, "third": 3}
_UNITS = {"d": "days", "w": "weeks", "m": "months", "y": "years"}


@dataclass(frozen=True, eq=False)
class Estimate:
    description: str
    positions: Ints  # of the vintage that holds each period's estimate; -1 if none does
    settled: Ints  # of the first vintage by whose date the estimate is known to be this one
    is_one_vintage: bool = False  # as against one that moves with the period


def choose_estimate(vintages: Vintages, name: EstimateName) -> Estimate:
    """`first` to `third` or a number; `3y`, `18m`, `90d` after the first; a date; or `latest`."""
    text, first, count = str(name).strip().lower(), vintages.first_vintage, len(vintages.dates)
    if text == "latest":
        positions = np.full(first.size, count - 1)
        return Estimate("the latest value", positions, positions, is_one_vintage=True)
    if text in _ORDINALS or re.fullmatch(r"[1-9]\d{0,2}", text):
        n = _ORDINALS.get(text) or int(text)
        positions = np.where((first >= 0) & (first + n <= count), first + n - 1, -1)
        words = f"the {list(_ORDINALS)[n - 1]} release" if n <= 3 else f"release {n}"
        return Estimate(words, positions, positions)
    if re.fullmatch(r"\+?\d{1,3} ?[dwmy]|\d{4}-.*", text):
        vintages.require_dates(f"give the estimate {text}")
    if match := re.fullmatch(r"\+?(\d{1,3}) ?([dwmy])", text):
        amount, unit = int(match[1]), _UNITS[match[2]]
        due = vintages.dates[first] + pd.DateOffset(**{unit: amount})
        positions = np.where((first >= 0) & (due <= vintages.dates[-1]), vintages.position(due), -1)
        words = (
            f"the value {amount} {unit.removesuffix('s') if amount == 1 else unit} after the first"
        )
        # Until the day is reached, another vintage could still come before it.
        return Estimate(
            words, positions, np.where(positions < 0, -1, vintages.dates.searchsorted(due))
        )
    if re.match(r"\d{4}-\d\d-\d\d", text):
        day = to_day(text)
        positions = np.full(first.size, vintages.position(pd.DatetimeIndex([day]))[0])
        return Estimate(f"the value on {day:%Y-%m-%d}", positions, positions, is_one_vintage=True)
    raise DataError(
        f"{name!r} names no estimate. Use first, second, third or a release's number; a time after "
        "the first release such as 3y, 18m or 90d; a date such as 2009-02-15; or latest."
    )


def previous_periods(vintages: Vintages) -> Ints:
    """Ordinals. A daily series skips the days on which it has no data."""
    ordinals = vintages.periods.asi8
    return np.r_[ordinals[0] - 1, ordinals[:-1]] if vintages.freq == "D" else ordinals - 1


def revisions_between(
    vintages: Vintages, initial: EstimateName = "first", final: EstimateName = "latest"
) -> pd.DataFrame:
    """`initial`, `final` and `revision`, for the periods that had a chance to be revised.

    `initial_change` and `final_change` are changes from the period before, within each vintage.
    """
    table, chosen = (
        {},
        {"initial": choose_estimate(vintages, initial), "final": choose_estimate(vintages, final)},
    )
    for name, estimate in chosen.items():
        table[name] = vintages.values_in(estimate.positions)
        table[f"{name}_change"] = table[name] - vintages.changes.at(
            previous_periods(vintages), estimate.positions
        )
    frame = pd.DataFrame(table)
    frame["revision"] = frame["final"] - frame["initial"]
    # Two growth rates from rebased but equal levels differ in the last bits.
    frame.loc[frame["revision"].abs() < 1e-11 * frame["final"].abs().max(), "revision"] = 0.0
    later = chosen["final"].positions > chosen["initial"].positions
    columns = ["initial", "final", "revision", "initial_change", "final_change"]
    return frame.loc[later & frame["revision"].notna(), columns]


def days_to_release(vintages: Vintages, n: int = 1) -> pd.Series:
    """From each period's last day to its n-th release. Empty for a table without dates."""
    if not vintages.dated:
        return pd.Series([], vintages.periods[:0], float, "days")
    return (vintages.release_dates(n) - last_days(vintages.periods)).dt.days.dropna().rename("days")
