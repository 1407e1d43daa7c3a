"""Judge each printed number against ours. docs/scorecard.md states the rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any

import pandas as pd

from firstprint.report.exhibits import Omitted, Scoring, Table
from firstprint.report.published import NO_INPUTS, STANDARD_ERROR, Printed, Published

MATCH, DIFFERS, NOT_COMPARABLE = "match", "differs", "not comparable"
_NOT_REBUILT = "This run's inputs give no estimate of it; the report says why."
_OTHER_DATA = ("later vintage", "substitute data")


@dataclass(frozen=True)
class Score:
    study: str
    exhibit: str
    row: str
    column: str
    published: str
    ours: float
    tolerance: float
    inputs: str
    verdict: str
    note: str


def _cells(table: Table) -> Iterator[tuple[str, str, float, float, Scoring]]:
    """Row, column, value, margin and scoring of each number, standard errors included."""
    if table.scoring is None:
        return
    for frame, suffix in ((table.frame, ""), (table.errors, STANDARD_ERROR)):
        if frame is None:
            continue
        for row in frame.index:
            scoring = table.scoring.except_rows.get(row, table.scoring)
            margins = scoring.error_margin if suffix else scoring.margin
            for column, value in frame.loc[row].items():
                margin: Any = margins
                if isinstance(margins, pd.DataFrame):
                    margin = margins[column].get(row) if column in margins else None
                yield row, f"{column}{suffix}", value, 0.0 if pd.isna(margin) else margin, scoring


def tolerance(printed: Printed, basis: str, margin: float) -> float:
    """Never looks at our value."""
    if basis in _OTHER_DATA and printed.error:
        margin = 2 * float(printed.error)
    return printed.rounding + margin


def score_table(study: str, table: Table, published: Published, simulated: bool) -> list[Score]:
    scores = []
    for row, column, value, margin, scoring in _cells(table):
        printed = published.numbers.get((table.label, row, column))
        if printed is None:
            continue
        ours, allowed = float(value), tolerance(printed, scoring.basis, margin)
        cause = published.note(printed, scoring.basis)
        if simulated:
            verdict, note = NOT_COMPARABLE, "Rests on simulated input."
        elif scoring.not_comparable or math.isnan(ours):
            verdict, note = NOT_COMPARABLE, scoring.not_comparable or cause or "Not defined here."
        elif abs(ours - printed.value) <= allowed * (1 + 1e-9):
            verdict, note = MATCH, table.warning
        else:
            verdict, note = DIFFERS, f"{cause or 'The cause is unknown.'} {table.warning}".strip()
        note = f"{scoring.remark} {note}".strip()
        basis = "simulated" if simulated else scoring.basis
        scores.append(
            Score(
                study, table.label, row, column, printed.text, ours, allowed, basis, verdict, note
            )
        )
    return scores


def complete_scorecard(
    study: str, scores: list[Score], published: Published, omitted: Sequence[Omitted]
) -> pd.DataFrame:
    """In the paper's order, with a row for each printed number that this run could not rebuild."""
    reasons = {exhibit.label: exhibit.reason for exhibit in omitted}
    found: dict[tuple[str, str, str], list[Score]] = {}
    for score in scores:
        found.setdefault((score.exhibit, score.row, score.column), []).append(score)
    rows = []
    for place, printed in published.numbers.items():
        note = reasons.get(printed.exhibit) or published.note(printed, NO_INPUTS) or _NOT_REBUILT
        unscored = Score(
            study, *place, printed.text, math.nan, math.nan, "substitute data", NOT_COMPARABLE, note
        )
        rows += found.get(place, [unscored])
    return pd.DataFrame(map(asdict, rows), columns=[field.name for field in fields(Score)])
