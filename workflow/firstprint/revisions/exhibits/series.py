"""One series on a page of its own."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from firstprint.report.exhibits import Figure, Finding, Section, Table
from firstprint.report.formats import flat, listing
from firstprint.report.page import embedded, write_single_page
from firstprint.report.style import Recessions, house_style
from firstprint.revisions import labels
from firstprint.revisions.analysis import Analysis
from firstprint.revisions.exhibits.figures import data_figures, model_figures
from firstprint.revisions.exhibits.terminal import statistics_table
from firstprint.revisions.exhibits.terminal import terminal_summary as terminal_summary
from firstprint.revisions.exhibits.verdicts import subject, verdicts
from firstprint.revisions.nowcasts import Nowcasts

_USUAL_TESTS = (
    "These p-values are too small when revisions overlap, so the verdicts above use other tests."
)
P_DIGITS = dict.fromkeys(("p", labels.SLOPE_P, labels.JOINT_P, labels.RMSE_RATIO), 3) | {
    "periods": 0,
    "log likelihood": 1,
}


def p_digits(names: pd.Index) -> dict[str, int]:
    return dict.fromkeys(names[names.str.contains(r"\bp\b")], 3)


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
            "first p is Clark and West's with Newey-West errors; the verdict rests on the second. "
            "Likelihoods compare only within a family.",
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
            frame=statistics_table(analysis),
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


def _section(analysis: Analysis, figures: Sequence[Figure]) -> Section:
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


def draw_data(analysis: Analysis, recessions: Recessions) -> list[dict[str, Any]]:
    """The page's figures that need no model, ready to be embedded."""
    with house_style():
        return list(map(embedded, data_figures(analysis, recessions)))


def write_series_page(
    analysis: Analysis,
    path: Path | str,
    recessions: Recessions = (),
    drawn: Sequence[dict[str, Any]] | None = None,
) -> None:
    """One HTML file that holds its figures and tables. `drawn` is from `draw_data`."""
    drawn = draw_data(analysis, recessions) if drawn is None else drawn
    with house_style():
        write_single_page(_section(analysis, model_figures(analysis, recessions)), path, drawn)
