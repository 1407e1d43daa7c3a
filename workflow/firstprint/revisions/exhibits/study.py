"""The revisions study's part of the report."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from firstprint.report.exhibits import Figure, Finding, Omitted, Scoring, Section, Table
from firstprint.report.formats import listing, number
from firstprint.report.section import Context
from firstprint.report.style import Recessions, panels, plot_in_time, zero_line
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.efficiency import LEVEL
from firstprint.revisions.exhibits import claims
from firstprint.revisions.exhibits.figures import series_figures
from firstprint.revisions.exhibits.series import P_DIGITS, convergence_warning, flat, p_digits
from firstprint.revisions.exhibits.verdicts import UNITS

_RULE = "analyze_revisions"


@dataclass(frozen=True, eq=False)
class Results:
    series: dict[str, dict[str, Any]]  # the config's entries, each with its input `key`
    analyses: dict[str, Analysis | str]  # or why there is none
    repeats: pd.DataFrame | None
    repeat_inputs: list[str]
    samples: dict[str, list[str]]  # the paper's first
    leave_out: list[str] | None

    def chosen(self, *roles: str) -> dict[str, Analysis]:
        """Analyses with statistics, by title."""
        titles = [series["title"] for series in self.series.values()]
        return {
            series["title"] + (f" ({name})" if titles.count(series["title"]) > 1 else ""): analysis
            for name, series in self.series.items()
            if not isinstance(analysis := self.analyses[name], str)
            and not analysis.explanation
            and (not roles or series["role"] in roles)
        }

    def units(self, analysis: Analysis) -> str:
        name = next(name for name, found in self.analyses.items() if found is analysis)
        return self.series[name].get("units", UNITS[analysis.transform])

    def inputs(self, *roles: str) -> list[str]:
        return list(
            dict.fromkeys(s["key"] for s in self.series.values() if not roles or s["role"] in roles)
        )

    @cached_property
    def measures(self) -> pd.DataFrame:
        counted = self.chosen("headline", "counted")
        columns = {
            sample: claims.measures(
                claims.by_series(counted, sample), claims.repeat_share(self.repeats, span)
            )
            for sample, span in self.samples.items()
        }
        return pd.DataFrame(columns).rename_axis("claim")

    @property
    def claim_inputs(self) -> list[str]:
        return list(dict.fromkeys([*self.inputs("headline", "counted"), *self.repeat_inputs]))


def _claim_tables(results: Results) -> list[Table]:
    paper = next(iter(results.samples))
    table = pd.DataFrame(claims.CLAIMS, index=["measure", "threshold"]).T.rename_axis("claim")
    for sample, measured in results.measures.items():
        table[sample], table["holds" if sample == paper else f"holds, {sample}"] = (
            measured,
            claims.holds(measured),
        )
    tables = [
        Table(
            name="claims",
            label="Section 2",
            title="The paper's claims, in its sample and since",
            rule=_RULE,
            inputs=results.claim_inputs,
            frame=table,
            digits=2,
            scoring=Scoring("substitute data"),
            note="The paper gives its claims in words, for 22 series that it does not list; the "
            "thresholds are ours. Tests are at 5%, and a variable that is on file twice counts "
            "once.",
        )
    ]
    counted = claims.by_series(results.chosen("headline", "counted"), paper)
    if len(counted):
        shares = {
            "positive mean": (counted["mean"] > 0).mean(),
            "significant mean": (counted["mean p, HAC"] < LEVEL).mean(),
        }
        frame = pd.DataFrame({"share": shares}).rename_axis("series with a")
        tables.append(
            Table(
                name="mean_revisions",
                label="Section 2, means",
                title=f"Mean revisions across {len(counted)} series, {paper}",
                rule=_RULE,
                inputs=results.inputs("headline", "counted"),
                frame=frame,
                digits=2,
                # Two standard errors of a share, at their largest.
                scoring=Scoring("substitute data", 1 / np.sqrt(len(counted))),
            )
        )
    return tables


def _sample_tables(results: Results) -> list[Table]:
    tables, chosen = [], results.chosen()
    comparison = next(iter(chosen.values())).comparison if chosen else ""
    for position, sample in enumerate(results.samples):
        table = claims.by_series(chosen, sample)
        if len(table):
            tables.append(
                Table(
                    name=f"series_sample_{position + 1}",
                    title=f"Revisions by series, {sample}",
                    rule=_RULE,
                    inputs=results.inputs(),
                    frame=table.drop(columns="HAC error"),
                    errors=table[["HAC error"]].set_axis(["mean"], axis=1),
                    digits={"periods": 0}
                    | dict.fromkeys(table.columns[-4:], 2)
                    | {"mean p, HAC": 2, "noise to signal": 2},
                    folded=position > 1,
                    note=f"Revisions run {comparison}; HAC errors are in parentheses. Ratios "
                    "compare a forecast's error with that of expecting no revision. The "
                    "real-time rule is the mean of past revisions.",
                )
            )
    return tables


def _detail_tables(results: Results) -> list[Table]:
    chosen = results.chosen()
    parts = {
        "statistics": ("All statistics", lambda a: a.statistics.T.rename_axis("sample")),
        "news_and_noise": ("News and noise regressions", lambda a: a.news_and_noise),
        "efficiency": (
            "The first efficient release, or the last tried",
            lambda a: a.efficiency.tail(1),
        ),
        "predictability": ("All forecasts of the revision", lambda a: a.predictability),
        "nowcasts": (
            "Models of revisions, and their nowcasts out of sample",
            lambda a: a.nowcasts.comparison,
        ),
    }
    tables = []
    for name, (title, part) in parts.items():
        if frames := {series: frame for series, a in chosen.items() if len(frame := part(a))}:
            table = flat(pd.concat(frames, names=["series"]))
            digits = P_DIGITS | p_digits(table.columns)
            warning = convergence_warning(table) if "converged" in table else ""
            tables.append(
                Table(
                    name=name,
                    title=title,
                    rule=_RULE,
                    inputs=results.inputs(),
                    frame=table,
                    digits=digits,
                    warning=warning,
                    folded=True,
                )
            )
    return tables


def _figures(results: Results, recessions: Recessions) -> list[Figure]:
    headline = results.chosen("headline")
    if not headline:
        return []
    figure, axes = panels(-(-len(headline) // 2), 2)
    series = {}
    for panel, (title, analysis) in zip(axes, headline.items(), strict=False):
        revision = series[title] = analysis.revisions["revision"]
        shown = revision.reindex(analysis.vintages.periods).loc[
            revision.index[0] : revision.index[-1]
        ]
        plot_in_time(panel, shown.to_frame(), results.units(analysis), recessions)
        panel.lines[0].set_linewidth(0.7)
        panel.set_title(title)
        zero_line(panel)
    for unused in axes[len(headline) :]:
        unused.remove()
    data = pd.concat(
        {title: s.set_axis(s.index.astype(str)) for title, s in series.items()}, names=["series"]
    ).to_frame()
    title, first = next(iter(headline.items()))
    return [
        Figure(
            name="revision_series",
            title="The revision series",
            rule=_RULE,
            inputs=results.inputs("headline"),
            figure=figure,
            data=data,
            note=f"Revisions run {first.comparison}. NBER recessions are shaded.",
        ),
        *(
            replace(
                f,
                title=f"{title}: {f.title[0].lower()}{f.title[1:]}",
                rule=_RULE,
                inputs=results.inputs("headline")[:1],
            )
            for f in series_figures(first, recessions)
        ),
    ]


def _findings(results: Results) -> list[Finding]:
    verdicts, inputs = results.measures.apply(claims.holds), results.claim_inputs
    paper, *later = verdicts

    def which(sample: str, holding: bool) -> str:
        return listing(verdicts.index[verdicts[sample].map(lambda verdict: verdict is holding)])

    findings = [
        Finding(f"Claims that hold for {paper}: {which(paper, True)}.", inputs, "replicates"),
        Finding(f"Claims that do not hold for {paper}: {which(paper, False)}.", inputs, "differs"),
        *(
            Finding(
                f"For {sample}, these hold: {which(sample, True)}. These do not: "
                f"{which(sample, False)}.",
                inputs,
                "new" if sample == later[-1] else "",
            )
            for sample in later
        ),
    ]
    for title, analysis in list(results.chosen("headline").items())[:1]:
        table = analysis.statistics[ALL]
        findings.append(
            Finding(
                f"{title}: the mean revision is {number(table['mean'], 2)} (HAC error "
                f"{number(table['HAC error'], 2)}) and its standard deviation "
                f"{number(table['standard deviation'], 2)}, in {results.units(analysis)}.",
                results.inputs("headline")[:1],
            )
        )
    scores = [
        a.nowcasts.comparison for a in results.chosen().values() if "p" in a.nowcasts.comparison
    ]
    if scores:
        pairs = pd.concat(scores).dropna(subset="p")
        better = (pairs["RMSE ratio"] < 1) & (pairs["p"] < LEVEL)
        findings.append(
            Finding(
                "Out of sample, a model's nowcast beats the first release clearly in "
                f"{better.sum()} of {len(pairs)} pairs of series and model. The median ratio of "
                f"their errors is {pairs['RMSE ratio'].median():.2f}.",
                results.inputs(),
            )
        )
    return findings


def section(results: Results, context: Context) -> Section:
    reasons = {
        name: a if isinstance(a, str) else a.explanation for name, a in results.analyses.items()
    }
    omitted = [
        Omitted(results.series[name]["title"], reason) for name, reason in reasons.items() if reason
    ]
    if results.repeats is None:
        omitted.append(Omitted("The SPF claim", "The snapshot lacks spf/individual_rgdp."))
    left_out = (
        " Periods from {} to {} are left out.".format(*results.leave_out)
        if results.leave_out
        else ""
    )
    return Section(
        title="First releases",
        paper="Aruoba (2004), section 2",
        question="Are first releases biased, noisy and predictable, and do forecasters act on "
        "that?",
        model="A revision is a later value less the first release, with growth rates taken "
        "within a vintage. Forecasts of revisions use only the vintages that existed when they "
        f"were made.{left_out}",
        findings=_findings(results),
        exhibits=[
            *_claim_tables(results),
            *_sample_tables(results),
            *_figures(results, context.recessions),
            *_detail_tables(results),
        ],
        omitted=omitted,
    )
