"""Sections 3 and 4.3: the static model, the calibration and the Solow residual."""

from typing import Any

import numpy as np
import pandas as pd

from firstprint.econometrics.rounding import carried_rounding
from firstprint.report.exhibits import Figure, Scoring, Table
from firstprint.report.style import Recessions, legend_below, panels, plot_in_time, zero_line
from firstprint.welfare import labels
from firstprint.welfare.calibration import (
    ROUNDING,
    Calibration,
    Targets,
    calibrate,
    calibrate_shares,
)
from firstprint.welfare.exhibits.results import PAPER, Results

_SYMBOLS = {"beta": "β", "tau": "τ", "alpha": "α", "scale": "s", "delta": "δ"}
_TARGET_ROUNDING = {"investment_to_capital": 0.005, "capital_to_output": 0.005, "hours": 0.005}


def static_table(results: Results) -> Table:
    return Table(
        name="static_model",
        label="Section 3",
        title="The static model's claims, on a grid over d and p",
        rule="solve_welfare",
        frame=results.static_claims,
        scoring=Scoring("published parameters"),
    )


def _parameters(c: Calibration) -> pd.DataFrame:
    values = {symbol: getattr(c, field) for field, symbol in _SYMBOLS.items()}
    return pd.DataFrame({"value": values}).rename_axis("parameter")


def targets_table(results: Results) -> Table:
    targets, printed = results.settings.targets, results.welfare.calibration

    def table(t: Targets) -> pd.DataFrame:
        return _parameters(calibrate(t))

    stepwise = _parameters(calibrate_shares(targets, printed.beta, printed.delta))["value"]
    return Table(
        name="calibration",
        label="Table 4.3",
        title="Preferences and technology from the long-run targets",
        rule="present_welfare",
        frame=table(targets).assign(**{"given the printed β and δ": stepwise}),
        digits=4,
        scoring=Scoring("published parameters", carried_rounding(table, targets, _TARGET_ROUNDING)),
        note="The tolerance carries the rounding of the targets. The paper's α and s follow "
        "from its rounded β and δ, as the last column shows.",
    )


def implied_table(results: Results) -> Table:
    def table(c: Calibration) -> pd.DataFrame:
        values = {
            "steady-state capital": c.steady_state.capital,
            "steady-state hours": c.steady_state.hours,
            "risk aversion": 1 - c.tau * (1 - c.sigma),
        }
        return pd.DataFrame({"value": values}).rename_axis("quantity")

    c = results.welfare.calibration
    return Table(
        name="implied_by_calibration",
        label="Section 4.3.1",
        title="What the printed parameters imply",
        rule="present_welfare",
        frame=table(c),
        scoring=Scoring("published parameters", carried_rounding(table, c, ROUNDING)),
    )


def _by_sample(results: Results, part: str, field: str) -> pd.DataFrame:
    columns = {
        name: getattr(found, part).estimates[field] for name, found in results.measured.items()
    }
    return pd.DataFrame(columns).rename(columns={PAPER: "value"}).rename_axis("estimate")


def _estimates_table(results: Results, part: str, **about: Any) -> Table:
    values, errors = (_by_sample(results, part, field) for field in ("value", "error"))
    # The error of a standard deviation grows with it, so it is taken as a share of the printed one.
    is_size = values.index.str.contains("σ")[:, None]
    scoring = Scoring(
        "substitute data",
        2 * errors * ~is_size,
        share=2 * errors / values * is_size,
        error_share=np.sqrt(2 / results.us_cycles.samples),
    )
    if part == "revisions":
        values = values.astype(object)
        values.loc["normality stands at 5%"] = [
            bool(p > 0.05) for p in values.loc[labels.NORMALITY_P]
        ]
    return Table(
        label="Section 4.3.2",
        rule="measure_solow",
        frame=values,
        errors=errors,
        scoring=scoring,
        **about,
    )


def solow_tables(results: Results) -> list[Table]:
    equation = results.measured[PAPER].revisions.equation.rename_axis("regressor")
    left_out = " to ".join(results.settings.leave_out or []) or "nothing"
    samples = (
        "The first column is the paper's sample. The second runs to date, and leaves out "
        f"{left_out}."
    )
    return [
        _estimates_table(
            results,
            "residual",
            name="solow_residual",
            title="The Solow residual: the process for productivity in Table 4.3",
            inputs=results.inputs["residual"],
            note=f"{samples} Capital is by perpetual inventory.",
        ),
        _estimates_table(
            results,
            "revisions",
            name="solow_revisions",
            title="Revisions to the Solow residual: μ and σ_r of Table 4.3",
            inputs=results.inputs["solow"],
            note=f"{samples} The normality test takes the revisions to be independent.",
        ),
        Table(
            name="revision_forecast",
            title="The forecasting equation behind the economy without predictability",
            rule="measure_solow",
            inputs=results.inputs["solow"],
            frame=equation[["value"]],
            errors=equation[["error"]].set_axis(["value"], axis=1),
            folded=True,
            note="The paper does not list its regressors. These were all public at the first "
            "release. Newey-West errors.",
        ),
    ]


def solow_figures(results: Results, recessions: Recessions) -> list[Figure]:
    found = results.measured[PAPER]
    series = 100 * found.revisions.series
    both = pd.DataFrame(
        {
            "Detrended Solow residual": 100 * found.residual.detrended,
            "Its revision": series["total"],
        }
    )
    first, axes = panels(2, sharex=True)
    for panel, name in zip(axes, both, strict=True):
        plot_in_time(panel, both[[name]], "percent", recessions)
        panel.set_title(name)
        zero_line(panel)

    parts = series[["total", "forecast", "unpredictable"]].rename(columns={"total": "revision"})
    second, (panel,) = panels()
    plot_in_time(panel, parts, "percent", recessions)
    zero_line(panel)
    legend_below(second)
    about = [
        ("solow_residual", "Figure 4.3.1", "The Solow residual and its revision", first, both),
        (
            "solow_forecast",
            "Figure 4.3.2",
            "The revision and its unpredictable part",
            second,
            parts,
        ),
    ]
    return [
        Figure(
            name=name,
            label=label,
            title=title,
            figure=figure,
            data=data,
            rule="measure_solow",
            inputs=results.inputs["solow"],
        )
        for name, label, title, figure, data in about
    ]
