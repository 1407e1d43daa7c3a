"""The beliefs study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits import steps
from firstprint.beliefs.exhibits.probes import PRIORS
from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.exhibits.text_of_argument import with_argument
from firstprint.beliefs.exhibits.text_of_claims import against_placebo, judged
from firstprint.beliefs.fits import HEADLINE, LOG_POSTERIOR, OF_PATHS, SHOCK, ZETA
from firstprint.beliefs.model.factors import SIZE
from firstprint.beliefs.model.variants import CERTAIN, MAIN, PLACEBO, STEPS, UNCERTAIN
from firstprint.beliefs.probes import LOSS_REFITTED
from firstprint.beliefs.sampling.diagnostics import FEWEST_EFFECTIVE, RHAT_LIMIT
from firstprint.beliefs.statistics import rival_forecasts
from firstprint.report.context import Context, heading, printed
from firstprint.report.exhibits import Finding, Section, Table
from firstprint.report.formats import listing, number
from firstprint.report.papers import PRUITT
from firstprint.report.section import common_verdict
from firstprint.report.story import Block, Equation, Shown, Story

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
    "The paper has two versions. Without data uncertainty, the Fed sees final unemployment at "
    "once, and trusts it. With data uncertainty, it sees the first release and the later revisions "
    "as they came out, and must estimate true unemployment along with its beliefs. We add a "
    "placebo, which is the second version for a Fed that is given final figures at once, and knows "
    "that they are final. Whatever the placebo shows too cannot come from doubt about the data.",
    "The unknowns are ζ_1, V and the Fed's initial doubt. They are estimated by Bayesian "
    "simulation, in which independent chains of random draws explore the values that fit. An "
    "estimate is said to have converged only if the chains agree with one another (a statistic "
    f"called R-hat is below {RHAT_LIMIT}) and are worth over {FEWEST_EFFECTIVE} independent draws "
    "(their effective size). An exhibit that falls short carries a warning, with these two figures "
    "for the numbers that it shows.",
]
_MEDIANS = (
    " Ours are posterior medians. For the Fed that trusts its data, the size of the shock and of "
    "the error in unemployment depend more on what we assume beforehand than on the data."
)
_COLUMNS = {CERTAIN: "Trusts its data", UNCERTAIN: "Doubts its data"}
_ROWS = {
    SHOCK: "Monthly shock to the Phillips curve's constant",
    _RMSE: "Error in forecasting unemployment",
    labels.RIVAL_RMSE: "The same, of last month's rate",
    labels.INFLATION_RMSE: "Error in fitting inflation",
    ZETA: "Precision of the control of inflation, ζ_1",
}


def summary_table(results: Results, context: Context) -> Table:
    variants, columns = next(iter(results.groups(*MAIN).values())), {}
    for variant in variants:
        label, row = ("Table 1", "Table 2")[MAIN.index(variant)], title(variant)
        theirs = {
            SHOCK: context.published.value(label, "constant", "constant"),
            _RMSE: context.published.value("Section 4", _RMSE, row),
            ZETA: context.published.value(label, ZETA, "median"),
        }
        columns[f"{_COLUMNS[variant]}: ours"] = results.values(variant)[list(_ROWS)]
        columns[f"{_COLUMNS[variant]}: Pruitt"] = pd.Series(theirs)
    estimated = results.summary.estimated is not None
    if estimated and UNCERTAIN in variants:
        variants += (PLACEBO,)
        columns["Placebo: ours"] = results.values(PLACEBO)[list(_ROWS)]
    return Table(
        name="summary",
        title="The Fed's learning: "
        + ("our estimates and Pruitt's" if estimated else "our model at Pruitt's estimates"),
        **results.heading(*variants, of=HEADLINE),
        frame=pd.DataFrame(columns).loc[list(_ROWS)].rename(_ROWS).rename_axis("Quantity"),
        digits={name: 3 if "rror" in name or "same" in name else 2 for name in _ROWS.values()},
        chain_errors=np.inf if estimated else None,
        note="The shock is a standard deviation, and errors are root mean squares, in percentage "
        "points. ζ_1 is one over the standard deviation by which inflation misses the Fed's aim. "
        "In the model with doubt that aim is itself uncertain, which adds to the error in fitting "
        "inflation." + _MEDIANS * estimated,
    )


def _at_printed(results: Results, context: Context, tables: Mapping[str, Table]) -> list[Finding]:
    findings, own = [], [table for name, table in tables.items() if name.startswith("fit_printed")]
    for variant, verb in zip(MAIN, ("trusts", "doubts"), strict=True):
        (score,) = (s for table in own for s in context.scores(table, _RMSE, title(variant)))
        rival = results.summary.at_printed[variant].at[labels.RIVAL_RMSE, "value"]
        text = (
            f"In Pruitt's model at his estimates, a Fed that {verb} its data makes errors of "
            f"{number(score.ours, 2)} points in forecasting next month's unemployment, where "
            f"last month's rate makes errors of {number(rival, 2)}. "
            + context.departure("summarize_beliefs")
        )
        if np.isnan(score.ours):
            text = f"At Pruitt's estimates, the filter of the model {title(variant)} diverges."
        inputs = results.inputs_of(variant)
        findings.append(
            Finding(
                text, inputs, heading([score], "new"), f"For the model, {printed(score).lower()}"
            )
        )
    return findings


def _largest_step(results: Results) -> Finding:
    """The constant's shock after each change, and the one that cuts it by the largest factor."""
    shocks = pd.Series({step: results.summits[step].at[0, SHOCK] for step in STEPS})
    largest = (shocks.shift() / shocks).dropna().idxmax()
    path = listing(f"{number(shocks[s], 2)} once we {words}" for s, words in steps.IN_WORDS.items())
    return Finding(
        "The two models differ in more than doubt: in their price index, in whether they are "
        "fitted to unemployment, and in the formula by which the Fed learns. So we make one change "
        "at a time, and compare single best fits, which need not agree with the "
        f"medians above. The shock starts at {number(shocks.iloc[0], 2)}. It is {path}. So it "
        f"shrinks most when we {steps.IN_WORDS[largest]}.",
        results.inputs_of(*MAIN),
        "new",
    )


