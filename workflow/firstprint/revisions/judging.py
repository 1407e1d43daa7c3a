"""From tests to verdicts in words, and whether a few extreme periods decide them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.revisions.hypotheses import (
    FEWEST_VINTAGES,
    GAIN,
    HYPOTHESES,
    LEVEL,
    SHORTEST,
    Sample,
)
from firstprint.revisions.predictability import RULES
from firstprint.vintages import period_labels

LARGE = 0.25  # noise-to-signal ratio from which revisions count as large
_EXTREME, _MOST_EXTREME = 8, 0.1  # typical deviations from the median; and a share of the sample
_WEAK = 60  # periods, below which a test that finds nothing says little
# By hypothesis: the verdict if it is rejected, and if it is not.
_VERDICTS = {
    "bias": ("Initial values are too {direction}", "No clear bias"),
    "news": (
        "Not pure news: the initial value helps to predict its own revision",
        "Consistent with news: the initial value gives no clear hint of its revision",
    ),
    "noise": (
        "Not pure noise: revisions bring information that stays in the final value",
        "Consistent with noise: revisions are not clearly related to the final value",
    ),
    "hindsight": ("Predictable with hindsight", "Not clearly predictable with hindsight"),
    "real_time": ("Predictable in real time", "No clear gain in real time"),
}


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _three_digits(value: float) -> str:
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def period_list(periods: pd.PeriodIndex) -> str:
    """Such as `2009Q1 and 2020Q2 to 2020Q4`."""
    runs = np.split(period_labels(periods), np.flatnonzero(np.diff(periods.asi8) > 1) + 1)
    *others, last = [
        run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in map(list, runs)
    ]
    return f"{', '.join(others)} and {last}" if others else last


def extreme_periods(revisions: pd.DataFrame) -> pd.PeriodIndex:
    """Those whose final value or revision lies eight typical deviations from the median.

    The typical deviation is read from the 80th percentile, which a pandemic does not move.
    """
    distance = (table := revisions[["final", "revision"]]).sub(table.median()).abs()
    typical = distance.quantile(0.8) / 1.28
    ratio = (distance / typical.where(typical > 0)).max(axis=1)
    extreme = ratio[ratio > _EXTREME].nlargest(max(1, int(_MOST_EXTREME * len(table))))
    return extreme.index.sort_values()


@dataclass(frozen=True, eq=False)
class _Judged:
    sample: Sample
    forecasts: Floats
    p: dict[str, float]

    def verdict(self, hypothesis: str) -> str:
        direction = "low" if self.sample.revision.mean() > 0 else "high"
        return _VERDICTS[hypothesis][not self.p[hypothesis] < LEVEL].format(direction=direction)

    def why_untested(self, hypothesis: str) -> str:
        count, vintages = self.sample.revision.size, self.sample.steps.vintages
        if count < SHORTEST:
            return (
                f"Too short to tell: {count} periods have a revision, and the test needs "
                f"{SHORTEST}."
            )
        if hypothesis == "real_time" and not self.sample.vintages.dated:
            return "Cannot be told, since the table does not say when each release came."
        if vintages < FEWEST_VINTAGES:
            return (
                f"Too short to tell: the revisions come from only {vintages} of the vintages, and "
                f"the test needs {FEWEST_VINTAGES}."
            )
        return "Too short to tell: there are too few revisions to learn from and then test on."

    def text(self, hypothesis: str) -> str:
        p, verdict = self.p[hypothesis], self.verdict(hypothesis)
        if np.isnan(p):
            return self.why_untested(hypothesis)
        if hypothesis == "bias":
            mean = _three_digits(self.sample.revision.mean())
            return f"{verdict}: the mean revision is {mean} ({p_text(p)})."
        if hypothesis != "real_time":
            return f"{verdict} ({p_text(p)})."
        ratios = self.sample.error_ratios(self.forecasts[self.sample.chosen])
        if ratios.min() >= GAIN:
            return f"{verdict}: neither of two simple rules beats expecting no revision."
        return (
            f"{verdict}: the better of two rules ({list(RULES)[ratios.argmin()]}) has "
            f"{ratios.min():.2f} times the error of expecting no revision ({p_text(p)}, allowing "
            "for the choice)."
        )


def no_verdicts(reason: str) -> pd.DataFrame:
    table = pd.DataFrame({"p": np.nan, "rejected": False, "text": reason}, list(HYPOTHESES))
    return table.rename_axis("hypothesis")


def judge(
    sample: Sample, forecasts: Floats, extreme: pd.PeriodIndex
) -> tuple[pd.DataFrame, pd.Series]:
    """The verdicts on the whole sample, and the p-values without the `extreme` periods."""
    whole = calm = _Judged(sample, forecasts, sample.p_values(forecasts))
    if len(extreme):
        rest = replace(sample, chosen=sample.chosen & ~sample.vintages.periods.isin(extreme))
        calm = _Judged(rest, forecasts, rest.p_values(forecasts))
    rows = {}
    for name, p in whole.p.items():
        text = whole.text(name)
        if not np.isnan([p, calm.p[name]]).any() and calm.verdict(name) != whole.verdict(name):
            without = calm.text(name)
            text += (
                f" A few periods decide this. Without {period_list(extreme)}: "
                f"{without[0].lower()}{without[1:]}"
            )
        rows[name] = {"p": p, "rejected": bool(p < LEVEL), "text": text}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("hypothesis"), pd.Series(calm.p)


def cautions(sample_size: int, days_to_release: pd.Series) -> list[str]:
    """What a reader must know before the verdicts."""
    found = []
    if len(days_to_release) and (delay := days_to_release.median()) < 0:
        found.append(
            f"First values precede the end of their periods, by {days(-delay)} at the median, so "
            "they are projections. These revisions are therefore forecast errors, and not "
            "corrections to a measurement."
        )
    if SHORTEST <= sample_size < _WEAK:
        found.append(
            f"The sample is short, at {sample_size} periods. The tests would miss all but a strong "
            "pattern, so finding none says little."
        )
    return found


def days(count: float) -> str:
    return f"{count:,.0f} day" + "s" * (round(count) != 1)
