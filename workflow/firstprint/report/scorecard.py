"""Judge each printed number against ours. docs/scorecard.md states the rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields

import pandas as pd

from firstprint.report.exhibits import Omitted, Scoring, Table
from firstprint.report.published import STANDARD_ERROR, Printed, Published

MATCH, DIFFERS, NOT_COMPARABLE = "match", "differs", "not comparable"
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


def _cells(table: Table, scoring: Scoring) -> Iterator[tuple[str, str, float, float]]:
    """Row, column, value and margin of each number, standard errors included."""
    parts = [
        (table.frame, scoring.margin, ""),
        (table.errors, scoring.error_margin, STANDARD_ERROR),
    ]
    for frame, margin, suffix in parts:
        if frame is None:
            continue
        if isinstance(margin, pd.DataFrame):
            margin = margin.reindex_like(frame).astype(float)
        margins = pd.DataFrame(margin, index=frame.index, columns=frame.columns).fillna(0.0)
        for row in frame.index:
            for column in frame.columns:
                yield row, f"{column}{suffix}", frame.at[row, column], margins.at[row, column]


def tolerance(printed: Printed, basis: str, margin: float) -> float:
    """Never looks at our value."""
    if basis in _OTHER_DATA and printed.error:
        margin = 2 * float(printed.error)
    return printed.rounding + margin


def score_table(study: str, table: Table, published: Published, simulated: bool) -> list[Score]:
    scoring, scores = table.scoring, []
    for row, column, value, margin in _cells(table, scoring) if scoring else ():
        printed = published.numbers.get((table.label, row, column))
        if printed is None or scoring is None:
            continue
        ours, allowed = float(value), tolerance(printed, scoring.basis, margin)
        cause = published.note(printed, scoring.basis)
        if simulated:
            verdict, note = NOT_COMPARABLE, "Rests on simulated input."
        elif scoring.not_comparable or math.isnan(ours):
            verdict, note = NOT_COMPARABLE, scoring.not_comparable or cause or "Not defined here."
        elif abs(ours - printed.value) <= allowed * (1 + 1e-9):
            verdict, note = MATCH, ""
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
        note = reasons.get(printed.exhibit) or published.note(printed, "none")
        unscored = Score(
            study, *place, printed.text, math.nan, math.nan, "substitute data", NOT_COMPARABLE, note
        )
        rows += found.get(place, [unscored])
    return pd.DataFrame(map(asdict, rows), columns=[field.name for field in fields(Score)])
