"""The beliefs study's part of the report."""

import numpy as np

from firstprint.beliefs.exhibits import figures, tables
from firstprint.beliefs.exhibits.claims import claims_table
from firstprint.beliefs.exhibits.results import MAIN, Results, title
from firstprint.beliefs.summary import MONITORED
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN
from firstprint.report.exhibits import Finding, Omitted, Section
from firstprint.report.formats import number
from firstprint.report.published import Published
from firstprint.report.section import Context

_TIMES_SMALLER = 3  # for "small" and "accurate", against the model without data uncertainty


def _findings(results: Results, published: Published) -> list[Finding]:
    summary, inputs = results.summary, results.inputs
    without, within = (summary.fits[variant].estimates["median"] for variant in MAIN)
    modified = summary.fits["modified"].estimates["median"]
    shock, rmse = MONITORED[-1], "unemployment RMSE"
    holds = all(without[name] > _TIMES_SMALLER * within[name] for name in (shock, rmse))
    caution = " The chains have not converged." if results.warning(*MAIN) else ""
    gain = within["log posterior"] - summary.at_printed[UNCERTAIN].at["log posterior", "value"]
    errors = (
        summary.latest_observed["unemployment"] - summary.latest_bands["median", "unemployment"]
    ).dropna()
    later = errors[errors.index > summary.fits[UNCERTAIN].observed.index[-1]]
    findings = [
        Finding(
            f"The conclusion {'holds' if holds else 'does not hold'}: with data uncertainty, "
            f"unemployment forecasts miss by {number(within[rmse], 2)} points and the constant's "
            f"monthly shock is {number(within[shock], 2)}; without it, {number(without[rmse], 2)} "
            f"and {number(without[shock], 2)}.{caution}",
            inputs,
            "replicates" if holds else "differs",
        ),
        Finding(
            f"With data uncertainty, ζ_1 is {within['ζ_1']:.1f} (printed "
            f"{published.value('Table 2', 'ζ_1', 'median')}), and our draws lie {abs(gain):,.0f} "
            f"log points {'above' if gain > 0 else 'below'} the printed estimates.",
            inputs,
            "differs",
        ),
        Finding(
            f"Without it, ζ_1 is {without['ζ_1']:.2f} (printed "
            f"{published.value('Table 1', 'ζ_1', 'median')}).",
            inputs,
        ),
        Finding(
            "The better forecasts do not show that data uncertainty is the cause. Its likelihood "
            "also scores unemployment, and the model without it, scored so too, misses by "
            f"{number(modified[rmse], 2)} points with a shock of {number(modified[shock], 2)}. "
            f"Its inflation RMSE is {number(modified['inflation RMSE'], 2)}, against "
            f"{number(within['inflation RMSE'], 2)} with data uncertainty."
            + (" Those chains have not converged." if results.warning("modified") else ""),
            inputs,
        ),
        Finding(
            "Against the Greenbook, the paper's Diebold-Mariano statistic is "
            f"{without['|S1| on errors']:.1f} without data uncertainty and "
            f"{within['|S1| on errors']:.1f} with it; on squared errors it is "
            f"{without['S1 on squared errors']:.1f} and {within['S1 on squared errors']:.1f}. The "
            "band-pass correlation of the trade-off with inflation is "
            f"{without['band-pass correlation']:.2f} and {within['band-pass correlation']:.2f}.",
            inputs,
        ),
        *(
            Finding(
                f"The {len(fit.by_chain)} chains {title(variant)} reach an R-hat of "
                f"{fit.diagnostics['R-hat'].max():.2f} and an effective sample size of "
                f"{fit.diagnostics['ESS'].min():,.0f} at worst, and so "
                f"{'have' if fit.converged else 'have not'} converged.",
                inputs,
            )
            for variant, fit in summary.fits.items()
            if variant in (CERTAIN, UNCERTAIN)
        ),
    ]
    if len(later):
        findings.append(
            Finding(
                f"Carried on to {later.index[-1]}, the filter misses unemployment by "
                f"{np.median(later.abs()):.2f} points in the median month, and by "
                f"{later.abs().max():.1f} in {later.abs().idxmax()}.",
                inputs,
                "new",
            )
        )
    return findings


def section(results: Results, context: Context) -> Section:
    return Section(
        title="The Fed's beliefs",
        paper="Pruitt (2008)",
        question="Did doubt about the data shape what the Fed believed during the Great Inflation?",
        model="Each month the Fed updates a Phillips curve whose coefficients drift with "
        "covariance V, and sets the inflation that is best under it, up to a shock with "
        "precision ζ_1². With data uncertainty it also knows that unemployment will be revised, "
        "and filters the true rate together with its beliefs.",
        findings=_findings(results, context.published),
        exhibits=[
            tables.bias_table(results),
            *tables.estimate_tables(results, CERTAIN, "Table 1"),
            *tables.estimate_tables(results, UNCERTAIN, "Table 2"),
            *tables.diagnostic_tables(results),
            *tables.text_tables(results),
            *figures.main_figures(results, context.recessions),
            *tables.initial_doubt_tables(results),
            tables.robustness_table(results),
            claims_table(results),
            *figures.appendix_figures(results, context.recessions),
            figures.to_date_figure(results, context.recessions),
        ],
        omitted=[
            Omitted(
                "Checks that the paper mentions without figures",
                "The second-order filter, a final report with error, PCE prices with data "
                "uncertainty and the whole model of Sargent, Williams and Zha are not built. "
                "Other targets, horizons, samples and values of ζ_2 are settings.",
            )
        ],
    )
