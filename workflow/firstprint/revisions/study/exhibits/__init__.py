"""The revisions study's part of the report."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from firstprint.errors import Failure
from firstprint.report.context import Context
from firstprint.report.exhibits import Figure, Finding, Headline, Omitted, Scoring, Section, Table
from firstprint.report.formats import listing, number
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL
from firstprint.revisions.exhibits.figures import revision_panels, series_figures
from firstprint.revisions.exhibits.series import P_DIGITS, convergence_warning, flat, p_digits
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.judging import p_text
from firstprint.revisions.study.exhibits import evidence as claims
from firstprint.revisions.study.exhibits import reliability
from firstprint.revisions.study.exhibits.comparison import comparison
from firstprint.revisions.study.exhibits.evidence import Evidence
from firstprint.revisions.study.exhibits.replays import replay_exhibits
from firstprint.revisions.study.exhibits.results import COUNTED, Results, Series, grouped, inputs_of
from firstprint.revisions.study.exhibits.story import story
from firstprint.sources.registry import UK, US

__all__ = ["Results", "section"]

_RULE, _HAC, _SIMULATED = "analyze_revisions", ", HAC", "_simulated"
_TWO_TESTS = (
    "HAC marks the paper's kind of test, with Newey-West errors, which rejects too often when "
    "revisions overlap. The other tests flip the signs of whole vintages, and keep their size."
)


def _suffix(one: Series, context: Context) -> str:
    """Ends the names of the exhibits that a series shares with those of its kind."""
    if context.is_simulated([one.key]):
        return _SIMULATED
    name = "uk" if one.country == UK else re.sub(r"\W+", "_", one.country.lower(), flags=re.ASCII)
    return "" if one.country == US else f"_{name}"


def _place(series: Sequence[Series]) -> str:
    return "UK" if series[0].country == UK else series[0].country


def _claim_tables(
    results: Results, series: list[Series], suffix: str, repeats: bool
) -> list[Table]:
    """For the US, in the paper's sample and since; for another country, in all of its data."""
    is_american = series[0].country == US
    samples = results.samples if is_american else {ALL: []}
    main, *later = samples
    table = pd.DataFrame(claims.CLAIMS, index=["measure", "threshold"]).T.rename_axis("claim")
    for sample, span in samples.items():
        repeated = claims.repeat_share(results.repeats, span) if repeats and is_american else np.nan
        rows, name = claims.by_series(series, sample), "all periods" if sample == ALL else sample
        for test in ("", _HAC) if sample == main else ("",):
            table[name + test] = measured = claims.measures(rows, repeated, test)
            table["holds" + test + f", {sample}" * (sample in later)] = claims.holds(measured)
    other = "" if is_american else f"Another country: {_place(series)}."
    inputs = inputs_of(series) + results.repeat_inputs * (repeats and is_american)
    tables = [
        Table(
            name=f"claims{suffix}",
            label="Section 2",
            title=f"The paper's claims, on {len(series)} {_place(series)} series",
            rule=_RULE,
            inputs=inputs,
            frame=table,
            digits=2,
            scoring=Scoring("substitute data", not_comparable=other),
            note="The paper gives its claims in words, for 22 US series that it does not list; the "
            f"thresholds are ours. Tests are at 5%. {_TWO_TESTS}",
        )
    ]
    if len(rows := claims.by_series(series, main)):
        shares = {
            "positive mean": [(rows["mean"] > 0).mean(), np.nan],
            "significant mean": [(rows[f"mean p{test}"] < LEVEL).mean() for test in (_HAC, "")],
        }
        frame = pd.DataFrame(shares, ["share", "share, by flipping signs"]).T
        tables.append(
            Table(
                name=f"mean_revisions{suffix}",
                label="Section 2, means",
                title=f"Mean revisions across {len(rows)} {_place(series)} series",
                rule=_RULE,
                inputs=inputs_of(series),
                frame=frame.rename_axis("series with a"),
                digits=2,
                # Two standard errors of a share, at their largest.
                scoring=Scoring("substitute data", 1 / np.sqrt(len(rows)), not_comparable=other),
                note="The first column uses the paper's kind of test.",
            )
        )
    return tables


def _repeats_table(results: Results) -> Table:
    shares = {
        sample: claims.repeat_share(results.repeats, span)
        for sample, span in results.samples.items()
    }
    return Table(
        name="forecasters_repeating",
        title="The share of forecasters whose figure for last quarter repeats the announcement",
        rule="compare_forecasters",
        inputs=results.repeat_inputs,
        frame=pd.DataFrame({"share": shares}).rename_axis("surveys"),
        digits=2,
    )


