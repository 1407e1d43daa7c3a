"""Both models at the printed estimates, which needs no chains."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import labels, probes
from firstprint.beliefs.fits import LOG_POSTERIOR
from firstprint.beliefs.model import variants
from firstprint.beliefs.model.paths import belief_frames, observed
from firstprint.beliefs.model.posterior import Posterior
from firstprint.beliefs.model.variants import UNCERTAIN, UNEMPLOYMENT, Variant
from firstprint.beliefs.sampling.interface import log_posterior
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import SETTLING, Yardstick, path_statistics, rival_rmse
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.samples import Inputs


def _diverges(inflation_rmse: Any, variant: Variant) -> Any:
    """A filter that predicts inflation worse than a constant does. It amplifies rounding, so its
    numbers differ between processors, and are left out.
    """
    return ~np.less(inflation_rmse, observed(variant)["inflation"].std())


def at_printed(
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
        labels.UNEMPLOYMENT_RMSE: mean_error(squares) / (2 * values[labels.UNEMPLOYMENT_RMSE]),
        labels.S1_ON_ERRORS: 1.0,
        labels.CYCLE_CORRELATION: (1 - values[labels.CYCLE_CORRELATION] ** 2)
        / np.sqrt(2 * len(path) * (1 / 12 - 1 / 120)),
    }
    table = pd.DataFrame({"value": values, "error": pd.Series(errors)}).loc[values.index]
    return path, table * np.nan if _diverges(values[labels.INFLATION_RMSE], variant) else table


def start_sensitivity(
    data: Inputs, settings: Summarizing, psi: Floats, yardstick: Yardstick
) -> pd.DataFrame:
    rows = {}
    for shift in (-2, -1, 0, 1, 2):
        start = str(pd.Period(settings.start[UNCERTAIN]) + shift)
        if pd.notna(data[UNEMPLOYMENT].release_dates().get(pd.Period(start) - 1)):
            moved = variants.variant(UNCERTAIN, data, replace(settings, start={UNCERTAIN: start}))
            statistics = at_printed(moved, psi, yardstick)[1]["value"]
            rows[start] = statistics[
                [labels.INFLATION_RMSE, labels.UNEMPLOYMENT_RMSE, labels.RIVAL_RMSE, LOG_POSTERIOR]
            ]
    table = pd.DataFrame(rows).T.rename_axis("first forecast")
    return table.assign(diverges=table[labels.INFLATION_RMSE].isna())


def beside_saved_modes(
    name: str, variant: Variant, printed: Floats, saved: pd.DataFrame
) -> pd.DataFrame:
    table = probes.at_saved_modes(name, variant, printed, saved)
    table.loc[_diverges(table[labels.INFLATION_RMSE], variant), labels.INFLATION_RMSE :] = np.nan
    return table.assign(**{labels.RIVAL_RMSE: rival_rmse(observed(variant))})
