"""The stages' results, gathered for the exhibits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from firstprint.beliefs.statistics import GREENBOOK
from firstprint.beliefs.summary import Summary
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN
from firstprint.econometrics.sampling.diagnostics import FEWEST_EFFECTIVE, RHAT_LIMIT
from firstprint.report.exhibits import Scoring
from firstprint.report.formats import listing

MAIN = (CERTAIN, UNCERTAIN)
NOT_CONVERGED = "The chains have not converged."
_TITLES = {
    CERTAIN: "without data uncertainty",
    UNCERTAIN: "with data uncertainty",
    "current_cpi": "current-vintage CPI",
    "preliminary": "preliminary data",
    "modified": "modified likelihood",
}


def title(variant: str) -> str:
    return _TITLES.get(variant) or variant.replace("horizon_", "f = ")


@dataclass(frozen=True, eq=False)
class Results:
    summary: Summary
    biases: pd.DataFrame
    sampler: str
    horizon: int
    inputs: dict[str, list[str]]  # by variant
    simulated: Sequence[str] = ()  # input keys

    def inputs_of(self, *variants: str) -> list[str]:
        return list(dict.fromkeys(key for name in variants for key in self.inputs[name]))

    def groups(self, *variants: str) -> dict[str, tuple[str, ...]]:
        """Those on real data and those on simulated input, by the suffix of exhibits' names."""
        real = tuple(v for v in variants if set(self.inputs[v]).isdisjoint(self.simulated))
        parts = {"": real, "_simulated": tuple(v for v in variants if v not in real)}
        return {suffix: part for suffix, part in parts.items() if part}

    def converged(self, *variants: str) -> bool:
        return all(self.summary.fits[name].converged for name in variants)

    def scoring(self, *variants: str, **fields: Any) -> Scoring:
        """For numbers from the chains of these variants."""
        reason = "" if self.converged(*variants) else NOT_CONVERGED
        return Scoring("later vintage", not_comparable=reason, **fields)

    def warning(self, *variants: str) -> str:
        missed = [title(name) for name in variants if not self.converged(name)]
        return (
            f"Not converged ({listing(missed)}): the chains miss R-hat < {RHAT_LIMIT} or an "
            f"effective sample size above {FEWEST_EFFECTIVE}."
            if missed
            else ""
        )

    def heading(
        self, *variants: str, chains: bool = True, greenbook: bool = False
    ) -> dict[str, Any]:
        """For an exhibit that rests on these variants' chains, or only on their data."""
        return {
            "rule": "sample_beliefs" if chains else "summarize_beliefs",
            "inputs": self.inputs_of(*variants) + [GREENBOOK] * greenbook,
            "warning": self.warning(*variants) if chains else "",
        }
