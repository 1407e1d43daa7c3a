"""One series on a page of its own, and on the terminal."""

import textwrap
from pathlib import Path

import pandas as pd

from firstprint.report.exhibits import Finding, Section, Table
from firstprint.report.formats import cell_text, listing, printable
from firstprint.report.page import write_single_page
from firstprint.report.style import Recessions, house_style
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.exhibits.figures import series_figures
from firstprint.revisions.exhibits.verdicts import subject, verdicts, warnings
from firstprint.revisions.nowcasts import Nowcasts

_SHORT_LIST = (
    "periods",
    "mean",
    "standard deviation",
    "mean absolute",
    "noise to signal",
    "autocorrelation",
    "days to settle",
)
_USUAL_TESTS = (
    "These p-values are too small when revisions overlap, so the verdicts above use other tests."
)
P_DIGITS = dict.fromkeys(("p", "slope p", "joint p", "RMSE ratio"), 3) | {
    "periods": 0,
    "log likelihood": 1,
}


def p_digits(names: pd.Index) -> dict[str, int]:
    return dict.fromkeys(names[names.str.contains(r"\bp\b")], 3)


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """Row labels of several levels as one text."""
    labels = [", ".join(map(str, label)) for label in frame.index]
    return frame.set_axis(pd.Index(labels, name=", ".join(map(str, frame.index.names))))


def _statistics(analysis: Analysis) -> pd.DataFrame:
    table = analysis.statistics.astype(object)
    table.loc["periods"] = [int(count) for count in table.loc["periods"]]
    return table


def convergence_warning(comparison: pd.DataFrame) -> str:
    failed = [str(name) for name in comparison.index[~comparison["converged"].astype(bool)]]
    return f"Did not converge: {'; '.join(failed)}." if failed else ""


def _model_tables(nowcasts: Nowcasts) -> list[Table]:
    if not nowcasts.fits:
        return []
    warning = convergence_warning(nowcasts.comparison)
    parameters = flat(
        pd.concat({name: fit.parameters for name, fit in nowcasts.fits.items()}, names=["model"])
    )
    newest = flat(
        pd.concat({name: table.tail(4) for name, table in nowcasts.recent.items()}, names=["model"])
    )
    return [
        Table(
            name="models",
            title="Models of the revisions, and their nowcasts out of sample",
            frame=nowcasts.comparison,
            digits=P_DIGITS,
            warning=warning,
            note="A ratio below one beats the first release as a guess of the final value. The "
            "first p is "
            "Clark and West's with Newey-West errors; the verdict rests on the second. Likelihoods "
            "compare only within a family.",
        ),
        Table(
            name="likely_final_values",
            title="Likely final values of the newest periods",
            frame=newest,
            warning=warning,
            folded=True,
        ),
        Table(
            name="parameters",
            title="The models' parameters and standard errors",
            frame=parameters,
            warning=warning,
            folded=True,
            note="The error of a standard deviation that is estimated at zero has no usual "
            "meaning.",
        ),
    ]


def _tables(analysis: Analysis) -> list[Table]:
    benchmarks = listing(analysis.benchmarks.strftime("%Y-%m-%d"))
    revisions = analysis.revisions[["initial", "final", "revision"]].assign(
        days_to_release=analysis.days_to_release
    )
    return [
        Table(
            name="statistics",
            title="Statistics of the revisions",
            frame=_statistics(analysis),
            digits=p_digits(analysis.statistics.index),
            note=f"Benchmark vintages: {benchmarks}. {_USUAL_TESTS}",
        ),
        Table(
            name="news_and_noise",
            title="News and noise regressions",
            frame=flat(analysis.news_and_noise),
            digits=P_DIGITS,
            note="The revision on the initial value (news) and on the final value (noise), with "
            "Newey-West errors. A small p rejects the row's hypothesis. " + _USUAL_TESTS,
        ),
        Table(
            name="efficiency",
            title="The news regression by release, up to the first efficient one",
            frame=analysis.efficiency,
            digits=P_DIGITS,
            folded=len(analysis.efficiency) > 5,
        ),
        Table(
            name="predictability",
            title="Forecasts of the revision against a forecast of zero",
            frame=flat(analysis.predictability),
            digits=P_DIGITS,
            note="Ex post, p is that of a joint test of the coefficients; in real time it is "
            "Clark and West's. " + _USUAL_TESTS,
        ),
        *_model_tables(analysis.nowcasts),
        Table(
            name="revisions",
            title="The revisions",
            frame=revisions,
            digits={"days_to_release": 0},
            folded=True,
        ),
    ]


def series_section(analysis: Analysis, recessions: Recessions = ()) -> Section:
    with house_style():
        figures = series_figures(analysis, recessions)
    problems = [
        Finding(f"{model}: {why}")
        for model, why in analysis.nowcasts.problems.items()
        if analysis.nowcasts.fits
    ]
    return Section(
        title=f"Revisions to {analysis.vintages.name}",
        model=subject(analysis),
        findings=[
            *(Finding(f"{topic}. {text}") for topic, text in verdicts(analysis).items()),
            *problems,
        ],
        exhibits=[*figures, *(_tables(analysis) if analysis.has_verdicts else [])],
    )


def write_series_page(analysis: Analysis, path: Path | str, recessions: Recessions = ()) -> None:
    """One HTML file that holds its figures and tables."""
    write_single_page(series_section(analysis, recessions), path)


def terminal_summary(analysis: Analysis, width: int = 100) -> str:
    def paragraphs(texts: dict[str, str]) -> str:
        return "\n".join(
            textwrap.fill(
                text,
                width,
                initial_indent=f"{topic:<20}",
                subsequent_indent=" " * 20,
                break_on_hyphens=False,
            )
            for topic, text in texts.items()
        )

    first = warnings(analysis)
    parts = [
        paragraphs(first),
        textwrap.fill(f"{printable(analysis.vintages.name)}. {subject(analysis)}", width),
    ]
    if analysis.has_verdicts:
        table = _statistics(analysis)
        shown = table.loc[table.index.intersection(_SHORT_LIST)].map(cell_text).rename_axis(None)
        shown = shown.rename(columns={"recessions": "US recessions"})
        parts.append(shown.to_string(header=list(shown) != [ALL]).replace("−", "-"))
    parts.append(paragraphs({t: text for t, text in verdicts(analysis).items() if t not in first}))
    return "\n\n".join(filter(None, parts))
