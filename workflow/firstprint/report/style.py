"""One look for every figure. Lines differ in dash and darkness, so they read in greyscale."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any, TypeAlias

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from firstprint.arrays import Floats

Recessions: TypeAlias = Sequence[Sequence[str]]  # months of peak and trough

INK, BLUE, ORANGE, GREEN, GREY = "#1b2430", "#2f6fb0", "#dd8a2e", "#3f9a76", "#8a919b"
BAND, RECESSION = "#bcd3ea", "recession"  # a colour, and the mark of a shaded span
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=[INK, ORANGE, BLUE, GREEN, GREY, "#8c4a7d"])
    + cycler(linestyle=["-", "--", "-.", ":", "-", (0, (5, 1, 1, 1, 1, 1))]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0.01,
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "text.parse_math": False,  # a series may be called $GDP$
    "svg.hashsalt": "firstprint",
    "pdf.fonttype": 42,
}


def house_style() -> AbstractContextManager[None]:
    return mpl.rc_context(_STYLE)


def panels(rows: int = 1, columns: int = 1, **sharing: Any) -> tuple[Figure, list[Axes]]:
    height = 3.3 if rows == columns == 1 else 0.6 + 2.25 * rows
    figure = Figure(figsize=(7.6, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def years(index: pd.Index) -> Floats:
    """Dates, or the middles of periods, as fractional years."""
    if isinstance(index, pd.PeriodIndex):
        index = index.start_time + (index.end_time - index.start_time) / 2
    return np.asarray(index.year + (index.day_of_year - 1) / 365.25)


def mark_time(axes: Axes, recessions: Recessions) -> None:
    """Label an axis of fractional years, and shade the recessions on it."""
    limits = axes.get_xlim()
    for peak, trough in recessions:
        start, end = (p.year + (p.month - 0.5) / 12 for p in (pd.Period(peak), pd.Period(trough)))
        if end > limits[0] and start < limits[1]:
            axes.axvspan(start, end, color="#e4e6e9", linewidth=0, zorder=0, gid=RECESSION)
    axes.set_xlim(limits)
    label_years(axes.xaxis)


def is_shaded(figure: Figure) -> bool:
    return any(patch.get_gid() == RECESSION for axes in figure.axes for patch in axes.patches)


def label_years(axis: Axis) -> None:
    """Whole years, or months if the axis is short."""
    if np.ptp(axis.get_view_interval()) > 3:
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    else:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2.5, 5, 10]))
        axis.set_major_formatter(lambda year, _: f"{int(year)}-{int(year % 1 * 12) + 1:02}")


def plot_in_time(axes: Axes, frame: pd.DataFrame, units: str, recessions: Recessions) -> None:
    """A line for each column."""
    for name, column in frame.items():
        axes.plot(years(frame.index), column.to_numpy(float), label=str(name))
    axes.set_ylabel(units)
    mark_time(axes, recessions)


def plot_columns(axes: Axes, frame: pd.DataFrame, units: str) -> None:
    """A line for each column, against the index."""
    for name, column in frame.items():
        axes.plot(frame.index, column.to_numpy(float), label=str(name))
    axes.set(xlabel=frame.index.name, ylabel=units)


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=1)


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend for all panels, clear of the data."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)
