"""The labor study's part of the report."""

from dataclasses import replace

from firstprint.labor.cases import CASES
from firstprint.labor.exhibits import estimates, extensions, figures, implications
from firstprint.labor.exhibits.results import Results, Source
from firstprint.labor.exhibits.text import summary_table, told
from firstprint.report.context import Context
from firstprint.report.exhibits import Omitted, Section, Table
from firstprint.report.published import Published

_NEEDS_AUTHORS = "It needs the authors' file, authors/hoarding, which a live run downloads."


def _estimated_tables(source: Source, published: Published) -> list[Table]:
    return [
        *estimates.parameter_tables(source),
        *(t for kind in estimates.MOMENT_TABLES for t in estimates.data_moment_table(source, kind)),
        *(t for case in CASES for t in estimates.diagnostics_table(source, case, published)),
        *estimates.quoted_table(source),
    ]


def _with_causes(table: Table, others: dict[str, dict[str, Table]]) -> Table:
    """`others` holds, by a phrase that names a change, the tables that the change gives."""
    alternatives = {change: own[table.name] for change, own in others.items() if table.name in own}
    scoring = table.scoring and replace(table.scoring, alternatives=alternatives)
    return replace(table, scoring=scoring)


def _tables(results: Results, published: Published) -> list[Table]:
    """In the paper's order, and for each exhibit the authors' data first."""
    implied, simulation = implications.implied(results), results.simulation
    tables = [table for source in results.sources for table in _estimated_tables(source, published)]
    for one in implied:
        tables += implications.rule_tables(one)
        tables += [
            implications.simulated_table(one, k, simulation) for k in estimates.MOMENT_TABLES
        ]
    tables += [implications.population_table(implied[-1], case) for case in CASES]
    if results.authors:
        others = {
            change: {
                t.name: t
                for t in _estimated_tables(replace(results.sources[0], fits=fits), published)
            }
            for change, fits in results.authors.neighbours.items()
        }
        others["With the printed parameters in place of our estimates"] = {
            t.name.replace("_printed", "_authors"): t
            for t in tables
            if t.rule == "solve_labor" and not t.name.startswith("population")
        }
        tables = [_with_causes(table, others) for table in tables]
    order = list(dict.fromkeys(exhibit for exhibit, _, _ in published.numbers))
    return sorted(tables, key=lambda t: order.index(t.label) if t.label in order else len(order))


def _omitted(results: Results, tables: list[Table]) -> list[Omitted]:
    """What no source of data could estimate."""
    source, labels = results.sources[0], {table.label for table in tables if table.inputs}
    omitted = []
    for case, (data_set, with_error) in CASES.items():
        reason = next((why.reason for (c, _), why in source.fits.failures.items() if c == case), "")
        parameters = f"Section 4.2, {data_set}" if with_error else estimates.PARAMETER_TABLES[case]
        for label in (parameters, estimates.TEST_TABLES[case][0]):
            if label not in labels:
                omitted.append(
                    Omitted(label, f"No model can be estimated. {reason}", part="estimates")
                )
    omitted += [
        Omitted(label, "No model can be estimated.", part="US data")
        for label, _ in estimates.MOMENT_TABLES.values()
        if label not in labels
    ]
    if "Section 4.2" not in labels:
        reason = "A model cannot be estimated." if results.authors else _NEEDS_AUTHORS
        omitted.append(Omitted("Section 4.2", reason))
    return omitted


def section(results: Results, context: Context) -> Section:
    tables = _tables(results, context.published)
    return replace(
        told(results, context, {table.name: table for table in tables}),
        exhibits=[
            summary_table(results),
            figures.scatter_figure(results),
            figures.response_figure(results),
            *tables,
            *extensions.one_quarter_table(results),
            figures.real_time_figure(results, context.recessions),
            extensions.to_date_table(results),
            extensions.size_table(results),
        ],
        omitted=_omitted(results, tables),
    )
