"""One series' results in plain words."""

import math

from firstprint.report.formats import number
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.bands import covered
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.judging import LARGE, days, p_text, period_list
from firstprint.revisions.nowcasts import BEATS, FAN_MODEL, FLIPPED_P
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
    if FAN_MODEL not in nowcasts.fits:
        why = nowcasts.problems.get(FAN_MODEL) or next(iter(nowcasts.problems.values()), "")
        return f"No nowcast. {why or 'The models were not fitted.'}"
    about, advice = nowcasts.comparison.loc[FAN_MODEL], nowcasts.advice
    spread = advice["upper 90"] - advice["value"]
    digits = (
        max(3, 2 + math.ceil(math.log10(abs(advice["value"]) / spread)))
        if spread > 0 and advice["value"]
        else 3
    )
    value, low, high, first, model = (
        number(advice[c], min(digits, 12))
        for c in ("value", "lower 90", "upper 90", "first", "nowcast")
    )
    period = period_labels(nowcasts.recent[FAN_MODEL].index)[-1]
    record = "It has too few real-time nowcasts to have a record"
    if not math.isnan(about.get(labels.RMSE_RATIO, math.nan)):
        record = (
            f"In real time, over {about['periods']:.0f} periods, its error was "
            f"{about[labels.RMSE_RATIO]:.2f} times the first release's"
        )
    is_revised = advice["latest"] != advice["first"]
    if is_revised:
        text = (
            f"For {period}, use the latest value, {value}, which has replaced the first release, "
            f"{first}. A model's nowcast is {model}. {record}."
        )
    elif about[BEATS]:
        text = (
            f"For {period}, first released as {first}, use the model's nowcast of {value}. "
            f"{record} ({p_text(about[FLIPPED_P])})."
        )
    else:
        why = (
            f"{record}, so it has not clearly beaten it"
            if about["converged"]
            else "Its fit did not converge"
        )
        text = f"For {period}, use the first release, {first}. A model's nowcast is {model}. {why}."
    if not math.isnan(spread):
        guess = "model" if about[BEATS] and not is_revised else labels.FIRST_RELEASE
        held = covered(nowcasts.record[f"{guess} error"], nowcasts.record[f"{guess} reach"])
        text += f" A 90% band from past errors runs from {low} to {high}"
        text += (
            f"; such bands have held in {held.mean():.0%} of {len(held)} periods."
            if len(held) >= 20
            else "."
        )
    return f"{text} Final means {about[labels.FINAL_VALUE]}."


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
