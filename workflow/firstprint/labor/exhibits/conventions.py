"""The conventions that the paper leaves open, each tried on whole exhibits. None is adopted."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from firstprint.report.exhibits import Table
from firstprint.report.published import Printed, Published
from firstprint.report.scorecard import (
    CLEARLY_NEARER,
    distance,
    nearest,
    printed_values,
    with_alternatives,
)

Others = Mapping[str, Sequence[Table]]  # by convention: the tables that it gives
_RULE = "estimate_labor"
IS_CAUSE = "clearly nearer"


def _values(tables: Sequence[Table], label: str, published: Published) -> dict[Printed, float]:
    return printed_values([t for t in tables if (t.label, t.rule) == (label, _RULE)], published)


def _by_exhibit(
    tables: Sequence[Table], others: Others, published: Published
) -> dict[str, tuple[dict[Printed, float], dict[str, dict[Printed, float]]]]:
    """Our values on the authors' data, and those under each convention."""
    return {
        label: (
            _values(tables, label, published),
            {change: _values(own, label, published) for change, own in others.items()},
        )
        for label in dict.fromkeys(table.label for table in tables if table.rule == _RULE)
    }


def with_causes(tables: Sequence[Table], others: Others, published: Published) -> list[Table]:
    """An exhibit may be split over several tables, and all get the same change."""
    best = {label: nearest(*own) for label, own in _by_exhibit(tables, others, published).items()}
    changed = {
        table.name: {change: table}
        for change, own in others.items()
        for table in own
        if best.get(table.label) == change
    }
    return [with_alternatives(table, changed.get(table.name, {})) for table in tables]


def _within_rounding(values: Mapping[Printed, float]) -> int:
    return sum(abs(value - own.value) <= own.rounding for own, value in values.items())


def tables(scored: Sequence[Table], others: Others, published: Published) -> list[Table]:
    rows, cells = {}, {}
    for label, (ours, changed) in _by_exhibit(scored, others, published).items():
        change = min(changed, key=lambda name: distance(changed[name], ours))
        rows[label] = {
            "numbers": len(ours),
            "ours: within rounding": _within_rounding(ours),
            "ours: distance": distance(ours, ours),
            "nearest other convention": change.removeprefix("With "),
            "its: within rounding": _within_rounding(changed[change]),
            "its: distance": distance(changed[change], ours),
            IS_CAUSE: nearest(ours, changed) is not None,
        }
        for own, value in ours.items():
            cells[f"{label}; {own.row}; {own.column}"] = own.value, value, changed[change].get(own)
    if not rows:
        return []
    about: dict[str, Any] = {
        "rule": _RULE,
        "inputs": next(t.inputs for t in scored if t.rule == _RULE),
    }
    columns = ["printed", "ours", "nearest other convention"]
    return [
        Table(
            name="conventions",
            title="The conventions that the paper leaves open, tried on each whole exhibit",
            frame=pd.DataFrame.from_dict(rows, "index").rename_axis("exhibit"),
            digits={"ours: distance": 2, "its: distance": 2},
            note=f"We try {len(others)} conventions, on the sample's edges and on the weights "
            "behind standard errors, and adopt none. Distance is the mean of log(1 + gap), with "
            "each gap in units of the printed rounding. A convention is given as a cause only if "
            f"it cuts that by {1 - CLEARLY_NEARER:.0%}.",
            **about,
        ),
        Table(
            name="conventions_by_number",
            title="Each number under its exhibit's nearest other convention",
            frame=pd.DataFrame.from_dict(cells, "index", float, columns).rename_axis("number"),
            folded=True,
            **about,
        ),
    ]
