"""A series that has been read, checked against itself and against the calendar."""

from contextlib import AbstractContextManager
from contextvars import ContextVar

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import PERIODS_A_YEAR, period_labels
from firstprint.vintages.reading.notes import series_note, set_to
from firstprint.vintages.reading.options import ReadOptions, flag

# In days, but for the ratio and the count of gaps.
AHEAD, _LONG_PAST, _HOLE, _HOLE_RATIO, _NEARBY_GAPS = 28, 270, 60, 2.5, 6
_CHECKS_COVERAGE: ContextVar[bool] = ContextVar("checks coverage", default=True)


def _days(vintages: Vintages) -> Ints:
    return vintages.dates.to_numpy("datetime64[D]").astype(np.int64)


def _label(vintages: Vintages, position: int) -> str:
    return period_labels(vintages.periods[[position]])[0]


def check_dates(vintages: Vintages, source: str, options: ReadOptions, is_forecast: bool) -> None:
    """Note what a misread date would look like."""
    periods, appears = vintages.periods, vintages.changes.vintage[vintages.changes.starts]
    lead = periods.asfreq("D", "start").asi8 - _days(vintages)[appears]
    if not (options.use("forecasts") or is_forecast) and lead.max() >= AHEAD:
        worst = int(lead.argmax())
        could_be_weeks = vintages.freq == "M" and not options.frequency
        weeks = f", as when 202103 is a week and needs {flag('frequency', 'weekly')}"
        series_note(
            source,
            f"the vintage of {vintages.dates[appears[worst]]:%Y-%m-%d} has a value for "
            f"{_label(vintages, worst)}, which begins {lead[worst]:,} days later. If these are "
            f"forecasts, set {flag('forecasts', 'true')}. If not, periods or vintages are "
            f"misdated{weeks if could_be_weeks else ''}.",
        )
    per_year = PERIODS_A_YEAR[vintages.freq[0]]
    is_sparse = len(periods) > 2 and np.diff(periods.asi8).min() >= max(per_year - 1, 4)
    if vintages.freq[0] in "MQ" and is_sparse and not options.frequency:
        series_note(
            source,
            f"read as {vintages.frequency}, but no year has a second value. Set "
            f"{flag('frequency', vintages.frequency)} to agree, or write the periods as years.",
        )


def unchecked_coverage() -> AbstractContextManager[None]:
    """For the steps of a download, whose result is checked once it is whole."""
    return set_to(_CHECKS_COVERAGE, False)


def _hole(vintages: Vintages) -> str | None:
    """The longest of the gaps that are far longer than those around, and held back periods."""
    gaps = np.diff(_days(vintages))
    if gaps.size < 3:
        return None
    new = np.bincount(vintages.first_vintage + 1, minlength=gaps.size + 2)[2:]
    holes = []
    for i in np.flatnonzero((new > 1) & (gaps > _HOLE)):
        before, after = gaps[max(i - _NEARBY_GAPS, 0) : i], gaps[i + 1 : i + 1 + _NEARBY_GAPS]
        usual = max(np.median(side) for side in (before, after) if side.size)
        if gaps[i] > max(_HOLE_RATIO * usual, usual + _HOLE):
            holes.append(i)
    if not holes:
        return None
    i = max(holes, key=gaps.__getitem__)
    more = f" There are {len(holes)} such holes." if len(holes) > 1 else ""
    return (
        f"no vintage between {vintages.dates[i]:%Y-%m-%d} and {vintages.dates[i + 1]:%Y-%m-%d}. "
        f"The first releases of {new[i]} periods are taken from the later one, and may be revised "
        f"values.{more}"
    )


def _ending(vintages: Vintages, is_current: bool) -> str | None:
    days, changes = _days(vintages), vintages.changes
    today = int(np.datetime64(pd.Timestamp.today().date(), "D").astype(np.int64))
    length = 365 / PERIODS_A_YEAR[vintages.freq[0]]
    usual_gap = np.median(np.diff(days[-13:])) if days.size > 1 else length
    last = f"{vintages.dates[-1]:%Y-%m-%d}"
    cure = " The publisher may have stopped it, or `firstprint fetch` may bring more."
    if is_current and today - days[-1] > max(_LONG_PAST, 2 * min(usual_gap, 365)):
        return (
            f"its last vintage, of {last}, is long past, and ends in {_label(vintages, -1)}.{cure}"
        )
    ends = vintages.periods[-13:].asfreq("D", "end").asi8
    delay = min(np.median(days[changes.vintage[changes.starts[-13:]]] - ends), 365 + length)
    age = max(today, days[-1]) - ends[-1] if is_current else days[-1] - ends[-1]
    if age > max(delay, 0) + max(_LONG_PAST if is_current else 365, 2 * length):
        return (
            f"its last period, {_label(vintages, -1)}, is long past, although its vintages run to "
            f"{last}.{cure if is_current else ''}"
        )
    return None


def check_coverage(vintages: Vintages, source: str, is_current: bool) -> None:
    """Note a series that stops early or has a hole. One that `is_current` should reach today."""
    if vintages.dated and _CHECKS_COVERAGE.get():
        for message in filter(None, (_ending(vintages, is_current), _hole(vintages))):
            series_note(source, message)
