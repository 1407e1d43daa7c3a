"""Section 4.5.2: business-cycle statistics."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firstprint.report.exhibits import Scoring, Table
from firstprint.report.formats import number
from firstprint.report.published import Published
from firstprint.report.scorecard import with_alternatives
from firstprint.welfare import labels
from firstprint.welfare.cycles import STATISTICS, VARIABLES, as_table
from firstprint.welfare.exhibits.results import Results
from firstprint.welfare.other_reading import READINGS_TRIED

NEAR = 0.01
_COLUMNS = (
    "Volatility is in percent; the last five columns are correlations of the variable at that "
    "date with output at t."
)


def _prefixed(frame: pd.DataFrame, panel: str) -> pd.DataFrame:
    return frame.rename(index=lambda variable: f"{panel}: {variable}")


def _margin(results: Results, agent: str) -> pd.DataFrame:
    return results.cycle_rounding[agent] + 2 * results.cycles[agent].errors


def _quoted_changes(results: Results) -> Table:
    def volatility(agent: str) -> tuple[pd.Series, pd.Series]:
        level = results.cycles[agent].means["volatility"]
        return level, 100 * _margin(results, agent)["volatility"] / level

    before, before_margin = volatility("benchmark")
    after, after_margin = volatility("revisions")
    names = {"output": "y", "hours": "h"}
    places = {f"{name}, section {n}": v for name, v in names.items() for n in ("4.5.2", "5")}
    rise, margin = (
        pd.DataFrame({"value": {place: series[v] for place, v in places.items()}}).rename_axis(
            "volatility of"
        )
        for series in (100 * (after / before - 1), before_margin + after_margin)
    )
    rise.loc["every variable rises"] = float((after > before).all())
    return Table(
        name="volatility_changes",
        label="Section 4.5.2",
        title="Percent by which revisions raise volatility, as the text quotes it",
        rule="simulate_cycles",
        frame=rise,
        digits=1,
        scoring=Scoring("published parameters", margin),
        note="The last row is 1 if it holds.",
    )


def cycle_tables(results: Results) -> list[Table]:
    quarters, drawn = results.settings.cycles.quarters, results.settings.cycles.samples
    tables = []
    for agent, title in (
        ("revisions", "the model with revisions"),
        ("benchmark", "the benchmark model"),
    ):
        moments = results.cycles[agent]
        lost = drawn - moments.samples
        dropped = f" Left out for negative investment: {lost}." if lost else ""
        tables.append(
            Table(
                name=f"cycles_{agent}",
                label="Table 4.5",
                title=f"Business-cycle statistics: {title}",
                rule="simulate_cycles",
                frame=_prefixed(moments.means, agent),
                digits=2,
                scoring=Scoring("published parameters", _prefixed(_margin(results, agent), agent)),
                note=f"Means over {moments.samples:,} HP-filtered samples of {quarters} "
                f"quarters.{dropped} R is the gross return. {_COLUMNS}",
            )
        )

    read = replace(tables[0], frame=_prefixed(results.cycles[labels.READING].means, "revisions"))
    change = f"Under another reading of the solution method, the best of {READINGS_TRIED} tried"
    tables[0] = with_alternatives(tables[0], {change: read})
    us = results.us_cycles
    shortfall = 100 * (
        1 - results.cycles["benchmark"].means.at["y", "volatility"] / us.means.at["y", "volatility"]
    )
    relative_error = 1 / np.sqrt(us.samples)
    shares = (us.means * 0).assign(relative=2 * relative_error)
    return [
        *tables,
        Table(
            name="cycles_us",
            label="Table 4.5",
            title="Business-cycle statistics: US data",
            rule="measure_us_cycles",
            inputs=results.inputs["us_cycles"],
            frame=_prefixed(us.means, "US"),
            errors=_prefixed(us.errors, "US"),
            digits=2,
            scoring=Scoring(
                "substitute data", share=_prefixed(shares, "US"), error_share=2 * relative_error
            ),
            note="Standard errors assume independent quarters, as the printed ones do, and so "
            "are too small. R is net non-labor income over capital.",
        ),
        _quoted_changes(results),
        Table(
            name="volatility_shortfall",
            label="Section 4.5.2",
            title="Percent by which the benchmark's output volatility falls short of the data's",
            rule="measure_us_cycles",
            inputs=results.inputs["us_cycles"],
            frame=pd.DataFrame({"value": {"benchmark against data": shortfall}}),
            digits=1,
            scoring=Scoring("substitute data", 200 * relative_error),
        ),
    ]


def _printed(published: Published) -> pd.DataFrame:
    """Table 4.5's rows for the model with revisions."""
    cells = [
        [published.value("Table 4.5", f"revisions: {v}", s) for s in STATISTICS] for v in VARIABLES
    ]
    return as_table(np.array(cells))


def near_cells(results: Results, published: Published, agent: str) -> int:
    return int(((results.cycles[agent].means - _printed(published)).abs() <= NEAR).sum(axis=None))


def reading_table(results: Results, published: Published) -> Table:
    sources = {
        "printed": _printed(published),
        "the reading": results.cycles[labels.READING].means,
        "the stated model": results.cycles["revisions"].means,
    }
    rows = {f"{v}: {name}": table.loc[v] for v in VARIABLES for name, table in sources.items()}
    reading, stated = (near_cells(results, published, a) for a in (labels.READING, "revisions"))
    cost = results.welfare.alternatives.at[labels.READING, labels.STEADY_STATE]
    return Table(
        name="cycles_reading",
        title="Table 4.5 with revisions: as printed, under another reading of the paper's "
        "solution method, and in the model as stated",
        rule="simulate_cycles",
        frame=pd.DataFrame(rows).T.rename_axis("variable"),
        digits=2,
        note=f"In this reading the rules take the raw announcement, and not the filtered one. It "
        f"is within {NEAR} of {reading} of the {sources['printed'].size} printed cells, and the "
        f"stated model of {stated}. It was the best of {READINGS_TRIED} readings tried, so the "
        f"fit flatters it. Its rules cost {number(cost, 2)}% of consumption. {_COLUMNS}",
    )


def distance_to_printed(results: Results, published: Published) -> pd.DataFrame:
    """How near each agent comes to the printed rows for the model with revisions."""
    printed = _printed(published)
    rows = {}
    for agent, moments in results.cycles.items():
        ours = moments.means
        rows[agent] = {
            "volatility of y": ours.at["y", "volatility"],
            "volatility of c": ours.at["c", "volatility"],
            "volatility of h": ours.at["h", "volatility"],
            "persistence of h": ours.at["h", "persistence"],
            labels.CORRELATION_GAP: (ours - printed).loc[:, "persistence":].abs().to_numpy().mean(),
            "mean gap in volatilities, %": 100
            * (ours / printed - 1)["volatility"].drop("R").abs().mean(),
        }
    return pd.DataFrame(rows).T.rename_axis("economy")


def alternatives_table(results: Results, published: Published) -> Table:
    costs = results.welfare.alternatives[labels.STEADY_STATE].reindex(
        list(results.cycles), fill_value=0.0
    )
    table = distance_to_printed(results, published)
    table.insert(0, "cost, % of consumption", costs)
    return Table(
        name="other_agents",
        title="Beyond the paper: other ways of treating the announcement",
        rule="simulate_cycles",
        frame=table,
        note="Costs are from the steady state. Gaps are absolute, to the printed rows of the "
        "model with revisions in Table 4.5; R's volatility, printed to one digit, is left out.",
    )
