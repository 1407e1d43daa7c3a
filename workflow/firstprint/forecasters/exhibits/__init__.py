"""The forecasters study's part of the report."""

import numpy as np

from firstprint.forecasters.analysis import MAIN
from firstprint.forecasters.comparison import revision_sizes
from firstprint.forecasters.decomposition import PrintedTable2
from firstprint.forecasters.exhibits import figures, tables
from firstprint.forecasters.exhibits.results import Results
from firstprint.report.exhibits import Figure, Finding, Omitted, Section, Table
from firstprint.report.formats import listing
from firstprint.report.published import Published
from firstprint.report.section import Context


def _panel_findings(results: Results, published: Published) -> list[Finding]:
    shares = listing(
        f"{panel.analysis.fit.permanent_share:.2f} ({panel.title})" for panel in results.panels
    )
    findings = [
        Finding(
            f"The permanent share of a revision is {shares}, against Krane's "
            f"{published.value('Table 2', 'permanent share')}.",
            [panel.inputs[0] for panel in results.panels],
            "new",
        )
    ]
    for panel in results.panels:
        parts = []
        for part, fit in panel.analysis.fits.items():
            low, high = np.quantile(panel.draws(lambda p: p.permanent_share, part), [0.05, 0.95])
            parts.append(
                f"{fit.permanent_share:.2f} ({low:.2f} to {high:.2f}){f' {part}' * (part != MAIN)}"
            )
        text = f"{panel.title}: with 90% bootstrap intervals, the share is {listing(parts)}."
        if weak := panel.analysis.weak_fit:
            text += (
                f" In its {panel.analysis.quoted['surveys in weak periods']:.0f} surveys in weak "
                f"periods, the permanent shock's variance is {weak.weak_variance_ratio:.1f} times "
                "its usual size."
            )
        if not all(fit.converged for fit in panel.analysis.fits.values()):
            text += " A fit did not converge."
        findings.append(Finding(text, panel.inputs))
    return findings


def _findings(results: Results, published: Published) -> list[Finding]:
    implied = PrintedTable2(**results.printed).decomposition()
    sizes = {
        model: revision_sizes(fit.split)
        for (model, has_activity), fit in results.comparison.fits.items()
        if not has_activity
    }
    gaps = {
        model: abs(size[0] / published.value("Table 5", model, "total") - 1)
        for model, size in sizes.items()
    }
    worst, totals, growth_only = (
        max(gaps, key=gaps.__getitem__),
        *np.array(list(sizes.values())).T[[0, 3]],
    )
    unscored = (
        ""
        if any(p.is_blue_chip for p in results.panels)
        else " Tables 1, 2 and 4 need the proprietary Blue Chip data."
    )
    findings = [
        Finding(
            f"Table 3 follows from Table 2: the permanent shock makes up {implied.at[0, 'e']:.2f} "
            f"of the current revision (printed {published.value('Table 3', '0', 'e')}).",
            headline="replicates",
        ),
        Finding(
            f"The four GDP models' revisions miss the printed sizes by {min(gaps.values()):.0%} "
            f"to {gaps[worst]:.0%} ({worst}).{unscored}",
            results.comparison_inputs,
            "differs",
        ),
        *_panel_findings(results, published),
        Finding(
            f"The models' revisions have standard deviations of {totals.min():.2f} to "
            f"{totals.max():.2f}% of GDP. Measured as a survey's are, without news about the "
            f"quarter before, they have {growth_only.min():.2f} to {growth_only.max():.2f}%, "
            f"against the {published.value('Table 5', 'forecasters', 'total')}% printed for Blue "
            "Chip.",
            results.comparison_inputs,
        ),
    ]
    for sample, column in list(results.averaging.items())[:1]:
        findings.append(
            Finding(
                f"In the SPF of {sample}, an individual's revisions vary {column.iloc[-1]:.0f}% "
                "more than the consensus does; Krane's bound for Blue Chip is "
                f"{published.value('Appendix 3', column.index[-1], '1992–2005'):.0f}%.",
                ["spf/individual_rgdp"],
            )
        )
    return findings


def section(results: Results, context: Context) -> Section:
    exhibits: list[Table | Figure] = [
        tables.share_table(results),
        *tables.weak_period_table(results),
        tables.printed_decomposition(results),
    ]
    for panel in results.panels:
        exhibits += [
            *tables.rationality_table(panel),
            *figures.forecast_figures(panel, context.recessions),
            *tables.process_tables(panel),
            figures.response_figure(panel),
            *figures.shock_figures(panel, context.recessions),
            *tables.regression_tables(panel, results),
        ]
    exhibits += [
        *tables.comparison_tables(results),
        *figures.comparison_figures(results),
        tables.averaging_table(results),
    ]
    no_index = "It needs the Chicago Fed's activity index, fred/CFNAIMA3, which these data lack."
    needing = (
        "Figure 2",
        "Figure 4b",
        "Table 4",
        "Table 5, with CFNAI",
        "The variance in weak periods",
    )
    left_out = (
        " Surveys from {} to {} are left out.".format(*results.leave_out)
        if results.leave_out
        else ""
    )
    return Section(
        title="Forecasters' shocks",
        paper="Krane (2006)",
        question="When forecasters revise their view of GDP, how much of the change do they take "
        "to be permanent?",
        model="Each half-year's revisions, at every horizon, come from a transitory shock u, a "
        "permanent shock e to the level, a change w in long-run growth, and measurement error. "
        f"Only permanent shocks can move distant forecasts of the level.{left_out}",
        findings=_findings(results, context.published),
        exhibits=exhibits,
        omitted=[Omitted(label, no_index) for label in needing]
        if results.panels[0].analysis.activity is None
        else [],
    )
