"""The beliefs study for a reader who lacks the paper."""

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.fits import HEADLINE, OF_PATHS, SHOCK, ZETA
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN
from firstprint.beliefs.sampling.diagnostics import FEWEST_EFFECTIVE, RHAT_LIMIT
from firstprint.report.context import Context
from firstprint.report.exhibits import Table
from firstprint.report.formats import number
from firstprint.report.papers import PRUITT
from firstprint.report.story import Block, Equation, Shown, Story, Text

_RMSE = labels.UNEMPLOYMENT_RMSE
_QUESTION = (
    "Why did US inflation rise in the 1970s and fall in the 1980s? One account is that the Federal "
    "Reserve came to believe that inflation could buy lower unemployment, and later learned that "
    "it could not. Models of this fit inflation well, but only if the Fed changed its mind "
    "wildly from month to month, and forecast unemployment very badly. Pruitt argues that this "
    "comes from assuming that the Fed trusted its data. A Fed that knows its figures will be "
    "revised puts part of each surprise down to the figures, and changes its beliefs slowly."
)
_MODEL: list[Block] = [
    "The Fed believes in a Phillips curve, which ties unemployment u to inflation π and to the "
    "past of both. It thinks that the coefficients a drift over time, by shocks with covariance V:",
    Equation(
        'u_t = a\'_t (pi_t, pi_(t-1), u_(t-1), pi_(t-2), u_(t-2), 1) + "error", quad '
        'a_t = a_(t-1) + "shock".'
    ),
    "Each month it updates its estimate of a, and chooses the inflation x that would best keep "
    "inflation and unemployment near their targets if that estimate were true for good, "
    "with a discount factor δ and a weight λ on unemployment. Actual inflation misses x by an "
    "error ω whose standard deviation is one over ζ_1:",
    Equation(
        "min sum_j delta^j [(pi_(t+j) - pi^*)^2 + lambda (u_(t+j) - u^*)^2], quad "
        "pi_t = x_t + omega_t."
    ),
    "There are two versions. Without data uncertainty, the Fed sees final unemployment at once, "
    "and trusts it. With data uncertainty, it sees the first release and the later revisions as "
    "they came out, and must estimate true unemployment along with its beliefs. The unknowns are "
    "ζ_1, V and the Fed's initial doubt. They are estimated by Bayesian simulation, in which "
    "independent chains of random draws explore the values that fit. An estimate is said to have "
    "converged only if "
    f"the chains agree with one another (a statistic called R-hat is below {RHAT_LIMIT}) and are "
    f"worth over {FEWEST_EFFECTIVE} independent draws (their effective size). An exhibit that "
    "falls short carries a warning, with these two figures for the numbers that it shows.",
]
_COLUMNS = {CERTAIN: "Trusts its data", UNCERTAIN: "Doubts its data"}
_ROWS = {
    SHOCK: "Monthly shock to the Phillips curve's constant",
    _RMSE: "Error in forecasting unemployment",
    labels.INFLATION_RMSE: "Error in fitting inflation",
    ZETA: "Precision of the control of inflation, ζ_1",
}


def _values(results: Results, variant: str) -> pd.Series:
    """Posterior medians, or else the values at the printed estimates."""
    if results.summary.estimated:
        return results.fits[variant].estimates["median"]
    return results.summary.saved_modes[variant].iloc[0]


def summary_table(results: Results, context: Context) -> Table:
    variants, columns = next(iter(results.groups(*MAIN).values())), {}
    for variant in variants:
        label, row = ("Table 1", "Table 2")[MAIN.index(variant)], title(variant)
        printed = {
            SHOCK: context.published.value(label, "constant", "constant"),
            _RMSE: context.published.value("Section 4", _RMSE, row),
            ZETA: context.published.value(label, ZETA, "median"),
        }
        columns[f"{_COLUMNS[variant]}: ours"] = _values(results, variant)[list(_ROWS)]
        columns[f"{_COLUMNS[variant]}: Pruitt"] = pd.Series(printed)
    estimated = results.summary.estimated is not None
    return Table(
        name="summary",
        title="The Fed's learning: "
        + ("our estimates and Pruitt's" if estimated else "our model at Pruitt's estimates"),
        **results.heading(*variants, of=HEADLINE),
        frame=pd.DataFrame(columns).loc[list(_ROWS)].rename(_ROWS).rename_axis("Quantity"),
        digits=2,
        chain_errors=np.inf if estimated else None,
        note="The shock is a standard deviation, and errors are root mean squares, all in "
        "percentage points." + " Ours are posterior medians." * estimated,
    )


def _at_printed(results: Results, context: Context) -> tuple[list[Block], list[Block]]:
    """The summary and the results."""
    ours, inputs = _values(results, CERTAIN)[_RMSE], results.inputs_of(CERTAIN)
    if np.isnan(ours):
        return [], ["This run estimates nothing, and at Pruitt's estimates the model breaks down."]
    summary = (
        "In Pruitt's model at his estimates, a Fed that trusts its data makes errors of "
        f"{number(ours, 2)} points in forecasting next month's unemployment. "
        + context.departure("summarize_beliefs")
    )
    return [Text(summary, inputs)], [
        Text(
            "This run estimates nothing, since that takes full effort. It feeds the data through "
            f"our model at the values that Pruitt prints (@tables/summary). {summary} That need "
            "not be the error that he prints, since his estimates are rounded, and the data and "
            "the Fed's initial beliefs are not exactly his.",
            inputs,
        )
    ]


