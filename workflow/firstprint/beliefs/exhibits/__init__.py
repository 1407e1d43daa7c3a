"""The beliefs study's part of the report."""

from dataclasses import replace

from firstprint.beliefs import labels as labels
from firstprint.beliefs.exhibits import convergence, figures, probes, tables
from firstprint.beliefs.exhibits.results import NOT_ESTIMATED, Results
from firstprint.beliefs.exhibits.results import title as title
from firstprint.beliefs.exhibits.statements import claims_table
from firstprint.beliefs.exhibits.text import summary_table, told
from firstprint.beliefs.fits import HEADLINE as HEADLINE
from firstprint.beliefs.fits import OF_PATHS as OF_PATHS
from firstprint.beliefs.fits import ZETA as ZETA
from firstprint.beliefs.model.variants import CERTAIN, UNCERTAIN
from firstprint.beliefs.model.variants import MAIN as MAIN
from firstprint.report.context import Context
from firstprint.report.context import heading as heading
from firstprint.report.exhibits import Figure, Omitted, Section, Table
from firstprint.report.exhibits import Finding as Finding
from firstprint.report.formats import number as number

_NEED_CHAINS = [
    *(f"Table {n}" for n in ("1", "2", "A.1")),
    *(f"Figure A.{n}" for n in (3, 4, 5)),
    "Sections 4.3 and 5",
    "Appendix A.IV",
    "Claims in words",
]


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
    is_estimated = results.summary.estimated is not None
    exhibits = [
        summary_table(results, context),
        figures.forecasts_figure(results, context.recessions),
        tables.bias_table(results),
        *(_estimates if is_estimated else _printed_only)(results, context, text_tables),
    ]
    return replace(
        told(results, context, {e.name: e for e in exhibits if isinstance(e, Table)}),
        exhibits=exhibits,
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
