"""Vintages in a figure and in a notebook."""

from html import escape
from typing import TYPE_CHECKING

import numpy as np

from firstprint.vintages.core import Vintages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES, _SHOWN = 40, 6


def plot(vintages: Vintages, ax: "Axes | None") -> "Axes":
    from matplotlib import pyplot as plt

    ax = ax or plt.subplots(figsize=(7.6, 3.6), layout="constrained")[1]
    days, count = vintages.periods.start_time, len(vintages.dates)
    shown = np.unique(np.linspace(0, count - 1, _MOST_LINES).round().astype(int))[:-1]
    for i, position in enumerate(shown if vintages.dated else ()):
        label = None if i else "earlier vintages"
        ax.plot(days, vintages.values_in(position), color="0.78", linewidth=0.6, label=label)
    ax.plot(days, vintages.values_in(count - 1), color="#1b2430", linewidth=1.2, label="latest")
    ax.plot(days, vintages.release(1), ".", color="#dd8a2e", markersize=4, label="first release")
    ax.set_title(vintages.name, parse_math=False)
    ax.legend(frameon=False)
    return ax


def html(vintages: Vintages) -> str:
    table = vintages.releases().tail(_SHOWN).to_html(na_rep="")
    return f"<p>{escape(repr(vintages).removeprefix('<').removesuffix('>'))}</p>{table}"
