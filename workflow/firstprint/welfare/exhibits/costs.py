"""Beyond the paper: lasting revisions, a central bank, and all the costs on one scale."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.ticker import NullLocator

from firstprint.report.context import Context
from firstprint.report.exhibits import Figure, Table
from firstprint.report.formats import flat, number
from firstprint.report.style import BLUE, GREY, ORANGE, legend_below, panels
from firstprint.welfare import labels
from firstprint.welfare.central_bank import REVISIONS, TREND, WHOLE
from firstprint.welfare.exhibits.results import Results

SERIES = {
    "rtdsm/ROUTPUTQvQd": "US output",
    "alfred/OPHNFB": "US output per hour",
    "uk/gdp": "UK output",
}
_RULE = "price_real_time"
_HOUSEHOLD, _BANK, _OTHER = "a household's mistakes", "a central bank's mistakes", "for comparison"
_MARKS = {_HOUSEHOLD: (BLUE, "o"), _BANK: (ORANGE, "s"), _OTHER: (GREY, "D")}


def _lasting_table(found: dict[str, pd.DataFrame]) -> Table:
    rows = {
        f"{SERIES[key]}, {years} years": own
        for key, table in found.items()
        for years, own in table.iterrows()
    }
    columns = {
        labels.FIRST_ERROR: "Error of the first release, %",
        "noise": "Cost as noise",
        "news": "Cost as news",
        labels.SILENCE: "Cost if nothing is published",
    }
    frame = pd.DataFrame(rows).T.rename(columns=columns)
    return Table(
        name="lasting_revisions",
        title="What revisions that last for years cost a household, in percent of consumption",
        rule=_RULE,
        inputs=list(found),
        frame=frame.rename_axis("Revisions of, and their length"),
        digits=dict.fromkeys(frame, 4) | {frame.columns[0]: 2},
        note="The error is a standard deviation, of the level. Where a cell is empty the revisions "
        "cannot be news, because the model's productivity varies too little to leave so much "
        "unknown. In the last column the household learns nothing until the final figure comes.",
    )


def _bank_table(key: str, table: pd.DataFrame, span: str, name: str) -> Table:
    columns = {
        "sd": "Size of the error, %",
        "persistence": "Persistence",
        "cost": "Cost",
        labels.MORE_LAGS: "Cost with eight lags",
        labels.FLAT: "Cost with stickier prices",
    }
    frame = flat(table[list(columns)], "Trend, and part of the error", ": ").rename(columns=columns)
    return Table(
        name=name,
        title=f"What errors in the gap of {SERIES[key]} cost, {span}, in percent of consumption",
        rule=_RULE,
        inputs=[key],
        frame=frame.rename(lambda row: row[0].upper() + row[1:]),
        digits=dict(zip(frame, (2, 2, 4, 4, 4), strict=True)),
        note="Size is a standard deviation, and persistence the correlation from one quarter to "
        "the next. Final data are here those of the last vintage used. Its last five years are "
        "left out, since even its trend is in doubt there. The whole error is the final gap less "
        "the gap of the time. It is split at the "
        "gap from final data cut off at each date: from there to the gap of the time is due to "
        "revisions, and the rest to the trend. With eight lags, the error is predicted from its "
        "last eight quarters and not from one. Stickier prices are changed less often.",
    )


def all_costs(results: Results, context: Context) -> tuple[pd.DataFrame, list[str]]:
    """The largest first, with the inputs that they rest on."""
    printed = context.published.value("Table 4.6.1", labels.STEADY_STATE, "loss")
    rows = {
        "Aruoba's printed cost": (printed, _OTHER),
        "Budgets of the US statistical agencies": (results.budgets, _OTHER),
        "Ignoring all data on productivity, in Aruoba's model": (
            results.welfare.bound,
            _OTHER,
        ),
        "Our cost in Aruoba's model, where revisions last a quarter": (results.cost, _HOUSEHOLD),
    }
    lasting, bank = (dict(list(results.priced(m).items())[:1]) for m in ("lasting", "bank"))
    for key, table in lasting.items():
        for years, cost in (*table["noise"].items(), *results.prices[key].longer.items()):
            rows[f"Revisions that last {years} years"] = cost, _HOUSEHOLD
    for table in bank.values():
        costs = table.loc[labels.HP, "cost"]
        rows["The output gap in real time: trend and revisions"] = costs[WHOLE], _BANK
        rows["The output gap in real time: the trend alone"] = costs[TREND], _BANK
        rows["The output gap in real time: revisions alone"] = costs[REVISIONS], _BANK
    frame = pd.DataFrame.from_dict(rows, "index", columns=["percent of consumption", "kind"])
    frame = frame.sort_values("percent of consumption", ascending=False, kind="stable")
    return frame.rename_axis("cost"), list(lasting | bank)


def _costs_figure(costs: pd.DataFrame, inputs: list[str]) -> Figure:
    shown = costs[costs.iloc[:, 0] > 0].reset_index()
    names, values = shown.iloc[:, 0], shown.iloc[:, 1]
    figure, (axes,) = panels()
    for kind, (colour, marker) in _MARKS.items():
        if len(own := values[shown["kind"] == kind]):
            axes.scatter(own, own.index, color=colour, marker=marker, label=kind, zorder=3)
    left = values.min() / 3
    axes.hlines(shown.index, left, values, color="#d9dde2", linewidth=0.8)
    for row, value in values.items():
        axes.annotate(number(value, 2), (value, row), (7, -3), textcoords="offset points")
    axes.set(xscale="log", xlim=(left, 3 * values.max()), ylim=(len(shown) - 0.4, -0.6))
    axes.set_xlabel("percent of consumption, on a log scale")
    axes.set_yticks(shown.index, names)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.xaxis.set_minor_locator(NullLocator())
    legend_below(figure)
    calibrated = (
        f"Lasting revisions are noise, and the trend is Hodrick and Prescott's. Both are measured "
        f"on the vintages of {' and '.join(SERIES[key] for key in inputs)}. "
    )
    return Figure(
        name="costs",
        title="What imperfect data cost",
        rule=_RULE if inputs else "solve_welfare",
        inputs=inputs,
        figure=figure,
        data=costs,
        note="Each tick is ten times the one before. "
        + calibrated * bool(inputs)
        + "The budgets are those that Aruoba (2004) gives, as a share of consumption then.",
    )


def cost_exhibits(results: Results, context: Context) -> Iterator[Table | Figure]:
    costs, inputs = all_costs(results, context)
    yield (figure := _costs_figure(costs, inputs))
    yield Table(name="costs", title=figure.title, rule=figure.rule, inputs=inputs, frame=costs)
    if lasting := results.priced("lasting"):
        yield _lasting_table(lasting)
    names = ("central_bank", "central_bank_uk")
    for name, (key, table) in zip(names, results.priced("bank").items(), strict=False):
        yield _bank_table(key, table, results.prices[key].span, name)
