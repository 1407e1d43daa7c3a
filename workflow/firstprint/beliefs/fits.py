"""From one fit's chains to its estimates, diagnostics and bands."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import labels
from firstprint.beliefs.model.paths import BELIEFS, belief_frames, belief_paths, observed
from firstprint.beliefs.model.posterior import as_printed, matrices
from firstprint.beliefs.model.variants import Variant
from firstprint.beliefs.sampling import diagnostics, pooling
from firstprint.beliefs.sampling.interface import Sample
from firstprint.beliefs.statistics import FALL, Yardstick, headline_statistics, path_statistics

ZETA, SHOCK, LOG_POSTERIOR = "ζ_1", "V constant, constant", "log posterior"
ELEMENTS = {
    letter: [f"{letter} {BELIEFS[i]}, {BELIEFS[j]}" for i in range(6) for j in range(i, 6)]
    for letter in "VP"
}
MONITORED = [ZETA, *(f"V {name}, {name}" for name in BELIEFS)]
OF_PATHS = [labels.INFLATION_RMSE, labels.UNEMPLOYMENT_RMSE, FALL]
HEADLINE = [ZETA, SHOCK, *OF_PATHS]
SHOWN = [*MONITORED, *OF_PATHS, LOG_POSTERIOR]
_ROWS_AT_ONCE = 500


def quantities(variant: Variant, draws: Floats) -> dict[str, Floats]:
    """For each of `draws`, whose last axis is Ψ and the log posterior.

    V and P appear themselves, since the signs of their Cholesky factors are arbitrary.
    """
    rows, actual = draws.reshape(-1, draws.shape[-1]), observed(variant)
    of_paths = [
        pd.DataFrame(headline_statistics(belief_paths(variant, part), actual))[OF_PATHS]
        for part in np.array_split(rows[:, :-1], -(-len(rows) // _ROWS_AT_ONCE))
    ]
    v, p = map(as_printed, matrices(rows[:, :-1]))
    columns = np.column_stack([rows[:, 0], v, p, pd.concat(of_paths), rows[:, -1]])
    names = [ZETA, *ELEMENTS["V"], *ELEMENTS["P"], *OF_PATHS, LOG_POSTERIOR]
    return dict(zip(names, columns.T.reshape(-1, *draws.shape[:-1]), strict=True))


def describe(draws: pd.DataFrame, effective: float) -> pd.DataFrame:
    """Medians with their Monte Carlo errors. The spread is robust to a few diverging paths."""
    table = draws.quantile([0.5, 0.025, 0.975]).T.set_axis(["median", "2.5%", "97.5%"], axis=1)
    table["sd"] = (table["97.5%"] - table["2.5%"]) / 3.92
    return table.assign(error=1.25 * table["sd"] / np.sqrt(effective))


def bands(paths: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Columns: the quantile, then the series."""
    stacked = pd.DataFrame(np.array([path.to_numpy().ravel() for path in paths]))
    first, levels = paths[0], {"median": 0.5, "5%": 0.05, "95%": 0.95}
    parts = {
        name: pd.DataFrame(
            stacked.quantile(q).to_numpy().reshape(first.shape), first.index, first.columns
        )
        for name, q in levels.items()
    }
    return pd.concat(parts, axis=1)


@dataclass(frozen=True, eq=False)
class Fit:
    estimates: pd.DataFrame  # by quantity, as `pooling.assess` gives them
    raftery_lewis: pd.Series  # for MONITORED
    by_mode: pd.DataFrame
    by_chain: pd.DataFrame  # in the heaviest mode
    traces: dict[str, Floats]  # of HEADLINE, in the heaviest mode
    typical: Floats  # a central draw of Ψ from each mode
    counts: dict[str, int]
    bands: pd.DataFrame
    sample: Floats  # the draws of Ψ behind the bands

    def worst(self, names: Sequence[str]) -> tuple[float, float]:
        """The largest R-hat and the least effective size of these quantities."""
        rows = self.estimates.loc[list(names)]
        return rows["R-hat"].max(), rows["ESS"].min()

    def converged(self, names: Sequence[str] = MONITORED) -> bool:
        rhat, size = self.worst(names)
        return bool(rhat < diagnostics.RHAT_LIMIT and size > diagnostics.FEWEST_EFFECTIVE)


def _by_mode(sample: Sample, values: Sequence[dict[str, Floats]]) -> pd.DataFrame:
    rows, errors = [], pooling.plausible_weights(sample).std(axis=0)
    for mode, own, weight, error in zip(sample.modes, values, sample.weights, errors, strict=True):
        judged = [np.nan_to_num(own[name]) for name in (*MONITORED, *OF_PATHS)]
        rows.append(
            {
                "weight": weight,
                "its error": error,
                "log mass": mode.log_mass - sample.modes[0].log_mass,
                "error of the log mass": mode.error,
                "pilot chains": mode.pilot_chains,
                "draws": mode.draws[..., 0].size,
                "largest R-hat": max(map(diagnostics.rank_rhat, judged)),
                "least ESS": min(map(diagnostics.effective_size, judged)),
            }
            | {name: pd.Series(own[name].ravel()).median() for name in SHOWN}
        )
    return pd.DataFrame(rows)


def _typical(draws: Floats, values: dict[str, Floats]) -> Floats:
    ranks = pd.DataFrame({name: values[name].ravel() for name in SHOWN}).rank(pct=True).fillna(0)
    return draws.reshape(len(ranks), -1)[((ranks - 0.5) ** 2).sum(axis=1).argmin(), :-1]


def summarize_fit(variant: Variant, sample: Sample, yardstick: Yardstick, path_draws: int) -> Fit:
    values = [quantities(variant, mode.draws) for mode in sample.modes]
    main, chains = values[0], len(sample.modes[0].draws)
    estimates = pd.DataFrame(
        {name: pooling.assess(sample, [own[name] for own in values]) for name in main}
    ).T
    pooled = pooling.resampled(sample, -(-path_draws // chains))
    rows = pooled.swapaxes(0, 1).reshape(-1, pooled.shape[-1])[:path_draws, :-1]
    paths, actual = belief_frames(variant, rows), observed(variant)
    # The slower statistics come from these draws alone, and are as well known as the others.
    others = pd.DataFrame([path_statistics(path, actual, yardstick) for path in paths])
    effective = 1 / (
        1 / len(rows) + ((estimates["error"] / estimates["sd"] / 1.25) ** 2)[OF_PATHS].max()
    )
    needed = {name: max(map(diagnostics.raftery_lewis, main[name])) for name in MONITORED}
    draws = sample.thinning * sum(mode.draws[..., 0].size for mode in sample.modes)
    return Fit(
        pd.concat([estimates, describe(others.drop(columns=OF_PATHS), effective)]),
        sample.thinning * pd.Series(needed),
        _by_mode(sample, values),
        pd.DataFrame({name: pd.DataFrame(main[name]).median(axis=1) for name in SHOWN}),
        {name: main[name] for name in HEADLINE},
        np.array([_typical(m.draws, own) for m, own in zip(sample.modes, values, strict=True)]),
        sample.counts | {"draws": draws},
        bands(paths),
        rows,
    )