def _sample_tables(results: Results, series: list[Series], suffix: str) -> list[Table]:
    tables: list[Table] = []
    for position, sample in enumerate(results.samples):
        table = claims.by_series(series, sample)
        if len(table) and not any(table["periods"].equals(t.frame["periods"]) for t in tables):
            tables.append(
                Table(
                    name=f"series_sample_{position + 1}{suffix}",
                    title=f"Revisions by series, {sample}",
                    rule=_RULE,
                    inputs=inputs_of(series),
                    frame=table.drop(columns=labels.HAC_ERROR),
                    errors=table[[labels.HAC_ERROR]].set_axis(["mean"], axis=1),
                    digits={"periods": 0, labels.NOISE_TO_SIGNAL: 2}
                    | dict.fromkeys(table.columns[-8:], 2),
                    folded=position > 1,
                    note=f"Revisions run {series[0].analysis.comparison}. Ratios compare a "
                    "forecast's error with that of expecting no revision; the real-time one is for "
                    f"the better of two rules. {_TWO_TESTS}",
                )
            )
    return tables


def _detail_tables(series: list[Series], suffix: str) -> list[Table]:
    parts = {
        "verdicts": ("The verdicts on each series", lambda a: a.verdicts),
        "statistics": ("All statistics", lambda a: a.statistics.T.rename_axis("sample")),
        "news_and_noise": (
            "News and noise regressions, with Newey-West errors",
            lambda a: a.news_and_noise,
        ),
        "efficiency": (
            "The first efficient release by that regression, or the last tried",
            lambda a: a.efficiency.tail(1),
        ),
        "predictability": (
            "All forecasts of the revision, with Newey-West errors",
            lambda a: a.predictability,
        ),
        "nowcasts": (
            "Models of revisions, and their nowcasts out of sample",
            lambda a: a.nowcasts.comparison,
        ),
    }
    tables = []
    for name, (title, part) in parts.items():
        if frames := {one.title: frame for one in series if len(frame := part(one.analysis))}:
            table = flat(pd.concat(frames, names=["series"])).drop(columns="text", errors="ignore")
            tables.append(
                Table(
                    name=name + suffix,
                    title=title,
                    rule=_RULE,
                    inputs=inputs_of(series),
                    frame=table,
                    digits=P_DIGITS | p_digits(table.columns),
                    warning=convergence_warning(table) if "converged" in table else "",
                    folded=True,
                )
            )
    return tables


def _figures(series: list[Series], suffix: str, context: Context) -> list[Figure]:
    recessions, first = context.recessions if series[0].country == US else (), series[0]
    panels = revision_panels(
        {one.title: one.analysis for one in series},
        {one.title: one.units for one in series},
        {one.title: recessions for one in series},
    )
    return [
        replace(panels, name=panels.name + suffix, rule=_RULE, inputs=inputs_of(series)),
        *(
            replace(
                figure,
                name=figure.name + suffix,
                title=f"{first.title}: {figure.title[0].lower()}{figure.title[1:]}",
                rule=_RULE,
                inputs=[first.key],
            )
            for figure in series_figures(first.analysis, recessions)
        ),
    ]


def _american_findings(
    results: Results, series: list[Series], table: Table, context: Context
) -> list[Finding]:
    paper, *later = results.samples
    findings, departure = [], context.departure(_RULE)

    def which(column: str, holding: bool) -> str:
        return listing(table.frame.index[[v is holding for v in table.frame[column]]], "")

    headings: dict[bool, Headline] = {True: "replicates", False: "differs"}
    for holding, verb in ((True, "hold"), (False, "do not hold")):
        if named := which("holds", holding):
            text = f"In US data for {paper}, these claims {verb}: {named}. {departure}".strip()
            findings.append(Finding(text, table.inputs, "" if departure else headings[holding]))
    evidence = Evidence(claims.by_series(series, paper), inputs_of(series))
    if len(evidence.table):
        tested = (claims.LOW, claims.HINDSIGHT, claims.REAL_TIME)
        moved = [c for c in tested if evidence.holds(c) != evidence.holds(c, _HAC)]
        counts = [f"{evidence.count(c)} ({evidence.count(c, _HAC)})" for c in tested]
        text = (
            "By tests that allow for overlapping revisions, first releases are clearly too low "
            f"in {counts[0]} series. Revisions are predictable with hindsight in {counts[1]}, "
            f"and in real time in {counts[2]}. The counts in brackets are by the paper's kind of "
            "test. "
            + (
                f"The choice of test decides whether {listing(moved)}."
                if moved
                else "No verdict on a claim changes."
            )
        )
        findings.append(Finding(text, evidence.inputs, "new"))
    for sample in later:
        parts = [
            f"{lead} {named}."
            for lead, holding in (("these claims hold:", True), ("These do not:", False))
            if (named := which(f"holds, {sample}", holding))
        ]
        if parts:
            lead = "" if parts[0].startswith("these") else "no claim holds. "
            findings.append(Finding(f"For {sample}, {lead}{' '.join(parts)}", table.inputs))
    return findings


