"""The forecasters study in words. Each heading and each comparison follows from the numbers."""

from collections.abc import Mapping

import numpy as np

from firstprint.forecasters import labels
from firstprint.forecasters.analysis import MAIN
from firstprint.forecasters.comparison import revision_sizes
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Claim, Finding, Table
from firstprint.report.formats import listing
from firstprint.report.scorecard import DIFFERS

_NEEDS_BLUE_CHIP = "It is about the Blue Chip survey, which is proprietary."
_LEVEL, _FADED = 0.05, 0.25  # of a test; and the share of a shock that counts as gone
_TWO_YEARS = 4  # in half-years


def _share(panel: Panel, part: str = MAIN) -> str:
    fit = panel.analysis.fits[part]
    if not fit.converged:
        return "unknown, since the fit did not converge,"
    return "{:.2f} (90% interval {:.2f} to {:.2f})".format(
        fit.permanent_share, *panel.interval(part)
    )


def _real(results: Results, context: Context) -> list[Panel]:
    return [panel for panel in results.panels if not context.is_simulated(panel.inputs)]


def _model_sizes(results: Results) -> dict[str, np.ndarray]:
    """Of the models without the CFNAI whose fits converged."""
    return {
        model: revision_sizes(fit.split)
        for (model, has_activity), fit in results.comparison.fits.items()
        if not has_activity and fit.converged
    }


def _survey_claims(results: Results, context: Context) -> list[Claim]:
    texts = (
        "Forecasters take more of a surprise in GDP to be permanent than transitory.",
        "They expect a transitory shock to fade within about two years.",
        "The shocks that they perceive follow monthly indicators of activity.",
    )
    real = _real(results, context)
    panel = next((panel for panel in real if panel.is_blue_chip), None)
    if panel is None or not panel.analysis.fit.converged:
        reason = "The fit did not converge." if panel else _NEEDS_BLUE_CHIP
        others = listing(f"{_share(one)} for the {one.title}" for one in real if one is not panel)
        beside = f" The permanent share is {others}." * (len(real) > bool(panel))
        return [Claim(text, None, reason + beside * (text == texts[0])) for text in texts]
    fit, regressions = panel.analysis.fit, panel.analysis.regressions
    left = fit.rho[min(_TWO_YEARS, fit.rho.size - 1)]
    outcomes: list[tuple[bool | None, str]] = [
        (bool(fit.permanent_share > 0.5), f"The permanent share is {_share(panel)}."),
        (bool(abs(left) < _FADED), f"After two years {left:.0%} of it is left."),
        (None, "It needs the Chicago Fed's activity index, which these data lack."),
    ]
    if {"u", "e"} <= set(regressions):
        p = regressions.loc[labels.ACTIVITY_P, ["u", "e"]]
        outcomes[2] = bool((p < _LEVEL).all()), f"The p-values are {p['u']:.3f} and {p['e']:.3f}."
    return [
        Claim(text, *outcome, panel.inputs, ["fit_forecasters"])
        for text, outcome in zip(texts, outcomes, strict=True)
    ]


def main_claims(results: Results, context: Context) -> list[Claim]:
    """From the abstract and the conclusions."""
    text = (
        "By the paper's own measure, forecasters revise their view of GDP by less than simple "
        "statistical models do."
    )
    printed = context.published.value("Table 5", "forecasters", "total")
    totals, *_, alike = np.array(list(_model_sizes(results).values())).T
    evidence = (
        f"The models' revisions are {totals.min():.2f} to "
        f"{totals.max():.2f}% "
        f"of GDP, against the {printed}% printed for Blue Chip."
    )
    if alike.min() < printed:
        evidence += (
            " But Krane's measure includes news about the quarter before for the models, and not "
            f"for forecasters. Measured alike, the models' are {alike.min():.2f} to "
            f"{alike.max():.2f}%"
            + (", so the claim holds only by his measure." if alike.max() < printed else ".")
        )
    inputs, rules = results.comparison_inputs, ["compare_gdp_models"]
    models = Claim(text, bool(totals.min() > printed), evidence, inputs, rules)
    return [*_survey_claims(results, context), models]


def _panel_findings(results: Results, context: Context) -> list[Finding]:
    real, findings = _real(results, context), []
    if real:
        shares = listing(f"{_share(panel)} for the {panel.title}" for panel in real)
        printed = context.published.value("Table 2", "permanent share")
        text = (
            f"The share of a revision that is taken to be permanent is {shares}. Krane finds "
            f"{printed} for Blue Chip."
        )
        findings.append(Finding(text, [panel.inputs[0] for panel in real], "new"))
    for panel in real:
        if parts := [
            f"{_share(panel, part)} {part}" for part in panel.analysis.fits if part != MAIN
        ]:
            findings.append(Finding(f"For the {panel.title} it is {listing(parts)}.", panel.inputs))
        if (weak := panel.analysis.weak_fit) and weak.converged:
            text = (
                f"In the {panel.title}'s {panel.analysis.quoted[labels.WEAK_SURVEYS]:.0f} "
                "surveys in weak periods, the permanent shock's variance is estimated at "
                f"{weak.weak_variance_ratio:.1f} times its usual size."
            )
            findings.append(Finding(text, panel.inputs))
    return findings


def findings(results: Results, context: Context, tables: Mapping[str, Table]) -> list[Finding]:
    found = []
    (share,) = context.scores(tables["decomposition_printed"], "0", "e")
    if not context.departure("present_forecasters"):
        matches, judged = tally(context.scores(tables["decomposition_printed"]))
        text = (
            f"The paper's estimates imply that the permanent shock makes up {share.ours:.2f} of a "
            f"revision to the current half-year; it prints {share.published}. Of {judged} such "
            f"numbers in Table 3, {matches} match."
        )
        found.append(Finding(text, headline=heading([share])))
    totals = [
        score
        for score in context.scores(tables["model_sizes"], "*", "total")
        if score.row in _model_sizes(results)
    ]
    sizes = listing(f"{s.ours:.2f} ({s.row}; printed {s.published})" for s in totals)
    off = [score.row for score in totals if score.verdict == DIFFERS]
    text = f"Statistical models of GDP revise their forecasts by these percentages: {sizes}."
    if off:
        text += f" The gap is beyond the tolerance for {listing(off)}."
    found.append(
        Finding(
            f"{text} {context.departure('compare_gdp_models')}".strip(),
            results.comparison_inputs,
            heading(totals),
        )
    )
    found += _panel_findings(results, context)
    for sample, column in list(results.averaging.items())[:1]:
        found.append(
            Finding(
                f"In the SPF of {sample}, an individual's revisions vary {column.iloc[-1]:.0f}% "
                "more than the consensus does; Krane's bound for Blue Chip is "
                f"{context.published.value('Appendix 3', column.index[-1], '1992–2005'):.0f}%.",
                ["spf/individual_rgdp"],
            )
        )
    return found
