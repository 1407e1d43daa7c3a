"""A release's periods in a table, and several releases in one."""

import math
from collections.abc import Mapping

import pandas as pd

from firstprint.revisions.exhibits.guesses import Digits, guess_table
from firstprint.revisions.exhibits.latest.words import cautions
from firstprint.revisions.exhibits.verdicts import UNITS
from firstprint.revisions.likely import COLUMNS
from firstprint.revisions.release_day import PEER_YEARS, Release
from firstprint.vintages import period_labels

KEY = (
    "The most unusual revisions come first. Rank is the share of releases of the same kind, over "
    f"{PEER_YEARS} years, that revised less in all. An update is a release without a new period. "
    "The last columns are for the newest period."
)


def _tidied(table: pd.DataFrame) -> pd.DataFrame:
    table = table.fillna("")
    return table.loc[:, (table != "").any()]


def period_numbers(release: Release) -> pd.DataFrame:
    """Each period that is new, revised or not yet final, with the newest first."""
    table = release.changes
    if release.outlook:
        table = table.join(release.outlook.today[COLUMNS].dropna(), how="outer")
    table = table.assign(published=release.series.latest()).sort_index(ascending=False)
    return table.reindex(columns=["before", "published", "revision", *COLUMNS[1:]])


def period_texts(release: Release) -> pd.DataFrame:
    shown, numbers = Digits.of(release.series), period_numbers(release)
    columns = {
        "before": numbers["before"].map(shown.published),
        "published": numbers["published"].map(shown.published),
        "revision": numbers["revision"].map(shown.change),
    }
    table = pd.DataFrame(columns).set_axis(period_labels(numbers.index))
    return _tidied(table.join(guess_table(numbers, shown)))


def _row(release: Release) -> dict[str, str]:
    shown, latest = Digits.of(release.series), release.series.latest()
    row = {
        "vintage": "" if release.day is None else f"{release.day:%Y-%m-%d}",
        "kind": release.kind if math.isnan(release.new_base) else "new base",
        "revised": f"{len(release.revised):,}" if release.kind else "",
        "largest": "",
        "sum": "",
        "rank": "" if math.isnan(release.rank) else f"{release.rank:.0%}",
        "period": period_labels(latest.index)[-1],
        "value": shown.published(latest.iloc[-1]),
    }
    if len(release.revised):
        revisions = release.revised["revision"]
        row["largest"] = shown.change(revisions[revisions.abs().idxmax()])
        row["sum"] = shown.change(revisions.sum()) if release.transform == "diff" else ""
    if release.outlook and latest.index[-1] in release.outlook.today.index:
        row |= guess_table(release.outlook.today.tail(1), shown).iloc[0].to_dict()
    return row


def overview(releases: Mapping[str, Release]) -> pd.DataFrame:
    rows = {name: _row(release) for name, release in releases.items()}
    return _tidied(pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="series")))


def overview_subject(releases: Mapping[str, Release]) -> str:
    transform = next(iter(releases.values())).transform
    text = f"The last release of {len(releases)} series; {transform} ({UNITS[transform]})."
    final = next((own.outlook.final for own in releases.values() if own.outlook), None)
    return f"{text} Final means {final}." if final else text


def reasons(releases: Mapping[str, Release], failures: Mapping[str, str]) -> list[tuple[str, str]]:
    """Series' names, each with a caution or with why it lacks a guess or a row."""
    found = [(name, text) for name, own in releases.items() for text in cautions(own)]
    for name, own in releases.items():
        if own.outlook and own.outlook.today["lower"].isna().all():
            found.append((name, own.outlook.why_no_bands))
    return [*found, *failures.items()]
