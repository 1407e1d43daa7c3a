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


def simulated_greenbook(unemployment: pd.Series, rng: np.random.Generator) -> pd.DataFrame:
    """Eight a year, each missing the real quarterly rate by more the further it looks ahead."""
    actual = unemployment.groupby(unemployment.index.asfreq("Q")).mean()
    dates = pd.date_range("1967-03-15", "2016-12-31", freq="45D").as_unit("s")
    table = pd.DataFrame({"survey": dates, "quarter": dates.to_period("Q")})
    for ahead, sd in enumerate((0.15, 0.35, 0.5)):
        truth = actual[dates.to_period("Q") + ahead].to_numpy()
        table[f"F{ahead}"] = (truth + rng.normal(0, sd, len(dates))).round(1)
    return table
