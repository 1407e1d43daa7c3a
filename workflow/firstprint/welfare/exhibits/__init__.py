"""The welfare study's part of the report."""

from firstprint.report.context import Context
from firstprint.report.exhibits import Figure, Section, Table
from firstprint.welfare.exhibits import calibration, cycles, decisions, losses
from firstprint.welfare.exhibits.findings import findings, main_claims
from firstprint.welfare.exhibits.results import Results
from firstprint.welfare.exhibits.story import story, summary_table


def section(results: Results, context: Context) -> Section:
    recalibrated, omitted = losses.recalibrated_tables(results)
    exhibits: list[Table | Figure] = [
        calibration.static_table(results),
        decisions.timing_figure(),
        calibration.targets_table(results),
        calibration.implied_table(results),
        *calibration.solow_tables(results),
        *calibration.solow_figures(results, context.recessions),
        *decisions.decision_figures(results.decisions),
        decisions.slopes_table(results.decisions),
        *cycles.cycle_tables(results),
        *losses.loss_tables(results),
        *recalibrated,
        cycles.alternatives_table(results, context.published),
        *losses.sensitivity_exhibits(results),
        *losses.dollar_tables(results),
    ]
    tables = {table.name: table for table in exhibits if isinstance(table, Table)}
    return Section(
        title="What revisions cost",
        paper="Aruoba (2004)",
        question="How much consumption would people give up to know productivity without waiting "
        "for revisions?",
        model="A growth model in which hours and consumption are chosen on a noisy announcement "
        "of productivity. The agent weighs it against last quarter's forecast, and investment "
        "absorbs his mistake. Decision rules and values come from Chebyshev collocation.",
        claims=main_claims(results, context, tables),
        findings=findings(results, context, tables),
        exhibits=[summary_table(results, context), *exhibits],
        story=story(results, context, tables),
        omitted=omitted,
    )
