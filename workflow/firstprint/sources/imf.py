"""A country's panel of growth forecasts, from the IMF's World Economic Outlook."""

from pathlib import Path

import pandas as pd

from firstprint.errors import DataError
from firstprint.vintages.reading import read_vintages

_GROWTH = "ngdp_rpch"
_COLUMNS = [
    *("country", "ISOAlpha_3Code", "economy"),
    *("forecast_year", "forecast_season", "target_year", "prediction"),
]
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


def every_country(path: Path) -> pd.DataFrame:
    """The pinned copy's panels, with the columns `country` and `group`. Aggregates are left out."""
    try:
        rows = pd.read_parquet(path, columns=_COLUMNS, filters=[("target", "=", _GROWTH)])
    except (ValueError, OSError):
        raise DataError(
            f"{path.name} is not a Parquet table with the columns target, {', '.join(_COLUMNS)}."
        ) from None
    rows = rows[rows["ISOAlpha_3Code"].fillna("") != ""]
    month = rows["forecast_season"].map(_MONTHS)
    panels = pd.DataFrame(
        {
            "country": rows["country"] + " (" + rows["ISOAlpha_3Code"] + ")",
            "group": rows["economy"].fillna("<NA>").replace("<NA>", "Not classified"),
            "survey": pd.PeriodIndex(rows["forecast_year"].astype(str) + "-" + month, freq="M"),
            "target": rows["target_year"].astype(str),
            "growth": rows["prediction"].round(4),
        }
    )
    return panels[rows["target_year"] >= rows["forecast_year"]].dropna().reset_index(drop=True)


def from_workbook(path: Path, country: str) -> pd.DataFrame:
    """From WEOhistorical.xlsx, which has a column for each edition."""
    rows = read_vintages(path, sheet=_GROWTH, series=country).to_long()
    return _panel(rows["vintage"].dt.strftime("%Y-%m"), rows["period"].dt.year, rows["value"])
