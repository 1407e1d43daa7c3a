"""Slices through the decision rules and beliefs (Aruoba 2004, section 4.5.1)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import norm

from firstprint.welfare.calibration import Calibration
from firstprint.welfare.information import Information, prior_weight
from firstprint.welfare.solver import Grid, Rules, solve

GOOD_NEWS = 0.05  # the filtered signal, above its mean, of Figures 4.5.2 and 4.5.3


@dataclass(frozen=True, eq=False)
class Decisions:
    by_signal: dict[str, pd.DataFrame]  # by economy
    by_doubt: pd.DataFrame
    densities: dict[str, pd.DataFrame]  # of productivity today and tomorrow


def _choices(rules: Rules, signal: np.ndarray) -> pd.DataFrame:
    """At k = 1. Investment and prices are those expected when the choice is made."""
    c, perceived = rules.calibration, rules.calibration.mean_productivity + signal
    hours, output = rules.hours(1.0, perceived), rules.expected_output(1.0, perceived)
    consumption = rules.consumption(1.0, perceived)
    table = {
        "consumption": consumption,
        "hours": hours,
        "investment": output - consumption,
        "wage": c.alpha * output / hours,  # eq. 13
        "rental rate": (1 - c.alpha) * output,  # eq. 14
    }
    return pd.DataFrame(table, index=pd.Index(signal, name="Â − E(Â)"))


def _densities(c: Calibration) -> dict[str, pd.DataFrame]:
    level = pd.Index(np.linspace(GOOD_NEWS - 0.03, GOOD_NEWS + 0.03, 241), name="productivity")
    today, tomorrow = {}, {}
    for sigma_r in (c.sigma_r / 4, c.sigma_r / 2, c.sigma_r):
        variance = prior_weight(sigma_r, c.sigma_eps) * c.sigma_eps**2
        name = f"revisions of size {sigma_r:.4f}"
        today[name] = norm.pdf(level, GOOD_NEWS, np.sqrt(variance))
        # The paper has ρ where ρ² belongs.
        tomorrow[name] = norm.pdf(
            level, c.rho * GOOD_NEWS, np.sqrt(c.rho**2 * variance + c.sigma_eps**2)
        )
    return {
        "this quarter": pd.DataFrame(today, level),
        "next quarter": pd.DataFrame(tomorrow, level),
    }


def slice_rules(c: Calibration, grid: Grid) -> Decisions:
    signal = np.linspace(-3, 3, 61) * c.sd_productivity
    cases = {"benchmark": Information.perfect(), "revisions": Information.noisy(c)}
    doubts = pd.Index(np.linspace(0, c.sigma_eps, 28), name="σ_r")
    by_doubt = [
        _choices(solve(replace(c, sigma_r=s), grid=grid), np.array([GOOD_NEWS])) for s in doubts
    ]
    return Decisions(
        {name: _choices(solve(c, case, grid), signal) for name, case in cases.items()},
        pd.concat(by_doubt).set_axis(doubts),
        _densities(c),
    )
