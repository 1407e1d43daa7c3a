"""The `Archive` type: several series, each with its vintages."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.aggregating import aggregated, frequency_letter, require_aggregate
from firstprint.vintages.applying import applied
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import HALF_YEARS, PERIODS_A_YEAR, Day, to_day
from firstprint.vintages.storage import write_series


class UnknownSeries(DataError, KeyError):
    """A KeyError, so that `in` and `get` work, with a message that reads as a sentence."""

    __str__ = ValueError.__str__


class Archive(Mapping[str, Vintages]):
    """A read-only mapping of names to `Vintages`, which may differ in frequency and in dates.

    Parameters
    ----------
    series
        The series by name. `firstprint.read_archive` reads them from a file or a folder.

    Examples
    --------
    >>> import firstprint as fp
    >>> uk = fp.example("uk")
    >>> str(uk.as_of("2009-04-15").index[-1])
    '2008Q4'
    """

    def __init__(self, series: Mapping[str, Vintages]) -> None:
        if not isinstance(series, Mapping) or not series:
            raise DataError("An Archive needs a mapping of names to Vintages, with at least one.")
        for name, own in series.items():
            if not isinstance(name, str) or not isinstance(own, Vintages):
                raise DataError(
                    f"An Archive maps names to Vintages, but {name!r} is given a "
                    f"{type(own).__name__}."
                )
        self._series = {name: replace(own, name=name) for name, own in series.items()}

    def __getitem__(self, name: str) -> Vintages:
        if name not in self._series:
            raise UnknownSeries(f"The archive has no series {name!r}. It holds {self._names()}.")
        return self._series[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._series)

    def __len__(self) -> int:
        return len(self._series)

    def __repr__(self) -> str:
        return f"<Archive of {len(self)} series: {self._names()}>"

    def _names(self) -> str:
        return ", ".join(list(self)[:12]) + (", ..." if len(self) > 12 else "")

    @property
    def dates(self) -> pd.DatetimeIndex:
        """Every day on which some series has a vintage."""
        first, *others = (own.dates for own in self.values())
        return first.append(others).unique().sort_values()

    def row_frequency(self, frequency: str | None = None) -> str:
        """The pandas frequency of the rows of `as_of`."""
        if frequency is None:
            freqs = {own.freq for own in self.values()}
            finest = max(sorted(freqs), key=lambda freq: PERIODS_A_YEAR[freq[0]])
            if finest == HALF_YEARS and len(freqs) > 1:  # pandas cannot put a year in a half
                return "Q"
            # Weeks that end on different days have only their days in common.
            return "D" if sum(freq[0] == "W" for freq in freqs) > 1 else finest
        return frequency_letter(frequency)

    def as_of(self, date: Day, frequency: str | None = None, how: str = "mean") -> pd.DataFrame:
        """All series as they were known on `date`, each ending where it ended then.

        Parameters
        ----------
        date
            A day, such as ``"2009-02-15"``. A series that had no vintage yet is an empty column.
        frequency
            Of the rows: `monthly`, `quarterly` or `annual`. By default it is the highest among
            the series. A value of a longer period stands in the row that holds the period's last
            day, so the first quarter stands in March. Nothing is filled in or interpolated.
        how
            `mean`, `sum` or `last`, for series of a higher frequency than the rows. A row that
            such a series has not yet completed stays empty.

        Returns
        -------
        pandas.DataFrame
            Periods down and series across.
        """
        day, freq, columns = to_day(date), self.row_frequency(frequency), {}
        require_aggregate(how)
        for name, own in self.items():
            own.require_dates()
            if day < own.dates[0] or (known := own.as_of(day)).empty:
                continue
            if PERIODS_A_YEAR[own.freq[0]] > PERIODS_A_YEAR[freq[0]]:
                columns[name] = aggregated(known, freq, how)
            else:
                columns[name] = known.set_axis(known.index.asfreq(freq, how="end"))
        if not columns:
            raise DataError(
                f"The archive has no vintage by {day:%Y-%m-%d}; its first is of "
                f"{self.dates[0]:%Y-%m-%d}."
            )
        table = pd.concat(columns, axis=1, sort=True).reindex(columns=list(self))
        if freq != "D":
            table = table.reindex(pd.period_range(table.index[0], table.index[-1]))
        return table.rename_axis("period")

    def latest(self, frequency: str | None = None, how: str = "mean") -> pd.DataFrame:
        """The last vintage of every series, laid out as by `as_of`."""
        return self.as_of(self.dates[-1], frequency, how)

    def transform(self, transform: str | Mapping[str, str]) -> "Archive":
        """One of `Vintages.transform`'s for all series, or one for each series that is named."""
        chosen = dict.fromkeys(self, transform) if isinstance(transform, str) else transform
        changed = {name: self[name].transform(own) for name, own in chosen.items()}
        return Archive(self._series | changed)

    def apply(
        self, function: Callable[[pd.DataFrame], Any], name: str = "value", on: str | None = None
    ) -> Vintages:
        """Run `function` on `as_of` each of the `dates`, as `Vintages.apply` does.

        Every date counts as a release of the result. `on` names a series whose dates alone serve.
        """
        dates = self.dates if on is None else self[on].dates
        freq, entries = applied(function, dates, self.as_of)
        return Vintages.from_entries(name, freq, dates, entries)

    def to_parquet(self, path: str | PathLike[str]) -> None:
        """Write one file, which `firstprint.read_archive` reads back unchanged."""
        write_series(self, Path(path).expanduser())
