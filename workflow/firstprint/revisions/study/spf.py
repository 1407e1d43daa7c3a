"""Do professional forecasters correct the announcement? (Aruoba 2004, section 2)"""

import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages import Vintages

# Earlier surveys asked for nominal output and prices; real output on file is their rounded ratio.
FIRST_DIRECT_SURVEY = pd.Period("1981Q3")
ROUNDING = 0.5  # billions: many forecasters answer in whole numbers


def repeats_of_announcement(forecasts: pd.DataFrame, output: Vintages) -> pd.DataFrame:
    """By survey: `answers` for the previous quarter, and how many are `repeats` of the
    announcement.

    `output` must have the vintage of the middle of each survey's quarter.
    """
    if "RGDP1" not in forecasts:
        raise DataError("The SPF's individual file has no column RGDP1.")
    answers = forecasts.loc[
        forecasts["survey"] >= FIRST_DIRECT_SURVEY, ["survey", "RGDP1"]
    ].dropna()
    surveys = pd.PeriodIndex(answers["survey"])
    deadline = (surveys.asfreq("M", how="end") - 1).to_timestamp(how="end").normalize()
    gap = (
        answers["RGDP1"]
        - output.changes.at(surveys.asi8 - 1, output.position(deadline.as_unit("s")))
    ).dropna()
    repeats = (gap.abs() <= ROUNDING + 1e-9).groupby(answers["survey"])
    return pd.DataFrame({"answers": repeats.count(), "repeats": repeats.sum()})
