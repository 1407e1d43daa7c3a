"""In the paper's argument: does a fact of business cycles depend on the vintage?"""

from firstprint.labor import claims, labels
from firstprint.labor.exhibits.results import Results
from firstprint.report.exhibits import Finding, Table
from firstprint.report.formats import cell_text
from firstprint.report.story import SIZE, Chapter, Shown

_LEAD = (
    "Does a fact that rests on decades of data depend on which data we use? Christiano and "
    "Eichenbaum (1990) stress that US hours worked and output per hour hardly move together, "
    "although a model driven by technology alone makes them correlate at {:.2f}."
)


def _by_sample(table: Table, theirs: float | None) -> Finding | None:
    """`theirs` is the correlation in the authors' own data."""
    if (found := table.frame.iloc[:, -1]).isna().any():
        return None
    then, now, *without = (cell_text(own, 2) for own in found)
    own_data = (
        ""
        if theirs is None
        else (
            f"Their own data, with hours from a survey of households, give {cell_text(theirs, 2)}. "
            "They note that the figure depends on the source of hours. We cannot rebuild theirs "
            f"from today's statistics: our substitute gives {cell_text(table.frame.iat[0, 0], 2)}. "
        )
    )
    return Finding(
        f"{own_data}With hours as employers report them, today's data give {then} for their years "
        f"and {now} to date"
        + "".join(f", or {own} without the pandemic" for own in without)
        + " (@tables/correlation_to_date).",
        table.inputs,
    )


def _by_vintage(results: Results) -> Finding:
    seen = results.real_time["corr"]
    then, today = (seen.xs(day, axis=1, level=1) for day in (labels.AT_THE_TIME, "today"))
    moved = (today - then).abs()
    return Finding(
        f"In {len(seen)} vintages since {seen.index[0].year}, the correlation of hours and "
        f"productivity was never above {then.max(axis=None):.2f}.",
        results.inputs["real_time"],
        "new",
        "The control for each vintage is today's data for the same quarters. With the official "
        "index of productivity, revisions moved the correlation by "
        f"{moved['aligned'].median():.2f} in the median vintage and by "
        f"{moved['aligned'].max():.2f} at most. With GDP over private hours, they moved it by as "
        f"much as {moved['baseline'].max():.2f}."
        + " So revisions change the number, but no vintage would have rescued that model."
        * bool(then.max(axis=None) < claims.STRONG),
    )


def chapter(results: Results, by_sample: Table, is_real: bool) -> Chapter:
    """`is_real` says whether the vintages are."""
    basic = results.printed.population["baseline"].at[("hp", "corr"), "divisible"]
    tests = results.authors.fits.diagnostics.get("baseline", {}) if results.authors else {}
    theirs = next((test.data[0] for (detrend, _), test in tests.items() if detrend == "hp"), None)
    vintages = "@figures/real_time repeats the calculation on each vintage." * is_real
    return Chapter(
        step=SIZE,
        title="Hours and productivity, to date",
        blocks=[
            (_LEAD.format(basic), _by_sample(by_sample, theirs)),
            (vintages, _by_vintage(results)),
            Shown("tables/correlation_to_date"),
            Shown(
                "figures/real_time",
                "Hours and productivity in each vintage, over all the quarters that it holds: as "
                "published then, and as those quarters stand today. On the left is their "
                "correlation, and on the right the volatility of hours over that of productivity. "
                "Productivity is the official "
                "index for nonfarm business, or else GDP over private hours, whose parts cover "
                "different sectors. The basic model is driven by technology alone.",
            ),
        ],
    )
