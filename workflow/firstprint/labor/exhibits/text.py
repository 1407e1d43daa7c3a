"""The labor study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from firstprint.labor import claims, controls, labels
from firstprint.labor.exhibits import conventions, estimates, extensions
from firstprint.labor.exhibits.results import FILTER_NAMES, MODEL_NAMES, Results, Source
from firstprint.labor.exhibits.text_of_argument import chapter
from firstprint.labor.model import MODELS
from firstprint.report.context import Context, heading, printed, tally
from firstprint.report.exhibits import Claim, Control, Finding, Section, Table
from firstprint.report.formats import cell_text, listing, number
from firstprint.report.papers import CHRISTIANO_EICHENBAUM
from firstprint.report.section import MARGINAL, common_verdict
from firstprint.report.story import Block, Conclusion, Equation, Shown, Story

_QUESTION = (
    "Real business cycle models explain booms by advances in technology. Workers are then more "
    "productive, earn more and work more, so hours and output per hour should rise and fall "
    "together. In US data they hardly do. Christiano and Eichenbaum ask whether the theory is at "
    "fault or the data are. They add a second cause of fluctuations, government spending, and "
    "allow for errors in the measurement of hours."
)
_MODEL: list[Block] = [
    "Output y comes from capital k and hours n, with a technology z that follows a random walk. "
    "Households value private consumption c, government consumption g and leisure. The "
    "function V gives the value of leisure, and γ its weight:",
    Equation(
        "y_t = (z_t n_t)^(1 - theta) k_t^theta, quad "
        'U_t = ln(c_t + alpha g_t) + gamma V("leisure"_t).'
    ),
    "If α is one, government spending just replaces private spending, and changes nothing else. If "
    "α is zero, more spending makes households poorer, so they work more and output per hour "
    "falls. That pushes the correlation down. Labor is called divisible if everyone adjusts their "
    "hours, and indivisible if people either work full time or not at all, which makes total "
    "hours more responsive. These two choices give four models.",
    "An error v in measured hours lowers the correlation too, because measured productivity "
    "divides output by the same faulty hours:",
    Equation(
        'ln n_t^"measured" = ln n_t + v_t, quad ln(y_t \\/ n_t^"measured") = ln(y_t \\/ n_t) - v_t.'
    ),
    "The size of the error is estimated from the disagreement between two surveys of hours, one of "
    "households and one of employers. The other parameters are estimated by the method of moments. "
    "A statistic called J then measures how far a model is from the data in two respects: the "
    "correlation, and the volatility of hours relative to productivity.",
]
_CLAIMS = (
    "In US data, hours worked and productivity hardly correlate.",
    "Models driven by technology alone predict a strong positive correlation, and so fail.",
    "Shocks to government spending bring the model closer to the data.",
    "With errors in measured hours as well, the fit improves substantially.",
)


def _data_set(source: Source) -> tuple[str, str]:
    """The cases without and with errors in hours, on the first data that allow both."""
    if source.fits.diagnostics.get(labels.BASELINE_WITH_ERROR):
        return "baseline", labels.BASELINE_WITH_ERROR
    return "aligned", labels.ALIGNED_WITH_ERROR


def summary_table(results: Results) -> Table:
    source = results.sources[0]
    exact, noisy = (source.fits.diagnostics.get(case, {}) for case in _data_set(source))
    data = next((t.data for (detrend, _), t in exact.items() if detrend == "hp"), [np.nan] * 2)
    rows = {"US data": [*data, np.nan] * 2}
    for model, name in MODEL_NAMES.items():
        tests = (case.get(("hp", model)) for case in (exact, noisy))
        rows[name] = [x for t in tests for x in ((*t.model, t.p_value) if t else [np.nan] * 3)]
    digits = {
        f"{hours}: {what}": 3 if what == "p" else 2
        for hours in ("Exact hours", "With errors")
        for what in ("correlation", "volatility", "p")
    }
    aligned = (
        " These figures use employers' hours and the official index of productivity, since the "
        "errors cannot be estimated with households' hours."
    )
    return Table(
        name="summary",
        title=f"The correlation of hours and productivity, on {source.title}",
        rule=source.rule,
        inputs=source.inputs,
        frame=pd.DataFrame.from_dict(rows, "index", columns=list(digits)).rename_axis("Model"),
        digits=digits,
        note="Series are deviations from a Hodrick-Prescott trend. Volatility is that of hours "
        "over that of productivity. A small p means that the J test, which looks at both numbers, "
        "rejects the model." + aligned * (_data_set(source)[0] == "aligned"),
    )


def _correlation(source: Source, context: Context, tables: Mapping[str, Table]) -> Finding | None:
    if not (table := tables.get(source.name("tests_baseline"))):
        return None
    (score,) = context.scores(table, "HP: US data", "corr")
    text = (
        f"In {source.title}, hours and productivity correlate at {cell_text(score.ours, 2)}. "
        + context.departure(source.rule)
    )
    return Finding(text, source.inputs, heading([score]), printed(score))


def _is_marginal(met: pd.Series) -> bool:
    """Whether the control would be met too often if samples without a fit were left out."""
    return bool(controls.OFTEN * met.count() < met.sum() <= controls.OFTEN * len(met))


def _controls(verdicts: pd.DataFrame) -> list[Control | str]:
    no_spending = "Simulated data from an economy driven by technology alone."
    no_errors = "Simulated data from the model with spending, in which hours have no error."
    found: list[Control | str] = ["It is a plain fact about the data."]
    for name, world in zip(verdicts, (no_spending, no_spending, no_errors), strict=True):
        met, count = int(verdicts[name].sum()), verdicts[name].count()
        # Where the model cannot be fitted the study would not find the claim, so that counts too.
        finds = f"The test is met in {met:,} of {len(verdicts):,} samples."
        if count < len(verdicts):
            finds += f" In {len(verdicts) - count:,} the model cannot be fitted."
        if _is_marginal(verdicts[name]):
            finds += (
                f" Among the others the share is {met / count:.0%}, which is over our limit of "
                f"{controls.OFTEN:.0%}. Counted that way the claim would fail. {MARGINAL}"
            )
        passes = bool(met > controls.OFTEN * len(verdicts)) if count else None
        found.append(Control(world, finds, passes))
    return found


def _claims(source: Source, in_data: Finding | None, verdicts: pd.DataFrame) -> list[Claim]:
    tests, cases = source.fits.diagnostics, _data_set(source)
    basic, private, public = (
        tests.get("baseline", {}).get(("hp", model))
        for model in ("divisible", "indivisible", labels.INDIVISIBLE_G)
    )
    exact, noisy = (tests.get(case, {}).get(("hp", labels.INDIVISIBLE_G)) for case in cases)
    outcomes: list[tuple[bool, Finding, str] | None] = [None] * 4
    if basic and in_data:
        outcomes[0] = claims.hardly_correlate(basic.data[0]), in_data, f"{claims.NEAR_ZERO} in size"
        text = f"A model driven by technology alone gives a correlation of {basic.model[0]:.2f}."
        detail = f"That is {abs(basic.t[0]):.0f} standard errors from the data."
        holds = claims.technology_alone_fails(basic.model[0], basic.data[0])
        threshold = f"a correlation above {claims.STRONG}"
        outcomes[1] = holds, Finding(text, source.inputs, "", detail), threshold
    if private and public:
        text = (
            "With households' hours and indivisible labor, shocks to government spending take the "
            f"model's correlation from {private.model[0]:.2f} to {public.model[0]:.2f}."
        )
        holds = claims.spending_helps(*(t.model[0] - t.data[0] for t in (private, public)))
        outcomes[2] = holds, Finding(text, source.inputs), f"{claims.CLEARLY_CLOSER} closer"
    if exact and noisy:
        survey = "households'" if cases[0] == "baseline" else "employers'"
        verdict = "still rejects" if noisy.p_value < extensions.LEVEL else "does not reject"
        text = (
            f"With government spending, errors in {survey} hours, and people who work full time or "
            f"not at all, the model's correlation is {cell_text(noisy.model[0], 2)}."
        )
        detail = (
            f"Those data give {cell_text(noisy.data[0], 2)}. The errors take J from "
            f"{number(exact.j)} to {number(noisy.j)}, and the test {verdict} the model."
        )
        threshold = f"a fall in J by {claims.SUBSTANTIAL_FALL:.0%}"
        holds = claims.errors_help(exact.j, noisy.j)
        outcomes[3] = holds, Finding(text, source.inputs, "", detail), threshold
    return [
        Claim(text, outcome[0], outcome[1], (), [source.rule], outcome[2], control)
        if outcome
        else Claim(text, None, f"The model has no solution on {source.title}.", control=control)
        for text, outcome, control in zip(_CLAIMS, outcomes, _controls(verdicts), strict=True)
    ]


def _at_printed(context: Context, tables: Mapping[str, Table]) -> Finding:
    (basic,) = context.scores(tables["population_baseline_printed"], "HP: divisible", "corr")
    text = f"hours and productivity correlate at {basic.ours:.3f} in the basic model."
    if departure := context.departure("solve_labor"):
        return Finding(f"At this run's parameters, {text}", headline="new", detail=departure)
    own = [table for table in tables.values() if table.rule == "solve_labor"]
    matches, judged = tally(score for table in own for score in context.scores(table))
    detail = (
        f"{printed(basic)} Of the {judged} numbers that follow from those parameters and can be "
        f"judged, {matches} match."
    )
    return Finding(f"At the printed parameters, {text}", (), heading([basic]), detail)


def _printed_tests(source: Source, context: Context, tables: Mapping[str, Table]) -> Finding | None:
    tests = {
        (estimates.TEST_TABLES[case][0], f"{FILTER_NAMES[detrend]}: {model}"): test
        for case, by_model in source.fits.diagnostics.items()
        for (detrend, model), test in by_model.items()
    }
    if not tests or context.departure(source.rule):
        return None
    value, level = context.published.value, extensions.LEVEL
    flipped = [
        ", ".join(place)
        for place, test in tests.items()
        if (test.p_value < level) != (value(*place, "p") < level)
    ]
    gaps = sorted(abs(test.j / value(*place, "J") - 1) for place, test in tests.items())
    own = [t for name, t in tables.items() if name.startswith("tests_") and t.rule == source.rule]
    return Finding(
        f"On {source.title}, the J statistics miss the printed ones by {gaps[len(gaps) // 2]:.0%} "
        f"at the median. At the 5% level, {len(tests) - len(flipped)} of {len(tests)} tests give "
        "the printed verdict.",
        source.inputs,
        heading(score for table in own for score in context.scores(table, "*", "J")),
        f"It changes in {'; '.join(flipped)}." if flipped else "",
    )


def _conventions(tables: Mapping[str, Table]) -> Finding | None:
    if not (table := tables.get("conventions")):
        return None
    nearer = table.frame.index[table.frame[conventions.IS_CAUSE]]
    return Finding(
        "Of the conventions that the paper leaves open, we tried each on whole exhibits. One comes "
        f"clearly nearer the printed numbers than ours in {len(nearer)} of {len(table.frame)}"
        + (f": {listing(nearer)}." if len(nearer) else "."),
        table.inputs,
    )


def _size_of_errors(source: Source) -> Finding | None:
    if not (fit := source.fits.estimates.get(labels.BASELINE_WITH_ERROR, {}).get("divisible")):
        return None
    test = source.fits.diagnostics[labels.BASELINE_WITH_ERROR]["hp", "divisible"]
    return Finding(
        f"The error in households' hours has a standard deviation of {fit.parameters.sigma_v:.4f}, "
        f"and takes the basic model's correlation to {cell_text(test.model[0], 2)}.",
        source.inputs,
    )


def _false_alarms(results: Results) -> tuple[Finding, Finding | None]:
    size = extensions.true_size(results)
    rates = size[labels.REJECTED]
    alarms = Finding(
        f"The J test at the 5% level rejects true models {rates.min():.0%} to {rates.max():.0%} of "
        f"the time, in {size['samples'].min():,} simulated samples from each.",
        headline="new",
        detail="A narrow rejection therefore means less than it seems to."
        if rates.min() > extensions.LEVEL
        else "",
    )
    if labels.J_IN_DATA not in size:
        return alarms, None
    rejected = (size[labels.J_IN_DATA] > size[labels.TRUE_CRITICAL_VALUE]).sum()
    text = (
        f"With critical values from that simulation, {rejected} of the {len(size)} tests reject "
        "their model. They are on households' hours without errors, both around a trend and in "
        "growth rates."
    )
    return alarms, Finding(text, results.sources[0].inputs)


def _later_data(results: Results) -> Iterator[Finding]:
    table = extensions.verdicts_to_date(results)
    for sample in list(results.federal)[1:]:
        p_values = table.loc[sample][list(MODELS)].stack().dropna()
        standing = p_values[p_values >= extensions.LEVEL].index
        yield Finding(
            f"On federal statistics {sample}, {len(standing)} of the {len(p_values)} tests that "
            "can be run let a model stand at a nominal 5%. Models that pass one: "
            f"{listing(dict.fromkeys(f'“{model}”' for *_, model in standing))}.",
            results.inputs["federal"],
        )


def told(results: Results, context: Context, tables: Mapping[str, Table]) -> Section:
    source = results.sources[0]
    in_data, *today = (_correlation(own, context, tables) for own in results.sources)
    judged = _claims(source, in_data, results.controls)
    _, technology, spending, errors = (None if c.holds is None else c.evidence for c in judged)
    other_data = (
        "The fact to be explained depends on the data too. The authors' correlation rests on "
        "households' hours, and @figures/hours_and_productivity shows what employers' hours give. "
        "We cannot rebuild their series, so we compute a substitute for the same years."
    )
    has_vintages = not context.is_simulated(results.inputs["real_time"])
    survives = bool(common_verdict(judged, context))
    story = Story(
        summary=[(in_data, technology, errors)],
        question=[_QUESTION],
        model=_MODEL,
        results=[
            (in_data, technology, "@figures/hours_and_productivity shows the contrast."),
            Shown(
                "figures/hours_and_productivity",
                "Hours against productivity, with a point for each quarter. Two panels show US "
                "data, with hours from households and from employers. The others show one sample "
                "from each model at the paper's parameters, without errors in hours.",
            ),
            ("@tables/summary adds the paper's remedies in turn.", spending, errors),
            Shown("tables/summary"),
        ],
        meaning=[
            ("A verdict on a model is only as good as its test.", *_false_alarms(results)),
            (other_data, *today) if any(today) else None,
        ],
        limits=[
            "Christiano and Eichenbaum do not say exactly which quarters each moment uses, and one "
            "quarter moves the last printed digit of many estimates."
            if source.is_original
            else "Federal statistics substitute for Christiano and Eichenbaum's own series, which "
            "this run lacks."
        ],
        reference=CHRISTIANO_EICHENBAUM,
        chapters=[chapter(results, extensions.correlation_table(results), has_vintages)],
        conclusion=Conclusion(
            holds=f"On {source.title}, government spending and errors in measured hours do help to "
            "explain why hours and productivity hardly move together."
            * survives
            + " The evidence on those errors is marginal: it passes or fails its control according "
            "to how we count simulated samples that cannot be fitted."
            * (survives and _is_marginal(results.controls.iloc[:, -1]))
        ),
    )
    return Section(
        title="Hours and productivity",
        paper="Christiano and Eichenbaum (1990)",
        model="A g marks the models in which α is zero, so that government spending matters.",
        claims=judged,
        story=story,
        findings=[
            _at_printed(context, tables),
            _printed_tests(source, context, tables),
            _conventions(tables),
            _size_of_errors(source),
            *_later_data(results),
        ],
    )
