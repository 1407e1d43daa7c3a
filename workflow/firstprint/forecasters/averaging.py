"""How much averaging smooths revisions (Krane 2006, appendix 3), from the SPF's individuals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.errors import DataError
from firstprint.forecasters import labels

_FEWEST_FORECASTERS, _FEWEST_SURVEYS = 5, 4
_SAMPLES = {"1992–2005": ("1992", "2005"), "1992 to date": ("1992", "2200")}


def averaging_effect(forecasts: pd.DataFrame, leave_out: Sequence[str] | None) -> pd.DataFrame:
    """Equation 28 for the k = 0 revision in percent, among those who answered both surveys."""
    if missing := {"ID", "RGDP1", "RGDP3", "RGDP5"} - set(forecasts):
        raise DataError(
            f"The SPF's individual file lacks the columns {', '.join(sorted(missing))}."
        )
    answers = forecasts[pd.PeriodIndex(forecasts["survey"]).quarter % 2 == 1]
    now = answers.assign(growth=100 * np.log(answers["RGDP3"] / answers["RGDP1"]))
    before = answers.assign(
        growth=100 * np.log(answers["RGDP5"] / answers["RGDP3"]), survey=answers["survey"] + 2
    )
    pairs = now.merge(before, on=["survey", "ID"], suffixes=("", " before"))
    by_survey = (
        (pairs["growth"] - pairs[labels.GROWTH_BEFORE])
        .groupby(pairs["survey"])
        .agg(["mean", "var", "count"])
    )
    by_survey = by_survey[
        (by_survey["count"] >= _FEWEST_FORECASTERS) & ~within(by_survey.index, leave_out)
    ]
    columns = {}
    for name, span in _SAMPLES.items():
        part = by_survey[within(by_survey.index, span)]
        if len(part) >= _FEWEST_SURVEYS:
            own, common = (part["var"] * (1 - 1 / part["count"])).mean(), part["mean"].var()
            columns[name] = {
                "variance of own views": own,
                "variance of the consensus": common,
                "sd of an individual": np.sqrt(own + common),
                "sd of the consensus": np.sqrt(common),
                "excess of the individual, %": 100 * (np.sqrt(1 + own / common) - 1),
            }
    return pd.DataFrame(columns).rename_axis("revision")
