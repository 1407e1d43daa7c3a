"""The welfare study in words. Each heading and each comparison follows from the numbers."""

from collections.abc import Mapping

from firstprint.errors import Failure
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Claim, Finding, Table
from firstprint.report.formats import number
from firstprint.report.scorecard import DIFFERS, MATCH
from firstprint.welfare import labels
from firstprint.welfare.exhibits import cycles, losses
from firstprint.welfare.exhibits.results import PAPER, TO_DATE, Results

_SIGNIFICANT = 1  # percent
_RULES = ["solve_welfare", "simulate_cycles"]


def main_claims(results: Results, context: Context, tables: Mapping[str, Table]) -> list[Claim]:
    """From the abstract and the conclusion."""
    flatter = tables["decision_claims"].frame.at[labels.FLATTER, labels.HOW_MUCH]
    rises = context.scores(tables["volatility_changes"], "*section 5")
    (cost,) = context.scores(tables["welfare_measures"], labels.STEADY_STATE)
    dollars, _ = losses.dollar_values(results)

    def change(percent: float) -> str:
        return f"{'rises' if percent > 0 else 'falls'} by {number(abs(percent), 2)}%"

    return [
        Claim(
            "Doubt about the data changes households' decisions significantly: they become "
            "cautious.",
            bool(flatter > _SIGNIFICANT),
            f"Consumption reacts {number(abs(flatter), 2)}% {'less' if flatter > 0 else 'more'} "
            "to a given estimate of productivity than without revisions. Our threshold is "
            f"{_SIGNIFICANT}% less.",
            rules=_RULES,
        ),
        Claim(
            f"Revisions make the economy more volatile: output by {rises[0].published}% and hours "
            f"by {rises[1].published}%.",
            all(score.ours > float(score.published) / 2 for score in rises),
            f"The volatility of output {change(rises[0].ours)}, and that of hours "
            f"{change(rises[1].ours)}.",
            rules=_RULES,
        ),
        Claim(
            f"Revisions cost {cost.published}% of consumption, far more than the statistical "
            "agencies do, so better data would pay.",
            bool(cost.verdict == MATCH and dollars.iat[0, 2] > 1),
            f"They cost {number(cost.ours, 2)}%, which is {number(dollars.iat[0, 2], 2)} times the "
            "agencies' budgets.",
            rules=_RULES,
        ),
    ]


def _cost_findings(
    results: Results, context: Context, tables: Mapping[str, Table]
) -> list[Finding]:
    (score,) = context.scores(tables["welfare_measures"], labels.STEADY_STATE)
    printed, cost, departure = float(score.published), results.cost, context.departure(_RULES[0])
    text = f"Revisions cost {number(cost, 2)}% of consumption."
    if departure:
        text += f" {departure} The printed {printed}% is therefore no yardstick."
    elif score.verdict == DIFFERS and cost > 0:
        text += (
            f" The printed {printed}% is {number(printed / cost, 2)} times that, for a cause "
            "that we have not found."
        )
    else:
        text += f" The paper prints {printed}%."
    gaps = results.welfare.methods[labels.METHOD_GAP].abs()
    dollars, _ = losses.dollar_values(results)
    others = results.welfare.alternatives[labels.STEADY_STATE]
    findings = [
        Finding(text, headline=heading([score], "new")),
        Finding(
            "A second-order expansion that shares no solver code differs from our figure by "
            f"{number(gaps[labels.EXPANSION], 1)}% of it, and a simulation of both "
            f"economies by {number(gaps[labels.SIMULATION], 1)}%."
        ),
        Finding(
            f"In dollars the loss is ${number(1000 * dollars.iat[0, 1], 2)} million a year, or "
            f"{number(100 * dollars.iat[0, 2], 2)}% of the three agencies' budgets. Over drawn "
            f"parameters it runs from {number(results.drawn_costs.min(), 2)}% to "
            f"{number(results.drawn_costs.max(), 2)}% of consumption."
        ),
        Finding(
            f"Of the other ways of treating the announcement that we tried, the costliest "
            f"({others.idxmax()}) loses {number(others.max(), 2)}% of consumption."
        ),
    ]
    if score.verdict == DIFFERS:
        economies = results.welfare.economies.drop("benchmark")
        ratios = [context.published.value("Table 4.6.2", row, "loss") for row in economies.index]
        ratios = ratios / economies[labels.STEADY_STATE]
        is_even = ratios.min() > 0 and ratios.max() < 1.1 * ratios.min()
        findings.insert(
            2,
            Finding(
                "Across the economies of Table 4.6.2 the printed losses are "
                f"{number(ratios.min())} "
                f"to {number(ratios.max())} times ours from the steady state"
                + (
                    ", so the gap is in their scale and not in how they vary with σ_r"
                    * bool(is_even)
                )
                + ". By the ex-ante measure, which the paper uses there, our loss is "
                f"{number(economies.at[labels.CALIBRATED, labels.EX_ANTE], 2)}%."
            ),
        )
    return findings