def _estimated(results: Results) -> tuple[list[Block], list[Block]]:
    without, within = (_values(results, variant) for variant in MAIN)
    inputs, is_settled = results.inputs_of(*MAIN), results.converged(*MAIN, of=HEADLINE)
    summary = (
        "In Pruitt's model, a Fed that trusts its data makes errors of "
        f"{number(without[_RMSE], 2)} points in forecasting next month's unemployment, and one "
        f"that doubts them errors of {number(within[_RMSE], 2)}"
        + ("." if is_settled else ", by estimates that are provisional.")
    )
    text = (
        f"@tables/summary has the estimates. {summary} The first Fed's forecasts are too "
        f"{'low' if without[labels.MEAN_ERROR] > 0 else 'high'} by "
        f"{number(abs(without[labels.MEAN_ERROR]), 2)} points on average. It thinks that the "
        f"constant of the Phillips curve shifts by {number(without[SHOCK], 2)} points of "
        f"unemployment a month, and the second by {number(within[SHOCK], 2)}."
    )
    if results.converged("modified", of=OF_PATHS[:2]):
        summary += (
            " But when both are fitted to the same two series, the first makes errors of "
            f"{number(_values(results, 'modified')[_RMSE], 2)}."
        )
    for variant in (v for v in MAIN if not results.converged(v, of=HEADLINE)):
        by_chain = results.fits[variant].by_chain
        text += (
            f" The chains {title(variant)}"
            " have not converged by our standard, so we give no verdict that rests on them. Taken "
            f"one by one, they put the forecast error between {by_chain[_RMSE].min():.3f} and "
            f"{by_chain[_RMSE].max():.3f}, and the shock between {by_chain[SHOCK].min():.2f} and "
            f"{by_chain[SHOCK].max():.2f}."
        )
    return [Text(summary, inputs)], [Text(text, inputs)]


def _meaning(results: Results) -> list[Block]:
    blocks: list[Block] = [
        "The argument matters beyond this episode. A researcher who gives a policy maker today's "
        "data, or assumes that the data of the time were trusted, must explain every surprise as a "
        "change of belief. Pruitt's point is that this can make a careful learner look erratic."
    ]
    if results.summary.estimated and results.converged("modified", of=OF_PATHS[:2]):
        modified, usual = _values(results, "modified"), _values(results, CERTAIN)
        blocks.append(
            Text(
                "The comparison is not like for like, however. The model with data uncertainty is "
                "fitted to unemployment and inflation, and the other to inflation alone. Fitted to "
                "both, the model without data uncertainty misses unemployment by "
                f"{number(modified[_RMSE], 2)} points, where it missed by "
                f"{number(usual[_RMSE], 2)}. Its error in fitting inflation goes from "
                f"{number(usual[labels.INFLATION_RMSE], 2)} to "
                f"{number(modified[labels.INFLATION_RMSE], 2)}.",
                results.inputs_of("modified"),
            )
        )
    return blocks


def _wrong_sign(results: Results) -> str:
    """What the figure of the trade-off shows, if it is not what the text leads one to expect."""
    if results.summary.estimated is None:
        return ""
    trade_off = results.fits[CERTAIN].bands["median", "trade-off"].median()
    return (
        " At our estimates the Fed that trusts its data believes the opposite, that inflation "
        f"raises unemployment: its trade-off is typically {number(trade_off, 2)}. Nothing in that "
        "model's fit rules out such a belief, because it is judged on inflation alone."
    ) * bool(trade_off > 0)


def story(results: Results, context: Context) -> Story:
    estimated = results.summary.estimated is not None
    summary, found = _estimated(results) if estimated else _at_printed(results, context)
    unsettled = estimated and not results.converged(*MAIN, of=HEADLINE)
    return Story(
        summary=summary,
        question=[_QUESTION],
        model=_MODEL,
        results=[
            *found,
            Shown("tables/summary"),
            Text(
                "@figures/forecasts sets the Fed's forecasts in the model against what happened, "
                "and @figures/trade_off shows the trade-off that it believed in. The further that "
                "is below zero, the more unemployment the Fed expected to remove by raising "
                "inflation, and so the more inflation it chose." + _wrong_sign(results),
                results.inputs_of(CERTAIN),
            ),
            Shown("figures/forecasts"),
            Shown("figures/trade_off"),
        ],
        meaning=_meaning(results),
        limits=[
            "Pruitt does not print the Fed's initial beliefs, so ours come from a regression on "
            "earlier years."
            + " Some of our chains have not converged, and their estimates are provisional."
            * unsettled
        ],
        reference=PRUITT,
    )
