"""What a series' newest vintage changed, how unusual that is, and what is still to come."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.revisions.ages import ages_until
from firstprint.revisions.likely import DEFAULT_FINAL, Outlook, outlook
from firstprint.revisions.measures import EstimateName, choose_estimate, revisions_between
from firstprint.revisions.rebasing import recent_rebasings
from firstprint.revisions.release_kinds import release_history
from firstprint.vintages import Vintages
from firstprint.vintages.benchmarks import detect_rebasings
from firstprint.vintages.periods import Day, to_day

PEER_YEARS, FEWEST_PEERS = 20, 5
_RHYTHM, _LATE, _GRACE_DAYS = 24, 1.5, 3  # gaps between vintages; a multiple; a long weekend


@dataclass(frozen=True, eq=False)
class Release:
    """A series' last vintage. What its history does not allow is left empty."""

    series: Vintages  # transformed
    transform: str
    day: pd.Timestamp | None = None  # None if the file has no dates
    changes: pd.DataFrame = field(default_factory=pd.DataFrame)  # from `Vintages.compare`
    kind: str = ""
    size: float = np.nan  # the sum of its revisions, without regard to sign
    peers: pd.Series = field(default_factory=pd.Series)  # sizes of past releases of its kind
    new_base: float = np.nan  # the factor by which it rescales the levels
    rebased: pd.Series = field(default_factory=pd.Series)  # factors that spoil the guesses, by day
    outlook: Outlook | None = None
    days_old: int = 0
    usual_gap: float = np.nan  # days between vintages
    # For a table of releases: its past revisions, and the final estimate that they run to.
    past_revisions: pd.Series = field(default_factory=pd.Series)
    past_final: str = ""

    @property
    def revised(self) -> pd.DataFrame:
        return self.changes.dropna()

    @property
    def is_stale(self) -> bool:
        return self.days_old > _LATE * self.usual_gap + _GRACE_DAYS

    @property
    def as_large(self) -> pd.Series:
        """The peers that revised at least as much."""
        return self.peers[self.peers >= self.size * (1 - 1e-9)]

    @property
    def rank(self) -> float:
        """The share of its peers that revised less."""
        count = len(self.peers)
        return 1 - len(self.as_large) / count if count >= FEWEST_PEERS else np.nan


def _undated(series: Vintages, transform: str, final: EstimateName | None) -> Release:
    final = "latest" if final is None else final
    revisions = revisions_between(series, "first", final)["revision"]
    # The newest periods have had no chance to be revised.
    past = revisions[revisions.index.isin(series.release(2).dropna().index)]
    description = choose_estimate(series, final).description
    past = past if len(past) else revisions[:-1]
    return Release(series, transform, past_revisions=past, past_final=description)


def latest_release(
    levels: Vintages, transform: str, final: EstimateName | None, today: Day
) -> Release:
    """`today` serves only to tell how old the last vintage is."""
    series = levels.transform(transform)
    if series.latest().empty:
        raise DataError(f"The last vintage of {levels.name} holds no values.")
    if not series.dated:
        return _undated(series, transform, final)
    day, final = series.dates[-1], DEFAULT_FINAL if final is None else final
    ages_until(series, choose_estimate(series, final))  # refuses a final value that cannot serve
    if len(series.dates) == 1:
        return Release(series, transform, day)
    factors, spoiling = detect_rebasings(levels), recent_rebasings(levels, transform)
    history = release_history(levels, series, factors.index)
    (size, kind), past = history.iloc[-1][["size", "kind"]], history[:-1]
    is_peer = (past["kind"] == kind) & (past.index > day - pd.DateOffset(years=PEER_YEARS))
    if len(spoiling):  # sizes compare only in the same units
        is_peer &= past.index > spoiling.index[-1]
    gaps = np.diff(series.dates[-_RHYTHM:]) / np.timedelta64(1, "D")
    return Release(
        series,
        transform,
        day,
        series.compare(),
        kind,
        size,
        past.loc[is_peer, "size"],
        factors.get(day, np.nan),
        spoiling,
        outlook(series, final) if spoiling.empty and history["size"].any() else None,
        (to_day(today) - day).days,
        float(np.quantile(gaps, 0.75, method="higher")),
    )


def latest_releases(
    archive: Mapping[str, Vintages],
    transform: str = "level",
    final: EstimateName | None = None,
    as_of: Day | None = None,
) -> tuple[dict[str, Release], dict[str, str]]:
    """Each series' release, the most unusual first, and the reason for each that is unfit.

    With `as_of`, later vintages are dropped before anything is computed, and so are the series that
    had none yet. Raises if no series is fit.
    """
    today = to_day(pd.Timestamp.today() if as_of is None else as_of)
    if as_of is not None:
        begun = {name: own for name, own in archive.items() if own.dates[0] <= today}
        archive = begun or archive
    releases, failures = {}, {}
    for name, levels in archive.items():
        try:
            known = levels if as_of is None else levels.until(today)
            releases[name] = latest_release(known, transform, final, today)
        except DataError as reason:
            failures[name] = str(reason)
    if not releases:
        raise DataError(next(iter(failures.values())))
    order = pd.Series({name: own.rank for name, own in releases.items()}).sort_index()
    order = order.sort_values(ascending=False, kind="stable")
    return {name: releases[name] for name in order.index}, dict(sorted(failures.items()))


def lone_release(levels: Vintages, transform: str) -> Release:
    """Of a file with one vintage and no date."""
    series = levels.transform(transform)
    only = Vintages.from_wide(series.latest().to_frame(series.dates[-1]), series.name)
    return Release(replace(only, dated=False), transform)
