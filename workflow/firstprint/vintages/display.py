"""Vintages in a figure and in a notebook."""

from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES, _SHOWN = 40, 6


def plot(
    first: pd.Series, values_in: Callable[[int], Any], count: int, dated: bool, ax: "Axes | None"
) -> "Axes":
    """`first` has the first releases, and `values_in` gives each of the `count` vintages."""
    from matplotlib import pyplot as plt

    ax = ax or plt.subplots(figsize=(7.6, 3.6), layout="constrained")[1]
    days = first.index.start_time
    shown = np.unique(np.linspace(0, count - 1, _MOST_LINES).round().astype(int))[:-1]
    for i, position in enumerate(shown if dated else ()):
        label = None if i else "earlier vintages"
        ax.plot(days, values_in(position), color="0.78", linewidth=0.6, label=label)
    ax.plot(days, values_in(count - 1), color="#1b2430", linewidth=1.2, label="latest")
    ax.plot(days, first, ".", color="#dd8a2e", markersize=4, label="first release")
    ax.set_title(first.name, parse_math=False)
    ax.legend(frameon=False)
    return ax


def html(summary: str, releases: pd.DataFrame) -> str:
    table = releases.tail(_SHOWN).to_html(na_rep="")
    return f"<p>{escape(summary.removeprefix('<').removesuffix('>'))}</p>{table}"
