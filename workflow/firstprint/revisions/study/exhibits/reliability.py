"""How far the verdicts and the bands can be trusted: false alarms, power and coverage."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.report.exhibits import Table
from firstprint.report.formats import flat
from firstprint.revisions import labels
from firstprint.revisions.bands import covered
from firstprint.revisions.hypotheses import HYPOTHESES
from firstprint.revisions.nowcasts import FAN_MODEL
from firstprint.revisions.study.exhibits.results import Series, inputs_of
from firstprint.revisions.study.false_alarms import NOISE, true_hypotheses

POOLED = "all series, pooled"
_PANDEMIC = ["2020", "2021"]
_LONG_ENOUGH = 60


def false_alarms(jobs: Sequence[pd.DataFrame]) -> Table:
    counts = sum(jobs[1:], jobs[0])
    rates, samples = counts[list(HYPOTHESES)].div(counts["samples"], axis=0), counts["samples"]
    designs = rates.index.get_level_values("design")
    is_true = np.array([[h in true_hypotheses(design) for h in rates] for design in designs])
    table = rates.assign(
        **{
            "most false alarms": rates.where(is_true).max(axis=1),
            labels.POWER: rates["news"].where(designs.isin(list(NOISE))),
        }
    )
    table.insert(0, "samples", samples)
    error = np.sqrt(0.05 * 0.95 / samples.min())
    long = table[table.index.get_level_values("periods") >= _LONG_ENOUGH]
    long = long if len(long) else table
    power = long[labels.POWER].dropna()
    summary = (
        f"From {long.index.get_level_values('periods').min()} periods on, false alarms average "
        f"{np.nanmean(rates.where(is_true).loc[long.index]):.1%}, and the test of news recognizes "
        f"noise {power.min():.0%} to {power.max():.0%} of the time."
    )
    return Table(
        name="false_alarms",
        title="False alarms and power: the share of simulated samples in which each test "
        "rejects at 5%",
        rule="simulate_verdicts",
        frame=flat(table),
        digits=3,
        folded=True,
        note="Revisions are simulated, so the truth is known. Where they are news, a "
        "rejection is a "
        "false alarm except in the column noise. Where they are noise, it is a false alarm in the "
        f"columns bias and noise. A rate of 0.05 has a simulation error of {error:.3f}. {summary}",
    )


def coverage(series: Sequence[Series], suffix: str) -> list[Table]:
    """Of the 90% bands that would have been printed in real time."""
    records = {
        one.title: one.analysis.nowcasts.record
        for one in series
        if len(one.analysis.nowcasts.record)
    }
    held: dict[str, dict[str, np.ndarray]] = {}
    for title, record in records.items():
        for guess in ("model", labels.FIRST_RELEASE):
            hits = covered(record[f"{guess} error"], record[f"{guess} reach"])
            pandemic = within(hits.index, _PANDEMIC)
            parts = {
                "without 2020–21": hits[~pandemic],
                "with 2020–21": hits,
                "in 2020–21": hits[pandemic],
            }
            for name, part in parts.items():
                held.setdefault(f"{guess}, {name}", {})[title] = part.to_numpy(float)
    if not records:
        return []
    for parts_by_title in held.values():
        parts_by_title[POOLED] = np.concatenate(list(parts_by_title.values()))
    table = pd.DataFrame(
        {
            column: {t: x.mean() if x.size else np.nan for t, x in own.items()}
            for column, own in held.items()
        }
    )
    table.insert(0, "periods", [x.size for x in held["model, with 2020–21"].values()])
    scores = pd.DataFrame(
        {
            one.title: one.analysis.nowcasts.comparison.loc[FAN_MODEL]
            for one in series
            if one.title in records
        }
    ).T
    ratios = scores.reindex(columns=[labels.RMSE_RATIO])[labels.RMSE_RATIO].astype(float)
    table.insert(0, "model's error over the first release's", ratios)
    exhibit = Table(
        name=f"coverage{suffix}",
        title="Nowcasts in real time: their errors, and how often the 90% bands held",
        rule="analyze_revisions",
        inputs=inputs_of(series),
        frame=table.rename_axis("series"),
        digits=2,
        note=f"The model is {FAN_MODEL}. Each band is as wide as 90% of the errors that were known "
        "on the day of the first release.",
    )
    return [exhibit]
