"""`firstprint latest` on the terminal."""

import textwrap
from collections.abc import Mapping

import pandas as pd

from firstprint.errors import printable
from firstprint.revisions.exhibits.latest import tables, words
from firstprint.revisions.exhibits.remarks import shared_remarks
from firstprint.revisions.exhibits.terminal import paragraphs
from firstprint.revisions.release_day import Release

_WIDTH, _MOST_ROWS = 100, 72  # six years of months, which an annual benchmark fits in


def _lines(table: pd.DataFrame) -> str:
    text = table.rename(index=printable).rename_axis(None).to_string()
    return "\n".join(line.rstrip() for line in text.splitlines())


def release_text(release: Release) -> str:
    lead = textwrap.fill(f"{printable(release.series.name)}. {words.subject(release)}", _WIDTH)
    parts = [lead, paragraphs(words.summary(release), _WIDTH)]
    if len(table := tables.period_texts(release) if release.kind else pd.DataFrame()):
        parts.append(_lines(table.head(_MOST_ROWS)))
    if len(table) > _MOST_ROWS:
        parts.append(f"--report and --json have {len(table) - _MOST_ROWS:,} earlier periods too.")
    return "\n\n".join(parts)


def overview_text(releases: Mapping[str, Release], failures: Mapping[str, str]) -> str:
    remarks = shared_remarks(tables.reasons(releases, failures))
    lead, *notes = (
        textwrap.fill(printable(text), _WIDTH)
        for text in (tables.overview_subject(releases), *remarks, tables.KEY)
    )
    return "\n\n".join([lead, _lines(tables.overview(releases)), *notes])
