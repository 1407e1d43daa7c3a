"""The Bank of England's forecasts of UK GDP, as a panel of Krane's shape."""

import pandas as pd

from firstprint.vintages import Vintages

_LAST_QUARTERS = 2


def forecast_panel(levels: Vintages) -> pd.DataFrame:
    """The rounds of the first and third quarters, which have the timing of Krane's surveys.

    The Bank looks 13 quarters ahead and gives no long run. The mean of the last two serves as one.
    """
    growth, rows = levels.transform("annualized"), []
    for date in growth.dates[growth.dates.quarter % 2 == 1]:
        path = growth.as_of(date)
        targets = {**path.rename(str), "long_run": path.tail(_LAST_QUARTERS).mean()}
        rows += [(date.to_period("M"), target, rate) for target, rate in targets.items()]
    return pd.DataFrame(rows, columns=["survey", "target", "growth"])
