"""Forecasts as a panel publishes them, and how each depends on the quarterly level of GDP."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.forecasters.panel import checked_panel, half_of
from firstprint.vintages import Vintages

FAR = 400  # stands for the long run, in quarters ahead
_PAST = 7  # quarters that a year's growth can reach back from a survey in that year


@dataclass(frozen=True)
class Estimate:
    """A number with its 90% interval, from `low` to `high`.

    Attributes
    ----------
    value, low, high
        The estimate and the ends of its interval.
    pairs
        How many pairs of consecutive surveys it rests on.

    Examples
    --------
    >>> Estimate(0.9, 0.6, 1.2, pairs=65).high
    1.2
    """

    value: float
    low: float
    high: float
    pairs: int


def survey_quarters(surveys: pd.Series) -> Floats:
    """Counted from the year 0."""
    months = pd.PeriodIndex(surveys, freq="M")
    return np.asarray(4 * months.year + months.quarter - 1)


def timed(panel: pd.DataFrame) -> pd.DataFrame:
    """Adds each target's `length` in quarters, and how many quarters after the survey it `ends`."""
    target = panel["target"]
    year, quarter = (
        pd.to_numeric(part, errors="coerce").to_numpy(float)
        for part in (target.str[:4], target.str[5:])
    )
    ends = 4 * year + np.nan_to_num(quarter, nan=4) - 1 - survey_quarters(panel["survey"])
    return panel.assign(
        ends=np.nan_to_num(ends, nan=FAR).astype(int), length=np.where(target.str.len() == 4, 4, 1)
    )


def growth_of(levels: Floats, ends: Floats, lengths: Floats) -> Floats:
    """In percent a year, for targets that end in these quarters of a path of 100·log levels.

    The last axis of `levels` is the quarter. The path is zero before it, and keeps its last slope
    after it. A year's growth is that of its mean level.
    """
    back, last = ends[..., None] - np.arange(8), levels.shape[-1] - 1
    slope = (levels[..., -1] - levels[..., -2]).reshape(*levels.shape[:-1], *[1] * back.ndim)
    path = (levels[..., back.clip(0, last)] + slope * (back - last).clip(0)) * (back >= 0)
    of_year = path[..., :4].mean(axis=-1) - path[..., 4:].mean(axis=-1)
    return np.where(lengths == 4, of_year, 4 * (path[..., 0] - path[..., 1]))


def twice_a_year(panel: pd.DataFrame) -> pd.DataFrame:
    """Of several surveys in a half-year, the fullest, and then the one nearest March or October."""
    panel = checked_panel(panel)
    sizes = panel.groupby("survey").size()
    months = pd.PeriodIndex(sizes.index)
    distance = np.abs(months.month - np.where(months.month > 6, 10, 3))
    months = months[np.lexsort((distance, -sizes, half_of(months)))]
    chosen = panel[panel["survey"].isin(months[~pd.Index(half_of(months)).duplicated()])]
    return timed(chosen).sort_values(["survey", "ends", "length"], ignore_index=True)


def published_revisions(panel: pd.DataFrame) -> pd.DataFrame:
    """The rows of `twice_a_year` that the survey before has too, with their `revision` and the
    `gap` in quarters between the two surveys.
    """
    panel = panel.assign(
        half=half_of(pd.PeriodIndex(panel["survey"])), quarter=survey_quarters(panel["survey"])
    )
    before = panel[["target", "growth", "quarter"]].assign(half=panel["half"] + 1)
    pairs = panel.merge(before, on=["half", "target"], suffixes=("", " before"))
    return pairs.assign(
        revision=pairs["growth"] - pairs["growth before"],
        gap=pairs["quarter"] - pairs["quarter before"],
    )


def with_outturns(panel: pd.DataFrame, output: Vintages) -> pd.DataFrame:
    """Adds to a panel of quarters the past quarters' growth, as published in each survey's month.

    A surprise that has already been published leaves no trace in forecasts of later quarters if
    it is taken to be permanent. Annual forecasts hold it already, and are returned as they are.

    Parameters
    ----------
    panel
        With the columns `survey`, `target` and `growth`.
    output
        Vintages of the level of real GDP.

    Returns
    -------
    pandas.DataFrame
        The panel with further rows.

    Examples
    --------
    >>> import firstprint as fp
    >>> panel = pd.DataFrame({"survey": ["2010-03"], "target": ["2010Q1"], "growth": [1.5]})
    >>> "2009Q4" in set(with_outturns(panel, fp.example("uk")["gdp"])["target"])
    True
    """
    panel = checked_panel(panel)
    if not panel["target"].str.contains("Q").any():
        return panel
    growth, rows = output.transform("annualized"), []
    for survey in panel["survey"].unique():
        if (day := survey.end_time.normalize()) >= growth.dates[0]:
            past = pd.period_range(end=survey.asfreq("Q") - 1, periods=_PAST)
            known = growth.as_of(day).reindex(past).dropna()
            rows += [(survey, str(quarter), rate) for quarter, rate in known.items()]
    whole = pd.concat([panel, pd.DataFrame(rows, columns=["survey", "target", "growth"])])
    return checked_panel(whole.drop_duplicates(["survey", "target"], ignore_index=True))
