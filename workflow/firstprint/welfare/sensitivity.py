"""The cost of revisions under uncertain shock parameters (Aruoba 2004, Table 4.6.3)."""

import math
from dataclasses import replace

import pandas as pd
from scipy.stats import chi2

from firstprint.seeds import generator
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.solver import Grid
from firstprint.welfare.value import cost_of_revisions

_COVERAGE = 0.99


def _persistence(sigma_eps: float, sigma_a: float) -> float:
    return math.sqrt(max(1 - (sigma_eps / sigma_a) ** 2, 0.0))


def parameter_ranges(c: Calibration, quarters: int) -> pd.DataFrame:
    """The 99% intervals of footnote 30, and the range of ρ that they imply."""
    tail = (1 - _COVERAGE) / 2
    low, high = ((quarters - 1) / chi2.ppf([1 - tail, tail], quarters - 1)) ** 0.5
    deviations = {"σ_ε": c.sigma_eps, "σ_A": c.sd_productivity, "σ_r": c.sigma_r}
    rows = {name: (sd, low * sd, high * sd) for name, sd in deviations.items()}
    rows["ρ"] = (
        c.rho,
        _persistence(rows["σ_ε"][2], rows["σ_A"][1]),
        _persistence(rows["σ_ε"][1], rows["σ_A"][2]),
    )
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["calibrated", "lower", "upper"])
    return table.rename_axis("parameter")


def draw_costs(c: Calibration, grid: Grid, quarters: int, draws: range, seed: int) -> pd.Series:
    """Each draw has its own random stream, so the split into jobs changes nothing."""
    ranges, costs = parameter_ranges(c, quarters).iloc[:3], []
    for draw in draws:
        sigma_eps, sigma_a, sigma_r = generator(seed, "sensitivity", draw).uniform(
            ranges["lower"], ranges["upper"]
        )
        drawn = replace(
            c, rho=_persistence(sigma_eps, sigma_a), sigma_eps=sigma_eps, sigma_r=sigma_r
        )
        costs.append(cost_of_revisions(drawn, grid=grid))
    return pd.Series(costs, index=pd.Index(draws, name="draw"), name="cost", dtype=float)
