"""Simulated surveys around the bundled series. They show how the study works, not what happened."""

import numpy as np
import pandas as pd

from firstprint.vintages import Vintages

_FORECASTERS = 30
_SHARE_REPEATING = 0.8  # illustrative: Aruoba (2004) says only "a vast majority"


def simulated_individual_spf(output: Vintages, rng: np.random.Generator) -> pd.DataFrame:
    """Forecasters who mostly repeat the announcement and then project about 3% growth a year."""
    frames = []
    for survey in pd.period_range("1968Q4", output.periods[-1], freq="Q"):
        announced = output.as_of(survey.start_time + pd.Timedelta(days=50))[survey - 1]
        own_view = rng.normal(0, 0.002, _FORECASTERS) * (
            rng.random(_FORECASTERS) > _SHARE_REPEATING
        )
        growth = 0.0075 + rng.normal(0, 0.002, 5) + rng.normal(0, 0.002, (_FORECASTERS, 5))
        levels = announced * np.exp(np.column_stack([own_view, growth]).cumsum(axis=1))
        frame = pd.DataFrame(levels.round(3), columns=[f"RGDP{i}" for i in range(1, 7)])
        frames.append(frame.assign(survey=survey, ID=np.arange(1.0, _FORECASTERS + 1)))
    return pd.concat(frames, ignore_index=True)


def simulated_greenbook(unemployment: pd.Series, rng: np.random.Generator) -> pd.DataFrame:
    """Eight a year, each missing the real quarterly rate by more the further it looks ahead."""
    actual = unemployment.groupby(unemployment.index.asfreq("Q")).mean()
    dates = pd.date_range("1967-03-15", "2016-12-31", freq="45D").as_unit("s")
    table = pd.DataFrame({"survey": dates, "quarter": dates.to_period("Q")})
    for ahead, sd in enumerate((0.15, 0.35, 0.5)):
        truth = actual[dates.to_period("Q") + ahead].to_numpy()
        table[f"F{ahead}"] = (truth + rng.normal(0, sd, len(dates))).round(1)
    return table


# Krane (2006), Table 2, for growth at k = 0 to 9. The measurement variances are implied by Table 3.
_TRANSITORY = np.array([1, -0.06, -0.06, -0.33, -0.46, -0.41, -0.11, 0.13, 0.18, 0.12])
_PERMANENT = np.array([1, 0.27, 0, 0.04, 0.08, 0.07, -0.02, -0.09, -0.06, 0])
_SHOCKS = np.array([[0.36, 0, 0], [0, 0.87, 0.04], [0, 0.04, 0.01]])
_MEASUREMENT = np.array([0, 0.17, 0.18, 0.05, 0.01, 0.01, 0.02, 0.06, 0.01, 0.05])


def simulated_blue_chip(rng: np.random.Generator) -> pd.DataFrame:
    """March and October surveys of this year's and next year's quarters, five more years and the
    long run.
    """
    first_year, last_year, long_run, rows = 1982, 2022, 2.9, []
    growth = np.full(2 * (last_year - first_year + 8), long_run)  # by half-year
    for half in range(2 * (last_year - first_year + 1)):
        u, e, w = rng.multivariate_normal(np.zeros(3), _SHOCKS, method="cholesky")
        growth[half : half + 10] += (
            u * _TRANSITORY + e * _PERMANENT + rng.normal(0, np.sqrt(_MEASUREMENT))
        )
        growth[half:] += w
        long_run += w
        year = first_year + half // 2
        rates = np.repeat(growth[half // 2 * 2 :][:14], 2)  # by quarter, from January
        annual = np.cumprod((1 + rates / 100) ** 0.25).reshape(7, 4).mean(axis=1)
        targets = {f"{year + q // 4}Q{q % 4 + 1}": rates[q] for q in range(2 * (half % 2), 8)}
        targets |= {str(year + y): 100 * (annual[y] / annual[y - 1] - 1) for y in range(2, 7)}
        survey = pd.Period(year=year, month=10 if half % 2 else 3, freq="M")
        rows += [
            (survey, target, round(rate, 3))
            for target, rate in (targets | {"long_run": long_run}).items()
        ]
    return pd.DataFrame(rows, columns=["survey", "target", "growth"])
