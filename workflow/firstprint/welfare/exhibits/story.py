"""The welfare study for a reader who lacks the paper."""

from collections.abc import Mapping

import pandas as pd

from firstprint.report.context import Context, tally
from firstprint.report.exhibits import Table
from firstprint.report.formats import number
from firstprint.report.papers import ARUOBA
from firstprint.report.scorecard import DIFFERS
from firstprint.report.story import Block, Equation, Shown, Story
from firstprint.welfare import labels
from firstprint.welfare.exhibits import losses
from firstprint.welfare.exhibits.results import Results
from firstprint.welfare.information import prior_weight

_QUESTION = (
    "If people must decide how much to work and to spend before they know how productive the "
    "economy is, they will sometimes work hard in a bad quarter and rest in a good one. How much "
    "consumption would they give up to have the final figures at once? The answer bounds what a "
    "country should be willing to pay for better statistics. Aruoba measures it in a standard "
    "growth model, and concludes that better data would be well worth their cost."
)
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
        + context.departure("solve_welfare", "simulate_cycles"),
    )


def story(results: Results, context: Context, tables: Mapping[str, Table]) -> Story:
    (score,) = context.scores(tables["welfare_measures"], labels.STEADY_STATE)
    cost, departure = number(results.cost, 2), context.departure("solve_welfare", "simulate_cycles")
    is_apart = score.verdict == DIFFERS and results.cost > 0
    beside = f" He reports {score.published}%" + (
        f", which is {number(float(score.published) / results.cost, 2)} times as much."
        if is_apart
        else "."
    )
    summary = f"In Aruoba's growth model, revisions cost {cost}% of consumption."
    summary += f" {departure}" if departure else beside
    gap = results.welfare.methods[labels.METHOD_GAP][[labels.EXPANSION, labels.SIMULATION]]
    rules = results.decisions.by_signal
    change = (100 * (rules["revisions"] / rules["benchmark"] - 1)).abs().max()
    (before, judged), (after, judged_after) = (
        tally(context.scores(tables[f"cycles_{agent}"])) for agent in _ECONOMIES
    )
    matching = (
        f"Of the statistics on business cycles that the paper prints for the economy without "
        f"revisions, {before} of {judged} match ours. For the economy with revisions, {after} of "
        f"{judged_after} do."
    )
    dollars = losses.dollar_values(results)[0].iloc[0]
    lesson = (
        "So this model, by itself, makes no case for spending more on statistics. That does not "
        "show that good data are worth little: the model has one household, no policy maker, and a "
        "truth that is known a quarter later."
        if dollars.iloc[2] < 1
        else "So in this model, data without revisions would be worth more than the agencies cost."
    )
    return Story(
        summary=[summary],
        question=[_QUESTION],
        model=_model(results),
        results=[
            f"{summary} Two other methods check our figure (@tables/summary), and neither is "
            f"further from it than {number(gap.abs().max(), 1)}% of its size. "
            + matching
            * (not departure),
            Shown("tables/summary"),
            "@figures/decision_rules compares the choices of the two households when both have "
            "the same estimate of productivity. Doubt about that estimate moves consumption by at "
            f"most {number(change['consumption'], 2)}%, and hours by at most "
            f"{number(change['hours'], 2)}%.",
            Shown("figures/decision_rules"),
        ],
        meaning=[
            f"At the level of US consumption that the paper uses, the loss is "
            f"${number(1000 * dollars.iloc[1], 2)} million a year, or "
            f"{number(100 * dollars.iloc[2], 2)}% of the budgets of the main statistical agencies. "
            + lesson
        ],
        limits=["We have not found the cause of the gap to Aruoba's cost of revisions."] * is_apart,
        reference=ARUOBA,
    )
