"""What forecasts are scored against, and which backcasts had anything left to foresee."""

import numpy as np
import pandas as pd

from firstprint.backtesting.origins import REAL_TIME
from firstprint.errors import DataError
from firstprint.vintages import Vintages
from firstprint.vintages.estimates import Estimate


def require_later_outcome(outcome: Estimate) -> None:
    if outcome.release == 1:
        raise DataError(
            "A backcast foresees the revision of a published figure, so its outcome cannot be the "
            "first release. Set actual to a later estimate, such as third, 3y or latest."
        )


def with_outcomes(rows: pd.DataFrame, target: Vintages, outcome: Estimate) -> pd.DataFrame:
    """Adds `actual`, and leaves out each backcast whose maker could see its outcome."""
    actual = target.values_in(outcome.positions).reindex(rows["period"]).to_numpy()
    rows = rows.assign(actual=actual)
    if (is_ahead := rows["step"] > 0).all():
        return rows
    position = pd.Series(outcome.positions, target.periods).reindex(rows["period"]).to_numpy()
    was_out = (position >= 0) & (position <= target.position(pd.DatetimeIndex(rows["origin"])))
    return rows[is_ahead | (~was_out & (rows["data"] == REAL_TIME))].reset_index(drop=True)


def with_published(benchmarks: pd.DataFrame, target: Vintages) -> pd.DataFrame:
    """For a backcast, "no change" is the figure as it stood at the origin."""
    if (is_ahead := benchmarks["step"] > 0).all():
        return benchmarks
    position = target.position(pd.DatetimeIndex(benchmarks["origin"]))
    published = target.changes.at(benchmarks["period"].array.asi8, position)
    return benchmarks.assign(
        **{"no change": np.where(is_ahead, benchmarks["no change"], published)}
    )
