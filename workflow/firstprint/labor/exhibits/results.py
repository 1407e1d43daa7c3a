"""The stages' results, gathered for the exhibits."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from firstprint.labor import labels
from firstprint.labor.cases import Fits, Illustrations, Implications
from firstprint.labor.settings import Simulation
from firstprint.labor.sources import AuthorsFits

FILTER_NAMES = {"hp": "HP", "diff": "differences"}
MODEL_NAMES = {
    "divisible": "Divisible labor",
    "indivisible": "Indivisible labor",
    labels.DIVISIBLE_G: "Divisible, with spending",
    labels.INDIVISIBLE_G: "Indivisible, with spending",
}


@dataclass(frozen=True, eq=False)
class Source:
    """Fits on one source of data, and how their tables are named and shown."""

    fits: Fits
    is_original: bool
    inputs: list[str]
    folded: bool

    @property
    def rule(self) -> str:
        return "estimate_labor" if self.is_original else "reestimate_labor"

    @property
    def title(self) -> str:
        authors = "Christiano and Eichenbaum's data"
        return authors if self.is_original else "today's federal statistics"

    def name(self, stem: str) -> str:
        return f"{stem}_{'authors' if self.is_original else 'federal'}"

    def heading(self, name: str, label: str, title: str, detail: bool = False) -> dict[str, Any]:
        source = "the authors' data" if self.is_original else "federal statistics"
        return {
            "name": self.name(name),
            "label": label,
            "title": f"{title}, from {source}",
            "rule": self.rule,
            "inputs": self.inputs,
            "folded": self.folded or detail,
        }


@dataclass(frozen=True, eq=False)
class Results:
    printed: Implications
    rounding: Implications
    illustrations: Illustrations
    authors: AuthorsFits | None
    federal: dict[str, Fits]  # the paper's sample first
    real_time: pd.DataFrame
    j_test_jobs: list[pd.DataFrame]
    simulation: Simulation
    inputs: dict[str, list[str]]

    @property
    def sources(self) -> list[Source]:
        """The best first; the other's tables are folded."""
        fits = next(iter(self.federal.values()))
        federal = Source(fits, False, self.inputs["federal"], self.authors is not None)
        if not self.authors:
            return [federal]
        return [Source(self.authors.fits, True, self.inputs["authors"], False), federal]
