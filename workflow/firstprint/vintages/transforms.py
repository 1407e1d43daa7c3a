"""Differences and growth rates, always between two values of the same vintage."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.vintages.changes import Changes
from firstprint.vintages.periods import PERIODS_A_YEAR, period_index, period_labels, stride

TRANSFORMS = ("level", "diff", "growth", "annualized", "yoy", "log")
RATES = ("growth", "annualized", "yoy")
_NO_PERIOD = -(2**38)


def _base_periods(periods: Ints, freq: str, transform: str) -> Ints:
    """The period that each one is compared with."""
    if freq != "D":
        return periods - stride(freq) * (PERIODS_A_YEAR[freq[0]] if transform == "yoy" else 1)
    # Daily series skip weekends and holidays: take the nearest earlier day that has data.
    target = periods - 1
    if transform == "yoy":
        days = pd.to_datetime(periods, unit="D") - pd.DateOffset(years=1)
        target = days.to_period("D").asi8
    position = np.searchsorted(periods, target, side="right") - 1
    return np.where(position >= 0, periods[position], _NO_PERIOD)


def _require_positive(changes: Changes, freq: str, transform: str, name: str) -> None:
    bad = np.flatnonzero(changes.value <= 0)
    if bad.size:
        period = period_labels(period_index(changes.period[bad[:1]], freq))[0]
        raise DataError(
            f"{name} is {changes.value[bad[0]]:g} in {period}, and the transform {transform!r} "
            "needs positive values. Use 'level' or 'diff'."
        )


def _compare(now: Floats, base: Floats, transform: str, power: Floats | int) -> Floats:
    if transform == "diff":
        # Subtraction leaves rounding dust (5.1 - 5.0 != 6.1 - 6.0), which would count as revision.
        size = np.maximum(np.maximum(np.abs(now), np.abs(base)), 1e-200)
        scale = 10.0 ** (13 - np.ceil(np.log10(size)))
        return np.round((now - base) * scale) / scale
    return 100 * ((now / base) ** (power if transform == "annualized" else 1) - 1)


def transformed(changes: Changes, freq: str, transform: str, name: str) -> Changes:
    if transform not in TRANSFORMS:
        raise DataError(f"Unknown transform {transform!r}. Choose from {', '.join(TRANSFORMS)}.")
    if transform == "level":
        return changes
    if transform != "diff":
        _require_positive(changes, freq, transform, name)
    if transform == "log":
        return Changes.from_entries(changes.period, changes.vintage, np.log(changes.value))

    # A rate can change whenever its own period or its base period does.
    periods = changes.period[changes.starts]
    bases = _base_periods(periods, freq, transform)
    entries = pd.DataFrame({"base": changes.period, "vintage": changes.vintage})
    through_base = entries.merge(pd.DataFrame({"base": bases, "period": periods}))
    cells = pd.concat([entries.rename(columns={"base": "period"}), through_base])
    cells = cells[["period", "vintage"]].drop_duplicates()
    period, vintage = cells["period"].to_numpy(), cells["vintage"].to_numpy()
    base = bases[np.searchsorted(periods, period)]
    power = 365.25 / (period - base) if freq == "D" else PERIODS_A_YEAR[freq[0]]
    value = _compare(changes.at(period, vintage), changes.at(base, vintage), transform, power)
    return Changes.from_entries(period, vintage, value)
