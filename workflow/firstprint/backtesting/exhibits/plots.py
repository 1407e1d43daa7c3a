"""Figures of a backtest."""

import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from firstprint.backtesting.origins import LATEST
from firstprint.errors import DataError
from firstprint.report.style import INK, label_years, years

_COLOURS = ("#2f6fb0", "#dd8a2e", "#3f9a76", "#a2569c", "#8a919b")


def _lines(ax: Axes, table: pd.DataFrame, x: ArrayLike) -> None:
    """A colour for each model, and dashes for the latest data."""
    models = list(dict.fromkeys(model for model, _ in table))
    for model, kind in table:
        ax.plot(
            x,
            table[model, kind].to_numpy(),
            color=_COLOURS[models.index(model) % len(_COLOURS)],
            linestyle="--" if kind == LATEST else "-",
            marker="o" * (len(table) < 15) or None,
            markersize=3,
            linewidth=1,
            label=f"{model or 'forecast'}, {kind}{' data' * (kind == LATEST)}".replace("$", r"\$"),
        )


def path_table(forecasts: pd.DataFrame, step: int | None) -> pd.DataFrame:
    """Each period's last forecast at that step, by model and data."""
    rows = forecasts.assign(model=forecasts.get("model", ""))
    rows = rows[rows["step"] == (rows["step"].min() if step is None else step)]
    if rows.empty:
        raise DataError(f"There are no forecasts at step {step}.")
    return rows.pivot_table("forecast", "period", ["model", "data"], "last")


def paths(forecasts: pd.DataFrame, step: int | None, ax: Axes | None) -> Axes:
    is_own = ax is None
    if ax is None:
        from matplotlib import pyplot as plt

        ax = plt.subplots(figsize=(7.6, 3.6), layout="constrained")[1]
    table = path_table(forecasts, step)
    actual = forecasts.groupby("period")["actual"].first().reindex(table.index)
    ax.plot(years(table.index), actual.to_numpy(), color=INK, linewidth=1.3, label="actual")
    _lines(ax, table, years(table.index))
    label_years(ax.xaxis)
    if is_own or not ax.figure.legends:
        ax.legend(frameon=False)
    return ax


def errors_by_step(scores: pd.DataFrame, ax: Axes) -> pd.DataFrame:
    rows = scores.reset_index()
    table = rows.assign(model=rows.get("model", "")).pivot_table("rmse", "step", ["model", "data"])
    _lines(ax, table, table.index)
    ax.set(xlabel="step", ylabel="root mean squared error")
    ax.set_ylim(bottom=0)
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return table
