"""A country's panel of growth forecasts, from the IMF's World Economic Outlook."""

from pathlib import Path

import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.reading import read_vintages

_GROWTH = "ngdp_rpch"
_MONTHS = {"S": "04", "F": "10"}  # of the spring and the fall edition


def _panel(survey: pd.Series, target: pd.Series, growth: pd.Series) -> pd.DataFrame:
    """Without the estimates of past years. Digits beyond the fourth decimal are not forecasts."""
    panel = pd.DataFrame({"survey": survey, "target": target, "growth": growth.round(4)}).dropna()
    is_forecast = panel["target"] >= panel["survey"].str[:4].astype(int)
    return panel[is_forecast].sort_values(["survey", "target"], ignore_index=True)


def from_table(path: Path, country: str) -> pd.DataFrame:
    """From the pinned copy, whose author reshaped the workbook to a row for each forecast."""
    rows = pd.read_parquet(
        path, filters=[("ISOAlpha_3Code", "=", country), ("target", "=", _GROWTH)]
    )
    if rows["prediction"].isna().all():
        raise DataError(f"The IMF's file has no forecasts for {country}. Use ISO's three letters.")
    survey = rows["forecast_year"].astype(str) + "-" + rows["forecast_season"].map(_MONTHS)
    return _panel(survey, rows["target_year"], rows["prediction"])


def from_workbook(path: Path, country: str) -> pd.DataFrame:
    """From WEOhistorical.xlsx, which has a column for each edition."""
    rows = read_vintages(path, sheet=_GROWTH, series=country).to_long()
    return _panel(rows["vintage"].dt.strftime("%Y-%m"), rows["period"].dt.year, rows["value"])
