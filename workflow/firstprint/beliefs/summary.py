"""Both models at the printed estimates and, where they were estimated, at ours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import probes, variants
from firstprint.beliefs.data import inflation_rate, revision_variances
from firstprint.beliefs.fits import LOG_POSTERIOR, MONITORED, Fit, bands, describe, summarize_fit
from firstprint.beliefs.paths import belief_frames, bias_path, observed, rolling_roots
from firstprint.beliefs.posterior import Posterior, matrices, printed_point
from firstprint.beliefs.statistics import SETTLING, Yardstick, path_statistics
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN, UNEMPLOYMENT, Variant
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.samples import as_published
from firstprint.econometrics.sampling.target import Sample, log_posterior

MAIN = (CERTAIN, UNCERTAIN)


def _diverges(inflation_rmse: Any, variant: Variant) -> Any:
    """A filter that predicts inflation worse than a constant does. It amplifies rounding, so its
    numbers differ between processors, and are left out.
    """
    return ~np.less(inflation_rmse, observed(variant)["inflation"].std())


def _at_printed(
    variant: Variant, psi: Floats, yardstick: Yardstick
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The path, and its statistics with their sampling errors where they have one."""
    path, actual = belief_frames(variant, psi[None])[0], observed(variant)
    values = pd.Series(
        path_statistics(path, actual, yardstick)
        | {LOG_POSTERIOR: log_posterior(Posterior(variant.data), psi[None])[0]}
    )
    squares = ((actual["unemployment"] - path["unemployment"]) ** 2).iloc[SETTLING:].fillna(0)
    errors = {
        "unemployment RMSE": mean_error(squares) / (2 * values["unemployment RMSE"]),
        "|S1| on errors": 1.0,
        "band-pass correlation": (1 - values["band-pass correlation"] ** 2)
        / np.sqrt(2 * len(path) * (1 / 12 - 1 / 120)),
    }
    table = pd.DataFrame({"value": values, "error": pd.Series(errors)}).loc[values.index]
    return path, table * np.nan if _diverges(values["inflation RMSE"], variant) else table


def _data_facts(
    data: Mapping[str, Any],
    settings: Mapping[str, Any],
    actual: Mapping[str, pd.DataFrame],
    yardstick: Yardstick,
) -> pd.DataFrame:
    """Numbers that the paper takes straight from its data, with standard errors."""
    variances = revision_variances(
        data[UNEMPLOYMENT], settings["horizon"], settings["revision_sample"]
    )
    changes, months = (
        actual[CERTAIN]["unemployment"].diff().dropna(),
        len(pd.period_range(*settings["revision_sample"], freq="M")),
    )
    inflation = actual[UNCERTAIN]["inflation"]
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


def _start_sensitivity(
    data: Mapping[str, Any], settings: Mapping[str, Any], psi: Floats, yardstick: Yardstick
) -> pd.DataFrame:
    rows = {}
    for shift in (-2, -1, 0, 1, 2):
        start = str(pd.Period(settings["start"][UNCERTAIN]) + shift)
        if pd.notna(data[UNEMPLOYMENT].release_dates().get(pd.Period(start) - 1)):
            moved = variants.variant(UNCERTAIN, data, {**settings, "start": {UNCERTAIN: start}})
            statistics = _at_printed(moved, psi, yardstick)[1]["value"]
            rows[start] = statistics[["inflation RMSE", "unemployment RMSE", LOG_POSTERIOR]]
    table = pd.DataFrame(rows).T.rename_axis("first forecast")
    return table.assign(diverges=table["inflation RMSE"].isna())


def _saved_modes(name: str, variant: Variant, printed: Floats, saved: pd.DataFrame) -> pd.DataFrame:
    table = probes.at_saved_modes(name, variant, printed, saved)
    table.loc[_diverges(table["inflation RMSE"], variant), "inflation RMSE":] = np.nan
    return table


def _across_models(
    fits: Mapping[str, Fit], certain: Variant, final_sd: float
) -> tuple[pd.DataFrame, list[pd.Series]]:
    """Statistics that pair a draw of one model with a draw of the other, and their bias paths."""
    rows, biases = [], []
    draws = fits[CERTAIN].sample
    for without, path, within in zip(
        draws, belief_frames(certain, draws), fits[UNCERTAIN].sample, strict=False
    ):
        v = matrices(without)[0]
        small = np.sqrt(matrices(within)[0].diagonal())
        ratios, error_to_shock = np.sqrt(v.diagonal()) / small, final_sd / small[[2, 4]].mean()
        biases.append(bias_path(certain, path, v, error_to_shock))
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
    effective = min(len(rows), *(fits[name].worst(MONITORED)[1] for name in MAIN))
    return describe(pd.DataFrame(rows), effective), biases


