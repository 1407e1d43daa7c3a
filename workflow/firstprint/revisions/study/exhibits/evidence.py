"""What the series show about each claim, by two kinds of test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.revisions import labels
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.predictability import RULES
from firstprint.revisions.study.claims import (
    CLAIMS,
    HINDSIGHT,
    LOW,
    REAL_TIME,
    REPEATING,
    SIZE,
    verdict,
)
from firstprint.revisions.study.exhibits.results import Series

_CHARACTERS = {
    (True, True): "both",
    (True, False): "noise",
    (False, True): "news",
    (False, False): "unclear",
}


def by_series(series: Sequence[Series], sample: str) -> pd.DataFrame:
    """A row for each series that has enough revisions in the sample."""
    rows = {}
    for one in (one for one in series if sample in one.analysis.tests.index):
        statistics, p = one.analysis.statistics[sample], one.analysis.tests.loc[sample]
        usual = one.analysis.predictability.loc[sample]
        rules = usual.reindex([f"real time, {rule}" for rule in RULES])
        character = _CHARACTERS[bool(p["news"] < LEVEL), bool(p["noise"] < LEVEL)]
        rows[one.title] = {
            "transform": one.analysis.transform,
            **statistics.reindex(
                ["periods", "mean", labels.HAC_ERROR, labels.SD, labels.NOISE_TO_SIGNAL]
            ),
            "character": "too short" if np.isnan(p["news"]) else character,
            "mean p": p["bias"],
            "mean p, HAC": statistics["mean p, HAC"],
            "ex post ratio": usual.at[labels.EX_POST, labels.RMSE_RATIO],
            "ex post p": p["hindsight"],
            "ex post p, HAC": usual.at[labels.EX_POST, "p"],
            labels.REAL_TIME_RATIO: rules[labels.RMSE_RATIO].min(),
            "real-time p": p["real_time"],
            # Of the better rule, without allowing for the choice.
            "real-time p, HAC": rules.sort_values(labels.RMSE_RATIO)["p"].iloc[0],
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("series")


def repeat_share(repeats: pd.DataFrame | None, span: list[str]) -> float:
    if repeats is None or not (inside := within(pd.PeriodIndex(repeats.index), span)).any():
        return np.nan
    return float(repeats["repeats"][inside].sum() / repeats["answers"][inside].sum())


def outcomes(table: pd.DataFrame, suffix: str = "") -> dict[str, pd.Series]:
    """By claim, whether each series that can be tested bears it out. `suffix` picks the test."""
    if table.empty:
        return {claim: pd.Series([], dtype=bool) for claim in (LOW, HINDSIGHT, REAL_TIME)}
    # Clark and West's test can reject although the error rose; ours already requires a gain.
    gains = table[labels.REAL_TIME_RATIO] < 1 if suffix else True
    parts = {
        LOW: ("mean p", table["mean"] > 0),
        HINDSIGHT: ("ex post p", True),
        REAL_TIME: ("real-time p", gains),
    }
    return {
        claim: ((table[column + suffix] < LEVEL) & also)[table[column + suffix].notna()]
        for claim, (column, also) in parts.items()
    }


def measures(table: pd.DataFrame, repeated: float, suffix: str = "") -> pd.Series:
    """Of a table from `by_series`, in the order of CLAIMS."""
    found = {claim: passed.mean() for claim, passed in outcomes(table, suffix).items()}
    found |= {
        SIZE: np.nan if table.empty else table[labels.NOISE_TO_SIGNAL].median(),
        REPEATING: repeated,
    }
    return pd.Series(found, dtype=float).reindex(list(CLAIMS))


def holds(measured: pd.Series) -> pd.Series:
    """True, False, or missing where there are no data."""
    verdicts = {claim: verdict(claim, own) for claim, own in measured.items()}
    return pd.Series(verdicts, dtype=object).where(measured.notna())


@dataclass(frozen=True, eq=False)
class Evidence:
    """The counted series of one country, in one sample."""

    table: pd.DataFrame  # from `by_series`
    inputs: list[str]

    def count(self, claim: str, suffix: str = "") -> str:
        passed = outcomes(self.table, suffix)[claim]
        return f"{passed.sum()} of {len(passed)}"

    def holds(self, claim: str, suffix: str = "") -> bool | None:
        return verdict(claim, measures(self.table, np.nan, suffix)[claim])
