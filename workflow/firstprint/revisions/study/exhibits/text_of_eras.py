"""What has changed since the paper's years, each finding beside its control."""

from collections.abc import Mapping

import pandas as pd

from firstprint.report.exhibits import Finding, Table
from firstprint.report.formats import cell_text, listing
from firstprint.report.story import Block, Shown
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.judging import p_text
from firstprint.revisions.study import claims, recessions
from firstprint.revisions.study.eras import EARLY, LATE, SHORTENED, WINDOWS
from firstprint.revisions.study.exhibits.eras import BETTER_RULE, ROWS, counts_by_window
from firstprint.revisions.study.exhibits.results import Results

_SAME_ERROR = 0.01  # as a share of the first release's
_ORIGIN = (
    "Do first releases miss recessions? Those of US output and payrolls looked too rosy in the "
    "recessions of 2001 and 2008. That pattern was found by looking, and rests on two episodes, so "
    "we test it on other measures of activity that had no part in the search (@tables/recessions)."
)


def shortness(results: Results, table: Table) -> tuple[Finding | None, str]:
    """How much of the fall in predictability a shorter sample explains: in full, and briefly."""
    early, _, late, _ = table.frame.loc[ROWS[claims.HINDSIGHT]]
    counts = counts_by_window(results)[claims.HINDSIGHT].dropna()
    if counts.empty or early <= late:
        return None, ""
    share = round(min(max((early - counts.mean()) / (early - late), 0), 1), 1)
    rest = "is suggestive but not proven" if late < counts.min() else "may be chance"
    found = Finding(
        "A test finds less in a short sample, and the later one is shorter. So we cut the early "
        f"years into {WINDOWS} overlapping samples of the later length. In those, "
        f"{counts.min():.0f} to {counts.max():.0f} series are predictable with hindsight, and "
        f"{counts.mean():.1f} on average. Shortness alone could thus explain about {share:.0%} of "
        f"the fall. The later count lies {'below' if late < counts.min() else 'within'} their "
        f"range, so the rest {rest}.",
        table.inputs,
    )
    brief = f"A shorter sample could explain about {share:.0%} of that fall, and the rest {rest}."
    return found, brief


def real_time(table: Table) -> Finding:
    then, _, now, _ = table.frame.loc[BETTER_RULE]
    _, _, count, chance = table.frame.loc[ROWS[claims.REAL_TIME]]
    tested, needed = table.frame.iat[0, 2], claims.CLAIMS[claims.REAL_TIME][1]
    errors = (
        f"{now:.2f} times the first release's in both periods"
        if abs(then - now) < _SAME_ERROR
        else f"{then:.2f} times the first release's in the early years, and {now:.2f} times since"
    )
    return Finding(
        f"False alarms alone would give about {chance:.1f}"
        + (", so some patterns are real." if count > 2 * chance + 1 else ".")
        + f" Our threshold for saying that such rules work is {needed:.0%} of the series. We chose "
        "it with the results in view, and the later count is one series short of it."
        * bool(count < needed * tested <= count + 1)
        + f" For the median series, the better rule's error was {errors}."
        + " So in real time, the typical series was no easier to predict then than now."
        * bool(then > now - _SAME_ERROR),
        table.inputs,
    )


def forecasters(table: Table) -> Finding | None:
    then, _, now, _ = table.frame.loc[ROWS[claims.REPEATING]]
    if pd.isna(then) or pd.isna(now):
        return None
    return Finding(
        "Asked about the quarter of output just published, professional forecasters simply "
        f"repeated the first release in {then:.0%} of their answers in the early years, and in "
        f"{now:.0%} since.",
        table.inputs,
    )


def was_biased(pooled: pd.DataFrame) -> bool:
    return bool(pooled.at[EARLY, "p"] < LEVEL and pooled.at[EARLY, "mean"] > 0)


def bias_has_faded(pooled: pd.DataFrame) -> bool:
    return was_biased(pooled) and bool(pooled.at[LATE, "p"] >= LEVEL)


def pooled_bias(pooled: pd.DataFrame, table: Table) -> Finding:
    early, short, late = (pooled.loc[era] for era in (EARLY, SHORTENED, LATE))
    names, change = table.frame.index, late["p of the change"]
    return Finding(
        "Pooled over the series, and measured in their standard deviations, the mean revision "
        f"was {cell_text(early['mean'], 2)} in {names[0]} ({p_text(early['p'])}) and "
        f"{cell_text(late['mean'], 2)} since {names[2][:4]} ({p_text(late['p'])})."
        + " So the series shared a small bias, which can no longer be detected."
        * bias_has_faded(pooled),
        table.inputs,
        "new",
        "With the signs of the revisions drawn at random, the test raises a false alarm "
        f"{max(early['false alarms'], late['false alarms']):.0%} of the time. The early mean is "
        f"significant in {short['significant']:.0f} of the {WINDOWS} shorter samples, and its "
        f"change {'is significant' if change < LEVEL else 'could be chance'} ({p_text(change)}).",
    )


def held_out(found: recessions.Recessions) -> pd.DataFrame:
    return found.by_group.drop("found_on", errors="ignore")


def beyond_news(found: recessions.Recessions) -> bool:
    """Whether either group that took no part in the search shows more than news would."""
    groups = held_out(found)
    return bool((groups[recessions.P_BEYOND] < LEVEL / len(groups)).any())


def missed_recessions(results: Results, tables: Mapping[str, Table]) -> list[Block]:
    if not (found := results.recessions) or "recessions" not in tables or held_out(found).empty:
        return []
    others, groups = found.by_series.drop("found_on", errors="ignore"), held_out(found)

    def by_group(column: str, p: str = "") -> str:
        return listing(
            f"{cell_text(own[column], 2)} in the {group.upper()}"
            + (f" ({p_text(own[p])})" if p else "")
            for group, own in groups.iterrows()
        )

    newest = others[recessions.LEFT_OUT].dropna()

    sign = Finding(
        "Revisions were more negative in recessions than in expansions for "
        f"{(others[recessions.SHORTFALL] < 0).sum()} of those {len(others)} series. Pooled, and in "
        f"standard deviations, that shortfall is {by_group(recessions.SHORTFALL)}."
        + f" In the pandemic's recession, which is in no test, {(newest < 0).sum()} of "
        f"{len(newest)} were revised that way." * bool(len(newest)),
        tables["recessions"].inputs,
    )
    control = Finding(
        "But recessions are dated afterwards, and a quarter that turns out bad will usually have "
        "been revised down, however well the agency did. So the control is the shortfall that pure "
        f"news would give, which is {by_group(recessions.FROM_NEWS, recessions.P_BEYOND)}. Here p "
        "is for the actual shortfall going beyond it. "
        + (
            "So the pattern survives its control."
            if beyond_news(found)
            else "So first releases may well understate a recession, but the evidence that they do "
            "so by more than news explains is not significant."
            if (groups[recessions.SHORTFALL] < 0).all()
            else "So the pattern does not carry over."
        ),
        tables["recessions"].inputs,
        "new",
        "The test has little power"
        + ", and the UK's rests on one recession" * ("uk" in groups.index)
        + "."
        + " The other US series are mostly parts of output or built on payrolls, so they are not "
        "independent evidence." * ("us" in groups.index),
    )
    return [(_ORIGIN, sign), control, Shown("tables/recessions")]
