"""Judge each printed number against ours. docs/scorecard.md states the rules."""

import difflib
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace

import pandas as pd

from firstprint.errors import ConfigError
from firstprint.report.exhibits import Omitted, Scoring, Table
from firstprint.report.formats import number
from firstprint.report.published import NO_INPUTS, STANDARD_ERROR, Printed, Published, fits

MATCH, DIFFERS, NOT_COMPARABLE = "match", "differs", "not comparable"
# From the nearest to the paper's own inputs to the farthest.
INPUTS = ("published parameters", "original data", "later vintage", "substitute data", "simulated")
UNKNOWN_CAUSE = "The cause is unknown."
REPEATS = "Repeats"
_NOT_REBUILT = "This run's inputs give no estimate of it."
_OTHER_DATA = ("later vintage", "substitute data")
CLEARLY_NEARER = 0.9  # of our own distance; the best of several changes gains a little by chance
_DUST = 1e-12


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


def _at(amounts: pd.DataFrame | float, row: str, column: str) -> float:
    if isinstance(amounts, pd.DataFrame):
        amounts = amounts[column].get(row, 0.0) if column in amounts else 0.0
    return 0.0 if pd.isna(amounts) else float(amounts)


def _cells(table: Table) -> Iterator[tuple[str, str, float, tuple[float, float], Scoring]]:
    """Row, column, value, absolute and relative margin, and scoring, standard errors included."""
    if (whole := table.scoring) is None:
        return
    for frame, suffix in ((table.frame, ""), (table.errors, STANDARD_ERROR)):
        for row in [] if frame is None else frame.index:
            for column, value in frame.loc[row].items():  # type: ignore[union-attr]
                own = whole.except_rows.get(row) or whole.except_columns.get(column, whole)
                parts = (own.error_margin, own.error_share) if suffix else (own.margin, own.share)
                margins = _at(parts[0], row, column), _at(parts[1], row, column)
                yield row, f"{column}{suffix}", value, margins, own


def tolerance(printed: Printed, basis: str, margin: float) -> float:
    """Never looks at our value."""
    if basis in _OTHER_DATA and printed.error:
        margin = 2 * float(printed.error)
    return printed.rounding + margin


def _too_imprecise(printed: Printed, ours: float, allowed: float, critical: float | None) -> str:
    """Why an agreement within `allowed` means nothing, if that is so."""
    margin, size = allowed - printed.rounding, abs(printed.value)
    if margin > size / 2 + _DUST:
        return "the margin beyond rounding is over half of the printed value"
    if margin > _DUST and (0 < size < allowed or ours * printed.value < 0):
        return "the tolerance covers a change of sign"
    if critical is not None and margin > _DUST and abs(size - critical) < allowed:
        return "the tolerance covers a change of the test's verdict"
    return ""


def with_alternatives(table: Table, alternatives: Mapping[str, Table]) -> Table:
    scoring = table.scoring and replace(table.scoring, alternatives=alternatives)
    return replace(table, scoring=scoring)


def printed_values(tables: Sequence[Table], published: Published) -> dict[Printed, float]:
    """Our value of each printed number that these tables hold."""
    found = {
        published.numbers.get((table.label, row, column)): float(value)
        for table in tables
        for row, column, value, *_ in _cells(table)
    }
    return {printed: value for printed, value in found.items() if printed and not math.isnan(value)}


def distance(values: Mapping[Printed, float], among: Collection[Printed]) -> float:
    """The mean of log(1 + gap), with each gap in units of the printed rounding.

    It uses no tolerance, and the logarithm keeps one large miss from deciding it.
    """
    gaps = (abs(values.get(own, math.inf) - own.value) / own.rounding for own in among)
    return sum(map(math.log1p, gaps)) / max(len(among), 1)


def nearest(
    ours: Mapping[Printed, float], others: Mapping[str, Mapping[Printed, float]]
) -> str | None:
    """The change that brings a whole exhibit nearest the printed one, if it is clearly nearer."""
    distances = {change: distance(values, ours) for change, values in others.items()}
    best = min(distances, key=distances.__getitem__, default=None)
    return best if best and distances[best] < CLEARLY_NEARER * distance(ours, ours) else None


def _shown_change(table: Table, published: Published) -> tuple[str, Mapping[Printed, float]]:
    alternatives = table.scoring.alternatives if table.scoring else {}
    others = {change: printed_values([own], published) for change, own in alternatives.items()}
    change = nearest(printed_values([table], published), others) if others else None
    return (change, others[change]) if change else ("", {})


def _background(printed: Printed, basis: str, published: Published) -> str:
    note = published.note(printed, basis)
    if published.shows_cause(printed, basis):
        return note
    return f"{UNKNOWN_CAUSE} {note}".strip() if note else UNKNOWN_CAUSE


