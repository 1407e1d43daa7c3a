"""Business-cycle statistics of simulated and actual data (Aruoba 2004, Table 4.5)."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from firstprint.arrays import Floats
from firstprint.econometrics.filters import hp_cycle_of_rows, hp_factor
from firstprint.seeds import generator
from firstprint.welfare import kernels
from firstprint.welfare.calibration import Calibration
from firstprint.welfare.solver import Rules

VARIABLES = ("y", "c", "i", "h", "W", "R")
LEADS = (-4, -1, 0, 1, 4)
STATISTICS = ("volatility", "relative", "persistence", "t−4", "t−1", "t", "t+1", "t+4")
BLOCK_SAMPLES, BURN_IN = 200, 500


def sample_statistics(logs: Floats, factor: Floats) -> Floats:
    """STATISTICS for each sample and variable of `logs` (sample by quarter by variable).

    `factor` is from `hp_factor`.
    """
    quarters, cycle = logs.shape[1], hp_cycle_of_rows(logs.transpose(2, 0, 1), factor)
    squares = np.vecdot(cycle, cycle)  # the filter leaves a mean of zero
    sd = 100 * np.sqrt(squares / (quarters - 1))
    table = [sd, sd / sd[0], np.vecdot(cycle[..., 1:], cycle[..., :-1]) / squares]

    def moments(part: Floats, cut: Floats, whole: Floats) -> tuple[Floats, Floats]:
        """The sum of a stretch and of its squared deviations, from the little that it cuts off."""
        total = -cut.sum(axis=-1)
        return total, whole - np.vecdot(cut, cut) - total**2 / part.shape[-1]

    for lead in LEADS:
        early, late = slice(quarters - abs(lead)), slice(abs(lead), None)
        start, end = slice(abs(lead)), slice(quarters - abs(lead), None)
        (own, own_cut), (other, other_cut) = ((early, end), (late, start))[:: 1 if lead > 0 else -1]
        output, variable = cycle[0, :, own], cycle[..., other]
        sum_y, spread_y = moments(output, cycle[0, :, own_cut], squares[0])
        sum_x, spread_x = moments(variable, cycle[..., other_cut], squares)
        products = np.vecdot(output, variable) - sum_x * sum_y / output.shape[-1]
        table.append(products / np.sqrt(spread_x * spread_y))
    return np.array(table).transpose(2, 1, 0)


def as_table(values: Floats) -> pd.DataFrame:
    return pd.DataFrame(
        values, index=pd.Index(VARIABLES, name="variable"), columns=list(STATISTICS)
    )


def productivity_path(c: Calibration, shocks: Floats) -> Floats:
    """Along the last axis, as if the quarter before the first had been at the mean."""
    return c.mean_productivity + lfilter([c.sigma_eps], [1.0, -c.rho], shocks)


def ergodic_path(rules: Rules, quarters: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The columns of `kernels.simulate_path`, and perceived productivity, after a burn-in."""
    c = rules.calibration
    shocks, z = rng.standard_normal((2, BURN_IN + quarters + 1))
    true = productivity_path(c, shocks)
    perceived = rules.information.perceived(c, true[1:], true[:-1], z[1:])
    start = rules.model.capital_centre
    path = kernels.simulate_path(rules.model, rules.coefficients, start, perceived, true[1:])
    return path[BURN_IN:], perceived[BURN_IN:]


@dataclass(frozen=True, eq=False)
class Block:
    number: int
    samples: int  # that could be used: investment has no logarithm once it turns negative
    means: Floats


def block_sizes(samples: int) -> list[int]:
    whole, rest = divmod(samples, BLOCK_SAMPLES)
    return [BLOCK_SAMPLES] * whole + [rest] * bool(rest)


def simulate_blocks(
    rules: Rules,
    samples: int,
    quarters: int,
    seed: int,
    share: slice = slice(None),
    threads: int = 1,
) -> list[Block]:
    """Each block is one long path cut into samples, with a random stream of its own.

    So memory does not grow with `samples`, and neither `threads` nor the `share` of blocks that a
    job takes changes a number.
    """
    factor, sizes = hp_factor(quarters), block_sizes(samples)

    def simulate(number: int) -> Block:
        path, _ = ergodic_path(rules, sizes[number] * quarters, generator(seed, "cycles", number))
        logs = path.T[: len(VARIABLES)].reshape(-1, sizes[number], quarters)
        table = sample_statistics(logs.transpose(1, 2, 0), factor)
        usable = table[np.isfinite(table[:, :, 0]).all(axis=1)]
        return Block(number, len(usable), usable.sum(axis=0) / max(len(usable), 1))

    with ThreadPoolExecutor(threads) as pool:
        return list((pool.map if threads > 1 else map)(simulate, range(len(sizes))[share]))


@dataclass(frozen=True, eq=False)
class CycleMoments:
    means: pd.DataFrame
    errors: pd.DataFrame  # Monte Carlo, or sampling for actual data
    samples: int


def combine(blocks: Iterable[Block]) -> CycleMoments:
    ordered = sorted(blocks, key=lambda block: block.number)
    means, counts = np.array([b.means for b in ordered]), np.array([b.samples for b in ordered])
    mean = np.average(means, axis=0, weights=counts)
    variance = np.average((means - mean) ** 2, axis=0, weights=counts) / max(len(ordered) - 1, 1)
    return CycleMoments(as_table(mean), as_table(np.sqrt(variance)), int(counts.sum()))