def _unlike_the_paper(results: Results, context: Context) -> Finding | None:
    ours, his = results.values(UNCERTAIN)[ZETA], context.published.value("Table 2", ZETA, "median")
    if 1 / 2 < ours / his < 2 or not results.converged(UNCERTAIN, of=[ZETA]):
        return None
    return Finding(
        f"We do not reproduce Pruitt's precision ζ_1 for the Fed with doubt ({ours:.2f} against "
        f"{his:.2f}), so the placebo tests his model as we estimate it.",
        results.inputs_of(UNCERTAIN),
    )


def _like_for_like(results: Results) -> Finding | None:
    if not (results.summary.estimated and results.converged("modified", of=OF_PATHS[:2])):
        return None
    modified, usual = results.values("modified"), results.values(CERTAIN)
    return Finding(
        "Only the Fed that doubts its data is fitted to unemployment as well as inflation. "
        "In a separate estimate, not in the table, we fit the other to both and change nothing "
        f"else. It then misses unemployment by {number(modified[_RMSE], 2)} points, where last "
        f"month's rate misses by {number(modified[labels.RIVAL_RMSE], 2)}.",
        results.inputs_of("modified"),
        "new",
        f"Its error in fitting inflation goes from {number(usual[labels.INFLATION_RMSE], 2)} to "
        f"{number(modified[labels.INFLATION_RMSE], 2)}.",
    )


def _wrong_sign(results: Results) -> Finding | None:
    """What the figure of the trade-off shows, if it is not what the text leads one to expect."""
    fits = results.summary.estimated and results.fits
    if not fits or (trade_off := fits[CERTAIN].bands["median", "trade-off"].median()) <= 0:
        return None
    return Finding(
        "At our estimates the Fed that trusts its data believes the opposite, that inflation "
        f"raises unemployment, typically by {number(trade_off, 2)} points for each point of "
        "inflation. Nothing in that model's fit rules out such a belief, because it is judged on "
        "inflation alone.",
        results.inputs_of(CERTAIN),
    )


def _each_fit(results: Results, context: Context, tables: Mapping[str, Table]) -> Iterator[Finding]:
    for name in (*MAIN, PLACEBO):
        (rhat, size), inputs = results.fits[name].worst(HEADLINE), results.inputs_of(name)
        yield Finding(
            f"The headline numbers {'of the placebo' if name == PLACEBO else title(name)} "
            f"{'have' if results.converged(name, of=HEADLINE) else 'have not'} converged: at "
            f"worst R-hat is {rhat:.2f} and the effective sample size {size:,.0f}.",
            inputs,
        )
        if name in MAIN and results.converged(name, of=[ZETA]):
            (score,) = context.scores(tables[f"zeta_{name}"], "*", "median")
            text = f"In the model {title(name)}, the precision ζ_1 is {score.ours:.2f}."
            yield Finding(text, inputs, heading([score], "new"), printed(score))
            yield Finding(
                f"If P(1|0) is not estimated, the model {title(name)} loses "
                f"{results.estimated.initial_doubt[name][LOSS_REFITTED]:,.0f} points of log "
                "likelihood. Footnote 21 says that it matters little.",
                inputs,
            )
    for name, table in results.estimated.walks.items():
        start, walked = table.iloc[0], table.iloc[1:-1].median()
        gain = walked[LOG_POSTERIOR] - start[LOG_POSTERIOR]
        yield Finding(
            f"Started at the printed estimates {title(name)}, the paper's own sampler "
            f"{'stays' if abs(gain) < SIZE else 'does not stay'} at their fit: the log posterior "
            f"moves by {gain:+,.0f}, and ζ_1 from {start[ZETA]:.2f} to {walked[ZETA]:.2f}.",
            results.inputs_of(name),
        )


