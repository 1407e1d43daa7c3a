"""Figures 1 to 5."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from firstprint.econometrics.samples import within
from firstprint.forecasters.comparison import BN, BQ, CK, UC
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.forecasters.panel import LONG_RUN, half_of, middle_months
from firstprint.forecasters.time_series import scaled_responses
from firstprint.report.exhibits import Figure
from firstprint.report.style import (
    BAND,
    GREY,
    Recessions,
    legend_below,
    panels,
    plot_columns,
    plot_in_time,
    years,
    zero_line,
)

_SHOCKS = {"u": "Transitory shock u", "e": "Permanent shock e", "w": "Change in long-run growth w"}
_RATE = "percent a year"


def _ahead(k: int) -> str:
    return ("for this half-year", "for the next half-year")[k] if k < 2 else f"{k} half-years ahead"


def _dated(table: pd.DataFrame) -> pd.DataFrame:
    """From half-year numbers to their middle months, with gaps kept as gaps."""
    table = table.dropna(how="all")
    halves = pd.RangeIndex(table.index.min(), table.index.max() + 1)
    return table.reindex(halves).set_axis(middle_months(halves).rename("half-year"))


def _by_half(series: pd.Series, ahead: int = 0) -> pd.Series:
    return series.set_axis(half_of(series.index) + ahead)


def _time_figure(
    panel: Panel,
    about: tuple[str, str, str],
    content: dict[str, pd.DataFrame],
    recessions: Recessions,
    note: str = "",
) -> Figure:
    recessions = recessions if panel.is_american else ()
    columns = 2 if len(content) == 4 else 1
    figure, axes = panels(len(content) // columns, columns, sharex=True)
    styles: dict[str, int] = {}
    for one, (title, table) in zip(axes, content.items(), strict=True):
        plot_in_time(one, _dated(table), _RATE, recessions)
        for line in one.lines:
            if np.isnan(np.diff(np.asarray(line.get_ydata()))).all():
                line.set(marker="o", markersize=3)  # every other survey, so no line joins them
        for line in one.lines:  # the same series keeps its look across panels
            position = styles.setdefault(str(line.get_label()), len(styles))
            line.set(color=f"C{position}", linestyle=("-", "--", "-.")[position])
        one.set_title(title)
        zero_line(one)
    legend_below(figure)
    data = _dated(
        pd.concat([table.add_prefix(f"{title}: ") for title, table in content.items()], axis=1)
    )
    return Figure(**panel.heading(*about), figure=figure, data=data, note=note)


def forecast_figures(
    panel: Panel, recessions: Recessions, leave_out: Sequence[str] | None = None
) -> list[Figure]:
    forecasts, actual = panel.analysis.forecasts.copy(), panel.analysis.actual
    forecasts.loc[within(forecasts.index, leave_out)] = np.nan  # they would flatten the rest
    content = {}
    for k in (0, 1, 2):
        forecast = _by_half(forecasts[k], k)
        content[f"Forecast {_ahead(k)}"] = pd.DataFrame(
            {"forecast": forecast, "actual": actual.reindex(forecast.index)}
        )
    content[f"Forecast {_ahead(2)}, and the long run"] = pd.DataFrame(
        {"forecast": _by_half(forecasts[2], 2), "long run": _by_half(forecasts[LONG_RUN], 2)}
    )
    figures = [
        _time_figure(
            panel,
            ("forecasts", "Figure 1", "Forecasts of half-year growth"),
            content,
            recessions,
            "Dated by the half-year forecast.",
        )
    ]
    if panel.analysis.activity is not None:
        surveys, index = panel.analysis.activity.index, _by_half(panel.analysis.activity.iloc[:, 0])
        gaps = {
            f"Forecast {_ahead(k)}": pd.DataFrame(
                {
                    "forecast less long run": _by_half(
                        (forecasts[k] - forecasts[LONG_RUN])[surveys]
                    ),
                    "CFNAI": index,
                }
            )
            for k in (0, 1, 2, 4)
        }
        figures.append(
            _time_figure(
                panel,
                ("state", "Figure 2", "Forecasts and the state of the economy"),
                gaps,
                recessions,
                "Dated by the survey. The CFNAI is in its own units.",
            )
        )
    return figures


def shock_figures(panel: Panel, recessions: Recessions) -> list[Figure]:
    analysis = panel.analysis

    def beside(name: str, series: pd.Series) -> dict[str, pd.DataFrame]:
        return {
            title: pd.DataFrame(
                {"shock": _by_half(analysis.fit.shocks[s])}
                | ({} if s == "w" else {name: _by_half(series)})
            )
            for s, title in _SHOCKS.items()
        }

    errors = _time_figure(
        panel,
        ("shocks", "Figure 4a", "Perceived shocks and forecast errors"),
        beside("last error", analysis.lagged_errors),
        recessions,
        "Bars are comprehensive revisions' changes to mean growth over the ten years before."
        * (len(analysis.benchmark_shifts) > 0),
    )
    bottom = errors.figure.axes[-1]
    limits = bottom.get_xlim()
    bottom.bar(years(analysis.benchmark_shifts.index), analysis.benchmark_shifts, 0.4, color=GREY)
    bottom.set_xlim(limits)
    if analysis.activity is None:
        return [errors]
    about = ("shocks_and_activity", "Figure 4b", "Perceived shocks and the state of the economy")
    return [
        errors,
        _time_figure(
            panel,
            about,
            beside("CFNAI", analysis.activity.iloc[:, 0]),
            recessions,
            "The CFNAI is in its own units.",
        ),
    ]


def _banded(axes: Axes, panel: Panel, shock: str, others: dict[str, np.ndarray]) -> pd.DataFrame:
    own = panel.analysis.fit.scaled_responses()[shock]
    spread = panel.spread(lambda p: p.scaled_responses()[shock])
    table = pd.DataFrame(
        {name: pd.Series(values) for name, values in ({panel.title: own} | others).items()}
    ).rename_axis("half-years ahead")
    axes.fill_between(
        range(own.size),
        own - 2 * spread,
        own + 2 * spread,
        color=BAND,
        linewidth=0,
        label="two standard errors",
    )
    plot_columns(axes, table, "percent of GDP")
    axes.set_title(shock.capitalize())
    zero_line(axes)
    return table.assign(error=pd.Series(spread)).add_prefix(f"{shock}: ")


def response_figure(panel: Panel) -> Figure:
    figure, axes = panels(1, 3)
    tables = [
        _banded(one, panel, shock, {})
        for one, shock in zip(axes, panel.analysis.fit.scaled_responses(), strict=True)
    ]
    legend_below(figure)
    heading = panel.heading(
        "scaled_responses",
        "Figure 3",
        "Revisions to the level after a shock of one standard deviation",
        "bootstrap_forecasters",
    )
    return Figure(**heading, figure=figure, data=pd.concat(tables, axis=1))


def _beside_printed(
    axes: Axes, results: Results, shock: str, others: dict[str, np.ndarray]
) -> pd.DataFrame:
    lines = {"Blue Chip, as printed": results.printed.scaled_responses()[shock]}
    table = pd.DataFrame({name: pd.Series(values) for name, values in (lines | others).items()})
    plot_columns(axes, table := table.rename_axis("half-years ahead"), "percent of GDP")
    axes.set_title(shock.capitalize())
    zero_line(axes)
    return table.add_prefix(f"{shock}: ")


def comparison_figures(results: Results, panel: Panel | None) -> list[Figure]:
    """The models are of US GDP. Without a real US panel they stand beside the printed responses."""
    figures = []
    for label, kind, models in (
        ("Figure 5a", "univariate", (BN, UC)),
        ("Figure 5b", "multivariate", (BQ, CK)),
    ):
        figure, axes = panels(1, 2)
        tables = []
        for one, shock in zip(axes, ("transitory", "permanent"), strict=True):
            splits = {model: results.comparison.fits[model, False].split for model in models}
            lines = {m: scaled_responses(getattr(split, shock)) for m, split in splits.items()}
            tables.append(
                _banded(one, panel, shock, lines)
                if panel
                else _beside_printed(one, results, shock, lines)
            )
        legend_below(figure)
        title = f"Responses in {kind} models of GDP and in the forecasts"
        rule = "compare_gdp_models"
        heading: dict[str, Any] = {
            "name": f"{kind}_models",
            "label": label,
            "title": title,
            "rule": rule,
        }
        if panel:
            heading = panel.heading(f"{kind}_models", label, title, rule)
        heading["inputs"] = list(
            dict.fromkeys([*heading.get("inputs", []), *results.comparison_inputs])
        )
        figures.append(Figure(**heading, figure=figure, data=pd.concat(tables, axis=1)))
    return figures
