"""Simulated surveys around the bundled series. They show how the study works, not what happened."""

import numpy as np
import pandas as pd

from firstprint.vintages import Vintages

_FORECASTERS = 30
_SHARE_REPEATING = 0.8  # illustrative: Aruoba (2004) says only "a vast majority"


def simulated_individual_spf(output: Vintages, rng: np.random.Generator) -> pd.DataFrame:
    """Forecasters who mostly repeat the announcement and then project about 3% growth a year."""
    frames = []
    for survey in pd.period_range("1968Q4", output.periods[-1], freq="Q"):
        announced = output.as_of(survey.start_time + pd.Timedelta(days=50))[survey - 1]
        own_view = rng.normal(0, 0.002, _FORECASTERS) * (
            rng.random(_FORECASTERS) > _SHARE_REPEATING
        )
        growth = 0.0075 + rng.normal(0, 0.002, 5) + rng.normal(0, 0.002, (_FORECASTERS, 5))
        levels = announced * np.exp(np.column_stack([own_view, growth]).cumsum(axis=1))
        frame = pd.DataFrame(levels.round(3), columns=[f"RGDP{i}" for i in range(1, 7)])
        frames.append(frame.assign(survey=survey, ID=np.arange(1.0, _FORECASTERS + 1)))
    return pd.concat(frames, ignore_index=True)
