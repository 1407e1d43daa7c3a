"""Why a forecast moved: as a waterfall, on a page and on the terminal."""

import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from firstprint.backtesting.exhibits.plots import given_or_new, plain
from firstprint.report.exhibits import Figure, Section, Table
from firstprint.report.formats import printable
from firstprint.report.page import write_single_page
from firstprint.report.style import BLUE, GREY, INK, ORANGE, house_style, panels

_MOST_BARS, _LONGEST_NAME = 12, 40
_RULE = (
    "Revisions to old data are applied first, and then the new data. Within each, a series gets "
    "the mean of its effect when it changes first and when it changes last. The cells add up to "
    "the whole change."
)


def _bars(parts: pd.DataFrame) -> pd.Series:
    """By cause and series, the largest first. The smallest are summed."""
    cells = parts.stack().swaplevel()
    cells = cells[cells != 0].sort_values(key=np.abs, ascending=False, kind="stable")
    if len(cells) > _MOST_BARS:
        rest = cells.iloc[_MOST_BARS - 2 :].groupby(level=0).sum()
        rest.index = pd.MultiIndex.from_product([rest.index, ["all others"]])
        cells = pd.concat([cells.iloc[: _MOST_BARS - 2], rest])
    return cells.sort_index(level=0, ascending=False, kind="stable", sort_remaining=False)


def waterfall(parts: pd.DataFrame, ax: Axes | None) -> Axes:
    ax, about, bars = given_or_new(ax), parts.attrs, _bars(parts)
    ends = about.get("before", 0.0) + np.r_[0, bars.cumsum()]
    rows = np.arange(1, len(bars) + 1)
    colours = [BLUE if cause == parts.columns[0] else ORANGE for cause, _ in bars.index]
    drawn = ax.barh(rows, bars.to_numpy(), 0.6, ends[:-1], color=colours)
    ax.bar_label(drawn, [f"{value:+.3g}" for value in bars], padding=3, fontsize=8)
    ax.vlines(ends, np.r_[0, rows], np.r_[rows, len(bars) + 1], color=GREY, linewidth=0.7)
    ax.plot(ends[[0, -1]], [0, len(bars) + 1], "o", color=INK)
    names = [f"{str(series)[:_LONGEST_NAME]}: {cause}" for cause, series in bars.index]
    first = f"{about.get('old', 'before')}: {ends[0]:.4g}"
    last = f"{about.get('new', 'after')}: {ends[-1]:.4g}"
    ax.set_yticks(range(len(bars) + 2), map(plain, [first, *names, last]))
    ax.set_ylim(len(bars) + 1.6, -0.6)
    ax.use_sticky_edges = False
    ax.margins(x=0.15)
    if "target" in about:
        ax.set_xlabel(plain(f"forecast of {about['target']} in {about['period']}"))
    return ax


def _heading(parts: pd.DataFrame) -> str:
    about, totals = parts.attrs, parts.sum()
    return (
        f"The forecast of {about['target']} in {about['period']} went from {about['before']:.4g} "
        f"on {about['old']} to {about['after']:.4g} on {about['new']}. New data account for "
        f"{totals.iloc[0]:+.3g} of that, and revisions for {totals.iloc[1]:+.3g}."
    )


def terminal_summary(parts: pd.DataFrame) -> str:
    table = parts.rename(lambda name: printable(str(name))).to_string(float_format="{:+.3g}".format)
    heading, rule = (textwrap.fill(printable(text), 100) for text in (_heading(parts), _RULE))
    return f"{heading}\n\n{table}\n\n{rule}"


def write_page(parts: pd.DataFrame, path: Path) -> None:
    with house_style():
        figure, (ax,) = panels()
        waterfall(parts, ax)
    exhibits: list[Table | Figure] = [
        Figure(name="change", title="From the old forecast to the new", figure=figure, data=parts),
        Table(name="parts", title="The change, by series", frame=parts, note=_RULE),
    ]
    title = f"Why the forecast of {parts.attrs['target']} moved"
    write_single_page(Section(title=title, model=_heading(parts), exhibits=exhibits), path)
