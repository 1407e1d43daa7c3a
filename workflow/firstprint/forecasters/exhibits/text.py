"""The forecasters study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from firstprint.forecasters import claims, labels
from firstprint.forecasters.analysis import MAIN
from firstprint.forecasters.comparison import revision_sizes
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Claim, Finding, Section, Table
from firstprint.report.formats import listing
from firstprint.report.papers import KRANE
from firstprint.report.scorecard import DIFFERS
from firstprint.report.story import Block, Equation, Shown, Story

_QUESTION = (
    "When GDP comes in below what was expected, a forecaster must decide whether the loss will be "
    "made up or is gone for good. Spending depends on the answer, since people cut back far more "
    "for a lasting loss of income. Nobody states that belief in a survey. But it shows in how "
    "forecasters change their forecasts for later years. Krane reads it from the Blue Chip survey "
    "of US professional forecasters."
)
_MODEL: list[Block] = [
    "In this section a revision is a change in a forecast, from one half-year's survey to the "
    "next. The revision to growth k half-years ahead has four sources:",
    Equation(
        "r_t (k) = (rho_k - rho_(k-1)) thin u_t + (theta_k - theta_(k-1)) thin e_t + w_t + v_t (k)."
    ),
    "The transitory shock u moves the level of GDP by ρ_k after k half-years, where ρ starts at "
    "one, may rise, and is zero at the longest horizon. The permanent shock e moves it by θ_k, "
    "which starts at one and need not fade. The shock w changes long-run growth, and v is an error "
    "in measuring the forecast. A transitory loss must be followed by faster growth, and a "
    "permanent loss need not be, so the pattern across horizons tells them apart. We fit the model "
    "by maximum likelihood, and report the permanent shock's share in the variance of surprises:",
    Equation('"permanent share" = sigma_e^2 / (sigma_e^2 + sigma_u^2).'),
]
_SURVEY_CLAIMS = (
    "Forecasters take more of a surprise in GDP to be permanent than transitory.",
    "They expect a transitory shock to fade within about two years.",
    "The shocks that they perceive follow monthly indicators of activity.",
)
_MOST_NAMED = 4


def _name(panel: Panel) -> str:
    return "US Survey of Professional Forecasters (SPF)" if panel.name == "spf" else panel.title


def _real(results: Results, context: Context) -> list[Panel]:
    return [panel for panel in results.panels if not context.is_simulated(panel.inputs)]


def summary_table(results: Results, context: Context) -> Table:
    panels = [panel for panel in _real(results, context) if panel.analysis.fit.converged]
    rows: dict[str, Sequence[object]] = {
        "Blue Chip, as Krane prints it": [None, results.printed.permanent_share, np.nan, np.nan]
    }
    for panel in panels:
        fit = panel.analysis.fit
        rows[_name(panel)] = [len(fit.shocks), fit.permanent_share, *panel.interval()]
    columns = ["Surveys", "Permanent share", "90% interval, from", "to"]
    return Table(
        name="summary",
        title="How much of a surprise forecasters take to be permanent",
        rule="bootstrap_forecasters",
        inputs=[panel.inputs[0] for panel in panels],
        frame=pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Forecasts"),
        digits=dict.fromkeys(columns, 2) | {columns[0]: 0},
        note="The interval comes from a bootstrap, which refits the model to resampled surveys.",
    )


def _share(panel: Panel, part: str = MAIN) -> str:
    fit = panel.analysis.fits[part]
    if not fit.converged:
        return "unknown, since the fit did not converge,"
    return "{:.0%} (90% interval {:.0%} to {:.0%})".format(
        fit.permanent_share, *panel.interval(part)
    )


def _shares(panels: Sequence[Panel], results: Results) -> Finding | None:
    if not panels:
        return None
    shares = listing(f"{_share(panel)} for the {_name(panel)}" for panel in panels[:_MOST_NAMED])
    return Finding(
        "The share of the variance of surprises in GDP that forecasters take to be permanent is "
        f"estimated at {shares}.",
        [panel.inputs[0] for panel in panels],
        "new",
        f"Krane's estimates give {results.printed.permanent_share:.0%}.",
    )


def _survey_claims(panels: Sequence[Panel], shares: Finding | None) -> list[Claim]:
    panel = next((panel for panel in panels if panel.is_blue_chip), None)
    if panel is None or shares is None or not panel.analysis.fit.converged:
        reason = "It is about the Blue Chip survey, which is proprietary."
        reason = "The fit did not converge." if panel else reason
        return [Claim(text, None, reason) for text in _SURVEY_CLAIMS]
    fit, regressions = panel.analysis.fit, panel.analysis.regressions
    rho = list(fit.rho)
    left = Finding(f"After two years, {claims.left_after_two_years(rho):.0%} of it is left.")
    outcomes: list[tuple[bool | None, Finding | str, str]] = [
        (claims.mostly_permanent(fit.permanent_share), shares, f"{claims.HALF:.0%}"),
        (claims.transitory_shocks_fade(rho), left, f"{claims.FADED:.0%}"),
        (None, "It needs the Chicago Fed's activity index, which these data lack.", ""),
    ]
    if {"u", "e"} <= set(regressions):
        p = regressions.loc[labels.ACTIVITY_P, ["u", "e"]]
        found = Finding(f"The p-values are {p['u']:.3f} and {p['e']:.3f}.")
        outcomes[2] = claims.shocks_follow_activity(p), found, f"{claims.LEVEL} for both"
    return [
        Claim(text, holds, evidence, panel.inputs, ["fit_forecasters"], threshold)
        for text, (holds, evidence, threshold) in zip(_SURVEY_CLAIMS, outcomes, strict=True)
    ]


def _models_claim(results: Results, context: Context, table: Table) -> Claim:
    sizes = {
        model: revision_sizes(fit.split)
        for (model, has_activity), fit in results.comparison.fits.items()
        if not has_activity and fit.converged
    }
    scores = [score for score in context.scores(table, "*", "total") if score.row in sizes]
    survey = context.published.value("Table 5", "forecasters", "total")
    totals, *_, alike = np.array(list(sizes.values())).T
    detail = context.departure("compare_gdp_models")
    if off := [score.row for score in scores if score.verdict == DIFFERS]:
        detail = f"Ours differ from the printed ones for {listing(off)}."
    if alike.min() < survey:
        detail += (
            " Krane's measure includes news about the quarter before for the models, and not for "
            f"forecasters. Measured alike, the models' are {alike.min():.2f} to {alike.max():.2f}%."
        )
    found = Finding(
        f"Statistical models revise their forecasts by {totals.min():.2f} to {totals.max():.2f}% "
        f"of GDP, against the {survey}% printed for Blue Chip.",
        results.comparison_inputs,
        heading(scores),
        detail.strip(),
    )
    return Claim(
        "By the paper's own measure, forecasters revise their view of GDP by less than simple "
        "statistical models do.",
        claims.forecasters_revise_less(survey, totals),
        found,
        rules=["compare_gdp_models"],
    )


def _further(results: Results, context: Context, decomposition: Table) -> Iterator[Finding]:
    if not context.departure("present_forecasters"):
        (share,) = context.scores(decomposition, "0", "e")
        matches, judged = tally(context.scores(decomposition))
        yield Finding(
            f"The paper's estimates imply that the permanent shock makes up {share.ours:.2f} of a "
            f"revision to the current half-year; it prints {share.published}. Of {judged} such "
            f"numbers in Table 3, {matches} match.",
            headline=heading([share]),
        )
    for panel in _real(results, context):
        if parts := [f"{_share(panel, own)} {own}" for own in panel.analysis.fits if own != MAIN]:
            yield Finding(f"The {panel.title}'s permanent share is {listing(parts)}.", panel.inputs)
        if (weak := panel.analysis.weak_fit) and weak.converged:
            yield Finding(
                f"In the {panel.title}'s {panel.analysis.quoted[labels.WEAK_SURVEYS]:.0f} "
                "surveys in weak periods, the permanent shock's variance is estimated at "
                f"{weak.weak_variance_ratio:.1f} times its usual size.",
                panel.inputs,
            )
    for sample, column in list(results.averaging.items())[:1]:
        yield Finding(
            f"In the SPF of {sample}, an individual's revisions vary {column.iloc[-1]:.0f}% "
            "more than the consensus does; Krane's bound for Blue Chip is "
            f"{context.published.value('Appendix 3', column.index[-1], '1992–2005'):.0f}%.",
            ["spf/individual_rgdp"],
        )


def told(results: Results, context: Context, tables: Mapping[str, Table], figure: str) -> Section:
    """`figure` names that of the one-variable models of GDP."""
    panels = _real(results, context)
    shares, fits = _shares(panels, results), [panel.analysis.fit for panel in panels]
    lacking = "The Blue Chip forecasts are proprietary, so we apply Krane's method to public ones."
    lesson = (
        "Here, as in Krane, more of a surprise is put down to the permanent shock than to the "
        "transitory one. If the public reasons likewise, a weak quarter lowers expected income for "
        "years to come, and so lowers spending by more than a passing loss would."
    )
    agree = fits and all(f.converged and claims.mostly_permanent(f.permanent_share) for f in fits)
    story = Story(
        summary=[shares],
        question=[_QUESTION],
        model=_MODEL,
        results=[
            (None if any(panel.is_blue_chip for panel in panels) else lacking, shares),
            Shown("tables/summary"),
            f"Krane also asks whether forecasters behave like simple statistical models of GDP. "
            f"@figures/{figure} compares their responses with those of two such models, fitted to "
            "US GDP alone. One (Beveridge-Nelson) has a single shock, whose lasting effect is its "
            "permanent part and the rest its transitory part. The other (unobserved components) "
            "has separate shocks to a trend and a cycle. In both, the permanent effect arrives in "
            "full at once, by construction. The forecasters' may build up over time.",
            Shown(
                f"figures/{figure}",
                "How much the expected level of GDP changes after a typical transitory shock and a "
                "typical permanent one, for forecasters and for two statistical models.",
            ),
        ],
        meaning=[lesson] if agree else [],
        limits=[
            "No public survey has the shape of Blue Chip's. We spread annual forecasts over "
            "half-years and choose what counts as the long run, and other choices would give other "
            "shares."
        ],
        reference=KRANE,
    )
    left_out = results.leave_out
    return Section(
        title="Forecasters' shocks",
        paper="Krane (2006)",
        model="Surveys from {} to {} are left out.".format(*left_out) if left_out else "",
        claims=[
            *_survey_claims(panels, shares),
            _models_claim(results, context, tables["model_sizes"]),
        ],
        story=story,
        findings=list(_further(results, context, tables["decomposition_printed"])),
    )
