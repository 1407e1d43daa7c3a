"""One series' results in plain words."""

from firstprint.report.formats import number
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.efficiency import LEVEL, character
from firstprint.revisions.nowcasts import FAN_MODEL
from firstprint.vintages import period_labels

LARGE = 0.25  # noise-to-signal ratio from which revisions count as large
UNITS = {
    "level": "units of the series",
    "diff": "change, units of the series",
    "log": "natural logarithm",
    "growth": "percent",
    "annualized": "percent a year",
    "yoy": "percent on a year earlier",
}
_CHARACTERS = {
    "news": "News: revisions bring information that the initial value gave no hint of.",
    "noise": "Noise: the initial value holds errors that revisions remove.",
    "both": "Both: revisions bring new information, and also remove errors in the initial value.",
    "unclear": "Unclear: neither news nor noise can be rejected.",
}


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _bias(analysis: Analysis) -> str:
    mean, p = analysis.statistics.loc[["mean", "mean p, HAC"], ALL]
    verdict = (
        f"Initial values are too {'low' if mean > 0 else 'high'}" if p < LEVEL else "No clear bias"
    )
    return f"{verdict}: the mean revision is {number(mean)} ({p_text(p)})."


def _size(analysis: Analysis) -> str:
    statistics = analysis.statistics[ALL]
    typical = f"the mean absolute revision is {number(statistics['mean absolute'])}"
    if "noise to signal" not in statistics:
        return f"The final values do not vary; {typical}."
    ratio = statistics["noise to signal"]
    return (
        f"{'Large' if ratio >= LARGE else 'Small'}: revisions vary {number(ratio, 2)} times as "
        f"much as the series, and {typical}."
    )


def _efficiency(analysis: Analysis) -> str:
    table = analysis.efficiency
    if table.empty:
        return "Too few first releases to tell."
    if table["efficient"].any():
        return (
            f"Release {table.index[-1]} is the first whose later revision cannot be foreseen from "
            "it."
        )
    return f"None of the first {len(table)} releases is efficient."


def _real_time(analysis: Analysis) -> str:
    scores = analysis.predictability.loc[ALL].drop("ex post")
    if scores.empty:
        return "Too few revisions to learn from and then test on."
    best = scores["RMSE ratio"].idxmin()
    ratio, p = scores.loc[best, ["RMSE ratio", "p"]]
    return (
        f"{'Predictable' if ratio < 1 and p < LEVEL else 'No clear gain'}: the better of "
        f"{len(scores)} rules ({best.removeprefix('real time, ')}) has {ratio:.2f} times the "
        f"error of expecting no revision ({p_text(p)})."
    )


def _nowcast(analysis: Analysis) -> str:
    nowcasts = analysis.nowcasts
    if FAN_MODEL not in nowcasts.fits:
        return (
            f"No nowcast. {next(iter(nowcasts.problems.values()), 'The models were not fitted.')}"
        )
    recent, about = nowcasts.recent[FAN_MODEL], nowcasts.comparison.loc[FAN_MODEL]
    newest = recent.iloc[-1]
    digits = (
        max(3, len(number(newest["nowcast"], 1)) - 1)
        if newest["error"] < abs(newest["nowcast"]) / 100
        else 3
    )
    value, low, high, first = (
        number(newest[c], digits) for c in ("nowcast", "lower 90", "upper 90", "first")
    )
    return (
        f"{period_labels(recent.index)[-1]}, first released as {first}, is likely to stand at "
        f"{value} (90% band {low} to {high}), as {about['final value']}."
        + ("" if about["converged"] else " The fit did not converge, so do not rely on this.")
    )


def verdicts(analysis: Analysis) -> dict[str, str]:
    if analysis.explanation:
        return {"No statistics": analysis.explanation}
    delay = analysis.days_to_release.median()
    hindsight = analysis.predictability.loc[(ALL, "ex post")]
    found = {
        "Bias": _bias(analysis),
        "Size": _size(analysis),
        "News or noise": _CHARACTERS[character(analysis.news_and_noise.loc[ALL])],
        "Efficiency": _efficiency(analysis),
        "With hindsight": f"{'Predictable' if hindsight['p'] < LEVEL else 'No clear gain'}: "
        f"a fitted rule has {hindsight['RMSE ratio']:.2f} times the error of expecting no "
        f"revision ({p_text(hindsight['p'])}).",
        "In real time": _real_time(analysis),
        "Likely final value": _nowcast(analysis),
        "Timing": f"First releases come {delay:.0f} days after the period (median).",
    }
    if analysis.days_to_release.empty:
        del found["Timing"]
    if count := len(analysis.benchmarks):
        treatment = "are removed" if analysis.benchmarks_removed else "count as revisions"
        if analysis.transform in ("level", "log") and not analysis.benchmarks_removed:
            treatment += "; if they change the base year, use a growth rate instead"
        found["Benchmarks"] = (
            f"{count} of the vintages restate the history. Their changes {treatment}."
        )
    return found


def subject(analysis: Analysis) -> str:
    """What was compared, in a sentence."""
    vintages, revisions = analysis.vintages, analysis.revisions
    span = (
        ", for {} to {}".format(*period_labels(revisions.index[[0, -1]])) if len(revisions) else ""
    )
    return (
        f"{vintages.frequency.capitalize()} data in {len(vintages.dates):,} vintages; "
        f"{analysis.transform} ({UNITS[analysis.transform]}). Revisions run "
        f"{analysis.comparison}{span}."
    )
