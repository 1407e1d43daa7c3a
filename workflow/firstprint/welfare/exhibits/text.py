"""The welfare study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping

import pandas as pd

from firstprint.errors import Failure
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Claim, Control, Finding, Section, Table
from firstprint.report.formats import number
from firstprint.report.papers import ARUOBA
from firstprint.report.scorecard import DIFFERS, Score
from firstprint.report.section import common_verdict
from firstprint.report.story import Block, Conclusion, Equation, Shown, Story
from firstprint.welfare import claims, labels
from firstprint.welfare.exhibits import cycles, losses
from firstprint.welfare.exhibits.results import PAPER, TO_DATE, Results
from firstprint.welfare.exhibits.text_of_argument import with_argument
from firstprint.welfare.information import prior_weight
from firstprint.welfare.other_reading import READINGS_TRIED

_QUESTION = (
    "If people must decide how much to work and to spend before they know how productive the "
    "economy is, they will sometimes work hard in a bad quarter and rest in a good one. How much "
    "consumption would they give up to have the final figures at once? Aruoba takes the answer for "
    "what a country should be willing to pay for better statistics. He measures it in a standard "
    "growth model, and concludes that better data would be well worth their cost."
)
_RULES = ["solve_welfare", "simulate_cycles"]
_PLACEBO = "A placebo: the same economy, with data that are never revised."
_ECONOMIES = {"benchmark": "without revisions", "revisions": "with revisions"}


def _model(results: Results) -> list[Block]:
    c = results.welfare.calibration
    return [
        "Output y comes from hours h and capital k, with a scale s. Productivity A is persistent, "
        "and is hit each quarter by a shock ε:",
        Equation(
            "y_t = s thin e^(A_t) h_t^alpha k_t^(1 - alpha), quad A_t = rho A_(t-1) + epsilon_t."
        ),
        "The household knows last quarter's productivity, but for this quarter it has only an "
        "announcement, which is the truth less a revision still to come. It adds back the mean "
        "revision, and weighs the result against what last quarter foretold:",
        Equation(
            'hat(A)_t = w thin E[A_t | A_(t-1)] + (1 - w) A_t^"announced", quad '
            "w = sigma_r^2 / (sigma_r^2 + sigma_epsilon^2)."
        ),
        f"The revision has a standard deviation σ_r of {c.sigma_r:g}, and the shock has σ_ε of "
        f"{c.sigma_eps:g}, so the weight w on the old forecast is "
        f"{prior_weight(c.sigma_r, c.sigma_eps):.2f}. The household chooses consumption c and "
        "hours on this estimate, and investment absorbs its mistake. The cost of revisions is the "
        "share λ by which its consumption would have to rise, in every quarter, to make it as "
        "well off as a household that sees the truth (marked with a star):",
        Equation("E sum_t beta^t u((1 + lambda) c_t, h_t) = E sum_t beta^t u(c_t^*, h_t^*)."),
    ]


def summary_table(results: Results, context: Context) -> Table:
    printed = context.published.value("Table 4.6.1", labels.STEADY_STATE, "loss")
    costs = results.welfare.methods["cost"]
    rows = {
        "Cost of revisions, by solving the model": (costs[labels.COLLOCATION], printed),
        "The same, by a second-order approximation": (costs[labels.EXPANSION], None),
        "The same, by simulating both economies": (costs[labels.SIMULATION], None),
        "Cost of ignoring all data on productivity": (results.welfare.bound, None),
    }
    for variable, name in (("y", "output"), ("h", "hours")):
        for agent, words in _ECONOMIES.items():
            rows[f"Volatility of {name}, {words}"] = (
                results.cycles[agent].means.at[variable, "volatility"],
                context.published.value("Table 4.5", f"{agent}: {variable}", "volatility"),
            )
    frame = pd.DataFrame.from_dict(rows, "index", float, ["Ours", "Aruoba"])
    return Table(
        name="summary",
        title="What revisions do in the model",
        rule="solve_welfare",
        frame=frame.rename_axis("In percent"),
        note="The cost is in percent of consumption, for economies that start from the steady "
        "state. Volatility is the standard deviation around a Hodrick-Prescott trend. "
        + context.departure(*_RULES),
    )


def _cost(results: Results, context: Context, score: Score) -> Finding:
    beside = f"He reports {score.published}%."
    if departure := context.departure(*_RULES):
        beside = departure
    elif score.verdict == DIFFERS and results.cost > 0:
        times = number(float(score.published) / results.cost, 2)
        beside = f"He reports {score.published}%, which is {times} times as much."
    if not departure and results.welfare.bound < float(score.published) - score.tolerance:
        beside += (
            " We cannot reconcile that with the model, in which a household that ignores all data "
            f"on productivity loses only {number(results.welfare.bound, 3)}%."
        )
    dollars = losses.dollar_values(results)[0].iloc[0]
    return Finding(
        f"In Aruoba's growth model, revisions cost {number(results.cost, 2)}% of consumption. "
        + beside,
        headline=heading([score], "new"),
        detail=f"At the paper's level of US consumption, our figure is "
        f"${number(1000 * dollars.iloc[1], 2)} million a year, or "
        f"{number(100 * dollars.iloc[2], 2)}% of the budgets of the main statistical agencies.",
    )


def _claims(
    results: Results, context: Context, tables: Mapping[str, Table], cost: Score
) -> list[Claim]:
    flatter = tables["decision_claims"].frame.at[labels.FLATTER, labels.HOW_MUCH]
    output, hours = rises = context.scores(tables["volatility_changes"], "*section 5")
    placebo, printed = results.placebo, [float(score.published) for score in rises]
    chance, target = (
        placebo.rises[["y", "h"]],
        (float(cost.published), cost.tolerance, results.budgets),
    )

    def change(percent: float) -> str:
        return f"{'rises' if percent > 0 else 'falls'} by {number(abs(percent), 2)}%"

    return [
        Claim(
            "Doubt about the data changes households' decisions significantly: they become "
            "cautious.",
            claims.households_turn_cautious(flatter),
            Finding(
                f"With revisions, consumption reacts {number(abs(flatter), 2)}% "
                f"{'less' if flatter > 0 else 'more'} to a given estimate of productivity."
            ),
            rules=_RULES,
            threshold=f"{claims.SIGNIFICANT}% less",
            control=Control(
                _PLACEBO,
                f"Consumption reacts {abs(placebo.flatter):.2f}% less there.",
                claims.households_turn_cautious(placebo.flatter),
            ),
        ),
        Claim(
            f"Revisions make the economy more volatile: output by {output.published}% and hours "
            f"by {hours.published}%.",
            claims.volatility_rises([s.ours for s in rises], printed),
            Finding(
                f"With revisions, the volatility of output {change(output.ours)}, and that of "
                f"hours {change(hours.ours)}.",
                detail="The claim's figures are from the paper's conclusion, and its table implies "
                "others.",
            ),
            rules=_RULES,
            threshold=f"{claims.SHARE_OF_PRINTED:.0%} of each printed rise",
            control=Control(
                _PLACEBO,
                f"By chance, output's {change(chance['y'])} there, and hours' "
                f"{change(chance['h'])}.",
                claims.volatility_rises(chance, printed),
            ),
        ),
        Claim(
            f"Revisions cost {cost.published}% of consumption, far more than the statistical "
            "agencies do, so better data would pay.",
            claims.better_data_would_pay(cost.ours, *target),
            _cost(results, context, cost),
            rules=_RULES,
            control=Control(
                _PLACEBO,
                f"The cost there is {abs(placebo.cost):.5f}%.",
                claims.better_data_would_pay(placebo.cost, *target),
            ),
        ),
    ]


def _cycles(context: Context, tables: Mapping[str, Table]) -> Iterator[Finding]:
    for agent, economy in _ECONOMIES.items():
        table = tables[f"cycles_{agent}"]
        output, hours = quoted = context.scores(table, "*: y|*: h", "volatility")
        matches, judged = tally(context.scores(table))
        detail = (
            f"The paper prints {output.published} and {hours.published}, and {matches} of its "
            f"{judged} statistics on that economy's business cycles match ours."
        )
        yield Finding(
            f"{economy.capitalize()}, the volatility of output is {output.ours:.2f}% and that of "
            f"hours {hours.ours:.2f}%.",
            headline=heading(quoted),
            detail="" if context.departure("simulate_cycles") else detail,
        )


def _other_costs(results: Results, context: Context, is_apart: bool) -> Iterator[Finding]:
    if is_apart:
        economies = results.welfare.economies.drop("benchmark")
        ratios = [context.published.value("Table 4.6.2", row, "loss") for row in economies.index]
        ratios = ratios / economies[labels.STEADY_STATE]
        even = ", so the gap is in their scale and not in how they vary with σ_r"
        yield Finding(
            f"Across the economies of Table 4.6.2 the printed losses are {number(ratios.min())} to "
            f"{number(ratios.max())} times ours from the steady state"
            f"{even if ratios.max() < 1.1 * ratios.min() else ''}. By the ex-ante measure, which "
            "the paper uses there, our loss is "
            f"{number(economies.at[labels.CALIBRATED, labels.EX_ANTE], 2)}%."
        )
    drawn, others = results.drawn_costs, results.welfare.alternatives[labels.STEADY_STATE]
    yield Finding(
        f"Over drawn parameters the cost runs from {number(drawn.min(), 2)}% to "
        f"{number(drawn.max(), 2)}% of consumption. Of the other ways of treating the announcement "
        f"that we tried, the costliest ({others.idxmax()}) loses {number(others.max(), 2)}%."
    )


def _reading(results: Results, context: Context) -> tuple[Finding | None, str]:
    """In full, and as a sentence to follow our verdict if that reading comes much nearer."""
    if context.departure("simulate_cycles"):
        return None, ""
    reading, stated = (
        cycles.near_cells(results, context.published, a) for a in (labels.READING, "revisions")
    )
    cost = results.welfare.alternatives.at[labels.READING, labels.STEADY_STATE]
    printed = context.published.value("Table 4.6.1", labels.STEADY_STATE, "loss")
    found = Finding(
        "The paper's solution method can be read another way, in which the household acts on the "
        f"raw announcement. Of all {results.cycles['revisions'].means.size} statistics with "
        f"revisions, scored or not, {reading} then come within {cycles.NEAR} of the printed ones, "
        f"against {stated} for the model as stated. That reading was the best of {READINGS_TRIED} "
        f"tried, and its cost is {number(cost, 2)}% of consumption, where the paper prints "
        f"{printed}%.",
        headline="new",
    )
    brief = "We come near his volatilities only if the household takes a release at face value."
    return found, brief * (reading > 2 * stated)


def _measured(results: Results) -> Iterator[Finding]:
    for sample, lead in ((PAPER, "In the paper’s sample"), (TO_DATE, "To date")):
        shocks, table = results.measured[sample].shock_parameters(), results.recalibrated[sample]
        persistence = results.measured[sample].revisions.estimates.at["autocorrelation", "value"]
        if isinstance(table, Failure):
            outcome = table.reason
        else:
            cost = number(table.at[labels.CALIBRATED, labels.STEADY_STATE], 2)
            outcome = f"Calibrated to these estimates, revisions cost {cost}% of consumption."
        yield Finding(
            f"{lead}, measured productivity (the Solow residual) has a persistence ρ of "
            f"{shocks['rho']:.3f}, and its shocks a standard deviation σ_ε of "
            f"{shocks['sigma_eps']:.4f}.",
            results.inputs["residual"],
        )
        yield Finding(
            f"{lead}, its revisions have mean {shocks['mu']:.4f}, standard deviation "
            f"{shocks['sigma_r']:.4f} and autocorrelation {persistence:.2f}; the model assumes "
            f"no autocorrelation. {outcome}",
            results.inputs["solow"],
        )


def told(results: Results, context: Context, tables: Mapping[str, Table]) -> Section:
    (score,) = context.scores(tables["welfare_measures"], labels.STEADY_STATE)
    judged, is_apart = _claims(results, context, tables, score), score.verdict == DIFFERS
    caution, _, cost = (claim.evidence for claim in judged)
    gap = results.welfare.methods[labels.METHOD_GAP][[labels.EXPANSION, labels.SIMULATION]]
    checked = (
        "Two other methods check our figure (@tables/summary), and neither is further from it than "
        f"{number(gap.abs().max(), 1)}% of its size. The bound needs no decision rules at all. It "
        "is the loss of a household that always works the same hours and consumes the same share "
        "of its capital, and one that uses its data well can only do better."
    )
    reading, comes_near = _reading(results, context)
    story = Story(
        summary=[cost],
        question=[_QUESTION],
        model=_model(results),
        results=[
            (cost, checked),
            tuple(_cycles(context, tables)),
            reading,
            Shown("tables/summary"),
            ("@figures/decision_rules compares the choices of the two households.", caution),
            Shown("figures/decision_rules"),
        ],
        meaning=[
            "So this model, by itself, makes no case for spending more on statistics. That does "
            "not show that good data are worth little: the model has one household, no policy "
            "maker, and a truth that is known a quarter later."
            if losses.dollar_values(results)[0].iat[0, 2] < 1
            else "So in this model, data without revisions are worth more than the agencies cost."
        ],
        limits=[
            "The costs come from two small models, each with one kind of household. They leave out "
            "firms, financial markets, fiscal policy and contracts that are tied to a statistic. "
            "The household's cost keeps rising with the time that revisions last, so its ranking "
            "depends on where we stop.",
            "We do not know how Aruoba came by his cost, which our bound rules out in his model as "
            "we read it." * is_apart,
        ],
        conclusion=Conclusion(
            fails=(
                "From his model as stated, we cannot rebuild Aruoba's large cost of revisions, nor "
                f"the caution and volatility that he reports. {comes_near}"
            )
            * (common_verdict(judged, context) is False)
        ),
        reference=ARUOBA,
    )
    static = context.scores(tables["static_model"])
    holding = sum(own.ours == 1 for own in static)
    return Section(
        title="What revisions cost",
        paper="Aruoba (2004)",
        claims=judged,
        story=with_argument(story, results),
        findings=[
            *_other_costs(results, context, is_apart),
            Finding(
                f"Of the {len(static)} statements about the one-period model, {holding} hold.",
                headline=heading(static),
            ),
            *_measured(results),
        ],
    )
