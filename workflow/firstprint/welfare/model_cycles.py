"""The model rows of Table 4.5, for every agent."""

import pandas as pd

from firstprint.econometrics.rounding import carried_rounding
from firstprint.settings import or_block
from firstprint.welfare.calibration import ROUNDING, Calibration
from firstprint.welfare.cycles import BLOCK_SAMPLES, Block, combine, simulate_blocks
from firstprint.welfare.economies import agents
from firstprint.welfare.settings import Cycles
from firstprint.welfare.solver import Grid, solve


@or_block
def simulate_agents(settings: Cycles, seed: int, job: int) -> dict[str, list[Block]]:
    """One job's share of the blocks. All agents face the same shocks."""
    c, grid, cycles = (settings.calibration, settings.grid, settings.cycles)
    share = slice(job, None, cycles.jobs)
    return {
        name: simulate_blocks(solve(c, case, grid), cycles.samples, cycles.quarters, seed, share)
        for name, case in agents(c).items()
    }


def rounding_of_moments(
    c: Calibration, grid: Grid, quarters: int, seed: int
) -> dict[str, pd.DataFrame]:
    """What the rounding of Table 4.3 can do to each statistic, on common random numbers."""

    def table(k: Calibration) -> pd.DataFrame:
        solved = {name: solve(k, agents(k)[name], grid) for name in ("benchmark", "revisions")}
        return pd.concat(
            {
                name: combine(simulate_blocks(r, BLOCK_SAMPLES, quarters, seed)).means
                for name, r in solved.items()
            }
        )

    carried = carried_rounding(table, c, ROUNDING)
    return {name: carried.loc[name] for name in ("benchmark", "revisions")}
