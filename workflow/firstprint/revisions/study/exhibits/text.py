"""The revisions study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from firstprint.report import papers
from firstprint.report.context import Context
from firstprint.report.exhibits import Claim, Control, Figure, Finding, Headline, Section, Table
from firstprint.report.formats import cell_text, listing, number
from firstprint.report.story import Block, Equation, Shown, Story
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.judging import p_text
from firstprint.revisions.nowcasts import BEATS, FAN_MODEL
from firstprint.revisions.study import claims
from firstprint.revisions.study.exhibits.eras import era_tables
from firstprint.revisions.study.exhibits.evidence import Evidence, by_series
from firstprint.revisions.study.exhibits.replays import by_place
from firstprint.revisions.study.exhibits.results import Results, Series, inputs_of
from firstprint.revisions.study.exhibits.retold import most_revised, retold
from firstprint.revisions.study.exhibits.text_of_argument import GROWTH, Argument
from firstprint.revisions.study.exhibits.text_of_eras import was_biased
from firstprint.revisions.study.false_alarms import worst_rates
from firstprint.revisions.study.professionals import BEST, MODEL, P
from firstprint.sources.registry import US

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
    "random signs many times, and ask how often the pattern is as strong as the one observed. "
    "Figures are rounded, and rounding makes news look a little like noise. So we detect each "
    "vintage's last digit, and count only what rounding cannot explain.",
]
_CLAIMS = {
    claims.LOW: "First releases are too low on average, in most series.",
    claims.SIZE: "Revisions are large beside the movements of the series themselves.",
    claims.HINDSIGHT: "Revisions can be predicted, at least with hindsight, in the paper's years.",
}
_RULE, _HAC = "analyze_revisions", ", HAC"
_LITERATURE = (
    "Croushore and Stark (2001) built the collection of US vintages on which much of this field "
    "rests. Mankiw and Shapiro (1986) found that revisions to US output could not be foreseen. "
    "Faust, Rogers and Wright (2003) found them slightly predictable, and far more so in Italy, "
    "Japan and the UK. Aruoba (2008) reports bias and predictability in many US series. We ask "
    "whether those patterns have lasted."
)
_CITED = (
    papers.CROUSHORE_STARK,
    papers.MANKIW_SHAPIRO,
    papers.FAUST_ROGERS_WRIGHT,
    papers.ARUOBA_2008,
)


def _units(series: Sequence[Series]) -> str:
    """The commonest, and the series that have others."""
    titles: dict[str, list[str]] = {}
    for one in series:
        titles.setdefault(one.units, []).append(one.title)
    usual = max(titles, key=lambda units: len(titles[units]))
    others = [f"{units} for {listing(own)}" for units, own in titles.items() if units != usual]
    return usual + f" (but {'; '.join(others)})" * bool(others)


def _summary_table(series: Sequence[Series], sample: str, name: str) -> Table:
    rows = by_series(series, sample)
    tests = {s.title: s.analysis.tests.loc[sample] for s in series if s.title in rows.index}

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
        name=name,
        title="Revisions by series" + f", {sample}" * (sample != ALL),
        rule="analyze_revisions",
        inputs=inputs_of(series),
        frame=frame.rename_axis("Series"),
        digits=2,
        note=f"Revisions run {series[0].analysis.comparison}, in {_units(series)}. Relative size "
        f"is their standard deviation over that of the series. Tests are at {LEVEL:.0%}.",
    )


def _opening(one: Series) -> list[Block]:
    period, first, latest = most_revised(one.analysis)
    years = sorted({period.year for period in (*one.analysis.extreme, *one.analysis.left_out)})
    if period.year in years:
        aside = ", leaving aside the periods in which it swung most"
    else:
        aside = f", leaving aside the swings of {listing(map(str, years))}" * bool(years)
    name, growth = one.in_a_sentence, "growth of " * (one.analysis.transform in GROWTH)
    early = one.analysis.revisions["final"].get(period, latest)
    later = (
        f" Our tests measure a revision {one.analysis.comparison}, which was "
        f"{cell_text(early, 1)} here. Later revisions include changes of definition and method."
    ) * bool(abs(latest - early) > abs(early - first))
    return [
        f"One example shows what is at stake. The {growth}{name} in {period} was "
        f"first published as {cell_text(first, 1)} {one.units}, and now stands at "
        f"{cell_text(latest, 1)}. That is the largest revision to this series{aside}, and "
        "@figures/retold shows how it came about." + later,
        Shown(
            "figures/retold",
            f"The {growth}{name} around {period}. On the left, the same years as first released "
            f"and as they stand today. On the right, the figure for {period} in each vintage.",
        ),
    ]


def text_exhibits(results: Results, context: Context) -> Iterator[Table | Figure]:
    series, samples = results.main_group(context)
    if series:
        for sample, name in zip(samples, ("summary", "summary_since"), strict=False):
            yield _summary_table(series, sample, name)
        yield from era_tables(results, series, samples)
        if series[0].analysis.vintages.dated:
            yield retold(series[0], context.recessions if series[0].country == US else ())


def _findings(series: Sequence[Series], sample: str) -> dict[str, Finding]:
    """By claim, for the series of one country."""
    evidence = Evidence(by_series(series, sample), inputs_of(series))
    if evidence.table.empty:
        return {}
    place, years = series[0].place, "" if sample == ALL else f" in {sample}"
    size = number(evidence.table[labels.NOISE_TO_SIGNAL].median(), 2)
    subject = (
        series[0].title
        if len(series) == 1
        else f"the median of {len(series)} {place} series{years}"
    )
    text = f"Revisions to {subject} vary {size} times as much as the series itself."
    found = {claims.SIZE: Finding(text, evidence.inputs)}
    for claim, words in {
        claims.HINDSIGHT: "Revisions are predictable with hindsight",
        claims.LOW: "First releases are clearly too low",
        claims.REAL_TIME: "Simple rules clearly beat the first release in real time",
    }.items():
        usual = evidence.count(claim, _HAC)
        detail = f"By the usual test, with Newey-West errors, that is so for {usual}{years}."
        if usual.split()[-1] != evidence.count(claim).split()[-1]:
            detail += " The totals differ because one test could not be made on every series."
        if evidence.holds(claim) != evidence.holds(claim, _HAC):
            detail += " The choice of test decides the claim."
        text = f"{words} for {evidence.count(claim)} {place} series."
        found[claim] = Finding(text, evidence.inputs, "", detail)
    return found


def _control(claim: str, results: Results) -> Control | str:
    if claim not in claims.TESTS:
        return "It is a plain fact about the data."
    rate = worst_rates(results.rejection_jobs)[claims.TESTS[claim]]
    return Control(
        "Simulated revisions that are pure news, some of them rounded or with level shifts.",
        f"The same test finds it in {rate:.0%} of such series, for the worst kind.",
        claims.verdict(claim, rate),
    )


def _claims(results: Results, american: Sequence[Series], sample: str) -> Iterator[Claim]:
    """The three properties of revisions that the paper's section 2 reports."""
    evidence = Evidence(by_series(american, sample), [])
    found = american and _findings(american, sample)
    for claim, text in _CLAIMS.items():
        control = _control(claim, results)
        if found and (verdict := evidence.holds(claim)) is not None:
            least = claims.CLAIMS[claim][1]
            needed = f"{least}" if claim == claims.SIZE else f"{least:.0%} of the series"
            yield Claim(text, verdict, found[claim], (), [_RULE], needed, control)
        else:
            yield Claim(text, None, f"It needs US vintages for {sample}.", control=control)


