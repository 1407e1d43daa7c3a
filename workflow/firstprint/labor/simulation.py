"""Samples and impulse responses from the decision rules."""

from dataclasses import astuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from firstprint.arrays import Floats
from firstprint.econometrics.filters import hp_cycle
from firstprint.labor.model import VARIABLES, Solution
from firstprint.labor.spectral import FILTERS, Moments

BURN_IN = 200
FIRST_MOMENTS = (
    "c/y",
    "g/y",
    "dk/y",
    "k'/y",
    "n",
    "growth of c",
    "growth of y",
    "growth of k",
    "growth of g",
    "growth of n",
)
SECOND_MOMENTS = ("σ_c/σ_y", "σ_dk/σ_y", "σ_n/σ_y", "σ_n/σ(y/n)", "σ_g/σ_y", "σ_y", "corr(y/n, n)")


def _levels(solution: Solution, technology: Floats, spending: Floats) -> dict[str, Floats]:
    """From shocks to λ and μ (time first). Output and consumption follow from (2.4) and (2.6)."""
    p, s = solution.parameters, solution.steady
    government = lfilter([1.0], [1.0, -p.rho], spending, axis=0)
    push = lfilter([0.0, solution.d_k], [1.0], government, axis=0) - technology
    effective = lfilter([1.0], [1.0, -solution.r_k], push, axis=0)  # log k/z
    z = np.exp(np.cumsum(p.growth + technology, axis=0))
    capital = z * (s.capital / np.exp(p.growth)) * np.exp(effective)
    next_capital = z * s.capital * np.exp(solution.r_k * effective + solution.d_k * government)
    hours = s.hours * np.exp(solution.r_n * effective + solution.d_n * government)
    output = (z * hours) ** (1 - p.theta) * capital**p.theta
    investment, public = next_capital - (1 - p.delta) * capital, z * p.g_bar * np.exp(government)
    return {
        "consumption": output - investment - public,
        "investment": investment,
        "government": public,
        "output": output,
        "hours": hours,
        "capital": capital,
    }


def simulate(
    solution: Solution, quarters: int, samples: int, rng: np.random.Generator
) -> dict[str, Floats]:
    """Levels by quarter and sample. `hours` and `other_hours` each have their own error."""
    p = solution.parameters
    technology, spending = rng.standard_normal((2, BURN_IN + quarters, samples))
    levels = _levels(solution, p.sigma_lambda * technology, p.sigma_mu * spending)
    levels = {name: values[BURN_IN:] for name, values in levels.items()}
    errors = np.exp(p.sigma_v * rng.standard_normal((2, quarters, samples)))
    levels["hours"], levels["other_hours"] = levels["hours"] * errors
    return levels | {"productivity": levels["output"] / levels["hours"]}


def first_moment_terms(now: dict[str, Floats], then: dict[str, Floats]) -> Floats:
    """FIRST_MOMENTS along a new last axis, from each quarter and the next."""
    shares = [now[name] / now["output"] for name in ("consumption", "government", "investment")]
    growth = [
        np.log(then[n] / now[n])
        for n in ("consumption", "output", "capital", "government", "hours")
    ]
    return np.stack([*shares, then["capital"] / now["output"], now["hours"], *growth], axis=-1)


def sample_moments(
    solution: Solution, quarters: int, samples: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The `mean` and `sd` across samples of each statistic in Tables 3, 4a and 4b."""
    levels = simulate(solution, quarters + 1, samples, rng)
    now, then = (
        {name: values[part] for name, values in levels.items()}
        for part in (slice(-1), slice(1, None))
    )
    draws = {
        "first": pd.DataFrame(
            first_moment_terms(now, then).mean(axis=0), columns=list(FIRST_MOMENTS)
        )
    }
    logs = np.log(np.stack([levels[name] for name in VARIABLES], axis=-1))
    for name, cycle in zip(FILTERS, (hp_cycle(logs[:-1]), np.diff(logs, axis=0)), strict=True):
        cycle = cycle - cycle.mean(axis=0)
        covariances = np.einsum("tsi,tsj->sij", cycle, cycle) / quarters
        rows = [astuple(Moments.from_covariance(covariance)) for covariance in covariances]
        draws[name] = pd.DataFrame(rows, columns=list(SECOND_MOMENTS))
    return pd.concat(
        {
            name: table.agg(["mean", "std"]).T.set_axis(["mean", "sd"], axis=1)
            for name, table in draws.items()
        }
    )


def impulse_responses(solution: Solution, quarters: int = 40) -> dict[str, pd.DataFrame]:
    """Percent responses to a shock of one standard deviation."""
    p, impulse = solution.parameters, np.eye(quarters)[0]
    base = pd.DataFrame(_levels(solution, 0 * impulse, 0 * impulse))
    responses = {}
    for name, sizes in (("technology", (p.sigma_lambda, 0)), ("government", (0, p.sigma_mu))):
        table = 100 * np.log(
            pd.DataFrame(_levels(solution, sizes[0] * impulse, sizes[1] * impulse)) / base
        )
        responses[name] = table.assign(productivity=table["output"] - table["hours"]).rename_axis(
            "quarter"
        )
    return responses
