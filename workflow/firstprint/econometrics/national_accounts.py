"""Real series built from nominal national accounts."""

from collections.abc import Mapping

import pandas as pd
from scipy.signal import lfilter

from firstprint.econometrics.samples import require_complete


def deflated(data: Mapping[str, pd.Series], *names: str) -> pd.Series:
    """The sum of FRED series at the prices of GDP, so that components add up."""
    keys = [f"fred/{name}" for name in (*names, "GDP", "GDPC1")]
    series = {key: data[key] for key in keys}
    first = max(s.index[0] for s in series.values())
    last = min(s.index[-1] for s in series.values())
    table = require_complete(pd.DataFrame(series).loc[first:last], shortest=8, positive=False)
    require_complete(table[keys[-2:]], shortest=8)
    return table[keys[:-2]].sum(axis=1) * table["fred/GDPC1"] / table["fred/GDP"]


def perpetual_inventory(investment: pd.Series, depreciation: float, initial: float) -> pd.Series:
    """Capital at the start of each quarter, from quarterly flows: k' = (1 - δ)k + i."""
    additions = investment.shift(fill_value=initial)
    return pd.Series(lfilter([1.0], [1.0, depreciation - 1], additions), index=investment.index)
