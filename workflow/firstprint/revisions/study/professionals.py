"""Who forecast US output growth best, and does it matter which figure counts as the outcome?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from firstprint.backtesting import Backtest, autoregression, backtest
from firstprint.backtesting.origins import REAL_TIME
from firstprint.econometrics.samples import within
from firstprint.errors import DataError
from firstprint.vintages import Vintages

MODEL, OUTCOMES = "autoregression", {"first": "first release", "latest": "today's value"}
BEST, P = "best", "p, against the next best"
_STEPS = 5  # the survey's own quarter, and the four after it


def _shared(
    tests: Mapping[str, Backtest], count: int, leave_out: Sequence[str] | None
) -> pd.Series:
    """Which rows are real-time forecasts that all `count` made, and that have every outcome."""
    rows = next(iter(tests.values())).forecasts
    is_used = (rows["data"] == REAL_TIME) & ~within(pd.PeriodIndex(rows["period"]), leave_out)
    for test in tests.values():
        is_used &= test.forecasts["actual"].notna()
    return is_used & (is_used.groupby([rows["origin"], rows["period"]]).transform("sum") == count)


def horse_race(
    output: Vintages, rivals: Mapping[str, Vintages], leave_out: Sequence[str] | None
) -> pd.DataFrame:
    """By horizon and outcome. The origins are the first rival's rounds."""
    growth, days = output.transform("annualized"), next(iter(rivals.values())).dates
    tests = {
        title: backtest(
            {MODEL: lambda data, periods: autoregression(data, len(periods))},
            growth,
            steps=_STEPS,
            actual=name,
            origins=days[days >= growth.dates[0]],
            rivals=rivals,
            progress=False,
        )
        for name, title in OUTCOMES.items()
    }
    names, rows = [MODEL, *rivals], {}
    if not (is_shared := _shared(tests, len(names), leave_out)).any():
        raise DataError("The survey and the Greenbook share no forecast that has an outcome.")
    for outcome, whole in tests.items():
        test = replace(whole, forecasts=whole.forecasts[is_shared])
        scores = test.scores_by("horizon").xs(REAL_TIME, level="data")
        for horizon, own in scores.groupby("horizon"):
            if horizon < 0:  # a quarter that a shutdown had kept unpublished
                continue
            own = own.droplevel("horizon").loc[names]
            best, second = own["rmse"].nsmallest(2).index
            pair = test.compare(best, second, by="horizon").loc[REAL_TIME, horizon]
            rows[horizon, outcome] = {
                "n": own["n"].iloc[0],
                **own["rmse"],
                BEST: best,
                P: pair["p"],
                "age of the Greenbook, days": own["age"].iloc[-1],
            }
    table = pd.DataFrame.from_dict(rows, "index").rename_axis(["quarters ahead", "outcome"])
    return table.sort_index()
