"""One series' results in plain words."""

import math

from firstprint.report.formats import number
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.exhibits.guesses import Digits, record_text
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.judging import LARGE, days, p_text, period_list
from firstprint.revisions.nowcasts import BEATS, FLIPPED_P, GUESS
from firstprint.vintages import period_labels

__all__ = ["LARGE", "UNITS", "p_text", "subject", "verdicts"]

UNITS = {
    "level": "units of the series",
    "diff": "change, units of the series",
    "log": "natural logarithm",
    "growth": "percent",
    "annualized": "percent a year",
    "yoy": "percent on a year earlier",
}
TOPICS = {
    "bias": "Bias",
    "news": "News",
    "noise": "Noise",
    "hindsight": "With hindsight",
    "real_time": "In real time",
}


def size_ratios(analysis: Analysis) -> tuple[float, float]:
    """The noise-to-signal ratio with the extreme periods and without them."""
    parts = analysis.revisions, analysis.revisions.drop(analysis.extreme)
    whole, calm = (
        part["revision"].std() / spread if (spread := part["final"].std()) > 0 else math.nan
        for part in parts
    )
    return whole, calm


def size_word(ratio: float) -> str:
    return "Large" if ratio >= LARGE else "Small"


def _size(analysis: Analysis) -> str:
    typical = (
        f"the mean absolute revision is {number(analysis.statistics.at[labels.MEAN_ABSOLUTE, ALL])}"
    )
    ratio, calm = size_ratios(analysis)
    if math.isnan(ratio):
        return f"The final values do not vary; {typical}."
    text = (
        f"{size_word(ratio)}: revisions vary {number(ratio, 2)} times as much as the series, and "
        f"{typical}."
    )
    if not math.isnan(calm) and size_word(calm) != size_word(ratio):
        text += (
            f" A few periods decide this. Without {period_list(analysis.extreme)} revisions are "
            f"{size_word(calm).lower()}, at {number(calm, 2)} times."
        )
    return text


def _efficiency(analysis: Analysis) -> str:
    passed = analysis.news_by_release >= LEVEL
    if analysis.verdicts.at["news", "rejected"] != (analysis.p_without_extremes["news"] < LEVEL):
        return ""  # a few periods would decide it
    if passed.any():
        return (
            f"Release {passed.idxmax()} is the earliest whose value does not clearly help to "
            "predict its own revision."
        )
    return f"Each of the first {len(passed)} releases helps to predict its later revision." * (
        len(passed) > 1
    )


def _nowcast(analysis: Analysis) -> str:
    nowcasts = analysis.nowcasts
    if not (advice := nowcasts.advice):
        return (
            f"No nowcast. {next(iter(nowcasts.problems.values()), 'The models were not fitted.')}"
        )
    shown = Digits.of(analysis.vintages)
    stands = f"first released as {shown.published(advice['first'])}"
    if advice["latest"] != advice["first"]:
        stands += f" and now {shown.published(advice['latest'])}"
    about, period = nowcasts.comparison.loc[GUESS], period_labels(nowcasts.likely.index)[-1]
    text = (
        f"For {period}, {stands}, expect {shown.guess(advice['value'])}, with a 90% band from "
        f"{shown.band(advice['lower 90'], advice['upper 90'])}. Final means "
        f"{about[labels.FINAL_VALUE]}. {record_text(nowcasts.track_record)}"
    )
    if math.isnan(about[FLIPPED_P]):
        return text
    verb = "has clearly beaten" if about[BEATS] else "has not clearly beaten"
    return f"{text} The guess {verb} the first release ({p_text(about[FLIPPED_P])})."


def warnings(analysis: Analysis) -> dict[str, str]:
    """What comes before everything else."""
    found = {"No verdicts": analysis.verdicts.at["bias", "text"]} if len(analysis.rebased) else {}
    return found | ({"Caution": " ".join(analysis.cautions)} if analysis.cautions else {})


def verdicts(analysis: Analysis) -> dict[str, str]:
    if len(analysis.rebased):
        return warnings(analysis)
    if analysis.explanation:
        return warnings(analysis) | {"No statistics": analysis.explanation}
    texts, delay = analysis.verdicts["text"], analysis.days_to_release.median()
    tests = {TOPICS[name]: text for name, text in texts.items()}
    found = warnings(analysis) | {"Size": _size(analysis)}
    found |= {"Tests": texts.iloc[0]} if texts.nunique() == 1 else tests
    found["Efficiency"] = _efficiency(analysis)
    found[labels.LIKELY_FINAL] = _nowcast(analysis)
    if len(analysis.extreme):
        found["Extreme periods"] = (
            f"{period_list(analysis.extreme)}. Every verdict was tried again without them, and "
            "says so if it changed."
        )
    if delay >= 0:
        found["Timing"] = f"First releases come {days(delay)} after the period ends, at the median."
    if count := len(analysis.benchmarks):
        treatment = "are removed" if analysis.benchmarks_removed else "count as revisions"
        found["Benchmarks"] = (
            f"In {count} of the vintages the whole history is restated. Those changes {treatment}."
        )
    return {topic: text for topic, text in found.items() if text}


def subject(analysis: Analysis) -> str:
    """What was compared, in a sentence."""
    vintages, revisions = analysis.vintages, analysis.revisions
    span = (
        ", for {} to {}".format(*period_labels(revisions.index[[0, -1]])) if len(revisions) else ""
    )
    count = len(vintages.dates)
    source = f"{count:,} vintage{'s' * (count > 1)}" if vintages.dated else "a table of releases"
    return (
        f"{vintages.frequency.capitalize()} data in {source}; {analysis.transform} "
        f"({UNITS[analysis.transform]}). Revisions run {analysis.comparison}{span}."
    )
