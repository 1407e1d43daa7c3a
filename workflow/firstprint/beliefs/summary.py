"""Gather all that the beliefs study shows."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.at_printed import at_printed, beside_saved_modes, start_sensitivity
from firstprint.beliefs.estimated import Estimated, summarize_estimates
from firstprint.beliefs.facts import data_facts
from firstprint.beliefs.model import variants
from firstprint.beliefs.model.data import inflation_rate
from firstprint.beliefs.model.paths import bias_path, observed, rolling_roots
from firstprint.beliefs.model.posterior import matrices, printed_point
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN, UNEMPLOYMENT
from firstprint.beliefs.sampling.interface import Sample
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import Yardstick, rival_forecasts
from firstprint.econometrics.samples import Inputs, as_published
from firstprint.settings import or_block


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


@or_block
def summarize(
    samples: Mapping[str, Sample],
    walks: Mapping[str, Sample],
    data: Inputs,
    settings: Summarizing,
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
    points = {name: printed_point(getattr(settings.printed, name)) for name in MAIN}
    printed = {name: at_printed(models[name], points[name], yardstick) for name in MAIN}
    facts = data_facts(data, settings, actual, yardstick)
    final_sd = facts.at[labels.FINAL_REVISION_SD, "value"]
    estimated = (
        summarize_estimates(samples, walks, models, data, settings, final_sd) if samples else None
    )
    v, small = (matrices(points[name])[0] for name in MAIN)
    error_to_shock = final_sd / np.sqrt(small.diagonal()[[2, 4]]).mean()
    paths = {n: estimated.fits[n].bands["median"] if estimated else printed[n][0] for n in MAIN}
    errors = {name: yardstick.errors(path["unemployment"]) for name, path in paths.items()}
    errors[labels.RIVAL] = yardstick.errors(rival_forecasts(actual[UNCERTAIN]))
    final = as_published(data, UNEMPLOYMENT, settings.vintage).loc[: settings.end]
    roots = rolling_roots(inflation_rate(data[variants.CPI]), final, settings.horizon)
    return Summary(
        actual,
        {name: path for name, (path, _) in printed.items()},
        {name: statistics for name, (_, statistics) in printed.items()},
        {} if estimated else {n: beside_saved_modes(n, models[n], points[n], saved) for n in MAIN},
        start_sensitivity(data, settings, points[UNCERTAIN], yardstick),
        facts,
        bias_path(models[CERTAIN], printed[CERTAIN][0], v, error_to_shock),
        pd.DataFrame({"Greenbook": yardstick.greenbook_errors, **errors}),
        roots.loc[models[UNCERTAIN].months[0] : settings.end],
        estimated,
    )
