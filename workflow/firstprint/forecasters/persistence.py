"""Pass-through: how much of a surprise in growth forecasters expect to stay."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from firstprint.econometrics.samples import within
from firstprint.errors import DataError
from firstprint.forecasters.panel import half_of
from firstprint.forecasters.targets import (
    FAR,
    Estimate,
    published_revisions,
    survey_quarters,
    twice_a_year,
)

YEARS = 5  # the survey's own and the four after it
_FEWEST_YEARS, _FEWEST_PAIRS, _COVERAGE = 2, 8, 0.75
_WEIGHTS = np.array([1, 2, 3, 4, 3, 2, 1]) / 16  # of quarterly growth, in that of the year's mean


def _by_year(panel: pd.DataFrame) -> pd.DataFrame:
    """By survey and calendar year. A year that is not given is built from its quarters.

    A past quarter that a survey leaves out counts as not revised.
    """
    panel = panel[panel["ends"] < FAR]
    panel = panel.assign(last=panel["ends"] + survey_quarters(panel["survey"]))
    years, quarters = (
        panel[panel["length"] == length].pivot(index="survey", columns="last", values="growth")
        for length in (4, 1)
    )
    if not quarters.empty:
        every = np.arange(quarters.columns[0] - 7, quarters.columns[-1] + 1)
        quarters = quarters.reindex(columns=every)
        is_past = every < survey_quarters(quarters.index.to_series())[:, None]
        filled = quarters.mask(is_past, quarters.ffill().fillna(0)).to_numpy()
        built = np.lib.stride_tricks.sliding_window_view(filled, 7, axis=1) @ _WEIGHTS
        built = pd.DataFrame(built, quarters.index, every[6:])
        years = years.combine_first(built.loc[:, built.columns % 4 == 3])
    return years.rename(columns=lambda last: last // 4)


def _from_quarters(revisions: pd.DataFrame) -> pd.DataFrame:
    """Without annual figures, a quarter beyond the panel's reach counts as not revised."""
    rows = revisions[revisions["ends"] < FAR]
    last, surveys = rows["ends"] + rows["quarter"], pd.PeriodIndex(rows["survey"], freq="M")
    ahead = (last // 4 - surveys.year).to_numpy()[:, None] - np.arange(YEARS)
    place = (last % 4).to_numpy()[:, None] + 4 * ahead + 3  # among the seven quarters of a year
    weights = np.where((place >= 0) & (place < 7), _WEIGHTS[place.clip(0, 6)], np.nan)
    parts = pd.DataFrame(weights * rows["revision"].to_numpy()[:, None], surveys)
    return (
        parts.groupby(level=0)
        .sum(min_count=1)
        .dropna(subset=[0])
        .dropna(axis=1, how="all")
        .fillna(0)
    )


def annual_revisions(panel: pd.DataFrame) -> pd.DataFrame:
    """By survey: the revisions to growth in its own year, 0, and in each later one that three
    surveys in four revise, up to 4.
    """
    panel = twice_a_year(panel)
    if (panel["length"] == 1).all():
        return _from_quarters(published_revisions(panel))
    years = _by_year(panel)
    surveys = pd.PeriodIndex(years.index, freq="M")
    halves, wanted = half_of(surveys), np.asarray(surveys.year)[:, None] + np.arange(YEARS)
    years = years.set_axis(halves).reindex(columns=np.unique(wanted))
    changes = years.to_numpy() - years.reindex(halves - 1).to_numpy()
    places = np.searchsorted(years.columns, wanted)
    table = pd.DataFrame(np.take_along_axis(changes, places, axis=1), surveys).dropna(how="all")
    return table.loc[:, (table.notna().mean() >= _COVERAGE).cummin()].dropna()


def pass_through(panel: pd.DataFrame, leave_out: Sequence[str] | None = None) -> Estimate:
    """How much of a surprise in this year's growth is expected to stay in the level of GDP.

    It is the slope of a regression, across pairs of surveys half a year apart, of the summed
    revisions to growth in this year and the next four on the revision to this year's. It is 0 if
    a surprise is expected to be made up, 1 if it is expected to stay, and more if to build.

    Parameters
    ----------
    panel
        With the columns `survey` (a month), `target` (a quarter, a year or `long_run`) and
        `growth` (percent a year). A panel that looks less far ahead uses the years that it has.
        A panel of quarters must hold those just past too, or it misses most of each surprise:
        `with_outturns` adds them.
    leave_out
        The first and the last period of surveys to drop.

    Returns
    -------
    Estimate
        The 90% interval allows the errors' variance to differ from survey to survey (HC3).

    Examples
    --------
    >>> from firstprint.forecasters import simulated_panel
    >>> pass_through(simulated_panel("imf", "only permanent")).value > 1
    True
    """
    revisions = annual_revisions(panel)
    revisions = revisions[~within(revisions.index, leave_out)]
    pairs, years = revisions.shape
    if years < _FEWEST_YEARS or pairs < _FEWEST_PAIRS:
        raise DataError(
            f"Pass-through needs {_FEWEST_PAIRS} pairs of surveys half a year apart that both "
            f"forecast this year and the next. The panel has {pairs * (years >= _FEWEST_YEARS)}."
        )
    now, total = (x - x.mean() for x in (revisions[0].to_numpy(), revisions.to_numpy().sum(axis=1)))
    if np.count_nonzero(revisions[0].round(9)) < 2 or not (squares := now @ now) > 1e-12:
        raise DataError("The forecast for the survey's own year is hardly ever revised.")
    slope, leverage = now @ total / squares, 1 / pairs + now**2 / squares
    error = np.linalg.norm(now * (total - slope * now) / (1 - leverage)) / squares
    reach = stdtrit(pairs - 2, 0.95) * error
    return Estimate(float(slope), float(slope - reach), float(slope + reach), pairs)


def by_country(panels: pd.DataFrame, leave_out: Sequence[str] | None) -> pd.DataFrame:
    """For the IMF's whole file. A country without an estimate has the reason under `skipped`."""
    rows = {}
    for (country, group), rows_of in panels.groupby(["country", "group"]):
        panel = rows_of.reset_index(drop=True)
        try:
            rows[country] = {"group": group, **vars(pass_through(panel, leave_out)), "skipped": ""}
        except DataError as error:
            rows[country] = {"group": group, "skipped": str(error)}
    columns = ["group", "value", "low", "high", "pairs", "skipped"]
    return pd.DataFrame.from_dict(rows, "index").reindex(columns=columns).rename_axis("country")
