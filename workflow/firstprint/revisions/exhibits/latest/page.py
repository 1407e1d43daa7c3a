"""`firstprint latest` on a page."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from firstprint.report.exhibits import Figure, Finding, Section, Table
from firstprint.report.page import write_single_page
from firstprint.report.style import (
    GREY,
    INK,
    ORANGE,
    house_style,
    label_years,
    legend_below,
    panels,
    years,
    zero_line,
)
from firstprint.revisions.exhibits.fan import draw_fan, label_periods
from firstprint.revisions.exhibits.guesses import COLUMN_KEY, METHOD, Digits
from firstprint.revisions.exhibits.latest import tables, words
from firstprint.revisions.exhibits.remarks import shared_remarks
from firstprint.revisions.exhibits.verdicts import UNITS
from firstprint.revisions.release_day import FEWEST_PEERS, Release
from firstprint.vintages import period_labels

_PERIODS_SHOWN = {"Y": 10, "Q": 13, "M": 19, "W": 27, "D": 43}
_LONGEST_NAME, _MOST_OPEN_ROWS = 50, 40


def briefing_figure(release: Release) -> Figure:
    """It names the series, the day and the final value itself, so that it can be copied out."""
    series, last = release.series, len(release.series.dates) - 1
    now = "latest value" if release.day is None else f"vintage of {release.day:%Y-%m-%d}"
    table = series.latest().tail(_PERIODS_SHOWN[series.freq[0]]).to_frame(now)
    figure, (axes,) = panels()
    time, title, note = years(table.index), series.name[:_LONGEST_NAME], ""
    if release.outlook and len(fan := release.outlook.today.dropna().loc[table.index[0] :]):
        draw_fan(axes, fan)
        table = table.join(fan[["expected", "lower", "upper", "lower 68", "upper 68"]])
        title, note = f"{title}, with a guess at {release.outlook.final}", METHOD
    if release.kind:
        before = f"vintage of {series.dates[-2]:%Y-%m-%d}"
        table[before] = series.values_in(last - 1)
        axes.plot(time, table[before], "o--", color=ORANGE, markersize=5, label=before)
    axes.plot(time, table[now], "o-", color=INK, markersize=3, label=now)
    if axes.get_ylim()[0] < 0 < axes.get_ylim()[1]:
        zero_line(axes)
    axes.set(title=title, ylabel=UNITS[release.transform])
    label_periods(axes, table.index, ())
    legend_below(figure, 3)
    heading = "The last two vintages" if release.kind else "The newest values"
    return Figure(name="briefing", title=heading, figure=figure, data=table, note=note)


def _among_peers(release: Release) -> Figure:
    sizes = pd.concat([release.peers, pd.Series({release.day: release.size})]).rename("size")
    figure, (axes,) = panels()
    figure.set_figheight(2.6)
    time = years(sizes.index)
    axes.plot(time[:-1], release.peers, ".", color=GREY, label=words.PEERS[release.kind])
    axes.plot(time[-1], release.size, "o", color=ORANGE, clip_on=False, label="this release")
    axes.axhline(release.size, color=ORANGE, linewidth=0.6, linestyle="-")
    axes.set_ylabel(UNITS[release.transform])
    label_years(axes.xaxis)
    legend_below(figure)
    return Figure(
        name="among_releases",
        title="How much it revised, beside earlier releases of its kind",
        figure=figure,
        data=sizes.rename_axis("vintage").to_frame(),
        note="Each point is the sum of one release's revisions, regardless of sign.",
    )


def write_release_page(release: Release, path: Path | str) -> None:
    """One HTML file that holds its figures and tables."""
    with house_style():
        exhibits: list[Figure | Table] = [briefing_figure(release)]
        if len(release.peers) >= FEWEST_PEERS and release.peers.any():
            exhibits.append(_among_peers(release))
    if release.kind and len(table := tables.period_numbers(release)):
        exhibits.append(
            Table(
                name="periods",
                title="The periods that are new, revised or not yet final",
                frame=table.dropna(axis=1, how="all").set_axis(period_labels(table.index)),
                digits=Digits.of(release.series).by_column(),
                folded=len(table) > _MOST_OPEN_ROWS,
                note=COLUMN_KEY if table["lower"].notna().any() else "",
            )
        )
    section = Section(
        title=f"The latest release of {release.series.name}",
        model=words.subject(release),
        findings=[Finding(f"{topic}. {text}") for topic, text in words.summary(release).items()],
        exhibits=exhibits,
    )
    write_single_page(section, path)


def write_overview_page(
    releases: Mapping[str, Release], failures: Mapping[str, str], path: Path | str
) -> None:
    with house_style():
        figure = briefing_figure(next(iter(releases.values())))
    table = tables.overview(releases)
    section = Section(
        title=f"The latest releases of {len(releases)} series",
        model=tables.overview_subject(releases),
        findings=[Finding(text) for text in shared_remarks(tables.reasons(releases, failures))],
        exhibits=[
            Table(name="overview", title="Releases by series", frame=table, note=tables.KEY),
            replace(figure, title=f"{figure.title} of the first series in the table"),
        ],
    )
    write_single_page(section, path)
