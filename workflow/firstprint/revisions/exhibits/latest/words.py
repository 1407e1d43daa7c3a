"""One release in plain words."""

import math

import numpy as np
import pandas as pd

from firstprint.report.formats import listing
from firstprint.revisions import labels
from firstprint.revisions.bands import FEWEST_ERRORS
from firstprint.revisions.exhibits.guesses import Digits, chance, record_text
from firstprint.revisions.exhibits.verdicts import UNITS
from firstprint.revisions.judging import days
from firstprint.revisions.likely import FLIPS
from firstprint.revisions.rebasing import rebased_text
from firstprint.revisions.release_day import Release
from firstprint.revisions.release_kinds import BENCHMARK, ROUTINE, UPDATE
from firstprint.revisions.track_record import first_and_later
from firstprint.vintages import period_labels

PEERS = {
    BENCHMARK: "benchmark revisions",
    ROUTINE: "routine releases",
    UPDATE: "releases without a new period",
}
CAUTION = "Caution"
_MOST_NAMED = 4
_VERDICTS = ((0.9, "Unusually large"), (0.75, "On the large side"), (0, "Ordinary"))  # by rank


def _periods(index: pd.PeriodIndex) -> str:
    names = period_labels(index)
    if len(names) <= _MOST_NAMED:
        return listing(names)
    return f"{len(names):,} periods from {names[0]} to {names[-1]}"


def subject(release: Release) -> str:
    series = release.series
    text = (
        f"{series.frequency.capitalize()} data; {release.transform} ({UNITS[release.transform]})."
    )
    if release.day is None:
        return text
    against = f", against that of {series.dates[-2]:%Y-%m-%d}" if release.kind else ""
    return f"{text} The vintage of {release.day:%Y-%m-%d}{against}."


def cautions(release: Release) -> list[str]:
    found = []
    if len(release.series.dates) == 1:
        found.append("There is only one vintage, so no revision can be seen and none guessed.")
    elif release.day is None:
        found.append(
            "This is a table of releases without dates, so it cannot say what changed on one day, "
            "nor replay a guess. A file of vintages can."
        )
    if release.is_stale:
        found.append(
            f"The newest vintage is {days(release.days_old)} old, and this series usually has one "
            f"within {days(release.usual_gap)}. A later one may be out."
        )
    if len(release.rebased):
        found.append(f"No final value is guessed. {rebased_text(release.rebased, release.series)}")
    return found


def _new(release: Release, shown: Digits) -> str:
    latest = release.series.latest().dropna()
    newest = f"{_periods(latest.index[-1:])} is {shown.published(latest.iloc[-1])}"
    if len(latest) > 1:
        newest += f", after {shown.published(latest.iloc[-2])} in {_periods(latest.index[-2:-1])}"
    if not release.kind:
        return f"{newest}."
    added = release.changes.index[release.changes["before"].isna()]
    text = f"{newest}." if latest.index[-1] in added else f"No later period was added. {newest}."
    if len(others := added.drop(latest.index[-1], errors="ignore")):
        text += f" Newly published: {_periods(others)}."
    if len(gone := release.changes.index[release.changes["after"].isna()]):
        text += f" Withdrawn: {_periods(gone)}."
    return text


def _revised(release: Release, shown: Digits) -> str:
    revised = release.revised
    if revised.empty:
        return "Nothing."
    moves = [
        f"{period} from {shown.published(before)} to {shown.published(after)}"
        for period, before, after in zip(
            period_labels(revised.index), revised["before"], revised["after"], strict=True
        )
    ]
    if len(revised) <= _MOST_NAMED:
        text = f"{listing(moves)}."
    else:
        largest = moves[revised["revision"].abs().argmax()]
        text = f"{_periods(revised.index)}. The largest revision takes {largest}."
    if release.transform == "diff":
        text += f" The sum of the revisions is {shown.change(revised['revision'].sum())}."
    return text


def _kind(release: Release) -> str:
    if not math.isnan(release.new_base):
        return (
            "This looks like a benchmark revision with a new base year or new units: it multiplies "
            f"all the levels by about {release.new_base:.3g}."
        )
    if release.kind == BENCHMARK:
        return (
            "This looks like a benchmark revision, since it restates earlier years. There is no "
            "sign of a new base year."
        )
    return "Routine: no sign of a benchmark revision or a new base year."


def _unusual(release: Release, shown: Digits) -> str:
    peers, kind = release.peers, PEERS[release.kind]
    if release.day in release.rebased.index:
        return "That cannot be told in these units, since the new base swamps the revisions."
    if math.isnan(release.rank):
        return f"Too early to tell: only {len(peers)} earlier {kind} can be compared with this one."
    among = f"the {len(peers):,} {kind} since {peers.index[0]:%Y-%m}"
    if release.revised.empty:
        return f"Of {among}, {(peers > 0).sum():,} revised something."
    verdict = next(words for least, words in _VERDICTS if release.rank >= least)
    share = f"{min(release.rank, 0.99):.0%}" if len(release.as_large) else "all"
    text = (
        f"{verdict}. Regardless of sign the revisions add up to {shown.published(release.size)}, "
        f"more than in {share} of {among}, whose median is {shown.published(peers.median())}."
    )
    if verdict != _VERDICTS[-1][1] and len(release.as_large):
        text += f" The last that was as large came on {release.as_large.index[-1]:%Y-%m-%d}."
    return text


def _likely(release: Release, shown: Digits) -> dict[str, str]:
    if (outlook := release.outlook) is None:
        never = "No vintage on file has revised anything, so take the published values as final."
        return {labels.LIKELY_FINAL: never} if release.kind and release.rebased.empty else {}
    if outlook.today.empty or math.isnan((newest := outlook.today.iloc[-1])["lower"]):
        return {labels.LIKELY_FINAL: outlook.why_no_bands}
    text = (
        f"For {_periods(outlook.today.index[-1:])}, expect {shown.guess(newest['expected'])}, with "
        f"a 90% band from {shown.band(newest['lower'], newest['upper'])}."
    )
    if newest["published"]:
        text += f" The chance that its sign flips is {chance(newest[FLIPS])}."
    if newest["wildness"] >= 1.5:
        text += (
            f" The band is {newest['wildness']:.1f} times its usual width, since the series or its "
            "revisions have been wild."
        )
    return {
        labels.LIKELY_FINAL: f"{text} Final means {outlook.final}.",
        "Track record": record_text(first_and_later(outlook.replay)),
    }


def _past_revisions(release: Release, shown: Digits) -> dict[str, str]:
    if (past := release.past_revisions).empty:
        return {}
    text = (
        f"From the first release to {release.past_final}, {len(past):,} periods were revised by "
        f"{shown.guess(past.abs().mean())} on average, regardless of sign."
    )
    if len(past) >= FEWEST_ERRORS:
        text += f" Nine in ten revisions lay from {shown.band(*np.quantile(past, [0.05, 0.95]))}."
    return {"Past revisions": text}


def summary(release: Release) -> dict[str, str]:
    """By topic."""
    shown = Digits.of(release.series)
    found = {CAUTION: " ".join(cautions(release)), "Newest value": _new(release, shown)}
    if release.kind:
        found["Revised"], found["Kind of release"] = _revised(release, shown), _kind(release)
        found["How unusual"] = _unusual(release, shown)
    found |= _likely(release, shown) | _past_revisions(release, shown)
    return {topic: text for topic, text in found.items() if text}