def _cycle_findings(
    results: Results, context: Context, tables: Mapping[str, Table]
) -> list[Finding]:
    findings, departure = [], context.departure("simulate_cycles")
    for agent, economy in (("benchmark", "Without revisions"), ("revisions", "With revisions")):
        table = tables[f"cycles_{agent}"]
        output, hours = quoted = context.scores(table, "*: y|*: h", "volatility")
        matches, judged = tally(context.scores(table))
        text = (
            f"{economy}, the volatility of output is {output.ours:.2f}% and that of hours "
            f"{hours.ours:.2f}%."
        )
        if not departure:
            text += (
                f" The paper prints {output.published} and {hours.published}, and {matches} of "
                f"that model's {judged} statistics match."
            )
        findings.append(Finding(text, headline=heading(quoted)))
    static = context.scores(tables["static_model"])
    holding = sum(score.ours == 1 for score in static)
    text = f"Of the {len(static)} statements about the paper's one-period model, {holding} hold."
    findings.append(Finding(text, headline=heading(static)))

    distance = cycles.distance_to_printed(results, context.published)
    gaps = distance[labels.CORRELATION_GAP].dropna()
    if not departure and "revisions" in gaps and (nearest := gaps.idxmin()) != "revisions":
        agent = "an agent who takes announcements at face value" * (
            nearest in (labels.FACE_VALUE, labels.FACE_VALUE_BIASED)
        )
        findings.append(
            Finding(
                "The printed correlations with revisions are nearest those of "
                f"{agent or f'“{nearest}”'}: the mean gap is {gaps[nearest]:.3f}, against "
                f"{gaps['revisions']:.3f} for the agent whom the paper describes. That agent's "
                f"volatilities miss the printed ones by {distance.iloc[:, -1][nearest]:.0f}% on "
                "average.",
                headline="new",
            )
        )
    return findings


def _data_findings(results: Results) -> list[Finding]:
    found = []
    for sample, lead in ((PAPER, "In the paper’s sample"), (TO_DATE, "To date")):
        shocks, table = results.measured[sample].shock_parameters(), results.recalibrated[sample]
        persistence = results.measured[sample].revisions.estimates.at["autocorrelation", "value"]
        if isinstance(table, Failure):
            outcome = table.reason
        else:
            cost = number(table.at[labels.CALIBRATED, labels.STEADY_STATE], 2)
            outcome = f"Calibrated to these estimates, revisions cost {cost}% of consumption."
        found += [
            Finding(
                f"{lead}, measured productivity (the Solow residual) has a persistence ρ of "
                f"{shocks['rho']:.3f}, and its shocks a standard deviation σ_ε of "
                f"{shocks['sigma_eps']:.4f}.",
                results.inputs["residual"],
            ),
            Finding(
                f"{lead}, its revisions have mean {shocks['mu']:.4f}, standard deviation "
                f"{shocks['sigma_r']:.4f} and autocorrelation {persistence:.2f}; the model assumes "
                f"no autocorrelation. {outcome}",
                results.inputs["solow"],
            ),
        ]
    return found


def findings(results: Results, context: Context, tables: Mapping[str, Table]) -> list[Finding]:
    return [
        *_cost_findings(results, context, tables),
        *_cycle_findings(results, context, tables),
        *_data_findings(results),
    ]
