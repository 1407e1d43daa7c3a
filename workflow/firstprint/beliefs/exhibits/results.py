"""The stages' results, gathered for the exhibits."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from firstprint.beliefs.summary import Summary
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN
from firstprint.econometrics.sampling.diagnostics import FEWEST_EFFECTIVE, RHAT_LIMIT
from firstprint.report.formats import listing

MAIN = (CERTAIN, UNCERTAIN)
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
    inputs: list[str]

    def warning(self, *variants: str) -> str:
        missed = [title(name) for name in variants if not self.summary.fits[name].converged]
        return (
            f"Not converged ({listing(missed)}): the chains miss R-hat < {RHAT_LIMIT} or an "
            f"effective sample size above {FEWEST_EFFECTIVE}."
            if missed
            else ""
        )

    def heading(self, *variants: str) -> dict[str, Any]:
        """For an exhibit that rests on the chains of these variants."""
        rule = "sample_beliefs" if variants else "summarize_beliefs"
        return {"rule": rule, "inputs": self.inputs, "warning": self.warning(*variants)}
