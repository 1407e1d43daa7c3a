"""The economies that the study compares, what each loses, and how accurate that is."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from firstprint.econometrics.rounding import carried_rounding
from firstprint.errors import Failure, ParameterError
from firstprint.seeds import generator
from firstprint.settings import or_block
from firstprint.welfare import labels
from firstprint.welfare.bound import cost_without_data
from firstprint.welfare.calibration import ROUNDING, Calibration
from firstprint.welfare.cycles import ergodic_path
from firstprint.welfare.expansion import second_order_cost
from firstprint.welfare.information import Information
from firstprint.welfare.other_reading import Reading
from firstprint.welfare.paths import simulated_cost
from firstprint.welfare.settings import Economy, Valuation
from firstprint.welfare.solver import Grid, collocation_states, solve
from firstprint.welfare.value import (
    consumption_equivalent,
    cost_of_revisions,
    literal_value,
    losses,
    value_of,
)

MEASURES = [labels.STEADY_STATE, labels.EX_ANTE, "Rawlsian"]


def agents(c: Calibration) -> dict[str, Information]:
    """The paper's two economies, then other ways of treating the same announcements."""
    news = {"announcements are news": Information.news(c)} if c.sigma_r <= c.sigma_eps else {}
    return {
        "benchmark": Information.perfect(),
        "revisions": Information.noisy(c),
        labels.NO_SIGNAL: Information.no_signal(),
        labels.FACE_VALUE_BIASED: Information.face_value(c),
        labels.FACE_VALUE: Information.face_value(replace(c, mu=0.0)),
        labels.READING: Reading.of(c),
    } | news


def four_economies(c: Calibration, unpredictable_sigma_r: float, grid: Grid) -> pd.DataFrame:
    """Table 4.6.2, under each measure of loss."""
    cases = {
        "benchmark": replace(c, mu=0.0, sigma_r=0.0),
        labels.CALIBRATED: c,
        labels.NO_PREDICTABILITY: replace(c, mu=0.0, sigma_r=unpredictable_sigma_r),
        labels.NO_ANNOUNCEMENTS: replace(c, mu=0.0, sigma_r=c.sigma_eps),
    }
    rows = {
        name: (k.mu, k.sigma_r, *losses(k, Information.noisy(k), grid)) for name, k in cases.items()
    }
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["μ", "σ_r", *MEASURES])
    return table.rename_axis("economy")


def _methods(c: Calibration, grid: Grid, paths: int, seed: int) -> pd.DataFrame:
    information = Information.noisy(c)
    finer = Grid(grid.order + 4, grid.quadrature + 4, grid.width + 1)
    literal = (literal_value(solve(c, case, grid)) for case in (Information.perfect(), information))
    rows = {
        labels.COLLOCATION: (cost_of_revisions(c, grid=grid), np.nan),
        "collocation, finer and wider grid": (cost_of_revisions(c, grid=finer), np.nan),
        "collocation, μ = 0": (cost_of_revisions(replace(c, mu=0.0), grid=grid), np.nan),
        "collocation, (26) with Â redrawn each quarter": (
            consumption_equivalent(c, *literal),
            np.nan,
        ),
        labels.EXPANSION: (second_order_cost(c, information.weight * c.sigma_eps**2), np.nan),
        labels.SIMULATION: simulated_cost(c, grid, paths, seed),
    }
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["cost", "Monte Carlo error"])
    table[labels.METHOD_GAP] = 100 * (table["cost"] / table["cost"].iloc[0] - 1)
    return table.rename_axis("method")


def _proposition_2_share(c: Calibration, grid: Grid) -> float:
    benchmark, economy = (
        value_of(solve(c, case, grid)) for case in (Information.perfect(), Information.noisy(c))
    )
    log_k, productivity = collocation_states(economy.rules.model, grid.order).T
    states = np.exp(log_k), productivity
    return float(np.mean(economy.at(*states) < benchmark.at(*states)))


@dataclass(frozen=True, eq=False)
class Welfare:
    calibration: Calibration
    economies: pd.DataFrame
    rounding: pd.DataFrame  # of `economies`, carried from Table 4.3
    alternatives: pd.DataFrame
    methods: pd.DataFrame
    largest_euler_error: float
    proposition_2_share: float  # of the collocation nodes at which revisions lower the value
    bound: float  # the cost of a rule that uses no data


@or_block
def value_economies(settings: Valuation, seed: int) -> Welfare:
    c, grid = settings.calibration, settings.grid

    def table(k: Calibration) -> pd.DataFrame:
        return four_economies(k, settings.unpredictable_sigma_r + k.sigma_r - c.sigma_r, grid)

    errors = []
    for information in (Information.perfect(), Information.noisy(c)):
        rules = solve(c, information, grid)
        path, perceived = ergodic_path(rules, 20_000, generator(seed, "euler errors"))
        errors.append(rules.euler_errors(path[:, -1], perceived).max())
    alternatives = {
        name: losses(c, case, grid) for name, case in agents(c).items() if name != "benchmark"
    }
    return Welfare(
        c,
        table(c),
        carried_rounding(table, c, ROUNDING),
        pd.DataFrame(alternatives, index=MEASURES).T.rename_axis("economy"),
        _methods(c, grid, settings.paths, seed),
        float(max(errors)),
        _proposition_2_share(c, grid),
        cost_without_data(c, grid),
    )


@or_block
def recalibrated(
    settings: Economy, shocks: Mapping[str, float], unpredictable_sigma_r: float
) -> pd.DataFrame | Failure:
    """Table 4.6.2 with the shock processes estimated from data, or why there is none."""
    try:
        c = replace(settings.calibration, **shocks)
        return four_economies(c, unpredictable_sigma_r, settings.grid)
    except ParameterError as error:
        return Failure(f"The estimated shocks give no economy: {error}")
