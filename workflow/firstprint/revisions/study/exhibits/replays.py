"""The output gap and an autoregression, in real time and on the latest data."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from firstprint.report.exhibits import Figure, Table
from firstprint.report.formats import flat
from firstprint.report.style import Recessions, legend_below, panels, plot_in_time, zero_line
from firstprint.revisions import labels
from firstprint.revisions.study.replay import Replay, gap_statistics
from firstprint.sources.registry import entry, is_american

_GAP = (
    "The output gap is GDP less its Hodrick-Prescott trend, in percent. The real-time gap is the "
    "last point of each vintage's. Cut off is the same on the final data, ended at each quarter, "
    "which leaves only the trouble of not knowing what came next."
)


def by_place(replays: Mapping[str, Replay]) -> dict[str, tuple[str, Replay]]:
    """Those that are long enough, each with its input key."""
    return {
        "US" if is_american(entry(key).country) else "UK": (key, replay)
        for key, replay in replays.items()
        if len(replay.gaps) > 2 and len(replay.flattery)
    }


def replay_exhibits(replays: Mapping[str, Replay], recessions: Recessions) -> list[Table | Figure]:
    """`replays` are by input key."""
    places = {key: place for place, (key, _) in by_place(replays).items()}
    if not (replays := {key: replays[key] for key in places}):
        return []
    figure, axes = panels(len(replays))
    for panel, (key, replay) in zip(axes, replays.items(), strict=True):
        shading = recessions if places[key] == "US" else ()
        plot_in_time(panel, replay.gaps[["final", labels.REAL_TIME]], "percent", shading)
        panel.set_title(places[key])
        zero_line(panel)
    legend_below(figure)
    gaps = {places[key]: replay.gaps for key, replay in replays.items()}
    about: dict[str, Any] = {"rule": "replay_revisions", "inputs": list(replays)}
    return [
        Figure(
            name="output_gap",
            title="The output gap, in real time and as it looked later",
            figure=figure,
            data=flat(pd.concat(gaps, names=["country"])),
            note=_GAP,
            **about,
        ),
        Table(
            name="output_gap",
            title="The real-time output gap against the final one",
            frame=pd.DataFrame(
                {f"{p}, {g.index[0]} to {g.index[-1]}": gap_statistics(g) for p, g in gaps.items()}
            ).T.rename_axis("sample"),
            digits=dict.fromkeys(gap_statistics(next(iter(gaps.values()))), 2) | {"quarters": 0},
            note="Correlations are with the final gap, which is that of the last vintage before "
            "the periods that the study leaves out.",
            **about,
        ),
        Table(
            name="flattery",
            title="How much the latest data flatter an autoregression of GDP growth",
            frame=flat(
                pd.concat({places[k]: r.flattery for k, r in replays.items()}, names=["country"])
            ),
            digits={"n": 0, "rmse, real time": 2, "rmse, latest": 2, "ratio": 2, "p": 3},
            note="Root mean squared errors in percent a year, with two lags, 1 to 4 quarters "
            "ahead. The outcome is the first release or the latest value. A ratio below 1 means "
            "that the latest data flatter the model; p is Diebold and Mariano's.",
            **about,
        ),
    ]
