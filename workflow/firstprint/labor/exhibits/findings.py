"""The labor study in words. Each heading and each comparison follows from the numbers."""

from collections.abc import Mapping

from firstprint.labor import labels
from firstprint.labor.exhibits import estimates, extensions
from firstprint.labor.exhibits.results import FILTER_NAMES, Results, Source
from firstprint.labor.model import MODELS
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Claim, Finding, Table
from firstprint.report.formats import cell_text, listing, number

_NEAR_ZERO, _STRONG, _CLEAR_FALL = 0.3, 0.7, 0.1  # correlations
_SUBSTANTIAL = 0.25  # the share of J that may remain


def _where(source: Source) -> str:
    return "the authors' data" if source.is_original else "today's federal statistics"


def main_claims(results: Results) -> list[Claim]:
    """From the abstract. All are judged on HP-filtered series, as the paper's text does."""
    source = results.sources[0]
    tests, where = source.fits.diagnostics, _where(source)
    basic, public = (
        tests.get("baseline", {}).get(("hp", m)) for m in ("divisible", labels.INDIVISIBLE_G)
    )
    private = tests.get("baseline", {}).get(("hp", "indivisible"))
    case = "baseline" if tests.get(labels.BASELINE_WITH_ERROR) else "aligned"
    exact, noisy = (
        tests.get(name, {}).get(("hp", labels.INDIVISIBLE_G))
        for name in (case, f"{case} with error")
    )
    survey = "households'" if case == "baseline" else "employers'"
    judged = {
        "In US data, hours worked and productivity hardly correlate.": basic
        and (
            abs(basic.data[0]) < _NEAR_ZERO,
            f"In {where} the correlation is {cell_text(basic.data[0], 2)}. Our threshold is "
            f"{_NEAR_ZERO} in size.",
        ),
        "Models driven by technology alone predict a strong positive correlation, and "
        "so fail.": basic
        and (
            basic.model[0] > _STRONG and abs(basic.data[0]) < _NEAR_ZERO,
            f"The basic model gives {basic.model[0]:.2f}, which is {abs(basic.t[0]):.0f} "
            "standard errors from the data.",
        ),
        "Shocks to government spending bring the model closer to the data.": public
        and private
        and (
            abs(public.model[0] - public.data[0])
            < abs(private.model[0] - private.data[0]) - _CLEAR_FALL,
            f"With households' hours and indivisible labor, they take the correlation from "
            f"{private.model[0]:.2f} to {public.model[0]:.2f}.",
        ),
        "With errors in measured hours as well, the fit improves substantially.": exact
        and noisy
        and (
            noisy.j < _SUBSTANTIAL * exact.j,
            f"With {survey} hours, indivisible labor and spending, the errors take J, the distance "
            f"from the data, from {number(exact.j)} to {number(noisy.j)}. Our threshold is a fall "
            f"by {1 - _SUBSTANTIAL:.0%}.",
        ),
    }
    return [
        Claim(text, bool(outcome[0]), outcome[1], source.inputs, [source.rule])
        if outcome
        else Claim(text, None, f"The model has no solution on {where}.", source.inputs)
        for text, outcome in judged.items()
    ]


def _model_findings(
    results: Results, context: Context, tables: Mapping[str, Table]
) -> list[Finding]:
    (basic,) = context.scores(tables["population_baseline_printed"], "HP: divisible", "corr")
    if departure := context.departure("solve_labor"):
        text = (
            f"In the basic model, hours and productivity correlate at {basic.ours:.2f}. {departure}"
        )
        return [Finding(text, headline="new")]
    matches, judged = tally(
        score
        for table in tables.values()
        if table.rule == "solve_labor"
        for score in context.scores(table)
    )
    text = (
        f"At the printed parameters, hours and productivity correlate at {basic.ours:.3f} in the "
        f"basic model, and the paper prints {basic.published}. Of the {judged} numbers that follow "
        f"from those parameters and can be judged, {matches} match."
    )
    return [Finding(text, headline=heading([basic]))]