def _foreign_finding(series: list[Series]) -> Finding:
    evidence = Evidence(claims.by_series(series, ALL), inputs_of(series))
    return Finding(
        f"In {_place(series)} data, first releases are clearly too low for "
        f"{evidence.count(claims.LOW)} "
        "series, and revisions are predictable with hindsight for "
        f"{evidence.count(claims.HINDSIGHT)} and "
        f"in real time for {evidence.count(claims.REAL_TIME)}. "
        f"{evidence.words(claims.SIZE).replace('they', 'revisions')}.",
        evidence.inputs,
        "new",
    )


def _headline_finding(one: Series) -> Finding:
    table, p = one.analysis.statistics[ALL], one.analysis.verdicts.at["bias", "p"]
    test = "" if np.isnan(p) else f" ({p_text(p)} against no bias)"
    return Finding(
        f"{one.title}: the mean revision is {number(table['mean'], 2)}{test} and its standard "
        f"deviation {number(table[labels.SD], 2)}, in {one.units}.",
        [one.key],
    )


def _omitted(results: Results) -> list[Omitted]:
    omitted = [
        Omitted(
            results.series[name]["title"],
            a.reason if isinstance(a, Failure) else a.verdicts.at["bias", "text"],
        )
        for name, a in results.analyses.items()
        if isinstance(a, Failure) or not a.has_verdicts
    ]
    if results.repeats is None:
        omitted.append(
            Omitted("The SPF claim", "It needs spf/individual_rgdp, which this run lacks.")
        )
    return omitted


def section(results: Results, context: Context) -> Section:
    def by_kind(*roles: str) -> dict[str, list[Series]]:
        return grouped(results.judged(*roles), lambda one: _suffix(one, context))

    exhibits: list[Table | Figure] = []
    findings, counted, paper = [], by_kind(*COUNTED), next(iter(results.samples))
    real_spf = not context.is_simulated(results.repeat_inputs)
    for suffix, series in counted.items():
        exhibits += (
            tables := _claim_tables(results, series, suffix, real_spf or suffix == _SIMULATED)
        )
        if series[0].country == US:
            findings += _american_findings(results, series, tables[0], context)
        else:
            findings.append(_foreign_finding(series))
    exhibits += [_repeats_table(results)] if results.repeats is not None else []
    realness = grouped(results.judged(), lambda one: _SIMULATED * context.is_simulated([one.key]))
    compared = grouped(
        results.judged("compared"), lambda one: _SIMULATED * context.is_simulated([one.key])
    )
    for suffix, series in compared.items():
        exhibits += comparison(series, suffix)
    for suffix, series in realness.items():
        exhibits += _sample_tables(results, series, suffix)
    for suffix, series in by_kind("headline").items():
        exhibits += _figures(series, suffix, context)
        findings.append(_headline_finding(series[0]))
    replayed, words = replay_exhibits(results.replays, context.recessions)
    exhibits, findings = [*exhibits, *replayed], findings + words
    for suffix, series in realness.items():
        tables, words = reliability.coverage(series, suffix)
        exhibits, findings = [*exhibits, *tables, *_detail_tables(series, suffix)], findings + words
    if results.rejection_jobs:
        exhibits.append(reliability.false_alarms(results.rejection_jobs))

    def evidence(suffix: str, sample: str) -> Evidence | None:
        series = counted.get(suffix)
        return Evidence(claims.by_series(series, sample), inputs_of(series)) if series else None

    left_out = (
        " Periods from {} to {} are left out.".format(*results.leave_out)
        if results.leave_out
        else ""
    )
    dating = (
        " The UK vintages are dated by the end of their quarter, and not by the day of release."
    )
    has_uk = any(one.key.startswith("uk/") for one in results.judged())
    told, own = story(results, context)
    return Section(
        title="First releases",
        paper="Aruoba (2004), section 2",
        question="Are first releases biased, noisy and predictable, and do forecasters act "
        "on that?",
        model="A revision is a later value less the first release, with growth rates taken "
        "within a "
        "vintage. Revisions are news if they could not have been foreseen, and noise if they only "
        "remove errors from the first release. Forecasts of revisions use only the vintages that "
        f"existed when they were made.{left_out}{dating * has_uk}",
        claims=claims.main_claims(evidence("", paper), evidence("_uk", ALL), paper),
        findings=findings,
        exhibits=[*own, *exhibits],
        story=told,
        omitted=_omitted(results),
    )
