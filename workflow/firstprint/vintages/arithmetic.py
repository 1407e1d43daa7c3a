"""Arithmetic and comparisons, always between values that were in force on the same day."""

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.vintages.changes import Changes

History: TypeAlias = tuple[pd.DatetimeIndex, Changes]
# Signals are stored as 0.0 and 1.0, which the operators &, |, ^ and ~ would refuse.
_ON_SIGNALS: dict[np.ufunc, np.ufunc] = {
    np.bitwise_and: np.logical_and,
    np.bitwise_or: np.logical_or,
    np.bitwise_xor: np.logical_xor,
    np.invert: np.logical_not,
}


def combined(
    function: np.ufunc, operands: Sequence[History | float]
) -> tuple[pd.DatetimeIndex, tuple[Ints, Ints, Floats]]:
    """The days on which any operand has a vintage, once all have one, and the result's entries."""
    histories = [operand for operand in operands if isinstance(operand, tuple)]
    days = reduce(pd.Index.union, (dates for dates, _ in histories))
    days = days[days >= max(dates[0] for dates, _ in histories)]
    # The result can change only where an operand does.
    cells = pd.concat(
        pd.DataFrame({"period": own.period, "vintage": days.searchsorted(dates)[own.vintage]})
        for dates, own in histories
    )
    period, vintage = cells.drop_duplicates().to_numpy().T

    def in_force(dates: pd.DatetimeIndex, changes: Changes) -> Floats:
        return changes.at(period, dates.searchsorted(days, side="right")[vintage] - 1)

    values = np.broadcast_arrays(
        *(in_force(*own) if isinstance(own, tuple) else float(own) for own in operands)
    )
    with np.errstate(all="ignore"):
        result = _ON_SIGNALS.get(function, function)(*values).astype(float)
    is_defined = np.isfinite(result) & ~np.isnan(values).any(axis=0)
    return days, (period, vintage, np.where(is_defined, result, np.nan))
