"""The fan of likely final values."""

import pandas as pd
from matplotlib.axes import Axes

from firstprint.report.style import BAND, BLUE, Recessions, mark_time, years
from firstprint.vintages import period_labels

_MOST_TICKS = 7


def draw_fan(axes: Axes, guesses: pd.DataFrame) -> None:
    time = years(guesses.index)
    for coverage, suffix, color in ((90, "", BAND), (68, " 68", "#8fb5da")):
        edges = time, guesses[f"lower{suffix}"], guesses[f"upper{suffix}"]
        if len(guesses) > 1:
            axes.fill_between(*edges, color=color, linewidth=0, label=f"{coverage}% band")
        else:
            axes.vlines(*edges, color=color, linewidth=9, label=f"{coverage}% band")
    marker = "o" if len(guesses) < 4 else ""
    axes.plot(time, guesses["expected"], "-", marker=marker, color=BLUE, label="likely final value")


def label_periods(axes: Axes, periods: pd.PeriodIndex, recessions: Recessions) -> None:
    """Ticks at whole periods, counted back from the newest."""
    axes.margins(x=0.025)
    mark_time(axes, recessions)
    ticks = periods[:: -max(1, -(-len(periods) // _MOST_TICKS))]
    axes.set_xticks(years(ticks), period_labels(ticks))
