"""Section 4.6: welfare losses, their sensitivity and their dollar values."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import gaussian_kde

from firstprint.econometrics.rounding import carried_rounding
from firstprint.errors import Failure
from firstprint.report.exhibits import Figure, Omitted, Scoring, Table
from firstprint.report.formats import number
from firstprint.report.style import GREY, INK, panels, plot_columns
from firstprint.welfare import labels
from firstprint.welfare.calibration import ROUNDING
from firstprint.welfare.economies import MEASURES
from firstprint.welfare.exhibits.results import PAPER, Results
from firstprint.welfare.sensitivity import parameter_ranges
from firstprint.welfare.value import WORST_STATE_SDS

# The first is the paper's, and so is the one scored.
_MEASURES = {labels.EX_ANTE: labels.EX_ANTE, labels.STEADY_STATE: "from the steady state"}
_FROM_STEADY_STATE = "Ours is from the steady state."


def _loss(table: pd.DataFrame, measure: str) -> pd.DataFrame:
    return table[["μ", "σ_r", measure]].rename(columns={measure: "loss"})


def loss_tables(results: Results) -> list[Table]:
    welfare = results.welfare

    def measures(table: pd.DataFrame) -> pd.DataFrame:
        return table.loc[labels.CALIBRATED, MEASURES].to_frame("loss").rename_axis("measure")

    return [
        Table(
            name="welfare_measures",
            label="Table 4.6.1",
            title="Welfare loss due to data uncertainty, percent of consumption",
            rule="solve_welfare",
            frame=measures(welfare.economies),
            scoring=Scoring("published parameters", measures(welfare.rounding)),
            note=f"The worst state has capital and productivity each {WORST_STATE_SDS:g} standard "
            "deviations below the benchmark's mean, in both economies. The ex-ante measure "
            "starts each economy in its own long run, so it credits the one with revisions with "
            "extra capital and ignores the saving that built it.",
        ),
        *(
            Table(
                name=f"four_economies_{measure.replace(' ', '_')}",
                label="Table 4.6.2",
                title=f"Four economies: loss in percent of consumption, {words}",
                rule="solve_welfare",
                frame=_loss(welfare.economies, measure),
                scoring=Scoring(
                    "published parameters",
                    _loss(welfare.rounding, measure),
                    remark=f"Ours is {words}.",
                ),
                note="The paper reports the ex-ante measure, and finds the two equal. At σ_r = "
                "σ_ε the announcement still carries information, despite the last row's name.",
            )
            for measure, words in _MEASURES.items()
        ),
        Table(
            name="three_methods",
            title="The cost of revisions by three methods, percent of consumption",
            rule="solve_welfare",
            frame=welfare.methods,
            digits={"cost": 7, "Monte Carlo error": 7, labels.METHOD_GAP: 3},
            note="The expansion shares no code with the solver, and the simulation uses no value "
            "function. The largest Euler error on a simulated path, off the grid, is "
            f"{welfare.largest_euler_error:.0e}.",
        ),
    ]


def recalibrated_tables(results: Results) -> tuple[list[Table], list[Omitted]]:
    tables, omitted = [], []
    for sample, table in results.recalibrated.items():
        title = f"Four economies, with shocks estimated from the vintages ({sample})"
        if isinstance(table, Failure):
            omitted.append(Omitted(title, table.reason))
            continue
        tables.append(
            Table(
                name="four_economies_" + ("estimated" if sample == PAPER else "to_date"),
                title=title,
                rule="measure_solow",
                inputs=results.inputs["solow"],
                frame=table,
                note="Losses in percent of consumption. ρ, σ_ε, μ and σ_r are those of section "
                "4.3.2 above.",
            )
        )
    return tables, omitted


def sensitivity_exhibits(results: Results) -> list[Table | Figure]:
    c, costs = results.welfare.calibration, results.drawn_costs
    ranges = partial(parameter_ranges, quarters=results.settings.cycles.quarters)
    axis = np.linspace(0.9 * costs.min(), 1.05 * costs.max(), 200)
    density = pd.DataFrame(
        {"density": gaussian_kde(costs)(axis)}, pd.Index(axis, name="loss, percent of consumption")
    )
    figure, (axes,) = panels()
    plot_columns(axes, density, "density")
    for share in (0, 0.1, 0.9, 1):
        colour, width, dashes = (INK, 2, "-") if share in (0, 1) else (GREY, 1, "--")
        axes.axvline(costs.quantile(share), color=colour, linewidth=width, linestyle=dashes)
    axes.set_ylim(bottom=0)
    summary = costs.quantile([0, 0.1, 0.5, 0.9, 1]).set_axis(
        ["minimum", "10%", "median", "90%", "maximum"]
    )
    return [
        Table(
            name="sensitivity_ranges",
            label="Table 4.6.3",
            title="Ranges of the parameters drawn",
            rule="present_welfare",
            frame=ranges(c),
            digits=4,
            scoring=Scoring("published parameters", carried_rounding(ranges, c, ROUNDING)),
        ),
        Figure(
            name="sensitivity",
            label="Figure 4.6",
            title="Density of the loss over drawn parameters",
            rule="draw_sensitivity",
            figure=figure,
            data=density,
            note=f"{len(costs):,} draws; losses from the steady state. Thick lines mark the "
            "extremes, dashed lines the 10th and 90th percentiles.",
        ),
        Table(
            name="sensitivity_losses",
            label="Section 4.6.2",
            title="The loss over drawn parameters, percent of consumption",
            rule="draw_sensitivity",
            frame=summary.to_frame("value").rename_axis("quantile"),
            scoring=Scoring(
                "published parameters",
                share=2.5 * costs.std() / costs.median() / np.sqrt(len(costs)),
                remark=_FROM_STEADY_STATE,
            ),
        ),
    ]


def _gains(losses: pd.Series, sign: int = -1) -> pd.Series:
    """Differences between economies; with `sign` 1, the sums that bound their errors."""
    calibrated = losses[labels.CALIBRATED]
    return pd.Series(
        {
            "cost of data uncertainty": calibrated,
            "cost of predictability": calibrated + sign * losses[labels.NO_PREDICTABILITY],
            "value of announcements": losses[labels.NO_ANNOUNCEMENTS] + sign * calibrated,
        }
    )


def dollar_values(results: Results) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Table 4.6.4, and the rounding carried into it."""
    dollars = results.settings.dollars
    budget = sum(dollars.budgets.values())

    def priced(percent: pd.Series) -> pd.DataFrame:
        billions = percent / 100 * dollars.consumption
        columns = {
            "percent": percent,
            "billion dollars": billions,
            "times the budgets": billions / budget,
        }
        return pd.DataFrame(columns).rename_axis("result")

    gains = _gains(results.welfare.economies[labels.STEADY_STATE])
    gains["value of announcements, against no signal"] = (
        results.welfare.alternatives.at[labels.NO_SIGNAL, labels.STEADY_STATE] - results.cost
    )
    return priced(gains), priced(_gains(results.welfare.rounding[labels.STEADY_STATE], sign=1))


