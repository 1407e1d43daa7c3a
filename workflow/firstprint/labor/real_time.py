"""Would an economist have seen the same puzzle at the time?"""

import numpy as np
import pandas as pd

from firstprint.econometrics.filters import hp_cycle
from firstprint.econometrics.samples import quarterly_means
from firstprint.errors import DataError
from firstprint.labor import labels
from firstprint.labor.gmm import SHORTEST
from firstprint.vintages import Vintages


def _labor_moments(hours: pd.Series, productivity: pd.Series) -> tuple[float, float]:
    table = pd.concat([hours, productivity], axis=1)
    if len(table) < SHORTEST or not (table > 0).all(axis=None):
        return np.nan, np.nan
    n, per_hour = hp_cycle(np.log(table.to_numpy())).T
    return np.corrcoef(n, per_hour)[0, 1], n.std() / per_hour.std()


def moments_by_vintage(output: Vintages, hours: Vintages, productivity: Vintages) -> pd.DataFrame:
    """HP moments in each vintage of output, and for the same quarters in the latest vintage.

    `baseline` divides all output by private hours; `aligned` uses the published index instead.
    """

    def series(date: pd.Timestamp) -> pd.DataFrame:
        n = quarterly_means(hours.as_of(date))
        return pd.DataFrame(
            {"hours": n, "baseline": output.as_of(date) / n, "aligned": productivity.as_of(date)}
        )

    today, rows = series(max(v.dates[-1] for v in (output, hours, productivity))), {}
    for date in output.dates[output.dates >= max(hours.dates[0], productivity.dates[0])]:
        then = series(date)
        shared = then.dropna().index.intersection(today.dropna().index)
        if len(shared) >= SHORTEST:
            rows[date] = {
                (moment, measure, when): value
                for when, table in ((labels.AT_THE_TIME, then), ("today", today))
                for measure in ("baseline", "aligned")
                for moment, value in zip(
                    ("corr", "ratio"),
                    _labor_moments(
                        *(table.loc[shared[0] : shared[-1], c] for c in ("hours", measure))
                    ),
                    strict=True,
                )
            }
    if not rows:
        raise DataError(
            f"No vintage has {SHORTEST} quarters of {output.name}, {hours.name} and "
            f"{productivity.name}."
        )
    return pd.DataFrame(rows).T.rename_axis("vintage")
