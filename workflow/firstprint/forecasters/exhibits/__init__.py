"""The forecasters study's part of the report."""

from dataclasses import replace

from firstprint.forecasters.exhibits import figures, tables
from firstprint.forecasters.exhibits.results import Results
from firstprint.forecasters.exhibits.text import summary_table, told
from firstprint.forecasters.panel import LONGEST
from firstprint.report.context import Context
from firstprint.report.exhibits import Figure, Omitted, Section, Table

_NO_INDEX = "It needs US forecasts and the Chicago Fed's activity index, fred/CFNAIMA3."


def _omitted(results: Results) -> list[Omitted]:
    omitted = []
    if all(panel.analysis.activity is None for panel in results.panels):
        needing = ("Figure 2", "Figure 4b", "Table 4", "The variance in weak periods")
        omitted += [Omitted(label, _NO_INDEX) for label in needing]
    if not any(has_activity for _, has_activity in results.comparison.fits):
        rows = "|".join(f"{model}, with CFNAI" for model in results.comparison.lags.index)
        reason = "It needs the Chicago Fed's activity index, fred/CFNAIMA3."
        omitted.append(Omitted("Table 5", reason, rows, "with CFNAI"))
    if (reach := max(panel.analysis.fit.rho.size for panel in results.panels)) <= LONGEST:
        reason = "No panel here looks as far ahead as the proprietary Blue Chip survey."
        omitted.append(Omitted("Table 2", reason, f"[{reach}-{LONGEST}]", f"from k = {reach}"))
    return omitted


def section(results: Results, context: Context) -> Section:
    real = [panel for panel in results.panels if not context.is_simulated(panel.inputs)]
    groups = {"": real, "_simulated": [panel for panel in results.panels if panel not in real]}
    exhibits: list[Table | Figure] = [
        *(tables.share_table(panels, suffix) for suffix, panels in groups.items() if panels),
        *tables.weak_period_table(results),
        tables.printed_decomposition(results),
    ]
    for panel in results.panels:
        exhibits += [
            *tables.rationality_table(panel),
            *figures.forecast_figures(panel, context.recessions, results.leave_out),
            *tables.process_tables(panel),
            figures.response_figure(panel),
            *figures.shock_figures(panel, context.recessions),
            *tables.regression_tables(panel, results),
        ]
    models = figures.comparison_figures(results, next((p for p in real if p.is_american), None))
    exhibits += [*tables.comparison_tables(results), *models, tables.averaging_table(results)]
    by_name = {table.name: table for table in exhibits if isinstance(table, Table)}
    return replace(
        told(results, context, by_name, models[0].name),
        exhibits=[summary_table(results, context), *exhibits],
        omitted=_omitted(results),
    )
