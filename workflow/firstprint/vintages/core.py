"""The `Vintages` type."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.lib.mixins import NDArrayOperatorsMixin

from firstprint.arrays import Ints
from firstprint.errors import DataError
from firstprint.vintages import aggregating, display
from firstprint.vintages.applying import applied
from firstprint.vintages.arithmetic import combined
from firstprint.vintages.changes import differs, revision
from firstprint.vintages.dating import matched_by_month, published_once
from firstprint.vintages.episodes import episodes_of
from firstprint.vintages.lookup import readers
from firstprint.vintages.periods import (
    PERIODS_A_YEAR,
    Day,
    last_days,
    period_labels,
    to_day,
)
from firstprint.vintages.table import VintageTable
from firstprint.vintages.transforms import RATES, TRANSFORMS, transformed


@dataclass(frozen=True, eq=False, repr=False)
class Vintages(VintageTable, NDArrayOperatorsMixin):
    """One series as it stood on each of its vintage dates.

    Get one from `firstprint.read_vintages`, `Vintages.from_frame` or `Vintages.from_wide`.
    Two are equal when their frequency, dates and values are; the name and the country are only
    labels. A table of first, second and third releases gives a series that is not `dated`: its
    dates only keep the releases in order, and whatever needs real ones is refused.

    Arithmetic, `<`, `<=`, `>`, `>=` and functions such as `numpy.log` work within each day's
    vintages, between series or with numbers. The result has a vintage whenever an operand has one,
    and is missing where it is not defined. A comparison gives a *signal*, 1 where it is true and 0
    where it is not; `&`, `|` and `~` combine signals.

    Attributes
    ----------
    name, country
        Labels. The country decides whether US recessions are shown.
    freq
        The frequency, as pandas writes it.
    dates
        The days on which the vintages were published.
    forecasts
        Whether it was read as forecasts, with a vintage for each round.
    rate
        `growth`, `annualized` or `yoy`, if it is known to be such a rate.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> growth.releases().loc["2008Q3"].round(1).to_dict()
    {'first': -1.7, 'second': -2.6, 'third': -2.8, 'latest': -6.4}
    """

    __pandas_priority__: ClassVar[int] = 5000  # or a Series would take this for one number

    @classmethod
    def from_frame(cls, frame: pd.DataFrame, **options: Any) -> "Vintages":
        """From what fredapi's `get_series_all_releases` returns, or any long or wide frame."""
        return readers().read_vintages(frame, **options)

    @classmethod
    def unrevised(cls, series: pd.Series, delay: str = "1d") -> "Vintages":
        """Vintages of a series that is never revised, such as an interest rate.

        Parameters
        ----------
        series
            On a PeriodIndex, as from `firstprint.read_series`.
        delay
            How long after its period's last day each value is known, such as `5d`, `2w` or `1m`.

        Examples
        --------
        >>> rate = pd.Series([1.0, 0.4], pd.period_range("2008-10", periods=2, freq="M"))
        >>> Vintages.unrevised(rate, delay="5d").as_of("2008-12-04").tolist()
        [1.0]
        """
        parts = published_once(series, delay)
        return cls.from_entries("value" if series.name is None else str(series.name), *parts)

    def with_dates(self, dates: Iterable[Day]) -> "Vintages":
        """The same vintages, with true days of release in place of assumed ones.

        Parameters
        ----------
        dates
            Such as those of a series from the same release. Each vintage takes the one in its
            month: of several, the last by its assumed day, or else the last. A vintage whose
            month has none keeps its day, with a warning.

        Examples
        --------
        >>> import firstprint as fp
        >>> gdp = fp.example("uk")["gdp"]
        >>> str(gdp.with_dates(gdp.dates - pd.Timedelta(days=3)).dates[0].date())
        '2003-09-27'
        """
        self.require_dates("match its vintages to days by month")
        if isinstance(dates, str) or not isinstance(dates, Iterable):
            raise DataError("with_dates needs a list of days, such as another series' .dates.")
        true = pd.DatetimeIndex([to_day(day) for day in dates])
        days = matched_by_month(self.dates, true, self.name)
        return replace(self, dates=days.as_unit("s").rename("vintage"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vintages):
            return NotImplemented
        ours, theirs = self.changes, other.changes
        return (
            self.freq == other.freq
            and self.dated == other.dated
            and self.dates.equals(other.dates)
            and np.array_equal(ours.period, theirs.period)
            and np.array_equal(ours.vintage, theirs.vintage)
            and np.array_equal(ours.value, theirs.value, equal_nan=True)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __array_ufunc__(self, function: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if options.get("out", [None])[0] is self:  # as in `gap += 1`, which makes a new series
            del options["out"]
        if method != "__call__" or options or function.nout != 1 or function.signature:
            return NotImplemented
        for own in inputs:
            if isinstance(own, Vintages):
                self._require_match(own)
            elif not isinstance(own, Real) and not (isinstance(own, np.ndarray) and not own.ndim):
                raise DataError(
                    f"{self.name} can be combined with Vintages and numbers, but a "
                    f"{type(own).__name__} does not say when its values were known. For a series "
                    "that is never revised, use Vintages.unrevised(series, delay='5d')."
                )
        operands = [
            (own.dates, own.changes) if isinstance(own, Vintages) else own for own in inputs
        ]
        dates, entries = combined(function, operands)
        if np.isnan(entries[2]).all():
            names = " and ".join(own.name for own in inputs if isinstance(own, Vintages))
            raise DataError(
                f"No period has a result on any day, for {function.__name__} of {names}."
            )
        forecasts = any(own.forecasts for own in inputs if isinstance(own, Vintages))
        return replace(self, forecasts=forecasts, rate=None).with_entries(entries, dates)

    def _require_match(self, other: "Vintages") -> None:
        if other is not self:
            for own in (self, other):
                own.require_dates("be combined with another series")
        if self.freq == other.freq:
            return
        slow, fast = sorted((self, other), key=lambda own: PERIODS_A_YEAR[own.freq[0]])
        if slow.freq not in ("M", "Q-DEC", "Y-DEC") or slow.frequency == fast.frequency:
            raise DataError(
                f"{slow.name} has periods of the kind {slow.freq}, and {fast.name} of {fast.freq}. "
                "Bring both to longer ones with .aggregate(), or use Archive.apply."
            )
        raise DataError(
            f"{slow.name} is {slow.frequency} and {fast.name} is {fast.frequency}. Bring "
            f"{fast.name} to the lower frequency first, with .aggregate({slow.frequency!r})."
        )

    def __repr__(self) -> str:
        first, last = period_labels(self.periods[[0, -1]])
        if not self.dated:
            return f"<Vintages {self.name}: {self.frequency}, {first} to {last}, no dates>"
        return (
            f"<Vintages {self.name}: {self.frequency}, {first} to {last}, {len(self.dates)} "
            f"vintages from {self.dates[0]:%Y-%m-%d} to {self.dates[-1]:%Y-%m-%d}>"
        )

    def as_of(self, date: Day) -> pd.Series:
        """The series as it was known on a day.

        Parameters
        ----------
        date
            Such as ``"2009-02-15"``. The last vintage up to that day is used.

        Returns
        -------
        pandas.Series
            On a PeriodIndex, in the series' units. Gaps are missing values, so shifting is safe.

        Examples
        --------
        >>> import firstprint as fp
        >>> str(fp.example("uk")["gdp"].as_of("2009-04-15").index[-1])
        '2008Q4'
        """
        return self._vintage(self._last_position(date))

    def latest(self) -> pd.Series:
        """The last vintage. A value that it no longer holds is not revived."""
        return self._vintage(len(self.dates) - 1)

    def _release_positions(self, n: int) -> Ints:
        if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < 1:
            raise DataError(f"Releases are counted from 1; got {n!r}.")
        if not self.dated and n <= len(self.dates):  # an earlier release may be missing
            return self.position(last_days(self.periods + n))
        positions = self.first_vintage + min(n, len(self.dates) + 1) - 1
        return np.where((self.first_vintage >= 0) & (positions < len(self.dates)), positions, -1)

    def release(self, n: int = 1) -> pd.Series:
        """Each period's value in the n-th vintage, counted from its first appearance.

        Parameters
        ----------
        n
            1 is the first release.

        Returns
        -------
        pandas.Series
            In the series' units. History that the first vintage already held has no releases.

        Examples
        --------
        >>> import firstprint as fp
        >>> float(fp.example("uk")["unemployment"].release(1)["2009Q1"].round(1))
        6.9
        """
        return self.values_in(self._release_positions(n))

    def release_dates(self, n: int = 1) -> pd.Series:
        """The day of each period's n-th release."""
        self.require_dates("say when a value was released")
        positions = self._release_positions(n)
        return pd.Series(self.dates[positions], index=self.periods).where(positions >= 0)

    def releases(self) -> pd.DataFrame:
        """The first three releases and the latest value."""
        table = {name: self.release(n) for n, name in enumerate(("first", "second", "third"), 1)}
        return pd.DataFrame(table | {"latest": self.values_in(len(self.dates) - 1)})

    def compare(self, old: Day | None = None, new: Day | None = None) -> pd.DataFrame:
        """What changed from one vintage to another.

        Parameters
        ----------
        old, new
            Two days. By default `new` is the last vintage, and `old` the one before `new`.

        Returns
        -------
        pandas.DataFrame
            `before`, `after` and `revision`, for each period that is new, changed or withdrawn.
            A new period has no `before`, and a withdrawn one no `after`.

        Examples
        --------
        >>> import firstprint as fp
        >>> growth = fp.example("uk")["gdp"].transform("growth")
        >>> growth.compare("2008-12-31", "2009-03-31").loc["2008Q3"].round(2).tolist()
        [-0.42, -0.65, -0.23]
        """
        self.require_dates("say what one vintage changed")
        later = len(self.dates) - 1 if new is None else self._last_position(new)
        earlier = later - 1 if old is None else self._last_position(old)
        if earlier < 0:
            raise DataError(f"{self.name} has no vintage before that of {self.dates[0]:%Y-%m-%d}.")
        if earlier > later:
            raise DataError(f"Give the earlier day first: {old} comes after {new}.")
        before, after = self.values_in(earlier).to_numpy(), self.values_in(later).to_numpy()
        table = {"before": before, "after": after, "revision": revision(before, after)}
        return pd.DataFrame(table, self.periods)[differs(before, after) & (table["revision"] != 0)]

    def episodes(self) -> pd.DataFrame:
        """When a signal, such as ``rate >= 5``, was on, and when that was known.

        An episode is a run of periods with the signal on. It carries on in each later vintage
        that has it on in one of the same periods.

        Returns
        -------
        pandas.DataFrame
            `start` and `end`, its periods in the last vintage that showed it; `first seen`, the
            day of the first such vintage, which for back history is the oldest on file; and
            `withdrawn`, the day on which a revision erased it, if one did.

        Examples
        --------
        >>> import firstprint as fp
        >>> falls = (fp.example("uk")["gdp"].transform("yoy") < -5).episodes()
        >>> str(falls["first seen"].max().date())
        '2020-09-30'
        """
        self.require_dates("say when a signal was seen")
        if not np.isin(np.nan_to_num(self.changes.value), (0, 1)).all():
            raise DataError(
                f"{self.name} is no signal. Compare it with something first, as in "
                "(series >= 0.5).episodes()."
            )
        return episodes_of(self.changes, self.periods, self.dates)

    def aggregate(self, frequency: str, how: str = "mean") -> "Vintages":
        """The series in longer periods, each of which has a value once it is complete.

        Parameters
        ----------
        frequency
            `monthly`, `quarterly` or `annual`.
        how
            `mean`, `sum` or `last`.

        Examples
        --------
        >>> import firstprint as fp
        >>> str(fp.example("uk")["gdp"].aggregate("annual", "sum").as_of("2009-01-15").index[-1])
        '2007'
        """
        self.require_dates("combine periods within a vintage")
        freq = aggregating.frequency_letter(frequency)
        aggregating.require_aggregate(how)
        if PERIODS_A_YEAR[freq] > PERIODS_A_YEAR[self.freq[0]]:
            raise DataError(f"{self.name} is {self.frequency}, and cannot be made {frequency}.")
        used = aggregating.vintages_that_matter(
            self.changes, self.periods, self.first_vintage >= 0, freq
        )
        freq, (period, vintage, value) = applied(
            lambda known: aggregating.aggregated(known, freq, how), self.dates[used], self.as_of
        )
        return replace(self, freq=freq, rate=None).with_entries((period, used[vintage], value))

    def transform(self, transform: str) -> "Vintages":
        """Changes or growth rates, taken within each vintage.

        Parameters
        ----------
        transform
            `level`, `diff` or `log`; or, in percent, `growth` over the period before, that growth
            `annualized`, or `yoy` for growth over a year.

        Returns
        -------
        Vintages
            With the same dates.

        Examples
        --------
        >>> import firstprint as fp
        >>> float(fp.example("uk")["gdp"].transform("yoy").latest()["2009Q1"].round(1))
        -6.2
        """
        if transform in TRANSFORMS and transform not in ("level", "log"):
            self.require_dates("compare two periods within a vintage")
        if transform in RATES and self.forecasts and self.rate:
            raise DataError(
                f"{self.name} already holds forecasts of a rate ({self.rate}), and the transform "
                f"{transform!r} needs levels. Use it as it is."
            )
        changes = transformed(self.changes, self.freq, transform, self.name)
        if not changes.value.size:
            raise DataError(f"{self.name} has too few periods for the transform {transform!r}.")
        rate = self.rate if transform == "level" else transform if transform in RATES else None
        return replace(self, rate=rate).with_entries(
            (changes.period, changes.vintage, changes.value)
        )

    def apply(self, function: Callable[[pd.Series], Any]) -> "Vintages":
        """Run `function` on each vintage, such as a filter or a seasonal adjustment.

        It gets a copy of `as_of` each vintage's date, and returns a Series on periods, one number
        for each period given, or None if the vintage is too short.
        """
        freq, entries = applied(function, self.dates, self.as_of)
        found = self.from_entries(self.name, freq, self.dates, entries)
        return replace(found, country=self.country, forecasts=self.forecasts)

    def plot(self, ax: Any = None) -> Any:
        """Draw the latest values, first releases and some earlier vintages. Returns the axes."""
        first = self.release(1).rename(self.name)
        return display.plot(first, self.values_in, len(self.dates), self.dated, ax)

    def _repr_html_(self) -> str:
        return display.html(repr(self), self.releases())