def _by_sample(results: Results, context: Context, table: Table) -> Iterator[Finding]:
    """Of all the claims in the table of US series."""
    paper, departure = next(iter(results.samples)), context.departure(_RULE)
    outcomes: dict[bool, tuple[str, Headline]] = {
        True: ("hold", "replicates"),
        False: ("do not hold", "differs"),
    }
    for sample in results.samples:
        verdicts = table.frame["holds" if sample == paper else f"holds, {sample}"]
        for holding, (verb, headline) in outcomes.items():
            if named := listing(verdicts.index[[own is holding for own in verdicts]], ""):
                text = f"In US data for {sample}, these claims {verb}: {named}. {departure}"
                yield Finding(
                    text, table.inputs, headline if sample == paper and not departure else ""
                )


def _race(race: pd.DataFrame, inputs: Sequence[str]) -> Finding:
    best = race[BEST].unstack()
    changed = best.index[best.nunique(axis=1) > 1]
    text = (
        "In forecasts of US output growth, the choice between the first release and today's "
        "value as the outcome "
    )
    if changed.empty:
        text += f"changes the winner at none of {len(best)} horizons."
    else:
        clear = int((race.loc[changed, P] < LEVEL).groupby(level=0).all().sum())
        text += (
            f"changes the winner at {len(changed)} of {len(best)} horizons "
            f"({listing(map(str, changed))} quarters ahead). At {clear or 'none'} of those is "
            "each winner's lead significant."
        )
    errors = race[race.columns[1 : race.columns.get_loc(BEST)]]
    last = int((errors.idxmax(axis=1) == MODEL).sum())
    return Finding(
        f"{text} An autoregression comes last, behind the SPF and the Greenbook, in {last} of the "
        f"{len(race)} comparisons.",
        inputs,
    )


