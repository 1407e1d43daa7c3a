"""The beliefs study's part of the report."""

import numpy as np

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits import convergence, figures, probes, tables
from firstprint.beliefs.exhibits.claims import claims_table, main_claims
from firstprint.beliefs.exhibits.results import NOT_ESTIMATED, Results, title
from firstprint.beliefs.exhibits.story import story, summary_table
from firstprint.beliefs.fits import HEADLINE, OF_PATHS, ZETA
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN
from firstprint.report.context import Context, heading
from firstprint.report.exhibits import Figure, Finding, Omitted, Section, Table
from firstprint.report.formats import number

_RMSE = labels.UNEMPLOYMENT_RMSE
_NEED_CHAINS = [
    *(f"Table {n}" for n in ("1", "2", "A.1")),
    *(f"Figure A.{n}" for n in (3, 4, 5)),
    "Sections 4.3 and 5",
    "Appendix A.IV",
    "Claims in words",
]


def _at_printed(results: Results, context: Context, fit_tables: list[Table]) -> list[Finding]:
    findings = []
    for variant in MAIN:
        scores = [s for table in fit_tables for s in context.scores(table, _RMSE, title(variant))]
        if np.isnan(scores[0].ours):
            text = f"At the printed estimates, the filter of the model {title(variant)} diverges."
            findings.append(Finding(text, results.inputs_of(variant)))
            continue
        findings.append(
            Finding(
                f"At the printed estimates, the model {title(variant)} misses unemployment by "
                f"{number(scores[0].ours, 2)} points in a typical month. The paper prints "
                f"{scores[0].published}.",
                results.inputs_of(variant),
                heading(scores, "new"),
            )
        )
    return findings


def _from_chains(results: Results, context: Context) -> list[Finding]:
    """Chains that have not converged give no estimate, so their finding says only that."""
    findings, fits = [], results.fits
    for variant, label in zip(MAIN, ("Table 1", "Table 2"), strict=True):
        (rhat, size), inputs = fits[variant].worst(HEADLINE), results.inputs_of(variant)
        text = (
            f"The headline numbers {title(variant)} "
            f"{'have' if results.converged(variant, of=HEADLINE) else 'have not'} converged: at "
            f"worst R-hat is {rhat:.2f} and the effective sample size {size:,.0f}."
        )
        findings.append(Finding(text, inputs))
        if results.converged(variant, of=[ZETA]):
            scores = context.scores(
                tables.estimate_tables(results, variant, label)[0], "*", "median"
            )
            text = (
                f"In the model {title(variant)}, the precision with which the Fed controls "
                f"inflation, ζ_1, is {scores[0].ours:.2f}. The paper prints {scores[0].published}."
            )
            findings.append(Finding(text, inputs, heading(scores, "new")))
    if results.converged(UNCERTAIN, "modified", of=OF_PATHS[:2]):
        modified, within = (fits[name].estimates["median"] for name in ("modified", UNCERTAIN))
        text = (
            "Only the model with data uncertainty is fitted to unemployment as well as inflation. "
            "Fitted to both, the model without it misses unemployment by "
            f"{number(modified[_RMSE], 2)} points and inflation by "
            f"{number(modified[labels.INFLATION_RMSE], 2)}, against {number(within[_RMSE], 2)} and "
            f"{number(within[labels.INFLATION_RMSE], 2)} with data uncertainty."
        )
        findings.append(Finding(text, results.inputs_of(UNCERTAIN, "modified"), "new"))
    return findings


def _to_date(results: Results) -> list[Finding]:
    estimated = results.estimated
    forecasts = estimated.latest_bands["median", "unemployment"]
    errors = (estimated.latest_observed["unemployment"] - forecasts).dropna()
    later = errors[errors.index > results.summary.observed[UNCERTAIN].index[-1]]
    if later.empty or not results.converged(UNCERTAIN, of=[_RMSE]):
        return []
    text = (
        f"Carried on to {later.index[-1]}, the model with data uncertainty misses unemployment by "
        f"{np.median(later.abs()):.2f} points in the median month, and by "
        f"{later.abs().max():.1f} in {later.abs().idxmax()}."
    )
    return [Finding(text, results.inputs_of(UNCERTAIN), "new")]


def _estimates(
    results: Results, context: Context, text_tables: list[Table]
) -> list[Table | Figure]:
    return [
        *tables.estimate_tables(results, CERTAIN, "Table 1"),
        *tables.estimate_tables(results, UNCERTAIN, "Table 2"),
        *convergence.tables(results),
        *convergence.figures(results),
        *text_tables,
        *probes.tables(results),
        *figures.main_figures(results, context.recessions),
        *tables.initial_doubt_tables(results),
        *tables.robustness_tables(results),
        claims_table(results),
        *figures.appendix_figures(results, context.recessions),
        figures.to_date_figure(results, context.recessions),
    ]


def _printed_only(
    results: Results, context: Context, text_tables: list[Table]
) -> list[Table | Figure]:
    return [
        *probes.saved_mode_tables(results),
        *text_tables,
        *figures.main_figures(results, context.recessions),
        *figures.appendix_figures(results, context.recessions),
    ]


def section(results: Results, context: Context) -> Section:
    text_tables = tables.text_tables(results)
    at_printed = [table for table in text_tables if table.name.startswith("fit_printed")]
    findings, is_estimated = (
        _at_printed(results, context, at_printed),
        bool(results.summary.estimated),
    )
    if results.prices_note:
        findings.append(Finding(results.prices_note, results.inputs_of(CERTAIN)))
    if is_estimated:
        findings += [*_from_chains(results, context), *probes.findings(results), *_to_date(results)]
    return Section(
        title="The Fed's beliefs",
        paper="Pruitt (2008)",
        question="Did doubt about the data shape what the Fed believed during the Great Inflation?",
        model="Each month the Fed updates a Phillips curve whose coefficients drift with "
        "covariance V, and sets the inflation that is best under it, up to a shock with "
        "precision ζ_1². With data uncertainty it also knows that unemployment will be revised, "
        "and filters the true rate together with its beliefs.",
        claims=main_claims(results),
        findings=findings,
        story=story(results, context),
        exhibits=[
            summary_table(results, context),
            figures.forecasts_figure(results, context.recessions),
            tables.bias_table(results),
            *(_estimates if is_estimated else _printed_only)(results, context, text_tables),
        ],
        omitted=[
            *(Omitted(label, NOT_ESTIMATED) for label in _NEED_CHAINS if not is_estimated),
            Omitted(
                "Checks that the paper mentions without figures",
                "The second-order filter, a final report with error, PCE prices with data "
                "uncertainty and the whole model of Sargent, Williams and Zha are not built. "
                "Other targets, horizons, samples and values of ζ_2 are settings.",
            ),
        ],
    )
