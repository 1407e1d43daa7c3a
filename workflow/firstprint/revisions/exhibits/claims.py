"""The four claims of Aruoba (2004), section 2, judged across series."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.revisions.analysis import Analysis
from firstprint.revisions.efficiency import LEVEL, character
from firstprint.revisions.exhibits.verdicts import LARGE

# The paper states its claims in words. Each holds here if its measure reaches the threshold.
CLAIMS = {
    "first releases are too low": ("share of series with a significantly positive mean", 0.5),
    "revisions are large": ("median noise-to-signal ratio", LARGE),
    "revisions are predictable ex post": ("share of series with a significant fit", 0.5),
    "revisions are predictable in real time": ("share of series with a significant gain", 0.25),
    "forecasters repeat the announcement": ("share of SPF answers equal to it", 0.75),
}


def by_series(analyses: Mapping[str, Analysis], sample: str) -> pd.DataFrame:
    """A row for each series that has enough revisions in the sample."""
    rows = {}
    for title, analysis in analyses.items():
        if sample not in analysis.statistics:
            continue
        forecasts = analysis.predictability.loc[sample].reindex(["ex post", "real time, past mean"])
        statistics = analysis.statistics[sample]
        rows[title] = {
            "transform": analysis.transform,
            **statistics.reindex(
                [
                    "periods",
                    "mean",
                    "HAC error",
                    "mean p, HAC",
                    "standard deviation",
                    "noise to signal",
                ]
            ),
            "character": character(analysis.news_and_noise.loc[sample]),
            "ex post ratio": forecasts.iloc[0]["RMSE ratio"],
            "ex post p": forecasts.iloc[0]["p"],
            "real-time ratio": forecasts.iloc[1]["RMSE ratio"],
            "real-time p": forecasts.iloc[1]["p"],
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("series")


def repeat_share(repeats: pd.DataFrame | None, span: list[str]) -> float:
    if repeats is None or not (inside := within(pd.PeriodIndex(repeats.index), span)).any():
        return np.nan
    return float(repeats["repeats"][inside].sum() / repeats["answers"][inside].sum())


def measures(table: pd.DataFrame, repeated: float) -> pd.Series:
    """Of a table from `by_series`, in the order of CLAIMS."""
    if table.empty:
        return pd.Series([np.nan] * 4 + [repeated], list(CLAIMS))
    tested = table.dropna(subset="real-time p")
    values = [
        ((table["mean"] > 0) & (table["mean p, HAC"] < LEVEL)).mean(),
        table["noise to signal"].median(),
        (table["ex post p"] < LEVEL).mean(),
        ((tested["real-time ratio"] < 1) & (tested["real-time p"] < LEVEL)).mean(),
        repeated,
    ]
    return pd.Series(values, list(CLAIMS))


def holds(measured: pd.Series) -> pd.Series:
    """True, False, or missing where there are no data."""
    thresholds = pd.Series({claim: threshold for claim, (_, threshold) in CLAIMS.items()})
    return (measured >= thresholds).astype(object).where(measured.notna())
