"""The stages' results, gathered for the exhibits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.forecasters.analysis import MAIN, PanelAnalysis
from firstprint.forecasters.comparison import Comparison
from firstprint.forecasters.decomposition import PrintedTable2, Process
from firstprint.report.exhibits import Basis, Scoring
from firstprint.sources.registry import is_american

_TITLES = {"spf": "SPF", "panels.weo_usa": "IMF", "uk.bank_forecasts": "Bank of England"}


@dataclass(frozen=True, eq=False)
class Panel:
    name: str
    inputs: list[str]
    is_blue_chip: bool
    analysis: PanelAnalysis
    bootstrap_jobs: list[dict[str, dict[int, Process | None]]]
    country: str | None = None

    @property
    def title(self) -> str:
        name = self.name.removeprefix("panels.")
        return "Blue Chip" if self.is_blue_chip else _TITLES.get(self.name, name)

    @property
    def is_american(self) -> bool:
        return is_american(self.country)

    def interval(self, part: str = MAIN) -> Floats:
        """The central 90% of the bootstrap's permanent shares."""
        return np.quantile(self.draws(lambda p: p.permanent_share, part), [0.05, 0.95])

    def refits(self, part: str = MAIN) -> list[Process | None]:
        draws = {draw: refit for job in self.bootstrap_jobs for draw, refit in job[part].items()}
        return [draws[draw] for draw in sorted(draws)]

    def draws(self, statistic: Callable[[Process], Any], part: str = MAIN) -> Floats:
        found = [statistic(refit) for refit in self.refits(part) if refit]
        return np.array(found or [np.nan * np.asarray(statistic(self.analysis.fit))], dtype=float)

    def spread(self, statistic: Callable[[Process], Any]) -> Floats:
        """Half the central 68% of the bootstrap.

        A response divided by a tiny shock has no variance.
        """
        low, high = np.quantile(self.draws(statistic), [0.15866, 0.84134], axis=0)
        return (high - low) / 2

    def heading(
        self, name: str, label: str, title: str, rule: str = "fit_forecasters"
    ) -> dict[str, Any]:
        return {
            "name": f"{name}_{self.name.replace('.', '_')}",
            "label": label,
            "title": f"{title}: {self.title}",
            "rule": rule,
            "inputs": self.inputs,
            "warning": "" if self.analysis.fit.converged else "The fit did not converge.",
        }

    def scoring(self, basis: Basis = "original data", **margins: Any) -> Scoring:
        if not self.is_blue_chip:
            other = "survey" if self.is_american else "survey and country"
            return Scoring("substitute data", not_comparable=f"Another {other}: {self.title}.")
        reason = "" if self.analysis.fit.converged else "The fit did not converge."
        return Scoring(basis, not_comparable=reason, **margins)


@dataclass(frozen=True, eq=False)
class Results:
    panels: list[Panel]
    comparison: Comparison
    comparison_inputs: list[str]
    averaging: pd.DataFrame
    printed: PrintedTable2
    leave_out: list[str] | None
