"""Series side by side, such as the GDP of several countries."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from firstprint.report.exhibits import Figure, Table
from firstprint.report.style import BAND, BLUE, GREY, ORANGE, legend_below, panels
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL
from firstprint.revisions.study.exhibits.results import Series, inputs_of
from firstprint.vintages import period_labels

_SHARES = (0.05, 0.25, 0.75, 0.95)


def _table(series: Sequence[Series]) -> pd.DataFrame:
    rows = {}
    for one in series:
        analysis, statistics = one.analysis, one.analysis.statistics[ALL]
        first, last = period_labels(analysis.revisions.index[[0, -1]])
        rows[one.title] = {
            "from": first,
            "to": last,
            **statistics[["periods", "mean"]],
            labels.MEAN_ABSOLUTE: analysis.revisions["revision"].abs().mean(),
            **statistics[[labels.SD, labels.NOISE_TO_SIGNAL]],
            "no bias, p": analysis.verdicts.at["bias", "p"],
            "pure news, p": analysis.verdicts.at["news", "p"],
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("series")


def comparison(series: Sequence[Series], suffix: str) -> list[Table | Figure]:
    series = sorted(series, key=lambda one: one.analysis.revisions["revision"].abs().mean())
    table = _table(series)
    spread = pd.DataFrame(
        [one.analysis.revisions["revision"].quantile(_SHARES) for one in series], table.index
    )
    units = {one.units for one in series}
    figure, (axes,) = panels()
    figure.set_figheight(1.3 + 0.32 * len(series))
    axes.use_sticky_edges = False
    rows = np.arange(len(series))
    axes.barh(
        rows, spread[0.95] - spread[0.05], 0.55, spread[0.05], color=BAND, label="90% of revisions"
    )
    axes.barh(
        rows, spread[0.75] - spread[0.25], 0.55, spread[0.25], color=BLUE, label="half of them"
    )
    axes.scatter(table["mean"], rows, 30, ORANGE, zorder=3, label="their mean")
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_yticks(rows, [title[:40] for title in table.index])
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.set_xlabel(f"revision, {units.pop() if len(units) == 1 else 'each in its own units'}")
    legend_below(figure)
    about: dict[str, Any] = {
        "name": f"comparison{suffix}",
        "rule": "analyze_revisions",
        "inputs": inputs_of(series),
    }
    note = (
        f"Revisions run {series[0].analysis.comparison}. Each series has its own sample, and they "
        "are in order of their mean absolute revision."
    )
    return [
        Table(
            **about,
            title="Revisions compared",
            frame=table,
            digits=dict.fromkeys(table.columns[3:], 2) | {"periods": 0},
            note=note,
        ),
        Figure(
            **about,
            title="How far each series is revised",
            figure=figure,
            data=spread.rename(columns="{:.0%}".format).assign(mean=table["mean"]),
            note=note,
        ),
    ]
