"""Draw the workflow's rules from left to right, without Graphviz."""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

import pandas as pd
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from firstprint.report.exhibits import Figure
from firstprint.report.rendering import figure_files
from firstprint.report.style import GREY, INK, house_style

_HALF_WIDTH = 0.39


def _places(follows: Mapping[str, Sequence[str]]) -> dict[str, tuple[int, float]]:
    """A rule stands as far right as its readers allow, and level with the rules that it reads."""
    order = list(TopologicalSorter(follows).static_order())
    column: dict[str, int] = {}
    for rule in reversed(order):
        column[rule] = min((column[r] - 1 for r in follows if rule in follows[r]), default=0)
    sources = {"download_input", "tidy_input"}
    first_stages = [rule for rule in follows if sources.issuperset(follows[rule])]
    row: dict[str, float] = {}
    for rule in follows:  # each rule that reads only data gets a row of its own
        if rule in sources:
            continue
        if rule in first_stages:
            row[rule] = max(row.values(), default=-1) + 1
        else:
            read = [row[r] for r in follows[rule] if r in row]
            row[rule] = sum(read) / len(read)
    middle = max(row.values()) / 2
    return {rule: (column[rule], row.get(rule, middle)) for rule in follows}


def _without_shortcuts(follows: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """Leave out each link that a longer path implies."""
    ancestors: dict[str, set[str]] = {}
    for rule in TopologicalSorter(follows).static_order():
        ancestors[rule] = set(follows[rule]).union(*(ancestors[r] for r in follows[rule]))
    return {
        rule: [r for r in read if not any(r in ancestors[other] for other in read)]
        for rule, read in follows.items()
    }


def rule_graph_svg(follows: Mapping[str, Sequence[str]]) -> bytes:
    follows = _without_shortcuts(follows)
    places = _places(follows)
    columns, rows = zip(*places.values(), strict=True)
    with house_style():
        canvas = Canvas(figsize=(1.6 * (1 - min(columns)), 0.3 * (max(rows) + 1.2)))
        axes = canvas.add_axes((0, 0, 1, 1), xlim=(min(columns) - 0.5, 0.5))
        axes.set_ylim(max(rows) + 0.6, -0.6)
        axes.set_axis_off()
        for rule, (x, y) in places.items():
            axes.barh(y, 2 * _HALF_WIDTH, 0.7, x - _HALF_WIDTH, color="#eef3f9", ec=GREY, zorder=2)
            axes.text(x, y, rule, ha="center", va="center", color=INK, fontsize=7.5)
            for start, height in (places[read] for read in follows[rule]):
                left, right = start + _HALF_WIDTH, x - _HALF_WIDTH
                bend = left + 0.5 - _HALF_WIDTH
                points = [
                    (left, height),
                    (bend, height),
                    (bend, y),
                    (2 * bend - left, y),
                    (right, y),
                ]
                codes = [Path.MOVETO, *[Path.CURVE4] * 3, Path.LINETO]
                axes.add_patch(PathPatch(Path(points, codes), fill=False, color=GREY, lw=0.7))
        picture = Figure(name="rules", title="Rules", figure=canvas, data=pd.DataFrame())
        return figure_files(picture, False, ["svg"])["svg"]