def _prior(results: Results) -> Finding | None:
    fits = results.estimated.fits
    if PRIORS[0] not in fits or not results.converged(*PRIORS, of=[SHOCK]):
        return None
    half, usual, double = (number(fits[name].estimates.at[SHOCK, "median"], 2) for name in PRIORS)
    return Finding(
        f"Without data uncertainty the constant's monthly shock is {usual} points. It is {half} "
        f"with the prior's scale halved, and {double} with it doubled.",
        results.inputs_of(CERTAIN),
        "new",
    )


def _to_date(results: Results) -> Finding | None:
    forecasts = results.estimated.latest_bands["median", "unemployment"]
    errors = (results.estimated.latest_observed["unemployment"] - forecasts).dropna().abs()
    later = errors[errors.index > results.summary.observed[UNCERTAIN].index[-1]]
    actual = results.estimated.latest_observed
    rival = (actual["unemployment"] - rival_forecasts(actual)).abs()[later.index]
    if later.empty or not results.converged(UNCERTAIN, of=[_RMSE]):
        return None
    return Finding(
        f"Carried on to {later.index[-1]}, the model with data uncertainty misses unemployment by "
        f"{later.median():.2f} points in the median month, and by {later.max():.1f} in "
        f"{later.idxmax()}. Last month's rate misses by {rival.median():.2f} in the median month.",
        results.inputs_of(UNCERTAIN),
        "new",
    )


def told(results: Results, context: Context, tables: Mapping[str, Table]) -> Section:
    verdicts = judged(results)
    why: list[Block] = []
    further: list[Finding | None] = [*_at_printed(results, context, tables)]
    limit = (
        "Pruitt does not print the Fed's initial beliefs, so ours come from earlier years' data."
    )
    if results.summary.estimated:
        summary: Finding | None = against_placebo(results, verdicts[0])
        found: Block = ("@tables/summary has the estimates.", verdicts[0].evidence)
        why = [
            ("@tables/steps goes from one model to the other.", _like_for_like(results)),
            Shown("tables/steps"),
        ]
        further += [*_each_fit(results, context, tables), _prior(results), _to_date(results)]
        if not results.converged(*MAIN, of=HEADLINE):
            limit += " Some of our chains have not converged, and their estimates are provisional."
    else:
        summary = further[0]
        found = (
            "This run estimates nothing, since it samples no chains. It feeds the data through "
            "our model at the values that Pruitt prints (@tables/summary).",
            further[0],
            "The two need not agree, since his estimates are rounded, and the data and the Fed's "
            "initial beliefs are not exactly his.",
        )
    if results.prices_note:
        further.append(Finding(results.prices_note, results.inputs_of(CERTAIN)))
    figures = (
        "@figures/forecasts sets the Fed's forecasts in the model against what happened, and "
        "@figures/trade_off shows the trade-off that it believed in. The further that is below "
        "zero, the more unemployment the Fed expected to remove by raising inflation, and so the "
        "more inflation it chose."
    )
    story = Story(
        summary=[summary],
        question=[_QUESTION],
        model=_MODEL,
        results=[
            found,
            None if results.summary.estimated else Shown("tables/summary"),
            *why,
            (figures, _wrong_sign(results)),
            Shown("figures/forecasts"),
            Shown("figures/trade_off"),
        ],
        meaning=[
            "Pruitt's warning stands in theory: a researcher who assumes that the data of the time "
            "were trusted must explain every surprise as a change of belief, which can make a "
            "careful learner look erratic. How much that matters in practice depends on the size "
            "of revisions, and those to unemployment are small. Only a placebo can show it, "
            "because the paper's two models differ in more than the Fed's doubt."
        ],
        limits=[limit],
        reference=PRUITT,
    )
    if results.summary.estimated and summary:
        holds = common_verdict(verdicts[:1], context)
        found = summary, _unlike_the_paper(results, context)
        story = with_argument(story, found, _largest_step(results), holds)
    return Section(
        title="The Fed's beliefs",
        paper="Pruitt (2008)",
        model="P(1|0) is the Fed's initial doubt, and f the months until unemployment is final.",
        claims=verdicts,
        story=story,
        findings=further,
    )
