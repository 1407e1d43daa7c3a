"""The cost of revisions by simulating both economies on common random numbers."""

import math

import numpy as np

from firstprint.seeds import generator
from firstprint.welfare import kernels
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.cycles import productivity_path
from firstprint.welfare.information import Information, prior_weight
from firstprint.welfare.solver import Grid, solve
from firstprint.welfare.value import consumption_equivalent

_PATHS_A_BLOCK, _NEGLIGIBLE_WEIGHT = 250, 1e-5


def simulated_cost(c: Calibration, grid: Grid, paths: int, seed: int) -> tuple[float, float]:
    """Percent of consumption from the steady state, and its Monte Carlo error.

    No value function is used. Announcements are drawn with their bias and filtered as in 4.1.3.
    """
    benchmark, economy = solve(c, Information.perfect(), grid), solve(c, Information.noisy(c), grid)
    quarters = math.ceil(math.log(_NEGLIGIBLE_WEIGHT) / math.log(c.beta))
    weight, start = prior_weight(c.sigma_r, c.sigma_eps), benchmark.model.capital_centre
    informed, doubting = [], []
    for block, done in enumerate(range(0, paths, _PATHS_A_BLOCK)):
        rng = generator(seed, "welfare paths", block)
        shocks, z = rng.standard_normal((2, min(_PATHS_A_BLOCK, paths - done), quarters))
        # The first quarter is at the mean; the one before is drawn backward in time from it.
        earlier = c.mean_productivity + c.sigma_eps * shocks[:, 0]
        shocks[:, 0] = 0
        true = productivity_path(c, shocks)
        announced = true - (c.mean_revision + c.sigma_r * z)
        forecast = c.drift + c.rho * np.column_stack([earlier, true[:, :-1]])
        perceived = weight * forecast + (1 - weight) * (announced + c.mean_revision)
        informed.append(
            kernels.lifetime_utility(benchmark.model, benchmark.coefficients, start, true, true)
        )
        doubting.append(
            kernels.lifetime_utility(economy.model, economy.coefficients, start, perceived, true)
        )
    better, worse = np.concatenate(informed), np.concatenate(doubting)
    error = (better - worse).std(ddof=1) / math.sqrt(paths)
    return (
        consumption_equivalent(c, better.mean(), worse.mean()),
        consumption_equivalent(c, worse.mean() + error, worse.mean()),
    )
