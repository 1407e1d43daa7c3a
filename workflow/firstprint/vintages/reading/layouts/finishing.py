"""The last step of every layout: from entries to `Vintages`, without what only looks like data."""

from dataclasses import replace

import numpy as np

from firstprint.arrays import Floats, Ints
from firstprint.vintages.core import Vintages
from firstprint.vintages.reading.cells.axes import day_index
from firstprint.vintages.reading.checks import check_dates
from firstprint.vintages.reading.notes import series_note
from firstprint.vintages.reading.options import ReadOptions, flag, listed

# Minus a run of nines, with its count before and after the decimal point.
SENTINELS = tuple(
    -float(f"{'9' * whole}.{'9' * decimals}")
    for whole, decimals in ((3, 0), (4, 0), (5, 0), (6, 0), (2, 2), (3, 1), (3, 2), (4, 1))
)


def without_sentinels(values: Floats, source: str, options: ReadOptions) -> Floats:
    """-999 and its like mark a gap, unless the series' other values come near them."""
    is_sentinel = np.isin(values, SENTINELS)
    if not is_sentinel.any():
        return values
    if [mark.casefold() for mark in listed(options.missing)] == ["none"]:
        options.use("missing")
        return values
    lowest = np.fmin.reduce(values[~is_sentinel], initial=0)
    for mark in np.unique(values[is_sentinel]):
        if lowest > mark / 2:
            values = np.where(values == mark, np.nan, values)
            reading, cure = "a missing value", f"If it is a number, set {flag('missing', 'none')}"
        else:
            reading = "a number, since other values come near it"
            cure = f"If it marks a gap, set {flag('missing', f'{mark:g}')}"
        series_note(source, f"{mark:g} is read as {reading}. {cure}.")
    return values


def _without_empty_end(vintages: Vintages, source: str) -> Vintages:
    """A column that was added but never filled is no vintage that withdraws everything."""
    changes = vintages.changes
    present = ~np.isnan(changes.value)
    was_present = np.r_[False, present[:-1] & (changes.period[1:] == changes.period[:-1])]
    standing = np.bincount(
        changes.vintage, present.astype(int) - was_present, len(vintages.dates)
    ).cumsum()
    last = np.flatnonzero(standing)[-1]
    inner, trailing = vintages.dates[:last][standing[:last] == 0], vintages.dates[last + 1 :]
    keep = f" If it withdrew every value, set {flag('absent', 'withdrawn')}."
    for dates, reading in ((inner, "withdraws every value."), (trailing, f"is left out.{keep}")):
        if len(dates):
            more = f", like {len(dates) - 1} more," if len(dates) > 1 else ""
            series_note(
                source, f"the vintage of {dates[0]:%Y-%m-%d}{more} is empty, and so {reading}"
            )
    return vintages.until(vintages.dates[last]) if len(trailing) else vintages


def finished(
    source: str,
    freq: str,
    days: Ints,
    entries: tuple[Ints, Ints, Floats],
    options: ReadOptions,
    country: str | None = None,
    states_withdrawals: bool = False,
    is_forecast: bool = False,
) -> Vintages | None:
    """`entries` hold a period's ordinal, a position in `days`, and a value. None if all are NaN."""
    period, vintage, value = entries
    value = without_sentinels(value, source, options)
    if np.isnan(value).all():
        return None
    vintages = Vintages.from_entries(source, freq, day_index(days), (period, vintage, value))
    if not states_withdrawals:
        if options.absent != "withdrawn":
            vintages = _without_empty_end(vintages, source)
        elif vintages.latest().empty:
            options.use("absent")
    check_dates(vintages, source, options, is_forecast)
    return replace(vintages, country=country, forecasts=is_forecast)