def _replays(results: Results) -> Iterator[Finding]:
    for place, (key, replay) in by_place(results.replays).items():
        first, latest = (
            f"{ratio:.2f}" if pd.isna(p) else f"{ratio:.2f} ({p_text(p)})"
            for ratio, p in replay.flattery.loc[
                [("first", 1), ("latest", 1)], ["ratio", "p"]
            ].to_numpy()
        )
        yield Finding(
            f"One quarter ahead, an autoregression's error on the latest {place} data over its "
            f"error in real time is {first} against first releases, and {latest} against the "
            "latest values.",
            [key],
        )


def _models(results: Results, context: Context, coverage: Table | None) -> Finding | None:
    real = [one for one in results.judged() if not context.is_simulated([one.key])]
    records = [one.analysis.nowcasts.comparison for one in real]
    wins = [bool(table.at[FAN_MODEL, BEATS]) for table in records if FAN_MODEL in table.index]
    if not (wins and coverage):
        return None
    return Finding(
        "As a guess of the final value, a state-space model of news and noise clearly beat the "
        f"first release for {sum(wins)} of all the {len(wins)} series in this run, and did worse "
        f"for {(coverage.frame.iloc[:, 0] > 1).sum()}.",
        coverage.inputs,
    )


def _pooled(results: Results, tables: Mapping[str, Table]) -> Finding | None:
    """In fairness to the paper, whose claim we judge series by series."""
    if not (results.eras and "pooled_bias" in tables and was_biased(results.eras.pooled)):
        return None
    text = (
        "Pooled over the series, they are significantly too low, as Aruoba says. Our series are "
        "not his, which he leaves to a companion paper, so our count does not refute his."
    )
    return Finding(text, tables["pooled_bias"].inputs)


def told(
    results: Results,
    context: Context,
    tables: Mapping[str, Table],
    counted: Mapping[str, list[Series]],
) -> Section:
    """`counted` has the series that judge the claims, by the suffix of their tables."""
    (series, samples), paper = results.main_group(context), next(iter(results.samples))
    found = _findings(series, samples[0]) if series else {}
    main = tuple(map(found.get, (claims.SIZE, claims.HINDSIGHT, claims.LOW)))
    replays = list(_replays(results))
    if isinstance(results.race, pd.DataFrame):
        replays.append(_race(results.race, results.race_inputs))
    left_out = (
        "The periods from {} to {} are left out.".format(*results.leave_out)
        if results.leave_out
        else ""
    )
    story = Story(
        summary=[(*main, _pooled(results, tables))],
        opening=_opening(series[0]) if series and series[0].analysis.vintages.dated else [],
        question=[_QUESTION],
        model=_MODEL,
        results=[
            ("@tables/summary gives the size of the revisions and the tests.", *main)
            if found
            else None,
            Shown("tables/summary") if "eras" in tables else None,
            (found.get(claims.REAL_TIME), _models(results, context, tables.get("coverage"))),
        ],
        limits=[
            "The choice of series is ours, and not Aruoba's. Our tests of revisions have little "
            "power in short samples, so finding no pattern does not show that there is none. "
            + left_out
        ],
        reference=papers.ARUOBA,
        literature=[_LITERATURE],
        cited=_CITED,
    )
    if found:
        ours = Argument(results, series, samples, tables)
        chapters = [ours.size, ours.predictability]
        story = replace(story, chapters=chapters, conclusion=ours.conclusion())
    further = list(_by_sample(results, context, tables["claims"])) if "claims" in tables else []
    for own in (own for own in counted.values() if own[0].country != US):
        further += _findings(own, ALL).values()
    dating = "The UK vintages are dated by the end of their quarter, and not by the day of release."
    return Section(
        title="First releases",
        paper="Aruoba (2004), section 2",
        model=dating if any(one.key.startswith("uk/") for one in results.judged()) else "",
        claims=list(_claims(results, counted.get("", []), paper)),
        story=story,
        findings=[*further, *replays],
    )
