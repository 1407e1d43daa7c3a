"""The labor study for a reader who lacks the paper."""

import numpy as np
import pandas as pd

from firstprint.labor import labels
from firstprint.labor.exhibits import extensions
from firstprint.labor.exhibits.results import MODEL_NAMES, Results, Source
from firstprint.report.context import Context
from firstprint.report.exhibits import Table
from firstprint.report.formats import cell_text
from firstprint.report.papers import CHRISTIANO_EICHENBAUM
from firstprint.report.story import Block, Equation, Shown, Story, Text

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


def _data_set(source: Source) -> tuple[str, str]:
    """The cases without and with errors in hours, on the first data that allow both."""
    if source.fits.diagnostics.get(labels.BASELINE_WITH_ERROR):
        return "baseline", labels.BASELINE_WITH_ERROR
    return "aligned", labels.ALIGNED_WITH_ERROR


def _where(source: Source) -> str:
    return (
        "Christiano and Eichenbaum's data" if source.is_original else "today's federal statistics"
    )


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
        title=f"The correlation of hours and productivity, on {_where(source)}",
        rule=source.rule,
        inputs=source.inputs,
        frame=pd.DataFrame.from_dict(rows, "index", columns=list(digits)).rename_axis("Model"),
        digits=digits,
        note="Series are deviations from a Hodrick-Prescott trend. Volatility is that of hours "
        "over that of productivity. A small p means that the J test, which looks at both numbers, "
        "rejects the model." + aligned * (_data_set(source)[0] == "aligned"),
    )


def story(results: Results, context: Context) -> Story:
    source, found = results.sources[0], list[Block]()
    tests = source.fits.diagnostics
    summary = ""
    if basic := tests.get("baseline", {}).get(("hp", "divisible")):
        summary = (
            f"Hours and productivity correlate at {cell_text(basic.data[0], 2)} in "
            f"{_where(source)}, and at {cell_text(basic.model[0], 2)} in a model driven by "
            "technology alone."
        )
        found += [
            Text(f"{summary} @figures/hours_and_productivity shows the contrast.", source.inputs),
            Shown(
                "figures/hours_and_productivity",
                "Hours against productivity, with a point for each quarter. Two panels show US "
                "data, with hours from households and from employers. The others show one sample "
                "from each model at the paper's parameters, without errors in hours.",
            ),
        ]
    exact, noisy = (tests.get(c, {}).get(("hp", labels.INDIVISIBLE_G)) for c in _data_set(source))
    if exact and noisy:
        verdict = "still rejects" if noisy.p_value < extensions.LEVEL else "does not reject"
        found.append(
            "@tables/summary adds the paper's remedies in turn. With indivisible labor and shocks "
            f"to spending, the model's correlation is {cell_text(exact.model[0], 2)}. With errors "
            f"in hours as well it is {cell_text(noisy.model[0], 2)}, against "
            f"{cell_text(noisy.data[0], 2)} in those data, and the test {verdict} the model."
        )
        summary += (
            " With indivisible labor, government spending and errors in measured hours, the model "
            "gives "
            f"{cell_text(noisy.model[0], 2)}."
        )
    size = extensions.true_size(results)
    rates, level = size[labels.REJECTED], f"{extensions.LEVEL:.0%}"
    caution = (
        " A narrow rejection therefore means less than it seems to."
        if rates.min() > extensions.LEVEL
        else ""
    )
    meaning: list[Block] = [
        "A verdict on a model is only as good as its test. We simulated "
        f"{size['samples'].min():,} samples of the paper's length from each model, and tested that "
        f"same model on them. A test at the {level} level should reject {level} of the time. This "
        f"one rejects {rates.min():.0%} to {rates.max():.0%} of the time.{caution}"
    ]
    today = results.sources[-1].fits.diagnostics.get("baseline", {}).get(("hp", "divisible"))
    if source.is_original and today and basic:
        meaning.append(
            Text(
                "The fact to be explained depends on the data too. The authors' correlation of "
                f"{cell_text(basic.data[0], 2)} rests on households' hours, and "
                "@figures/hours_and_productivity shows what employers' hours give. When we rebuild "
                "their series from today's federal statistics, for the same years, it is "
                f"{cell_text(today.data[0], 2)}.",
                results.inputs["federal"],
            )
        )
    return Story(
        summary=[Text(f"{summary} {context.departure(source.rule)}".strip(), source.inputs)],
        question=[_QUESTION],
        model=_MODEL,
        results=[*found, Shown("tables/summary")],
        meaning=meaning,
        limits=[
            "Christiano and Eichenbaum do not say exactly which quarters each moment uses, and one "
            "quarter moves the last printed digit of many estimates."
            if source.is_original
            else "Federal statistics stand in for Christiano and Eichenbaum's own series, which "
            "this run lacks."
        ],
        reference=CHRISTIANO_EICHENBAUM,
    )
