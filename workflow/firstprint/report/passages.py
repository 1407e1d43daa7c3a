"""The paragraphs of the paper that belong to no one study."""

from typing import Any

from firstprint.sources.registry import FRED_NOTICE

TITLE = "What follows from acting on data that will be revised?"
ABSTRACT = (
    "Households, forecasters and central banks act on statistics that are later revised. We "
    "rebuild research on what that does, and check its claims and its printed numbers."
)
REVISIONS = (
    "A statistical agency publishes a first estimate of output, prices or employment a few weeks "
    "after the period ends, from incomplete surveys. It then changes that estimate for years, as "
    "tax records arrive, seasonal patterns are estimated again and definitions improve. A vintage "
    "is the whole series as it stood on one day. The first release of a period is its value in the "
    "first vintage that has it, and a revision is any later change."
)
PURPOSE = (
    "Decisions cannot wait for the final figure. Yet most research uses today's vintage, which "
    "nobody had at the time. Each section below takes one question about imperfect data from a "
    "published working paper, rebuilds that paper's model, and reports what we find. The sections "
    "can be read in any order, and none assumes that you have read its paper."
)
JUDGING = (
    "We judge a paper in two ways. Its main claims, taken from its abstract and conclusion, either "
    "hold, fail, or cannot be tested with the data and estimates of this run. The papers state "
    "them in words, so the thresholds are ours, and were chosen with the results in view. "
    "Each claim also has a control, which is a world in which it is false: a placebo with the "
    "supposed cause taken out, a naive rival, or simulated data whose truth we know. A claim that "
    "its control passes too does not hold. Next, "
    "each number that a paper prints is set beside ours. A number matches if the gap is within the "
    "printed rounding and the error of any simulation or, on data other than the paper's, within "
    "two standard errors. It is not comparable if it needs data that we lack, or if it is so "
    "imprecise that agreement would mean little. A paper's argument can hold while many of its "
    "last digits differ, so the claims come first."
)
CREDIT = (
    "The UK vintages and forecasts come from the Bank of England's forecast-evaluation package. "
    + FRED_NOTICE
)
LIMITS = (
    "The papers state their claims in words. The thresholds that turn each into a test are ours, "
    "and were chosen with the results in view. Each is given beside its verdict.",
    "A number that differs may be an error of the paper's, of ours, or of neither. The file "
    "scorecard.csv lists every one, and gives a cause only where one has been shown. Values that "
    "appear only in a figure are not scored.",
)


def byline(run: dict[str, Any]) -> str:
    frozen = f" as of {run['frozen_at']}" if run["frozen_at"] else ""
    data = "the data that come with it" if run["mode"] == "bundled" else "published data"
    return (
        f"From a {run['effort']} run of firstprint on {data}{frozen}, with the seed {run['seed']}"
    )


def notice(run: dict[str, Any]) -> str:
    if run["mode"] == "bundled":
        return (
            "This run uses only the data that come with firstprint, which hold no real US vintages "
            "or surveys. To test the claims that need them, get a free FRED key, export it as "
            "FRED_API_KEY, and run: firstprint run --data live --effort full."
        )
    if run["effort"] == "quick":
        return "This is a quick run, with small simulations. Use --effort full before you quote it."
    return ""


def data(real: int, simulated: int) -> str:
    others = (
        f" Another {simulated} are simulated, and serve only to demonstrate the methods in the "
        "appendix of report.html. Nothing in this text rests on them."
    )
    return (
        f"This run reads {real} real series and surveys.{others * bool(simulated)} The file "
        "inputs.csv gives each one's address, extent, terms of use and checksum. Every result in "
        "this text is computed from those inputs or from a paper's printed parameters, and the "
        "same inputs give the same text."
    )
