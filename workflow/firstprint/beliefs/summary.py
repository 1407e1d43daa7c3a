"""From chains to estimates, diagnostics and bands."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import variants
from firstprint.beliefs.chains import Chain
from firstprint.beliefs.data import inflation_rate, revision_variances
from firstprint.beliefs.paths import BELIEFS, belief_path, bias_path, observed, rolling_roots
from firstprint.beliefs.posterior import Posterior, matrices, pack
from firstprint.beliefs.statistics import SETTLING, Yardstick, path_statistics
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN, UNEMPLOYMENT, Variant
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.samples import as_published
from firstprint.econometrics.sampling import diagnostics

_UPPER = np.triu_indices(6)
MONITORED = ["ζ_1", *(f"V {name}, {name}" for name in BELIEFS)]


def as_printed(matrix: Floats) -> Floats:
    """The upper triangle by rows: standard deviations on the diagonal, correlations off it."""
    sd = np.sqrt(matrix.diagonal())
    return np.where(np.eye(6), sd, matrix / np.outer(sd, sd))[_UPPER]


def from_printed(triangle: Sequence[float]) -> Floats:
    """The inverse of `as_printed`.

    Rounding can leave a negative eigenvalue, which is raised to near zero.
    """
    matrix = np.zeros((6, 6))
    matrix[_UPPER] = triangle
    sizes, directions = np.linalg.eigh(np.where(np.eye(6), 1.0, matrix + matrix.T))
    return (
        directions
        * np.maximum(sizes, 1e-8)
        @ directions.T
        * np.outer(matrix.diagonal(), matrix.diagonal())
    )


def _quantities(draws: Floats) -> pd.DataFrame:
    """V and P themselves, since the signs of their Cholesky factors are arbitrary."""
    names = [f"{m} {BELIEFS[i]}, {BELIEFS[j]}" for m in "VP" for i, j in zip(*_UPPER, strict=True)]
    rows = [np.r_[draw[0], *map(as_printed, matrices(draw[:-1])), draw[-1]] for draw in draws]
    return pd.DataFrame(rows, columns=["ζ_1", *names, "log posterior"])


def describe(draws: pd.DataFrame, effective: pd.Series | float) -> pd.DataFrame:
    """Medians with their Monte Carlo errors. The spread is robust to a few diverging paths."""
    table = draws.quantile([0.5, 0.025, 0.975]).T.set_axis(["median", "2.5%", "97.5%"], axis=1)
    table["sd"] = (table["97.5%"] - table["2.5%"]) / 3.92
    return table.assign(error=1.25 * table["sd"] / np.sqrt(effective))


def _bands(paths: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Columns: the quantile, then the series."""
    stacked = pd.DataFrame(np.array([path.to_numpy().ravel() for path in paths]))
    return pd.concat(
        {
            name: pd.DataFrame(
                stacked.quantile(q).to_numpy().reshape(paths[0].shape),
                paths[0].index,
                paths[0].columns,
            )
            for name, q in (("median", 0.5), ("5%", 0.05), ("95%", 0.95))
        },
        axis=1,
    )


def _passes(checks: pd.DataFrame) -> bool:
    mixed = checks["R-hat"] < diagnostics.RHAT_LIMIT
    return bool((mixed & (checks["ESS"] > diagnostics.FEWEST_EFFECTIVE)).all())


@dataclass(frozen=True, eq=False)
class Fit:
    estimates: pd.DataFrame  # parameters, then statistics of the paths
    diagnostics: pd.DataFrame  # for MONITORED
    initial_doubt_converged: bool  # the same test on the standard deviations in P(1|0)
    by_chain: pd.DataFrame
    counts: dict[str, int]
    observed: pd.DataFrame
    bands: pd.DataFrame
    sample: Floats  # the draws of Ψ behind the bands

    @property
    def converged(self) -> bool:
        return _passes(self.diagnostics)


def _paths(variant: Variant, sample: Floats) -> list[pd.DataFrame]:
    return [belief_path(variant, psi[0], *matrices(psi)) for psi in sample]


