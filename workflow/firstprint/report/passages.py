"""The paragraphs of the paper that belong to no one study."""

from collections.abc import Sequence
from typing import Any

from firstprint.report.formats import listing
from firstprint.sources.registry import FRED_NOTICE

TITLE = "What follows from acting on data that will be revised?"
ABSTRACT = (
    "What follows from acting on data that will be revised? We rebuild earlier research "
    "on data as first published, carry it to the present, and check our tests against controls."
)
QUESTION = (
    "A statistical agency publishes its first estimate of output or employment, the first release, "
    "a few weeks after the period ends. It then revises that figure for years, as more records "
    "arrive and methods improve. Households, forecasters and central banks cannot wait for the "
    "final figure. We ask how far they are misled, whether they could do better, and what it costs."
)
METHOD = (
    "Our evidence comes from vintages. A vintage is a whole series as it stood on one day, so a "
    "run of them shows what anyone could have known and when. We start from working papers on "
    "imperfect data, rebuild their models, and extend them. A finding counts only beside its "
    "control, which is the same calculation in a world where the finding should be false: a "
    "placebo with the supposed cause taken out, a naive rival, or simulated data whose truth we "
    "know. Only plain facts about the data have none."
)
JUDGING = (
    "We judge a paper in two ways. Its main claims, taken from its abstract and conclusion, either "
    "hold, fail, or cannot be tested with the data and estimates of this run. A claim fails if it "
    "misses our threshold, or if its control meets the threshold too. In that second case we do "
    "find what the paper reports, but we find it just as well without the paper's explanation, so "
    "the claim is unsupported and not refuted. Next, each number that a "
    "paper prints is set beside ours. A number matches if the gap is within the printed rounding "
    "and the error of any simulation or, on data other than the paper's, within two standard "
    "errors. It is not comparable if it needs data that we lack, or if it is so imprecise that "
    "agreement would mean little. The appendices give the evidence and the control for each claim."
)
TOTALS = (
    "The papers' main claims and printed numbers, by verdict. The numbers include lesser "
    "statements that a paper makes in words, such as a sign or a ranking."
)
FAIRNESS = (
    "These are verdicts on working papers, which their authors circulated for comment. We have not "
    "rebuilt any version that was published later, or run the authors' code, and mostly we lack "
    "their data. A number that we cannot rebuild is no proof of an error: the cause "
    "may be a detail that the text leaves out, or a mistake of ours. An argument can also hold "
    "while many of its last digits differ."
)
SAVED = (
    "The counts and the paragraphs below are this run's own. A verdict marked “saved” is not: it "
    "comes from the saved full run on US vintages, so it need not agree with what this run finds "
    "for the UK. Where even that run cannot test a claim, the appendix says why."
)
CONCLUSIONS = {  # by field of `Conclusion`
    "holds": "What holds.",
    "fails": "What does not.",
    "new": "What is new here.",
    "forecaster": "For a forecaster.",
    "central_bank": "For a central bank.",
    "statistical_office": "For a statistical office.",
}
CREDIT = (
    "The UK vintages and forecasts come from the Bank of England's forecast-evaluation package. "
    + FRED_NOTICE
)
LIMITS = (
    "The papers state their claims in words, and so does our thesis. The thresholds that turn each "
    "into a test are ours, and were chosen with the results in view.",
    "The file scorecard.csv lists every printed number that differs from ours, and gives a cause "
    "only where one has been shown. Values that appear only in a figure are not scored.",
)


def thesis(answers: Sequence[str]) -> str:
    """Each answer completes "Revisions …"."""
    if not answers:
        return ""
    first, *others = answers
    return f"Revisions {first}." + f" They {', and they '.join(others)}." * bool(others)


def plan(papers: Sequence[str]) -> str:
    """A study's paper may be followed by a comma and a part of it."""
    names = listing(dict.fromkeys(paper.split(",")[0] for paper in papers if paper))
    return (
        f"Our own results come first. The verdicts on {names or 'the papers'} have a section of "
        "their own, and an appendix for each study sets out its model. No part assumes that you "
        "have read the originals."
    )


def byline(run: dict[str, Any], reads_files: bool = False) -> str:
    frozen = f" as of {run['frozen_at']}" if run["frozen_at"] else ""
    data = "published data"
    if run["mode"] == "bundled":
        data = "your files and " * reads_files + "the data that come with it"
    return (
        f"From a {run['effort']} run of firstprint on {data}{frozen}, with the seed {run['seed']}"
    )


def notice(run: dict[str, Any], shows_saved: bool = False, reads_files: bool = False) -> str:
    if run["mode"] == "bundled":
        others = (
            "Verdicts marked “saved” need them, so they were not computed now: they come from the "
            "saved full run on US vintages. To recompute them"
            if shows_saved
            else "To test the claims that need them"
        )
        return (
            f"{'Beside your files, this' if reads_files else 'This'} run uses only the data that "
            "come with firstprint, which hold UK vintages but no "
            f"real US vintages or surveys. {others}, get a free FRED key, export it as "
            "FRED_API_KEY, and run: firstprint run --data live --effort full"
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
