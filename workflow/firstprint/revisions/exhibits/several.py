"""Several series in one table, on a page and on the terminal."""

import textwrap
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from firstprint.report.exhibits import Finding, Section, Table
from firstprint.report.formats import cell_text, printable
from firstprint.report.page import write_single_page
from firstprint.report.style import Recessions, house_style
from firstprint.revisions import labels
from firstprint.revisions.analysis import Analysis
from firstprint.revisions.exhibits.figures import revision_panels
from firstprint.revisions.exhibits.verdicts import UNITS, size_ratios, size_word, verdicts
from firstprint.revisions.hypotheses import HYPOTHESES, LEVEL

_MOST_PANELS, _MOST_NAMED = 12, 6
_HEADINGS = dict(
    zip(HYPOTHESES, ("biased", "not news", "not noise", "hindsight", labels.REAL_TIME), strict=True)
)
_KEY = (
    "Size is the standard deviation of revisions over that of the series. The last five columns "
    "say whether a test at 5% finds that first values are biased, that revisions are not pure "
    "news, that they are not pure noise, and that they can be predicted with hindsight and in real "
    "time. A dash means that it cannot be told, and a star that a few extreme periods decide it."
)


def _mark(p: float, calm: float) -> str:
    if np.isnan(p):
        return "-"
    return ("yes" if p < LEVEL else "no") + "*" * bool(
        not np.isnan(calm) and (calm < LEVEL) != (p < LEVEL)
    )


def overview(analyses: Mapping[str, Analysis]) -> pd.DataFrame:
    rows = {}
    for name, analysis in analyses.items():
        row: dict[str, object] = {"periods": len(analysis.revisions)}
        row |= dict.fromkeys(["mean", labels.MEAN_ABSOLUTE, "size", *_HEADINGS.values()], "-")
        if analysis.has_verdicts:
            revision, (ratio, calm) = analysis.revisions["revision"], size_ratios(analysis)
            row |= {"mean": revision.mean(), labels.MEAN_ABSOLUTE: revision.abs().mean()}
            row["size"] = cell_text(ratio, 2) + "*" * (size_word(ratio) != size_word(calm))
            for test, heading in _HEADINGS.items():
                row[heading] = _mark(
                    analysis.verdicts.at[test, "p"], analysis.p_without_extremes[test]
                )
        rows[name] = row
    return pd.DataFrame.from_dict(rows, orient="index", dtype=object).rename_axis("series")


def _remarks(analyses: Mapping[str, Analysis], failures: Mapping[str, str]) -> list[str]:
    """Why a series has no verdicts, and any caution, with the series that share one named once."""
    by_text: dict[str, list[str]] = {}
    for name, analysis in analyses.items():
        reason = [] if analysis.has_verdicts else [analysis.verdicts.at["bias", "text"]]
        for text in (*reason, *analysis.cautions):
            by_text.setdefault(text, []).append(name)
    for name, text in failures.items():
        by_text.setdefault(text, []).append(name)
    return [
        f"{', '.join(names[:_MOST_NAMED])}"
        + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        + f": {text}"
        for text, names in by_text.items()
    ]


def _subject(analyses: Mapping[str, Analysis]) -> str:
    first = next(iter(analyses.values()))
    return (
        f"{len(analyses)} series; {first.transform} ({UNITS[first.transform]}). Revisions run "
        f"{first.comparison}."
    )


def terminal_overview(
    analyses: Mapping[str, Analysis], failures: Mapping[str, str], width: int = 100
) -> str:
    table = overview(analyses).map(cell_text).rename(index=printable).rename_axis(None)
    paragraphs = [
        textwrap.fill(printable(text), width) for text in (*_remarks(analyses, failures), _KEY)
    ]
    lead = textwrap.fill(_subject(analyses), width)
    return "\n\n".join([lead, table.to_string().replace("−", "-"), *paragraphs])


def write_overview_page(
    analyses: Mapping[str, Analysis],
    failures: Mapping[str, str],
    path: Path | str,
    recessions: Mapping[str, Recessions],
) -> None:
    """One HTML file that holds its figure and tables. `recessions` are by series."""
    judged = {name: analysis for name, analysis in analyses.items() if analysis.has_verdicts}
    words = {
        f"{name}: {topic.lower()}": text
        for name, analysis in analyses.items()
        for topic, text in verdicts(analysis).items()
        if analysis.nowcasts.fits or topic != labels.LIKELY_FINAL
    }
    shown = dict(list(judged.items())[:_MOST_PANELS])
    more = f" These are the first {len(shown)} of {len(judged)} series." * (
        len(shown) < len(judged)
    )
    with house_style():
        figures = [revision_panels(shown, {}, recessions, more)] if shown else []
    section = Section(
        title=f"Revisions to {len(analyses)} series",
        model=_subject(analyses),
        findings=[Finding(text) for text in _remarks(analyses, failures)],
        exhibits=[
            Table(
                name="overview", title="Revisions by series", frame=overview(analyses), note=_KEY
            ),
            *figures,
            Table(
                name="verdicts",
                title="The verdicts in words",
                frame=pd.Series(words, name="verdict").rename_axis("series and topic").to_frame(),
                folded=len(analyses) > _MOST_NAMED,
            ),
        ],
    )
    write_single_page(section, path)
