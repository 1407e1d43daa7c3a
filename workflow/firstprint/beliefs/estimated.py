"""What follows from the chains of all fits together."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.beliefs import labels, probes
from firstprint.beliefs.fits import MONITORED, Fit, bands, describe, summarize_fit
from firstprint.beliefs.model import variants
from firstprint.beliefs.model.paths import belief_frames, bias_path, observed
from firstprint.beliefs.model.posterior import matrices, printed_point
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN, Variant
from firstprint.beliefs.sampling.interface import Sample
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import SETTLING, Yardstick
from firstprint.econometrics.samples import Inputs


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
                labels.LEAST_BIAS: biases[-1].iloc[SETTLING:].min(),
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


def summarize_estimates(
    samples: Mapping[str, Sample],
    walks: Mapping[str, Sample],
    models: Mapping[str, Variant],
    data: Inputs,
    settings: Summarizing,
    final_sd: float,
) -> Estimated:
    yardstick, covariance = Yardstick.of(data, settings), variants.presample(data, settings)[1]
    fits = {
        name: summarize_fit(models[name], sample, yardstick, settings.path_draws)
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
            n: probes.walk_summary(
                models[n], walk, printed_point(getattr(settings.printed, n)), fits[n]
            )
            for n, walk in walks.items()
        },
        bands(latest_paths),
        observed(latest),
        float(np.mean([path.iloc[-1].isna().any() for path in latest_paths])),
        spliced,
    )
