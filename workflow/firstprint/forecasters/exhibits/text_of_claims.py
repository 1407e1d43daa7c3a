"""Krane's main claims, each beside its control."""

from collections.abc import Sequence

import numpy as np

from firstprint.forecasters import claims, labels
from firstprint.forecasters.comparison import revision_sizes
from firstprint.forecasters.economies import LINGERING
from firstprint.forecasters.exhibits.persistence import control
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.forecasters.recovery import KRANE, LEFT
from firstprint.report.context import Context, heading
from firstprint.report.exhibits import Claim, Control, Finding, Table
from firstprint.report.scorecard import DIFFERS

_SURVEY_CLAIMS = {
    "Forecasters take more of a surprise in GDP to be permanent than transitory.": (
        "Simulated forecasters in economies with no permanent shock."
    ),
    "They expect a transitory shock to fade within about two years.": (
        "Simulated forecasters who expect a shock to fade by only a tenth each quarter."
    ),
    "The shocks that they perceive follow monthly indicators of activity.": (
        "A placebo: the index of activity, shifted by half the sample."
    ),
}
Outcome = tuple[bool | None, Finding | str, str, str, bool | None]  # and then the control's two


def _permanent(panel: Panel) -> Outcome:
    share, false = panel.analysis.fit.permanent_share, control(panel, KRANE)
    return (
        claims.mostly_permanent(share),
        Finding(f"By Krane's method the permanent share is {share:.0%}."),
        f"{claims.HALF:.0%}",
        f"The same method finds as much as {false:.0%} there.",
        claims.mostly_permanent(false),
    )


def _fading(panel: Panel) -> Outcome:
    left = claims.left_after_two_years(list(panel.analysis.fit.rho))
    slow = panel.persistence.recovered.groupby("economy")[LEFT].median()[LINGERING]
    return (
        claims.has_faded(left),
        Finding(f"After two years, {left:.0%} of it is left."),
        f"{claims.FADED:.0%}",
        f"The same method finds {slow:.0%} left there.",
        claims.has_faded(slow),
    )


def _activity(panel: Panel) -> Outcome:
    real, shifted = panel.analysis.regressions, panel.analysis.placebo_regressions
    if not all({"u", "e"} <= set(table) for table in (real, shifted)):
        reason = "It needs the Chicago Fed's activity index, which these data lack."
        return None, reason, "", "", None
    p, placebo = (table.loc[labels.ACTIVITY_P, ["u", "e"]] for table in (real, shifted))
    return (
        claims.shocks_follow_activity(p),
        Finding(f"The p-values are {p['u']:.3f} and {p['e']:.3f}."),
        f"{claims.LEVEL} for both",
        f"They are then {placebo['u']:.3f} and {placebo['e']:.3f}.",
        claims.shocks_follow_activity(placebo),
    )


def survey_claims(panels: Sequence[Panel]) -> list[Claim]:
    panel = next((panel for panel in panels if panel.is_blue_chip), None)
    if panel is None or not panel.analysis.fit.converged:
        reason = "It is about the Blue Chip survey, which is proprietary."
        reason = "The fit did not converge." if panel else reason
        return [Claim(text, None, reason, control=Control(c)) for text, c in _SURVEY_CLAIMS.items()]
    found = []
    for (text, name), test in zip(
        _SURVEY_CLAIMS.items(), (_permanent, _fading, _activity), strict=True
    ):
        holds, evidence, threshold, finds, passes = test(panel)
        about = panel.inputs, ["fit_forecasters"], threshold
        found.append(Claim(text, holds, evidence, *about, Control(name, finds, passes)))
    return found


def models_claim(results: Results, context: Context, table: Table) -> Claim:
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
        detail = f"Ours differ from the printed ones for {len(off)} of the models."
    found = Finding(
        f"By Krane's measure, statistical models revise their forecasts by {totals.min():.2f} to "
        f"{totals.max():.2f}% of GDP, against the {survey}% printed for Blue Chip. But it counts "
        "news about the quarter before for the models, and not for forecasters. Measured alike, "
        f"the models revise by {alike.min():.2f} to {alike.max():.2f}%.",
        results.comparison_inputs,
        heading(scores),
        detail,
    )
    passing = sum(claims.forecasters_revise_less(own, totals) for own in alike)
    return Claim(
        "Forecasters revise their view of GDP by less than simple statistical models do.",
        claims.forecasters_revise_less(survey, totals),
        found,
        rules=["compare_gdp_models"],
        control=Control(
            "A forecaster who simply reports one of those models, measured as Blue Chip is.",
            f"For {passing} of the {len(alike)} models, that forecaster also seems to revise by "
            "less than every model does.",
            passing > 0,
        ),
    )
