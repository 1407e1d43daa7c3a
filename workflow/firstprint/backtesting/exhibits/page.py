"""A backtest in words, on a page of its own and on the terminal."""

import textwrap
from pathlib import Path

import pandas as pd

from firstprint.backtesting.exhibits import plots
from firstprint.backtesting.result import Backtest
from firstprint.report.exhibits import Figure, Finding, Section, Table
from firstprint.report.formats import printable
from firstprint.report.page import write_single_page
from firstprint.report.style import house_style, legend_below, panels

_TERMS = (
    "An origin is a day on which a forecast is made, and step 1 is the first period that was "
    "not yet "
    "published then. An error is the actual value less the forecast. `vs` is the ratio of the root "
    "mean squared error (rmse) to a benchmark's, so below 1 is better."
)
_CAUTION = (
    "Diebold and Mariano's p tests that two errors are equally large. It rejects too seldom if one "
    "model contains the other, as most contain the benchmarks, and can reject too often if "
    "revisions "
    "are predictable. `efficient, p` tests that the actual value, regressed on the forecast, "
    "has an "
    "intercept of 0 and a slope of 1."
)


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    """With one level of labels on each axis."""

    def joined(index: pd.Index) -> pd.Index:
        if index.nlevels == 1:
            return index
        return pd.Index([", ".join(map(str, key)) for key in index], name=", ".join(index.names))

    return table.set_axis(joined(table.index)).set_axis(joined(table.columns), axis=1)


def _findings(test: Backtest) -> list[str]:
    found = []
    for row in test.flattery.reset_index().query("step == 1").to_dict("records"):
        change = "smaller" if row["ratio"] < 1 else "larger"
        tested = "too few periods to test" if pd.isna(row["p"]) else f"p = {row['p']:.3f}"
        if not pd.isna(row["ratio"]):
            found.append(
                f"{printable(str(row.get('model', 'The model')))}: one step ahead, the latest "
                "data make "
                f"the error {abs(row['ratio'] - 1):.1%} {change} than it was in real time "
                f"({tested})."
            )
    if len(test.failures):
        first = test.failures.iloc[0]
        found.append(
            f"{len(test.failures)} calls failed and are left out. The first was at "
            f"{first['origin']:%Y-%m-%d}: {printable(first['error'])}"
        )
    return found


def terminal_summary(test: Backtest) -> str:
    heading, _, table = repr(test).partition("\n")
    paragraphs = [
        textwrap.fill(printable(text), 100) for text in (heading, _TERMS, *_findings(test))
    ]
    return "\n\n".join([paragraphs[0], table, *paragraphs[1:]])


def _figures(test: Backtest) -> list[Figure]:
    (first, (top,)), (second, (bottom,)) = panels(), panels()
    plots.paths(test.forecasts, None, top).get_legend().remove()  # type: ignore[union-attr]
    errors = plots.errors_by_step(test.scores, bottom)
    for figure in (first, second):
        legend_below(figure, 3)
    paths = _flat(plots.path_table(test.forecasts, None))
    return [
        Figure(name="forecasts", title="Forecasts one step ahead", figure=first, data=paths),
        Figure(name="errors", title="Errors by step", figure=second, data=_flat(errors)),
    ]


def write_page(test: Backtest, path: Path) -> None:
    with house_style():
        figures = _figures(test) if test.forecasts["actual"].notna().any() else []
    tests = [name for name in test.scores if name.endswith((", p", "intercept", "slope"))]
    tables = {
        "scores": ("Scores", test.scores.drop(columns=tests), ""),
        "tests": ("Tests", test.scores[tests], _CAUTION),
        "flattery": ("The latest data against real time", test.flattery, "Below 1, they flatter."),
        "failures": ("Calls that failed", test.failures.astype(str).rename_axis("call"), ""),
    }
    section = Section(
        title=f"A backtest of {test.target}",
        model=f"{repr(test).splitlines()[0]} {_TERMS}".replace("`", ""),
        findings=[Finding(text) for text in _findings(test)],
        exhibits=[
            *figures,
            *(
                Table(
                    name=name,
                    title=title,
                    frame=_flat(frame),
                    note=note.replace("`", ""),
                    digits={"n": 0},
                )
                for name, (title, frame, note) in tables.items()
                if len(frame)
            ),
        ],
    )
    write_single_page(section, path)
