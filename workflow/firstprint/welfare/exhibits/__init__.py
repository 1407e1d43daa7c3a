"""The welfare study's part of the report."""

from firstprint.report.exhibits import Finding, Section
from firstprint.report.formats import number
from firstprint.report.published import Published
from firstprint.report.section import Context
from firstprint.welfare.exhibits import calibration, cycles, decisions, losses
from firstprint.welfare.exhibits.results import PAPER, TO_DATE, Results


def _cost_findings(results: Results, published: Published) -> list[Finding]:
    printed, cost = published.value("Table 4.6.1", "steady state", "loss"), results.cost
    gaps = results.welfare.methods["gap to collocation, %"].abs()
    dollars, _ = losses.dollar_values(results)
    others = results.welfare.alternatives["steady state"]
    economies = results.welfare.economies.drop("benchmark")
    ratios = [published.value("Table 4.6.2", row, "loss") for row in economies.index] / economies[
        "steady state"
    ]
    return [
        Finding(
            f"Revisions cost {number(cost, 2)}% of consumption. The printed {printed}% is "
            f"{number(printed / cost, 2)} times that, for a cause that we have not found.",
            headline="differs",
        ),
        Finding(
            "A second-order expansion that shares no solver code comes within "
            f"{number(gaps['second-order expansion'], 1)}% of our figure, and a simulation of "
            f"both economies within {number(gaps['simulation on common random numbers'], 1)}%."
        ),
        Finding(
            f"Across Table 4.6.2 the printed losses are {ratios.min():.0f} to {ratios.max():.0f} "
            "times ours from the steady state, so the gap is in their scale and not in how they "
            "vary with σ_r. By the ex-ante measure, which the paper uses there, our loss is "
            f"{number(economies.at['calibrated revisions', 'ex ante'], 2)}%."
        ),
        Finding(
            f"In dollars the loss is ${number(1000 * dollars.iat[0, 1], 2)} million a year, or "
            f"{number(100 * dollars.iat[0, 2], 2)}% of the three agencies' budgets. Over drawn "
            f"parameters it runs from {number(results.drawn_costs.min(), 2)}% to "
            f"{number(results.drawn_costs.max(), 2)}% of consumption."
        ),
        Finding(
            f"Of the other agents tried, the one who loses most ({others.idxmax()}) loses "
            f"{number(others.max(), 2)}%, which is {number(100 * others.max() / printed, 1)}% of "
            "the printed loss."
        ),
    ]


def _cycle_findings(results: Results, published: Published) -> list[Finding]:
    def both(agent: str, variable: str, statistic: str) -> str:
        printed = published.value("Table 4.5", f"{agent}: {variable}", statistic)
        return f"{results.cycles[agent].means.at[variable, statistic]:.2f} (printed {printed:.2f})"

    distance = cycles.distance_to_printed(results, published)
    correlations, volatilities = (
        distance["mean gap in correlations"],
        distance["mean gap in volatilities, %"],
    )
    nearest = correlations.idxmin()
    agent = (
        "an agent who takes announcements at face value"
        if nearest.startswith("face")
        else f"“{nearest}”"
    )
    claims = results.static_claims["holds"]
    return [
        Finding(
            f"{claims.sum()} of the static model's {len(claims)} statements hold. The benchmark's "
            f"output volatility is {both('benchmark', 'y', 'volatility')} and that of hours "
            f"{both('benchmark', 'h', 'volatility')}.",
            headline="replicates",
        ),
        Finding(
            f"With revisions, the volatility of output is {both('revisions', 'y', 'volatility')}, "
            f"that of hours {both('revisions', 'h', 'volatility')} and their persistence "
            f"{both('revisions', 'h', 'persistence')}."
        ),
        Finding(
            f"The printed correlations with revisions are nearest those of {agent}: the mean gap "
            f"is {correlations[nearest]:.3f}, against {correlations['revisions']:.3f} for the "
            "agent whom the paper describes.",
            headline="new",
        ),
        Finding(
            "That agent's volatilities still miss the printed ones by "
            f"{volatilities[nearest]:.0f}% on average, so the likeness does not show how the "
            "table was made."
        ),
    ]


def _data_findings(results: Results) -> list[Finding]:
    found = []
    for sample in (PAPER, TO_DATE):
        shocks, table = results.measured[sample].shock_parameters(), results.recalibrated[sample]
        persistence = results.measured[sample].revisions.estimates.at["autocorrelation", "value"]
        outcome = (
            table
            if isinstance(table, str)
            else (
                "That calibration gives a cost of "
                f"{number(table.at['calibrated revisions', 'steady state'], 2)}%."
            )
        )
        found.append(
            Finding(
                f"{'In the paper’s sample' if sample == PAPER else 'To date'}, revisions to the "
                f"Solow residual have mean {shocks['mu']:.4f}, standard deviation "
                f"{shocks['sigma_r']:.4f} and autocorrelation {persistence:.2f}, which the model "
                f"takes to be zero. The residual has ρ = {shocks['rho']:.3f} and σ_ε = "
                f"{shocks['sigma_eps']:.4f}. {outcome}",
                results.inputs["solow"],
            )
        )
    return found


def section(results: Results, context: Context) -> Section:
    recalibrated, omitted = losses.recalibrated_tables(results)
    return Section(
        title="What revisions cost",
        paper="Aruoba (2004)",
        question="How much consumption would people give up to know productivity without waiting "
        "for revisions?",
        model="A growth model in which hours and consumption are chosen on a noisy announcement "
        "of productivity. The agent weighs it against last quarter's forecast, and investment "
        "absorbs his mistake. Decision rules and values come from Chebyshev collocation.",
        findings=[
            *_cost_findings(results, context.published),
            *_cycle_findings(results, context.published),
            *_data_findings(results),
        ],
        exhibits=[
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
        ],
        omitted=omitted,
    )
