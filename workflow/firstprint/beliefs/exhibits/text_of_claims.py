"""Pruitt's main claims, each beside its control: a placebo Fed, or last month's rate."""

from collections.abc import Sequence

from firstprint.beliefs import claims, labels
from firstprint.beliefs.exhibits.probes import PRIORS
from firstprint.beliefs.exhibits.results import NOT_ESTIMATED, Results
from firstprint.beliefs.fits import SHOCK
from firstprint.beliefs.model.variants import CERTAIN, MAIN, PLACEBO, PRIOR_SCALES, UNCERTAIN
from firstprint.beliefs.statistics import FALL, GREENBOOK
from firstprint.report.exhibits import Claim, Control, Finding
from firstprint.report.formats import cell_text, number

_RMSE = labels.UNEMPLOYMENT_RMSE
_PLACEBO = "A placebo: the model with doubt, for a Fed that is given final data and knows it."
_RIVAL = "A naive rival: last month's rate as the forecast."
_CLAIMS = {
    "Ignoring the Fed's doubt about its data greatly overstates how fast it thought the economy "
    "changed.": _PLACEBO,
    "With that doubt, the model's unemployment forecasts are far more accurate.": _PLACEBO,
    "They are then as accurate as those of the Fed's own staff (the Greenbook).": _RIVAL,
    "The rise and fall of inflation is strongly tied to the trade-off that the Fed believed "
    "in.": _PLACEBO,
}
_FAR_SMALLER = f"a figure without doubt that is {claims.TIMES_SMALLER} times that with it"
_NOTABLE = 0.01  # the least weight of a mode that is quoted
Outcome = tuple[str, bool, str, str, bool]  # evidence, verdict and threshold; the control's two


def without_doubt(results: Results, quantity: str) -> list[float]:
    """The medians of the model without data uncertainty, by mode and under each prior."""
    fits = results.estimated.fits
    modes = fits[CERTAIN].by_mode
    by_prior = [results.values(name)[quantity] for name in PRIORS if name in fits]
    return [*by_prior, *modes.loc[modes["weight"] > _NOTABLE, quantity]]


def _span(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(number(end(values), 2) for end in (min, max)))


def _caveat(results: Results, quantity: str) -> str:
    if PRIORS[0] not in results.estimated.fits:
        return "The first figure depends on the prior, which this run does not vary."
    text = "The range is over three priors and their modes, since the data hardly pin it down."
    return f"{text} {results.warning(*PRIOR_SCALES, of=[quantity])}".strip()


def _drift(results: Results) -> Outcome:
    sizes = without_doubt(results, SHOCK)
    within, placebo = (results.values(name)[SHOCK] for name in (UNCERTAIN, PLACEBO))
    return (
        "In the paper's model without doubt, the Fed thinks that the constant of the Phillips "
        f"curve shifts by {_span(sizes)} points of unemployment a month, and in that with doubt "
        f"by {number(within, 2)}. {_caveat(results, SHOCK)}",
        claims.far_smaller(min(sizes), within),
        _FAR_SMALLER,
        f"Its shock is {number(placebo, 2)}.",
        claims.far_smaller(min(sizes), placebo),
    )


def _accuracy(results: Results) -> Outcome:
    errors = without_doubt(results, _RMSE)
    within, placebo = results.values(UNCERTAIN), results.values(PLACEBO)
    return (
        f"Without doubt the Fed misses next month's unemployment by {_span(errors)} points, and "
        f"with it by {number(within[_RMSE], 3)}. {_caveat(results, _RMSE)}",
        claims.far_smaller(min(errors), within[_RMSE]),
        _FAR_SMALLER,
        f"It misses final unemployment by {number(placebo[_RMSE], 3)}. Last month's rate misses "
        f"that by {number(placebo[labels.RIVAL_RMSE], 3)}, and the first release, which the Fed "
        f"with doubt forecasts, by {number(within[labels.RIVAL_RMSE], 3)}.",
        claims.far_smaller(min(errors), placebo[_RMSE]),
    )


