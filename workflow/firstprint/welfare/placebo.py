"""The control of the study's claims: the same code, on an economy whose data are never revised."""

from dataclasses import dataclass, replace

import pandas as pd

from firstprint.welfare.calibration import Calibration
from firstprint.welfare.cycles import BLOCK_SAMPLES, combine, simulate_blocks
from firstprint.welfare.decisions import rules_by_signal, steepening
from firstprint.welfare.information import Information
from firstprint.welfare.solver import Grid, solve
from firstprint.welfare.value import cost_of_revisions


@dataclass(frozen=True, eq=False)
class Placebo:
    """All in percent."""

    flatter: float  # the consumption rule
    rises: pd.Series  # in volatility, by variable
    cost: float


def without_revisions(c: Calibration, grid: Grid, quarters: int, seed: int) -> Placebo:
    """The two economies get different shocks, so that chance has its say in `rises`."""
    exact = replace(c, mu=0.0, sigma_r=0.0)
    before, after = (
        combine(simulate_blocks(solve(exact, case, grid), BLOCK_SAMPLES, quarters, seed + i)).means
        for i, case in enumerate((Information.perfect(), Information.noisy(exact)))
    )
    return Placebo(
        float(-steepening(rules_by_signal(exact, grid))["consumption"]),
        100 * (after["volatility"] / before["volatility"] - 1),
        cost_of_revisions(exact, grid=grid),
    )