@dataclass(frozen=True, eq=False)
class Estimated:
    """What needs chains. Mappings are by variant."""

    fits: dict[str, Fit]
    comparisons: pd.DataFrame  # across models, as in `describe`
    bias: pd.Series
    initial_doubt: dict[str, pd.Series]
    walks: dict[str, pd.DataFrame]
    latest_bands: pd.DataFrame
    latest_observed: pd.DataFrame
    latest_diverged: float  # share of draws
    months_without_cpi: pd.PeriodIndex


@dataclass(frozen=True, eq=False)
class Summary:
    observed: dict[str, pd.DataFrame]
    printed_paths: dict[str, pd.DataFrame]
    at_printed: dict[str, pd.DataFrame]
    saved_modes: dict[str, pd.DataFrame]  # only if nothing is estimated
    start_sensitivity: pd.DataFrame
    data_facts: pd.DataFrame
    printed_bias: pd.Series
    greenbook_errors: pd.DataFrame
    rolling_roots: pd.DataFrame
    estimated: Estimated | None


def _estimated(
    samples: Mapping[str, Sample],
    walks: Mapping[str, Sample],
    models: Mapping[str, Variant],
    data: Mapping[str, Any],
    settings: Mapping[str, Any],
    final_sd: float,
) -> Estimated:
    yardstick, covariance = Yardstick.of(data, settings), variants.presample(data, settings)[1]
    fits = {
        name: summarize_fit(models[name], sample, yardstick, settings["path_draws"])
        for name, sample in samples.items()
    }
    comparisons, biases = _across_models(fits, models[CERTAIN], final_sd)
    latest, spliced = variants.to_date(data, settings)
    latest_paths = belief_frames(latest, fits[UNCERTAIN].sample)
    return Estimated(
        fits,
        comparisons,
        pd.concat(biases, axis=1).median(axis=1),
        {n: probes.initial_doubt_effect(models[n], fits[n], covariance) for n in MAIN},
        {
            n: probes.walk_summary(models[n], walk, printed_point(settings["printed"][n]), fits[n])
            for n, walk in walks.items()
        },
        bands(latest_paths),
        observed(latest),
        float(np.mean([path.iloc[-1].isna().any() for path in latest_paths])),
        spliced,
    )


def summarize(
    samples: Mapping[str, Sample],
    walks: Mapping[str, Sample],
    data: Mapping[str, Any],
    settings: Mapping[str, Any],
    saved: pd.DataFrame,
) -> Summary:
    """`samples` is empty if nothing was estimated. `walks` set out from the printed estimates.

    `saved` holds the typical draws of a full run, by mode.
    """
    yardstick = Yardstick.of(data, settings)
    models = {
        name: variants.variant(name, data, settings) for name in dict.fromkeys([*MAIN, *samples])
    }
    actual = {name: observed(model) for name, model in models.items()}
    points = {name: printed_point(settings["printed"][name]) for name in MAIN}
    printed = {name: _at_printed(models[name], points[name], yardstick) for name in MAIN}
    facts = _data_facts(data, settings, actual, yardstick)
    final_sd = facts.at["sd of the final revision", "value"]
    estimated = _estimated(samples, walks, models, data, settings, final_sd) if samples else None
    v, small = (matrices(points[name])[0] for name in MAIN)
    error_to_shock = final_sd / np.sqrt(small.diagonal()[[2, 4]]).mean()
    paths = {n: estimated.fits[n].bands["median"] if estimated else printed[n][0] for n in MAIN}
    errors = {name: yardstick.errors(path["unemployment"]) for name, path in paths.items()}
    final = as_published(data, UNEMPLOYMENT, settings["vintage"]).loc[: settings["end"]]
    roots = rolling_roots(inflation_rate(data[variants.CPI]), final, settings["horizon"])
    return Summary(
        actual,
        {name: path for name, (path, _) in printed.items()},
        {name: statistics for name, (_, statistics) in printed.items()},
        {} if estimated else {n: _saved_modes(n, models[n], points[n], saved) for n in MAIN},
        _start_sensitivity(data, settings, points[UNCERTAIN], yardstick),
        facts,
        bias_path(models[CERTAIN], printed[CERTAIN][0], v, error_to_shock),
        pd.DataFrame({"Greenbook": yardstick.greenbook_errors, **errors}),
        roots.loc[models[UNCERTAIN].months[0] : settings["end"]],
        estimated,
    )