def _greenbook(results: Results) -> Outcome:
    within = results.values(UNCERTAIN)
    s1, rival = within[labels.S1_ON_SQUARES], within[labels.RIVAL_S1_ON_SQUARES]
    papers = within[labels.S1_ON_ERRORS]
    rejects = "does not reject" if claims.as_accurate_as_the_greenbook(papers) else "rejects"
    return (
        f"Against the Greenbook, a test on squared errors gives {cell_text(s1, 2)}, where a "
        "positive number means that the model is the worse. The verdict uses that test. The "
        f"paper's own statistic, which compares mean errors, is {cell_text(papers, 2)}, and "
        f"{rejects} equality.",
        claims.as_accurate_as_the_greenbook(s1),
        f"{claims.CRITICAL}",
        f"It gives {cell_text(rival, 2)} on squared errors, and "
        f"{cell_text(within[labels.RIVAL_S1_ON_ERRORS], 2)} by the paper's statistic.",
        claims.as_accurate_as_the_greenbook(rival),
    )


def _correlation(results: Results) -> Outcome:
    within, placebo = (results.values(n)[labels.CYCLE_CORRELATION] for n in (UNCERTAIN, PLACEBO))
    return (
        "Over cycles of one to ten years, inflation and the trade-off correlate at "
        f"{cell_text(within, 2)} with doubt about the data.",
        claims.inflation_follows_beliefs(within),
        cell_text(claims.STRONG, 1),
        f"It gives {cell_text(placebo, 2)}, so the tie owes nothing to doubt about the data."
        if claims.inflation_follows_beliefs(placebo)
        else f"It gives {cell_text(placebo, 2)}.",
        claims.inflation_follows_beliefs(placebo),
    )


def judged(results: Results) -> list[Claim]:
    inputs = results.inputs_of(*MAIN)
    if results.summary.estimated is None:
        return [
            Claim(text, None, NOT_ESTIMATED, inputs, control=Control(name))
            for text, name in _CLAIMS.items()
        ]
    tests = [(_drift, SHOCK), (_accuracy, _RMSE), (_greenbook, _RMSE), (_correlation, FALL)]
    found = []
    for (claim, name), (test, quantity) in zip(_CLAIMS.items(), tests, strict=True):
        text, holds, threshold, finds, passes = test(results)
        is_settled = results.converged(*MAIN, of=[quantity])
        control = Control(name, finds, passes)
        if name == _PLACEBO and not results.converged(PLACEBO, of=[quantity]):
            control = Control(name, "Its chains have not converged.")
        text += "" if is_settled else " The chains have not converged."
        evidence = Finding(text, [*inputs, GREENBOOK] if name == _RIVAL else inputs)
        verdict = holds if is_settled else None
        found.append(Claim(claim, verdict, evidence, (), ["sample_beliefs"], threshold, control))
    return found


def against_placebo(results: Results, drift: Claim) -> Finding:
    """The study's main result. `drift` is the first claim."""
    within, placebo = results.values(UNCERTAIN), results.values(PLACEBO)
    opening = {
        True: "Doubt about the data does make the Fed of Pruitt's model a steady learner.",
        False: "The evidence does not show that doubt about the data shaped the Fed's beliefs.",
        None: "The chains of Pruitt's model have not converged, so its figures are provisional.",
    }[drift.survives]
    better = "better" if within[labels.RIVAL_RMSE] < within[_RMSE] else "worse"
    return Finding(
        f"{opening} With that doubt, the Fed thinks that its Phillips curve shifts by "
        f"{number(within[SHOCK], 2)} points of unemployment a month, and a placebo Fed with no "
        f"doubt at all thinks {number(placebo[SHOCK], 2)}.",
        results.inputs_of(*MAIN),
        "new",
        f"Last month's rate forecasts unemployment {better} than the model does, with errors of "
        f"{number(within[labels.RIVAL_RMSE], 3)} points against {number(within[_RMSE], 3)}.",
    )