def _data_findings(
    results: Results, context: Context, tables: Mapping[str, Table]
) -> list[Finding]:
    findings, published = [], context.published
    for source in results.sources:
        if table := tables.get(source.name("tests_baseline")):
            (score,) = context.scores(table, "HP: US data", "corr")
            findings.append(
                Finding(
                    f"In {_where(source)}, hours and productivity correlate at {score.ours:.2f}. "
                    f"The paper prints {score.published}. {context.departure(source.rule)}".strip(),
                    source.inputs,
                    heading([score]),
                )
            )
    source = results.sources[0]
    tests = {
        (estimates.TEST_TABLES[case][0], f"{FILTER_NAMES[f]}: {model}"): test
        for case, by_model in source.fits.diagnostics.items()
        for (f, model), test in by_model.items()
    }
    if tests and not context.departure(source.rule):
        flipped = [
            f"{table}, {row}"
            for (table, row), test in tests.items()
            if (test.p_value < extensions.LEVEL)
            != (published.value(table, row, "p") < extensions.LEVEL)
        ]
        gaps = sorted(abs(test.j / published.value(*key, "J") - 1) for key, test in tests.items())
        own = [
            t for name, t in tables.items() if name.startswith("tests_") and t.rule == source.rule
        ]
        findings.append(
            Finding(
                f"On {_where(source)}, the J statistics, which measure a model's distance from the "
                f"data, miss the printed ones by {gaps[len(gaps) // 2]:.0%} at the median. At "
                "the 5% "
                f"level, {len(tests) - len(flipped)} of {len(tests)} tests give the printed "
                "verdict.",
                source.inputs,
                heading(score for table in own for score in context.scores(table, "*", "J")),
            )
        )
        if flipped:
            findings.append(Finding(f"The verdict changes in {'; '.join(flipped)}.", source.inputs))
    if noisy := source.fits.estimates.get(labels.BASELINE_WITH_ERROR, {}).get("divisible"):
        test = source.fits.diagnostics[labels.BASELINE_WITH_ERROR]["hp", "divisible"]
        findings.append(
            Finding(
                "Measurement error in household hours has a standard deviation of "
                f"{noisy.parameters.sigma_v:.4f}, and takes the basic model's correlation to "
                f"{test.model[0]:.2f}.",
                source.inputs,
            )
        )
    return findings


def _new_findings(results: Results) -> list[Finding]:
    findings, table = [], extensions.verdicts_to_date(results)
    for sample in list(results.federal)[1:]:
        rows = table.loc[sample]
        p_values = rows[list(MODELS)].stack().dropna()
        standing = p_values[p_values >= extensions.LEVEL].index
        findings.append(
            Finding(
                f"On federal statistics {sample}, {len(standing)} of the {len(p_values)} tests "
                "that can be run let a model stand at a nominal 5%. Models that pass one: "
                f"{listing(dict.fromkeys(f'“{m}”' for *_, m in standing))}.",
                results.inputs["federal"],
            )
        )
    seen = results.real_time["corr"].xs(labels.AT_THE_TIME, axis=1, level=1)
    size = extensions.true_size(results)
    rates = size[labels.REJECTED]
    findings += [
        Finding(
            f"In {len(seen)} vintages since {seen.index[0].year}, the correlation was at most "
            f"{seen.max().max():.2f}, against "
            f"{results.printed.population['baseline'].at[('hp', 'corr'), 'divisible']:.2f} in the "
            "basic model.",
            results.inputs["real_time"],
            "new",
        ),
        Finding(
            f"At a nominal 5%, the J test rejects true models {rates.min():.0%} to "
            f"{rates.max():.0%} of the time, in {size['samples'].min():,} simulated samples a "
            "model.",
            headline="new",
        ),
    ]
    if labels.J_IN_DATA in size:
        findings.append(
            Finding(
                "With simulated critical values, "
                f"{(size[labels.J_IN_DATA] > size[labels.TRUE_CRITICAL_VALUE]).sum()} of Table 5's "
                f"{len(size)} tests reject.",
                results.sources[0].inputs,
            )
        )
    return findings


def findings(results: Results, context: Context, tables: Mapping[str, Table]) -> list[Finding]:
    return [
        *_model_findings(results, context, tables),
        *_data_findings(results, context, tables),
        *_new_findings(results),
    ]
