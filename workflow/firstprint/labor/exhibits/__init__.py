"""The labor study's part of the report."""

from firstprint.labor.cases import CASES
from firstprint.labor.exhibits import estimates, extensions, figures, implications
from firstprint.labor.exhibits.results import Results
from firstprint.labor.model import MODELS
from firstprint.report.exhibits import Finding, Omitted, Section, Table
from firstprint.report.formats import listing
from firstprint.report.published import Published
from firstprint.report.section import Context


def _paper_findings(results: Results, published: Published) -> list[Finding]:
    source, findings = results.sources[0], []
    where = "the authors' data" if source.is_original else "federal statistics"
    tests = {
        (estimates.TEST_TABLES[case][0], f"{'HP' if f == 'hp' else 'differences'}: {model}"): test
        for case, by_model in source.fits.diagnostics.items()
        for (f, model), test in by_model.items()
    }
    if basic := tests.get(("Table 5", "HP: divisible")):
        printed = [
            published.value("Table 5", f"HP: {row}", "corr") for row in ("divisible", "US data")
        ]
        findings.append(
            Finding(
                f"The puzzle: hours and productivity correlate at {basic.model[0]:.2f} in the "
                f"basic model (printed {printed[0]:.2f}), but at {basic.data[0]:.2f} in {where} "
                f"(the paper's data: {printed[1]:.2f}).",
                source.inputs,
                "replicates",
            )
        )
    if tests:
        flipped = [
            f"{table}, {row}"
            for (table, row), test in tests.items()
            if (test.p_value < extensions.LEVEL)
            != (published.value(table, row, "p") < extensions.LEVEL)
        ]
        gaps = sorted(abs(test.j / published.value(*key, "J") - 1) for key, test in tests.items())
        findings += [
            Finding(
                f"On {where}, J statistics miss the printed ones by {gaps[len(gaps) // 2]:.0%} at "
                f"the median, and {len(flipped)} of {len(tests)} verdicts at 5% change.",
                source.inputs,
                "differs",
            ),
            Finding(f"Verdicts that change: {'; '.join(flipped) or 'none'}.", source.inputs),
        ]
    if noisy := source.fits.estimates.get("baseline with error", {}).get("divisible"):
        test = source.fits.diagnostics["baseline with error"]["hp", "divisible"]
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
                "that can be run let a model stand at 5%. Models that pass one: "
                f"{listing(dict.fromkeys(f'“{m}”' for *_, m in standing))}.",
                results.inputs["federal"],
            )
        )
    seen = results.real_time["corr"].xs("at the time", axis=1, level=1)
    size = extensions.true_size(results)
    rates = size["rejected at 5%"]
    findings += [
        Finding(
            f"In {len(seen)} vintages since {seen.index[0].year}, the correlation was never above "
            f"{seen.max().max():.2f}, against "
            f"{results.printed.population['baseline'].at[('hp', 'corr'), 'divisible']:.2f} in the "
            "basic model.",
            results.inputs["real_time"],
            "new",
        ),
        Finding(
            f"At a nominal 5%, the J test rejects true models {rates.min():.0%} to "
            f"{rates.max():.0%} of the time.",
            headline="new",
        ),
    ]
    if "J in the data" in size:
        findings.append(
            Finding(
                "With simulated critical values, "
                f"{(size['J in the data'] > size['true 5% critical value']).sum()} of Table 5's "
                f"{len(size)} tests still reject.",
                results.sources[0].inputs,
            )
        )
    return findings


def _tables(results: Results) -> list[Table]:
    sources, implied = results.sources, implications.implied(results)
    tables = [table for source in sources for table in estimates.parameter_tables(source)]
    tables += [table for one in implied for table in implications.rule_tables(one)]
    for kind in estimates.MOMENT_TABLES:
        tables += [implications.simulated_table(one, kind, results.simulation) for one in implied]
        tables += [
            table for source in sources for table in estimates.data_moment_table(source, kind)
        ]
    for case in CASES:
        tables += [
            table for source in sources for table in estimates.diagnostics_table(source, case)
        ]
        tables.append(implications.population_table(implied[-1], case))
    return tables + estimates.quoted_table(sources[0])


def section(results: Results, context: Context) -> Section:
    reason = (
        "It needs the authors' file, authors/hoarding.dat, in a snapshot; docs/labor.md says "
        "where to get it."
    )
    return Section(
        title="Hours and productivity",
        paper="Christiano and Eichenbaum (1990)",
        question="Real business cycle models tie hours to productivity, and the data do not. Can "
        "government spending and mismeasured hours close the gap?",
        model="A growth model with a random walk in technology and an AR(1) in government "
        "spending, with divisible or indivisible labor. Spending stands in for private "
        "consumption (α = 1) or does not (α = 0, marked g). Parameters and moments are estimated "
        "together by GMM, and a Wald test compares two moments.",
        findings=[*_paper_findings(results, context.published), *_new_findings(results)],
        exhibits=[
            figures.scatter_figure(results),
            figures.response_figure(results),
            *_tables(results),
            *extensions.one_quarter_table(results),
            figures.real_time_figure(results, context.recessions),
            extensions.to_date_table(results),
            extensions.size_table(results),
        ],
        omitted=[] if results.authors else [Omitted("Section 4.2", reason)],
    )
