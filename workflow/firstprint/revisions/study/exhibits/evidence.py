"""The claims of Aruoba (2004), section 2, judged across series by two kinds of test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.report.exhibits import Claim
from firstprint.revisions import labels
from firstprint.revisions.exhibits.verdicts import LARGE
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.predictability import RULES
from firstprint.revisions.study.exhibits.results import Series

LOW, SIZE, HINDSIGHT, REAL_TIME, REPEATING = (
    "first releases are too low",
    "revisions are large",
    "revisions are predictable ex post",
    "revisions are predictable in real time",
    "forecasters repeat the announcement",
)
# The paper states its claims in words. Each holds here if its measure reaches the threshold.
CLAIMS = {
    LOW: ("share of series with a significantly positive mean", 0.5),
    SIZE: ("median noise-to-signal ratio", LARGE),
    HINDSIGHT: ("share of series with a significant fit", 0.5),
    REAL_TIME: ("share of series with a significant gain", 0.25),
    REPEATING: ("share of SPF answers equal to it", 0.75),
}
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
    thresholds = pd.Series({claim: threshold for claim, (_, threshold) in CLAIMS.items()})
    return (measured >= thresholds).astype(object).where(measured.notna())


@dataclass(frozen=True, eq=False)
class Evidence:
    """The counted series of one country, in one sample."""

    table: pd.DataFrame  # from `by_series`
    inputs: list[str]

    def count(self, claim: str, suffix: str = "") -> str:
        passed = outcomes(self.table, suffix)[claim]
        return f"{passed.sum()} of {len(passed)}"

    def holds(self, claim: str, suffix: str = "") -> bool | None:
        verdict = holds(measures(self.table, np.nan, suffix))[claim]
        return None if pd.isna(verdict) else bool(verdict)

    def words(self, claim: str) -> str:
        if claim == SIZE:
            ratio = self.table[labels.NOISE_TO_SIGNAL].median()
            return f"For the median series they vary {ratio:.2f} times as much as the series itself"
        return (
            f"That is clear in {self.count(claim)} series, and in {self.count(claim, ', HAC')} "
            "by the usual test, which Aruoba uses"
        )


def main_claims(american: Evidence | None, british: Evidence | None, sample: str) -> list[Claim]:
    """The three properties of revisions that the paper's section 2 reports."""
    texts = {
        LOW: "First releases are too low on average.",
        SIZE: "Revisions are large beside the movements of the series themselves.",
        HINDSIGHT: "Revisions can be predicted, at least with hindsight.",
    }
    claims = []
    for claim, text in texts.items():
        if american and (verdict := american.holds(claim)) is not None:
            needed = f"{LARGE}" if claim == SIZE else "half of the series"
            evidence = f"{american.words(claim)}, for {sample}. Our threshold is {needed}."
            claims.append(Claim(text, verdict, evidence, american.inputs, ["analyze_revisions"]))
            continue
        reason = f"It needs US vintages for {sample}."
        if british and british.holds(claim) is not None:
            words = british.words(claim)
            reason += f" In UK data, {words[0].lower()}{words[1:]}."
        claims.append(Claim(text, None, reason))
    return claims