def summarize_chains(
    variant: Variant, chains: Sequence[Chain], yardstick: Yardstick, path_draws: int
) -> Fit:
    tables = [_quantities(chain.draws) for chain in chains]
    stacked = {name: np.array([table[name] for table in tables]) for name in tables[0]}
    effective = pd.Series(
        {name: diagnostics.effective_size(values) for name, values in stacked.items()}
    )
    checks = {
        name: {
            "R-hat": diagnostics.rank_rhat(stacked[name]),
            "ESS": effective[name],
            "Raftery-Lewis": chains[0].thinning
            * max(map(diagnostics.raftery_lewis, stacked[name])),
        }
        for name in (*MONITORED, *(f"P {name}, {name}" for name in BELIEFS))
    }
    pooled = np.concatenate([chain.draws[:, :-1] for chain in chains])
    sample = pooled[np.unique(np.linspace(0, len(pooled) - 1, path_draws).astype(int))]
    paths, actual = _paths(variant, sample), observed(variant)
    statistics = pd.DataFrame([path_statistics(path, actual, yardstick) for path in paths])
    return Fit(
        pd.concat(
            [
                describe(pd.concat(tables), effective),
                describe(statistics, min(len(sample), effective[MONITORED].min())),
            ]
        ),
        pd.DataFrame(checks).T.loc[MONITORED],
        _passes(pd.DataFrame(checks).T),
        pd.DataFrame(
            [table[[*MONITORED, "log posterior"]].median() for table in tables]
        ).reset_index(drop=True),
        dict(
            sum(
                (Counter(chain.counts) for chain in chains),
                Counter(draws=len(pooled) * chains[0].thinning),
            )
        ),
        actual,
        _bands(paths),
        sample,
    )


