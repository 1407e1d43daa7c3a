"""From a panel of forecasts to revisions by half-year (Krane 2006, appendix 1).

Half-years are numbered 2·year, then 2·year + 1. A survey up to June is the spring one.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.linalg import null_space

from firstprint.arrays import Floats
from firstprint.econometrics.samples import within
from firstprint.errors import DataError

LONG_RUN = "long_run"
LONGEST = 9  # the paper's J
_COVERAGE = 0.75  # share of surveys that must reach a horizon for it to count
_YEARS_TO_LONG_RUN = 4


def half_of(months: pd.PeriodIndex) -> np.ndarray:
    return np.asarray(2 * months.year + (months.month > 6))


def middle_months(halves: pd.Index) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_ordinals(6 * (np.asarray(halves) - 2 * 1970) + 3, freq="M")


def _quarter_factors(targets: Mapping[str, float], half: int) -> list[float | None]:
    """Gross growth in the half's two quarters."""
    rates = (targets.get(f"{half // 2}Q{2 * (half % 2) + q}") for q in (1, 2))
    return [None if rate is None else (1 + rate / 100) ** 0.25 for rate in rates]


def half_year_levels(targets: Mapping[str, float], year: int) -> pd.DataFrame:
    """Mean levels from last year on, with the first half of `year` as one.

    Quarterly forecasts fix a half's level relative to the one before. Annual forecasts bind the
    years that they leave open, and the rest minimizes the squared changes in the change.
    """
    links: dict[int, float] = {}
    for half in range(2 * year - 1, 2 * year + 60):
        (_, before), (first, second) = (
            _quarter_factors(targets, half - 1),
            _quarter_factors(targets, half),
        )
        if before and first and second:
            links[half] = before * first * (1 + second) / (1 + before)
    annual, last = {}, year
    while True:
        is_open = not {2 * last, 2 * last + 1} <= links.keys()
        if is_open and str(last) in targets:
            annual[last] = 1 + targets[str(last)] / 100
        elif is_open and last > year:
            break
        last += 1
    halves = np.arange(2 * year - 2, 2 * last)
    unit: dict[int, Floats] = dict(zip(halves.tolist(), np.eye(halves.size), strict=True))
    rows = [unit[2 * year]]
    rows += [unit[half] - ratio * unit[half - 1] for half, ratio in links.items() if half in unit]
    rows += [
        unit[2 * y] + unit[2 * y + 1] - ratio * (unit[2 * y - 2] + unit[2 * y - 1])
        for y, ratio in annual.items()
    ]
    constraints, roughness = np.array(rows), np.diff(np.eye(halves.size), 2, axis=0)
    levels, free = np.linalg.lstsq(constraints, np.eye(len(rows))[0])[0], null_space(constraints)
    levels = levels - free @ np.linalg.lstsq(roughness @ free, roughness @ levels)[0]
    # Without any forecast for it, the current year would only be extrapolated.
    is_forecast = np.array([half // 2 in annual or half in links for half in halves])
    return pd.DataFrame({"level": levels, "is_forecast": is_forecast}, halves)


def _one_survey(targets: Mapping[str, float], half: int) -> dict[int | str, float]:
    """Growth at an annual rate by horizon: quarter on quarter where given, else half on half."""
    levels = half_year_levels(targets, half // 2)
    smoothed = 100 * ((levels["level"] / levels["level"].shift()) ** 2 - 1)[levels["is_forecast"]]
    growth: dict[int | str, float] = {}
    for k in range(LONGEST + 2):
        first, second = _quarter_factors(targets, half + k)
        growth[k] = (
            100 * ((first * second) ** 2 - 1)
            if first and second
            else smoothed.get(half + k, np.nan)
        )
    return growth


def checked_panel(panel: pd.DataFrame) -> pd.DataFrame:
    """With months for surveys and text for targets, and without empty forecasts."""
    if missing := {"survey", "target", "growth"} - set(panel):
        raise DataError(f"The panel lacks the columns {', '.join(sorted(missing))}.")
    panel = panel[["survey", "target", "growth"]].dropna()
    panel = panel if panel.index.is_unique else panel.reset_index(drop=True)
    growth = pd.to_numeric(panel["growth"], errors="coerce").astype(float)
    for row in panel.index[~np.isfinite(growth)]:
        raise DataError(f"Row {row}: {panel.at[row, 'growth']!r} is not a finite number.")
    try:
        surveys = pd.PeriodIndex(panel["survey"], freq="M")
    except (TypeError, ValueError):
        raise DataError("The panel's surveys are not months, such as 2008-10.") from None
    panel = panel.assign(survey=surveys, target=panel["target"].astype(str), growth=growth)
    for row in panel.index[panel.duplicated(["survey", "target"])]:
        raise DataError(
            f"Row {row} repeats the target {panel.at[row, 'target']} of {panel.at[row, 'survey']}."
        )
    for row in panel.index[~panel["target"].str.fullmatch(rf"\d{{4}}(Q[1-4])?|{LONG_RUN}")]:
        raise DataError(
            f"Row {row}: {panel.at[row, 'target']!r} is not a quarter, a year or {LONG_RUN}."
        )
    if panel.empty:
        raise DataError("The panel holds no forecasts.")
    return panel


def half_year_forecasts(panel: pd.DataFrame) -> pd.DataFrame:
    """Turn forecasts of quarters and years into forecasts of half-years.

    Of several surveys in a half-year, the one that reaches furthest is used, and then the one
    nearest March or October. A panel without any long run has its last year serve as one.

    Parameters
    ----------
    panel
        With the columns `survey` (a month), `target` (a quarter, a year or `long_run`) and
        `growth` (percent a year).

    Returns
    -------
    pandas.DataFrame
        By survey: growth in percent a year in half-years 0 to 10 from the survey's own, and in
        the long run if the survey asked for it.

    Examples
    --------
    >>> import firstprint as fp
    >>> from firstprint.sources.bundled.bank_of_england import forecast_panel
    >>> panel = forecast_panel(fp.example("uk_forecasts")["gdp"])
    >>> half_year_forecasts(panel).shape[1]
    12
    """
    panel = checked_panel(panel)
    has_long_run, rows = (panel["target"] == LONG_RUN).any(), {}
    for month, answers in panel.groupby("survey"):
        targets = dict(zip(answers["target"], answers["growth"], strict=True))
        long_run = targets.pop(LONG_RUN, np.nan)
        last_year = max((target for target in targets if "Q" not in target), default="0")
        if not has_long_run and int(last_year) >= month.year + _YEARS_TO_LONG_RUN:
            long_run = targets.pop(last_year)
        rows[month] = {
            **_one_survey(targets, 2 * month.year + (month.month > 6)),
            LONG_RUN: long_run,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("survey")
    distance = np.abs(table.index.month - np.where(table.index.month > 6, 10, 3))
    table = table.iloc[np.lexsort((distance, -table.count(axis=1), half_of(table.index)))]
    return table[~pd.Index(half_of(table.index)).duplicated()]


def _previous(table: pd.DataFrame) -> pd.DataFrame:
    """The survey of half a year before each one; missing where there was none."""
    halves = half_of(table.index)
    return table.set_axis(halves).reindex(halves - 1).set_axis(table.index)


def forecast_revisions(
    forecasts: pd.DataFrame, leave_out: Sequence[str] | None = None
) -> pd.DataFrame:
    """How each survey changed the forecasts of the one half a year before.

    Where the long run is asked for once a year, its revision is unobserved in the other survey,
    and is the whole year's change in the one that asks.

    Parameters
    ----------
    forecasts
        From `half_year_forecasts`.
    leave_out
        The first and the last period of surveys to drop.

    Returns
    -------
    pandas.DataFrame
        In percent a year, with the columns 0 to J and `long_run`. J is the last horizon that
        three surveys in four revise.

    Examples
    --------
    >>> import firstprint as fp
    >>> from firstprint.sources.bundled.bank_of_england import forecast_panel
    >>> panel = forecast_panel(fp.example("uk_forecasts")["gdp"])
    >>> list(forecast_revisions(half_year_forecasts(panel)))
    [0, 1, 2, 3, 4, 'long_run']
    """
    before = _previous(forecasts)
    table = pd.DataFrame({k: forecasts[k] - before[k + 1] for k in range(LONGEST + 1)})
    table[LONG_RUN] = forecasts[LONG_RUN] - before[LONG_RUN].fillna(_previous(before)[LONG_RUN])
    table = table[~within(table.index, leave_out)].dropna(how="all")
    covered = table.drop(columns=LONG_RUN).notna().mean() >= _COVERAGE
    horizons = list(covered.index[covered.cummin()])
    return table[[*horizons, LONG_RUN]]


def spf_panel(levels: pd.DataFrame, ten_year: pd.DataFrame) -> pd.DataFrame:
    """The SPF's mean forecasts as a panel, from when it began to ask for four calendar years.

    Its first and third quarters have the timing of Krane's March and October. That start also
    passes over 1985Q1, 1986Q1 and 1990Q1, whose annual values are for the wrong year.
    """
    quarterly, annual = [f"RGDP{i}" for i in range(1, 7)], [f"RGDP{letter}" for letter in "ABCD"]
    if missing := [c for c in (*quarterly, *annual) if c not in levels] + ["RGDP10"] * (
        "RGDP10" not in ten_year
    ):
        raise DataError(f"The SPF's files lack the columns {', '.join(missing)}.")
    long_run, rows = ten_year.set_index("survey")["RGDP10"], []
    for survey, answers in levels.dropna(subset=annual).set_index("survey").iterrows():
        if survey.quarter in (1, 3):
            path = answers[quarterly].set_axis(pd.period_range(survey - 1, periods=6))
            if survey.quarter == 3:  # the annual mean reveals the first quarter
                path = pd.concat(
                    [pd.Series({survey - 2: 4 * answers["RGDPA"] - path.iloc[:3].sum()}), path]
                )
            years = answers[annual].set_axis(range(survey.year, survey.year + 4))
            growth = {
                **(100 * ((path / path.shift()) ** 4 - 1)),
                **(100 * (years / years.shift() - 1)),
                LONG_RUN: long_run.get(survey, np.nan),
            }
            rows += [
                (survey.asfreq("M", how="start") + 1, str(target), rate)
                for target, rate in growth.items()
            ]
    return pd.DataFrame(rows, columns=["survey", "target", "growth"]).dropna()
