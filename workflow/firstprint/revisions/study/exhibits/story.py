"""The revisions study for a reader who lacks the paper."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from firstprint.report.context import Context
from firstprint.report.exhibits import Figure, Table
from firstprint.report.formats import cell_text, listing, number
from firstprint.report.papers import ARUOBA
from firstprint.report.story import Block, Equation, Shown, Story, Text
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.nowcasts import BEATS, FAN_MODEL
from firstprint.revisions.study.exhibits import evidence as claims
from firstprint.revisions.study.exhibits.evidence import Evidence
from firstprint.revisions.study.exhibits.results import COUNTED, Results, Series, inputs_of
from firstprint.revisions.study.exhibits.retold import most_revised, retold
from firstprint.revisions.study.replay import gap_statistics
from firstprint.sources.registry import UK, US

_QUESTION = (
    "Should a first release be taken at face value? It should if the agency has already used all "
    "that was known, so that later changes could not have been foreseen. Such revisions are called "
    "news. They are called noise if the first release is the final value plus an error, for then "
    "an unusual figure will tend to be revised back, and a user can do better than the agency. "
    "Aruoba reports that US first releases are too low on average, that their revisions are large, "
    "and that they can be predicted."
)
_MODEL: list[Block] = [
    "For each period t, the revision is the final value less the first release:",
    Equation('r_t = y_t^"final" - y_t^"first".'),
    "Growth rates are taken within one vintage, so that a change of base year does not count as a "
    "revision. If revisions are news, nothing that was public at the first release helps to "
    "predict them, and all the coefficients of this regression are zero:",
    Equation('r_t = a + b thin y_t^"first" + c\' x_t + e_t.'),
    "Here x holds the latest revision to the period before, a trend and the seasons. A mean "
    "revision other than zero is a bias. Revisions are predictable with hindsight if the "
    "coefficients are jointly significant in the whole sample. They are predictable in real time "
    "if a user could have beaten the first release by one of two simple rules: adding the mean of "
    "past revisions, or a regression on those known at the time.",
    "One vintage revises many periods at once, so neighbouring revisions overlap, and the usual "
    "tests find patterns that are not there. Ours rest on a simple idea. If revisions are news, "
    "each vintage's changes were as likely to go down as up. So we give the vintages' changes "
    "random signs many times, and ask how often the pattern is as strong as the one observed.",
]


def _main_group(results: Results, context: Context) -> tuple[list[Series], str]:
    """The real series of one country, the US if possible, and the sample that describes them."""
    real = [one for one in results.judged() if not context.is_simulated([one.key])]
    counted = [one for one in real if one.role in COUNTED] or real
    paper = next(iter(results.samples))
    if american := [s for s in counted if s.country == US and paper in s.analysis.tests.index]:
        return american, paper
    return [one for one in counted if one.country == counted[0].country], ALL


def _units(series: Sequence[Series]) -> str:
    """The commonest, and the series that have others."""
    titles: dict[str, list[str]] = {}
    for one in series:
        titles.setdefault(one.units, []).append(one.title)
    usual = max(titles, key=lambda units: len(titles[units]))
    others = [f"{units} for {listing(own)}" for units, own in titles.items() if units != usual]
    return usual + f" (but {'; '.join(others)})" * bool(others)


def _summary_table(series: Sequence[Series], sample: str) -> Table:
    rows = claims.by_series(series, sample)
    tests = {one.title: one.analysis.tests.loc[sample] for one in series}

    def answer(hypothesis: str) -> pd.Series:
        p = pd.Series({title: own[hypothesis] for title, own in tests.items()})
        return (p < LEVEL).map(cell_text).where(p.notna(), "too short")

    frame = pd.DataFrame(
        {
            "Mean revision": rows["mean"],
            "Standard deviation": rows[labels.SD],
            "Relative size": rows[labels.NOISE_TO_SIGNAL],
            "Biased": answer("bias"),
            "Predictable with hindsight": answer("hindsight"),
            "In real time": answer("real_time"),
        }
    )
    return Table(
        name="summary",
        title="Revisions by series" + f", {sample}" * (sample != ALL),
        rule="analyze_revisions",
        inputs=inputs_of(series),
        frame=frame.rename_axis("Series"),
        digits=2,
        note=f"Revisions run {series[0].analysis.comparison}, in {_units(series)}. "
        f"Relative size is their standard deviation over that of the series. "
        f"Tests are at {LEVEL:.0%}.",
    )


def _opening(one: Series) -> list[Block]:
    period, first, latest = most_revised(one.analysis)
    years = sorted({period.year for period in (*one.analysis.extreme, *one.analysis.left_out)})
    aside = f", leaving aside the swings of {listing(map(str, years))}" * bool(years)
    name = f"US {one.title[0].lower()}{one.title[1:]}" if one.country == US else one.title
    growth = "growth of " * (one.analysis.transform in ("growth", "annualized", "yoy"))
    return [
        f"The changes can be large enough to alter the story. The {growth}{name} in {period} was "
        f"first published as {cell_text(first, 1)} {one.units}, and now stands at "
        f"{cell_text(latest, 1)}. That is the largest revision to this series{aside}, and "
        "@figures/retold shows how it came about.",
        Shown(
            "figures/retold",
            f"The {growth}{name} around {period}. On the left, the same years as first released "
            f"and as they stand today. On the right, the figure for {period} in each vintage.",
        ),
    ]


def _gap_blocks(results: Results) -> list[Block]:
    key = next((key for key, replay in results.replays.items() if len(replay.gaps) > 2), None)
    if key is None:
        return []
    gaps = gap_statistics(results.replays[key].gaps)
    return [
        "What users compute from the data is revised too. The output gap is the distance of GDP "
        "from its trend, and guides monetary policy. In "
        f"{'UK' if key.startswith('uk/') else 'US'} data, the gap that could have been computed at "
        f"the time has the opposite sign to the later one in {gaps[labels.WRONG_SIGN]:.0%} of "
        f"{gaps['quarters']} quarters (@figures/output_gap). That reflects both revisions and the "
        "fact that a trend is poorly known at the end of a sample.",
        Shown(
            "figures/output_gap",
            "The output gap by the Hodrick-Prescott filter: as it could have been computed in each "
            "quarter (real time), and from the last vintage used (final).",
        ),
    ]


def _meaning(results: Results, context: Context, evidence: Evidence) -> list[Block]:
    real = [one for one in results.judged() if not context.is_simulated([one.key])]
    records = [one.analysis.nowcasts.comparison for one in real]
    wins = [bool(table.at[FAN_MODEL, BEATS]) for table in records if FAN_MODEL in table.index]
    blocks: list[Block] = [
        "A pattern seen with hindsight is of use only if it could have been exploited then. "
        f"Simple rules did that for {evidence.count(claims.REAL_TIME)} of the series above."
    ]
    if wins:
        advice = (
            "So for most series the published figure remains the best guess that we have, and the "
            "sensible response to revisions is to widen the margin of error around it."
            if np.mean(wins) < 0.5
            else "So for many of these series it pays to adjust the published figure."
        )
        outcome = (
            f"the {len(wins)} series of this run that allow it, in all their years. It clearly "
            f"beat the first release for {sum(wins)} of them. {advice}"
            if len(wins) > 1
            else f"one series. It {'clearly beat' if wins[0] else 'did not clearly beat'} the "
            "first release."
        )
        blocks[0] = (
            f"{blocks[0]} We also replayed a statistical model of news and noise through time, on "
            + outcome
        )
    return blocks


def story(results: Results, context: Context) -> tuple[Story, list[Table | Figure]]:
    """With the exhibits that only the story shows."""
    series, sample = _main_group(results, context)
    if not series:
        return Story(question=[_QUESTION], model=_MODEL, reference=ARUOBA), []
    evidence, lead = Evidence(claims.by_series(series, sample), inputs_of(series)), series[0]
    place = {US: "US ", UK: "UK "}.get(lead.country, "")
    where = f"In {place}data" + f" for {sample}" * (sample != ALL)
    size = number(evidence.table[labels.NOISE_TO_SIGNAL].median(), 2)
    summary = (
        f"{where}, the typical series' revisions vary {size} times as much as the series itself. "
        f"They are predictable with hindsight for {evidence.count(claims.HINDSIGHT)} series, and "
        f"first releases are clearly too low for {evidence.count(claims.LOW)}."
    )
    if len(series) == 1:
        p = lead.analysis.tests.loc[sample]
        summary = (
            f"The revisions to {lead.title} vary {size} times as much as the series itself. They "
            f"are {'not ' * (not p['hindsight'] < LEVEL)}clearly predictable with hindsight, and "
            f"first releases are {'not ' * (not p['bias'] < LEVEL)}clearly biased."
        )
    exhibits: list[Table | Figure] = [_summary_table(series, sample)]
    if lead.analysis.vintages.dated:
        exhibits.append(retold(lead, context.recessions if lead.country == US else ()))
    left_out = " to ".join(results.leave_out or [])
    told = Story(
        summary=[summary],
        opening=_opening(lead) if lead.analysis.vintages.dated else [],
        question=[_QUESTION],
        model=_MODEL,
        results=[
            Text(f"@tables/summary gives the size of the revisions and the tests. {summary}"),
            Shown("tables/summary"),
            *_gap_blocks(results),
        ],
        meaning=_meaning(results, context, evidence),
        limits=[
            "Aruoba does not list his series, so the choice is ours. Our tests of revisions have "
            "little power in short samples, so finding no pattern does not show that there is none."
            + f" The periods from {left_out} are left out."
            * bool(left_out)
        ],
        reference=ARUOBA,
    )
    return told, exhibits