def _at_printed(
    variant: Variant, estimates: Mapping[str, Any], yardstick: Yardstick
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The path, and its statistics with their sampling errors where they have one."""
    point = float(estimates["zeta1"]), from_printed(estimates["V"]), from_printed(estimates["P"])
    path, actual, psi = belief_path(variant, *point), observed(variant), pack(*point)
    posterior = Posterior(variant.data)
    prior = -0.5 * np.sum(((psi - posterior.prior_mean) / posterior.prior_sd) ** 2)
    values = pd.Series(
        path_statistics(path, actual, yardstick)
        | {"log posterior": posterior.log_likelihood(psi) + prior}
    )
    squares = ((actual["unemployment"] - path["unemployment"]) ** 2).iloc[SETTLING:].fillna(0)
    errors = {
        "unemployment RMSE": mean_error(squares) / (2 * values["unemployment RMSE"]),
        "|S1| on errors": 1.0,
        "band-pass correlation": (1 - values["band-pass correlation"] ** 2)
        / np.sqrt(2 * len(path) * (1 / 12 - 1 / 120)),
    }
    return path, pd.DataFrame({"value": values, "error": pd.Series(errors)}).loc[values.index]


def _data_facts(
    data: Mapping[str, Any],
    settings: Mapping[str, Any],
    fits: Mapping[str, Fit],
    yardstick: Yardstick,
) -> pd.DataFrame:
    """Numbers that the paper takes straight from its data, with standard errors."""
    variances = revision_variances(
        data[UNEMPLOYMENT], settings["horizon"], settings["revision_sample"]
    )
    changes, months = (
        fits[CERTAIN].observed["unemployment"].diff().dropna(),
        len(pd.period_range(*settings["revision_sample"], freq="M")),
    )
    inflation = fits[UNCERTAIN].observed["inflation"]
    disinflation = inflation[(inflation.index.year >= 1980) & (inflation.index.year <= 1984)]
    relative = 1 / np.sqrt(2 * months)  # error of a standard deviation
    scaled = {
        "ζ_ε": (variances["first"] ** -0.5, relative),
        **{
            f"variance of the {name} revision": (variances[name], 2 * relative)
            for name in variances.index[1:]
        },
        "sd of the final revision": (variances["final"] ** 0.5, relative),
        "sd of random-walk errors": (changes.std(), relative),
        "ζ_2 from random-walk errors": (10 / changes.std(), relative),
        "highest inflation, 1980-84": (disinflation.max(), 0),
        "lowest inflation, 1980-84": (disinflation.min(), 0),
        "fall in inflation, 1980-84, %": (100 * (1 - disinflation.min() / disinflation.max()), 0),
        "quarters compared with the Greenbook": (len(yardstick.actual), 0),
    }
    return pd.DataFrame(
        {name: (value, value * share) for name, (value, share) in scaled.items()},
        ["value", "error"],
    ).T


@dataclass(frozen=True, eq=False)
class Summary:
    fits: dict[str, Fit]
    printed_paths: dict[str, pd.DataFrame]
    at_printed: dict[str, pd.DataFrame]
    start_sensitivity: pd.DataFrame
    data_facts: pd.DataFrame
    bias: pd.DataFrame
    comparisons: pd.DataFrame  # across models, as in `describe`
    greenbook_errors: pd.DataFrame
    rolling_roots: pd.DataFrame
    latest_bands: pd.DataFrame
    latest_observed: pd.DataFrame
    latest_diverged: float  # share of draws
    months_without_cpi: pd.PeriodIndex


def _start_sensitivity(
    data: Mapping[str, Any], settings: Mapping[str, Any], yardstick: Yardstick
) -> pd.DataFrame:
    rows = {}
    for shift in (-2, -1, 0, 1, 2):
        start = str(pd.Period(settings["start"][UNCERTAIN]) + shift)
        if pd.notna(data[UNEMPLOYMENT].release_dates().get(pd.Period(start) - 1)):
            moved = variants.variant(UNCERTAIN, data, {**settings, "start": {UNCERTAIN: start}})
            statistics = _at_printed(moved, settings["printed"][UNCERTAIN], yardstick)[1]["value"]
            rows[start] = statistics[["inflation RMSE", "unemployment RMSE", "log posterior"]]
    return pd.DataFrame(rows).T.rename_axis("first forecast")


def _across_models(
    fits: Mapping[str, Fit], certain: Variant, final_sd: float
) -> tuple[pd.DataFrame, list[pd.Series]]:
    """Statistics that pair a draw of one model with a draw of the other, and their bias paths."""
    rows, biases = [], []
    for without, within in zip(fits[CERTAIN].sample, fits[UNCERTAIN].sample, strict=False):
        v, p = matrices(without)
        small = np.sqrt(matrices(within)[0].diagonal())
        ratios, error_to_shock = np.sqrt(v.diagonal()) / small, final_sd / small[[2, 4]].mean()
        biases.append(bias_path(certain, belief_path(certain, without[0], v, p), v, error_to_shock))
        rows.append(
            {
                "shocks to inflation's coefficients, times smaller": ratios[[0, 1, 3]].mean(),
                "shocks to unemployment's coefficients, times smaller": ratios[[2, 4]].mean(),
                "shock to the constant, times smaller": ratios[5],
                "data error over the shocks to unemployment's coefficients": error_to_shock,
                "least bias, %": biases[-1].iloc[SETTLING:].min(),
                "greatest bias, %": biases[-1].iloc[SETTLING:].max(),
                "sd of the control shock, without": 1 / without[0],
                "sd of the control shock, with": 1 / within[0],
            }
        )
    return describe(pd.DataFrame(rows), len(rows)), biases


def summarize(
    chains: Mapping[str, Sequence[Chain]], data: Mapping[str, Any], settings: Mapping[str, Any]
) -> Summary:
    yardstick = Yardstick.of(data, settings)
    models = {name: variants.variant(name, data, settings) for name in chains}
    fits = {
        name: summarize_chains(models[name], chains[name], yardstick, settings["path_draws"])
        for name in chains
    }
    printed = {
        name: _at_printed(models[name], settings["printed"][name], yardstick)
        for name in (CERTAIN, UNCERTAIN)
    }
    facts = _data_facts(data, settings, fits, yardstick)
    final_sd = facts.at["sd of the final revision", "value"]
    comparisons, biases = _across_models(fits, models[CERTAIN], final_sd)
    v, small = (from_printed(settings["printed"][name]["V"]) for name in (CERTAIN, UNCERTAIN))
    printed_bias = bias_path(
        models[CERTAIN], printed[CERTAIN][0], v, final_sd / np.sqrt(small.diagonal()[[2, 4]]).mean()
    )
    errors = {
        name: yardstick.errors(fits[name].bands["median", "unemployment"]) for name in printed
    }
    latest, spliced = variants.to_date(data, settings)
    latest_paths = _paths(latest, fits[UNCERTAIN].sample)
    final = as_published(data, UNEMPLOYMENT, settings["vintage"]).loc[: settings["end"]]
    return Summary(
        fits,
        {name: path for name, (path, _) in printed.items()},
        {name: statistics for name, (_, statistics) in printed.items()},
        _start_sensitivity(data, settings, yardstick),
        facts,
        pd.DataFrame(
            {
                "posterior median": pd.concat(biases, axis=1).median(axis=1),
                "at the printed estimates": printed_bias,
            }
        ),
        comparisons,
        pd.DataFrame({"Greenbook": yardstick.greenbook_errors, **errors}),
        rolling_roots(inflation_rate(data[variants.CPI]), final, settings["horizon"]).loc[
            models[UNCERTAIN].months[0] : settings["end"]
        ],
        _bands(latest_paths),
        observed(latest),
        float(np.mean([path.iloc[-1].isna().any() for path in latest_paths])),
        spliced,
    )