def score_table(
    study: str, table: Table, published: Published, simulated: bool, changed: str = ""
) -> list[Score]:
    """`changed` says which of the paper's settings behind the table the user has changed."""
    scores = []
    change, changed_values = _shown_change(table, published)
    for row, column, value, (margin, share), scoring in _cells(table):
        printed = published.numbers.get((table.label, row, column))
        if printed is None:
            continue
        basis, ours = scoring.basis, float(value)
        allowed = tolerance(printed, basis, margin + share * abs(printed.value))
        critical = published.critical_value(printed, basis)
        agrees = abs(ours - printed.value) <= allowed * (1 + 1e-9)
        vague = _too_imprecise(printed, ours, allowed, critical) if agrees else ""
        obstacles = (
            "Rests on simulated input." * simulated,
            scoring.not_comparable,
            changed,
            (published.note(printed, NO_INPUTS) or _NOT_REBUILT) * math.isnan(ours),
            published.identity(printed, basis) * agrees,
            vague and f"Within the tolerance, which is too loose to mean anything: {vague}.",
        )
        if note := next(filter(None, obstacles), ""):
            verdict = NOT_COMPARABLE
        elif agrees:
            verdict = MATCH
        elif abs(changed_values.get(printed, math.inf) - printed.value) <= allowed:
            shown = number(changed_values[printed], 5)
            verdict = DIFFERS
            note = f"{change}, the whole exhibit comes nearer, and ours is {shown}, which matches."
        else:
            verdict, note = DIFFERS, _background(printed, basis, published)
        note, inputs = f"{scoring.remark} {note}".strip(), "simulated" if simulated else basis
        place = table.label, row, column
        scores.append(Score(study, *place, printed.text, ours, allowed, inputs, verdict, note))
    return scores


def _excuse(printed: Printed, omitted: Sequence[Omitted]) -> str:
    covering = (o for o in omitted if o.label == printed.exhibit and fits(printed.row, o.rows))
    return next((exhibit.reason for exhibit in covering), "")


def require_known_labels(
    published: Published, tables: Sequence[Table], omitted: Sequence[Omitted]
) -> None:
    """A printed number that no table holds, and that nothing excuses, has a misspelt label."""
    held: dict[str, set[tuple[str, str]]] = {}
    for table in (table for table in tables if table.scoring):
        held.setdefault(table.label, set()).update(cell[:2] for cell in _cells(table))
    for printed in published.numbers.values():
        cells = held.get(printed.exhibit, set())
        if (printed.row, printed.column) in cells or _excuse(printed, omitted):
            continue
        if not cells and published.note(printed, NO_INPUTS):
            continue
        rows = {row for row, _ in cells}
        part, label, known = (
            ("exhibit", printed.exhibit, set(held))
            if not cells
            else ("row", printed.row, rows)
            if printed.row not in rows
            else ("column", printed.column, {column for _, column in cells})
        )
        close = difflib.get_close_matches(label, list(map(str, known)), n=1)
        raise ConfigError(
            f"{published.name}: in {printed.exhibit}, the {part} {label!r} matches nothing that "
            "the study computes." + (f" Did you mean {close[0]!r}?" if close else "")
        )


def _with_repeats_marked(scores: list[Score]) -> list[Score]:
    """A paper may print one estimate in several cells. Only the first is a test of anything."""
    seen: dict[tuple[str, str], list[Score]] = {}
    marked = []
    for score in scores:
        earlier = seen.setdefault((score.published, score.inputs), [])
        first = next((s for s in earlier if math.isclose(s.ours, score.ours, rel_tol=1e-6)), None)
        # Counts, and the yes or no of a claim, coincide without being the same quantity.
        if score.verdict == NOT_COMPARABLE or score.ours.is_integer():
            marked.append(score)
        elif first is None:
            earlier.append(score)
            marked.append(score)
        else:
            place = ", ".join(p for p in (first.exhibit, first.row, first.column) if p != "value")
            note = f"{REPEATS} {place}, and is counted there. {score.note}".strip()
            verdict = NOT_COMPARABLE if score.verdict == MATCH else score.verdict
            marked.append(replace(score, verdict=verdict, note=note))
    return marked


def complete_scorecard(
    study: str, scores: list[Score], published: Published, omitted: Sequence[Omitted]
) -> pd.DataFrame:
    """In the paper's order: a row for each printed number and each kind of input, nearest first."""
    found: dict[tuple[str, str, str], dict[str, Score]] = {}
    for score in sorted(
        scores, key=lambda s: (INPUTS.index(s.inputs), s.verdict == NOT_COMPARABLE)
    ):
        found.setdefault((score.exhibit, score.row, score.column), {}).setdefault(
            score.inputs, score
        )
    rows: list[Score] = []
    for place, printed in published.numbers.items():
        note = _excuse(printed, omitted) or published.note(printed, NO_INPUTS) or _NOT_REBUILT
        unscored = Score(
            study, *place, printed.text, math.nan, math.nan, "substitute data", NOT_COMPARABLE, note
        )
        rows += found.get(place, {"": unscored}).values()
    columns = [field.name for field in fields(Score)]
    return pd.DataFrame(map(asdict, _with_repeats_marked(rows)), columns=columns)


def totals(scorecard: pd.DataFrame) -> dict[str, int]:
    """By verdict, with each printed number once, on the inputs nearest to the paper's."""
    nearest = scorecard.drop_duplicates(["study", "exhibit", "row", "column"])
    counts = nearest.loc[~nearest["note"].str.startswith(REPEATS), "verdict"].value_counts()
    return {verdict: int(counts.get(verdict, 0)) for verdict in (MATCH, DIFFERS, NOT_COMPARABLE)}
