"""Tables that follow from a set of parameters, printed or estimated: 2, 3, 4 and footnote 8."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from firstprint.labor.cases import Implications
from firstprint.labor.exhibits.estimates import MOMENT_TABLES, TEST_TABLES
from firstprint.labor.exhibits.results import FILTER_NAMES, Results, Source
from firstprint.labor.settings import Simulation
from firstprint.report.exhibits import Basis, Scoring, Table

_PAPER_SAMPLES = 1000


@dataclass(frozen=True, eq=False)
class Implied:
    values: Implications
    rounding: Implications | None  # None for estimates, which are not rounded
    source: Source | None
    folded: bool

    @property
    def basis(self) -> Basis:
        return "original data" if self.source else "published parameters"

    def heading(self, name: str, label: str, title: str, detail: bool = False) -> dict[str, Any]:
        if self.source:
            return self.source.heading(name, label, title, detail)
        title += ", from the printed parameters"
        return {
            "name": f"{name}_printed",
            "label": label,
            "title": title,
            "rule": "solve_labor",
            "folded": self.folded or detail,
        }


def implied(results: Results) -> list[Implied]:
    printed = Implied(results.printed, results.rounding, None, results.authors is not None)
    if not results.authors:
        return [printed]
    return [Implied(results.authors.implications, None, results.sources[0], False), printed]


def rule_tables(one: Implied) -> list[Table]:
    tables = []
    for part, label, title in (
        ("rules", "Table 2", "Decision rules"),
        ("experiments", "Footnotes 8, 16 and 18", "One parameter changed"),
    ):
        margin = getattr(one.rounding, part) if one.rounding else 0.0
        tables.append(
            Table(
                **one.heading(part, label, title, detail=part == "experiments"),
                frame=getattr(one.values, part).rename_axis("coefficient"),
                digits={"n": 2, "k̄": 1, "ḡ": 1},
                scoring=Scoring(one.basis, margin),
            )
        )
    return tables


def simulated_table(one: Implied, kind: str, simulation: Simulation) -> Table:
    def part(table: Implications, column: str) -> pd.DataFrame:
        return table.simulated.loc[kind].xs(column, axis=1, level=1).rename_axis("statistic")

    means, spread = part(one.values, "mean"), part(one.values, "sd")
    # Both the paper's simulation and ours have Monte Carlo error.
    margins = [
        2 * spread * np.sqrt((1 / _PAPER_SAMPLES + 1 / simulation.samples) / n) for n in (1, 2)
    ]
    if one.rounding:
        margins = [margins[0] + part(one.rounding, "mean"), margins[1] + part(one.rounding, "sd")]
    label, title = MOMENT_TABLES[kind]
    return Table(
        **one.heading(f"models_{kind}", label, f"{title}: models"),
        frame=means,
        errors=spread,
        digits={"n": 2} | {name: 5 for name in means.index if "growth" in name},
        scoring=Scoring(one.basis, margins[0], margins[1]),
        note=f"Means, and standard deviations in parentheses, over {simulation.samples:,} samples "
        f"of {simulation.quarters} quarters.",
    )


def population_table(one: Implied, case: str) -> Table:
    def by_row(table: Implications) -> pd.DataFrame:
        rows = {
            f"{name}: {model}": column[f]
            for f, name in FILTER_NAMES.items()
            for model, column in table.population[case].items()
        }
        return pd.DataFrame(rows).T.rename_axis("filter and model")

    name, title = f"population_{case.replace(' ', '_')}", f"Population moments, {case}"
    return Table(
        **one.heading(name, TEST_TABLES[case][0], title, detail=True),
        frame=by_row(one.values),
        digits=3,
        scoring=Scoring(one.basis, by_row(one.rounding) if one.rounding else 0.0),
    )