def dollar_tables(results: Results) -> list[Table]:
    values, margins = dollar_values(results)
    dollars, gains = results.settings.dollars, values["percent"]
    budget = sum(dollars.budgets.values())
    quoted = {
        "loss from the steady state, %": (results.cost, margins["percent"].iloc[0]),
        "cost of data uncertainty, billion dollars": (values.iat[0, 1], margins.iat[0, 1]),
        "cost of predictability, billion dollars": (values.iat[1, 1], margins.iat[1, 1]),
        "share of the loss due to predictability": (
            gains.iloc[1] / gains.iloc[0],
            margins.iat[1, 0] / gains.iloc[0],
        ),
        "the three budgets, billion dollars": (budget, 0.0),
        "share of states in which Proposition 2 holds": (results.welfare.proposition_2_share, 0.0),
    }
    text = pd.DataFrame.from_dict(quoted, orient="index", columns=["value", "margin"]).rename_axis(
        "result"
    )
    return [
        Table(
            name="dollar_values",
            label="Table 4.6.4",
            title="The losses in dollars a year, against the agencies' budgets",
            rule="solve_welfare",
            frame=values,
            scoring=Scoring("published parameters", margins, remark=_FROM_STEADY_STATE),
            note=f"Losses from the steady state. Consumption is ${dollars.consumption:,g} "
            f"billion, and the budgets of {', '.join(dollars.budgets)} sum to "
            f"${number(budget)} billion. The printed multiples are from the text.",
        ),
        Table(
            name="quoted_losses",
            label="Section 4.6.3",
            title="Other results that the text and abstract quote",
            rule="solve_welfare",
            frame=text[["value"]],
            scoring=Scoring("published parameters", text[["margin"]].set_axis(["value"], axis=1)),
        ),
    ]
