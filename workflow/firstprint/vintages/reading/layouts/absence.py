"""What a long table means by leaving a row out. One rule holds for all its series."""

from dataclasses import dataclass, fields

import numpy as np

from firstprint.arrays import Ints
from firstprint.vintages.periods import period_index
from firstprint.vintages.reading.grid import Codes

_SHARE_NOT_BEGUN = 0.1


@dataclass
class Evidence:
    """Counts of rows, summed over a table's series."""

    rows: int = 0
    not_begun: int = 0  # their periods, on the day of their vintage
    not_ended: int = 0
    relisted: int = 0  # of a period that an earlier vintage lists
    repeated: int = 0  # and with nothing changed
    dropouts: int = 0  # after which the next vintage lacks the period
    absent: int = 0  # rows that whole vintages would have, and the table has not

    def add(self, period: Ints, freq: str, day: Ints, values: Codes) -> None:
        """One series. `values` has a column of codes for each signal of a row."""
        days, vintage = np.unique(day, return_inverse=True)
        order = np.lexsort((vintage, period))
        is_last_of_day = np.r_[(np.diff(period[order]) != 0) | (np.diff(vintage[order]) != 0), True]
        order = order[is_last_of_day]
        period, day, vintage, values = period[order], day[order], vintage[order], values[order]
        continues, periods = np.diff(period) == 0, period_index(period, freq)
        skipped = np.r_[np.where(continues, vintage[1:], days.size), days.size] - vintage - 1
        counts = Evidence(
            period.size,
            (periods.asfreq("D", "start").asi8 > day).sum(),
            (periods.asfreq("D", "end").asi8 > day).sum(),
            continues.sum(),
            (continues & (values[1:] == values[:-1]).all(axis=1)).sum(),
            (skipped > 0).sum(),
            skipped.sum(),
        )
        for field in fields(self):
            setattr(self, field.name, getattr(self, field.name) + getattr(counts, field.name))

    @property
    def are_forecasts(self) -> bool:
        return self.not_begun > _SHARE_NOT_BEGUN * self.rows or 2 * self.not_ended > self.rows

    def verdict(self) -> tuple[str, str]:
        """The option `absent`, and why. A log repeats few rows, and whole vintages many."""
        is_usual = 2 * self.repeated >= self.relisted or self.repeated >= self.absent
        if self.repeated and self.repeated >= 2 * self.dropouts and is_usual:
            return "withdrawn", "repeats unchanged rows"
        return "unchanged", f"{'seldom' if self.repeated else 'never'} repeats unchanged rows"
