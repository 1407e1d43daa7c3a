"""Figures of a backtest."""

import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from firstprint.backtesting.origins import LATEST, REAL_TIME
from firstprint.errors import DataError
from firstprint.report.style import BLUE, GREEN, GREY, INK, ORANGE, label_years, years

_COLOURS = (BLUE, ORANGE, GREEN, "#a2569c", GREY)
_AXES = {
    "days": "days until the first release",
    "horizon": "periods from the origin's own",
    "step": "step",
}


def plain(text: object) -> str:
    """Outside the house style, Matplotlib reads dollar signs as mathematics."""
    from matplotlib import rcParams

    return str(text).replace("$", r"\$") if rcParams["text.parse_math"] else str(text)


def given_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot as plt

    return plt.subplots(figsize=(7.6, 3.6), layout="constrained")[1]


def _with_legend(ax: Axes) -> Axes:
    if not ax.figure.legends:
        ax.legend(frameon=False)
    return ax


def _by_model(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(model=rows.get("model", ""))


def _lines(ax: Axes, table: pd.DataFrame, x: ArrayLike) -> None:
    """A colour for each model, and dashes for the latest data."""
    models = list(dict.fromkeys(model for model, _ in table))
    for model, kind in table:
        is_replayed = (model, LATEST) in table
        data = f", {kind}{' data' * (kind == LATEST)}" if is_replayed else ""
        ax.plot(
            x,
            table[model, kind].to_numpy(),
            color=_COLOURS[models.index(model) % len(_COLOURS)],
            linestyle="--" if kind == LATEST else "-",
            marker="o" * (len(table) < 20) or None,
            markersize=3,
            linewidth=1,
            label=plain(f"{model or 'forecast'}{data}"),
        )


def _at_step(forecasts: pd.DataFrame, step: int | None) -> pd.DataFrame:
    """By default the first step ahead that there is."""
    steps = forecasts["step"]
    if step is None:
        step = steps[steps > 0].min() if (steps > 0).any() else steps.max()
    if (rows := forecasts[steps == step]).empty:
        raise DataError(f"There are no forecasts at step {step}.")
    return _by_model(rows)


def path_table(forecasts: pd.DataFrame, step: int | None) -> pd.DataFrame:
    """Each period's last forecast at that step, by model and data."""
    return _at_step(forecasts, step).pivot_table("forecast", "period", ["model", "data"], "last")


def paths(forecasts: pd.DataFrame, step: int | None, ax: Axes | None) -> Axes:
    table, ax = path_table(forecasts, step), given_or_new(ax)
    actual = forecasts.groupby("period")["actual"].first().reindex(table.index)
    ax.plot(years(table.index), actual.to_numpy(), color=INK, linewidth=1.3, label="actual")
    _lines(ax, table, years(table.index))
    label_years(ax.xaxis)
    return _with_legend(ax)


def error_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Without groups that are under a quarter as large as the largest, whose errors are erratic."""
    rows, by = _by_model(scores.reset_index()), scores.index.names[-1]
    rows = rows[rows["n"] >= rows.groupby("model")["n"].transform("max") / 4]
    return rows.pivot_table("rmse", by, ["model", "data"])


def errors(scores: pd.DataFrame, ax: Axes | None) -> Axes:
    table, ax = error_table(scores), given_or_new(ax)
    _lines(ax, table, table.index.to_numpy(float))
    ax.set(xlabel=_AXES[str(table.index.name)], ylabel="root mean squared error")
    ax.set_ylim(0, 1.08 * table.max(axis=None) or 1)
    ax.xaxis.set_inverted(table.index.name == "days")  # so that time runs to the right
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return _with_legend(ax)


def _with_quantiles(forecasts: pd.DataFrame, quantiles: pd.DataFrame) -> pd.DataFrame:
    """The real-time forecasts that have any."""
    rows = forecasts.loc[quantiles.dropna(how="all").index]
    if (rows := rows[rows["data"] == REAL_TIME]).empty:
        raise DataError("No forecast has quantiles. Pass quantiles=[0.05, 0.5, 0.95] to backtest.")
    return _by_model(rows)


def fan_table(
    forecasts: pd.DataFrame, quantiles: pd.DataFrame, model: str | None, step: int | None
) -> pd.DataFrame:
    """By period: its last forecast at that step, the outcome, and a column for each level."""
    rows = _with_quantiles(forecasts, quantiles)
    names = list(rows["model"].unique())
    if model is not None and model not in names:
        raise DataError(f"{model!r} has no quantiles. These have: {', '.join(map(repr, names))}.")
    rows = _at_step(rows[rows["model"] == (names[0] if model is None else model)], step)
    rows = rows.sort_values(["period", "origin"]).drop_duplicates("period", keep="last")
    return rows[["period", "forecast", "actual"]].join(quantiles).set_index("period")


def fan(table: pd.DataFrame, ax: Axes | None) -> Axes:
    """A band from each level to its opposite, the widest first."""
    ax, x, levels = given_or_new(ax), years(table.index), list(table.columns[2:])
    for depth in range(bands := len(levels) // 2):
        low, high = levels[depth], levels[-1 - depth]
        ax.fill_between(
            x,
            table[low],
            table[high],
            color=BLUE,
            alpha=0.5 / (bands + 1),
            linewidth=0,
            label=f"{low:.1%} to {high:.1%}".replace(".0%", "%") if depth == 0 else None,
        )
    if not bands:
        ax.plot(x, table[levels[0]].to_numpy(), ":", color=BLUE, label=f"quantile {levels[0]:g}")
    ax.plot(x, table["forecast"].to_numpy(), "-", color=BLUE, linewidth=1, label="forecast")
    ax.plot(x, table["actual"].to_numpy(), "o", color=INK, markersize=2.2, label="actual")
    label_years(ax.xaxis)
    return _with_legend(ax)


def calibration_table(forecasts: pd.DataFrame, quantiles: pd.DataFrame) -> pd.DataFrame:
    """By level and model, the share of outcomes at or below the real-time quantile."""
    rows = _with_quantiles(forecasts, quantiles).dropna(subset="actual")
    own = quantiles.loc[rows.index]
    below = own.ge(rows["actual"], axis=0).astype(float).where(own.notna())
    return below.groupby(rows["model"], sort=False).mean().T.rename_axis("level")


def calibration(table: pd.DataFrame, ax: Axes | None) -> Axes:
    ax = given_or_new(ax)
    ax.plot([0, 1], [0, 1], ":", color=GREY, linewidth=0.8, label="honest quantiles")
    _lines(
        ax, pd.concat({REAL_TIME: table}, axis=1).swaplevel(axis=1).sort_index(axis=1), table.index
    )
    ax.set(xlabel="the quantile's level", ylabel="share of outcomes below it")
    return _with_legend(ax)
