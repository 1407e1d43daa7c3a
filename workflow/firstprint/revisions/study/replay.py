"""Two common uses of GDP, replayed on its vintages: the output gap and an autoregression."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.backtesting import autoregression, backtest
from firstprint.econometrics.filters import hp_cycle
from firstprint.revisions import labels
from firstprint.vintages import Vintages

_SHORTEST, _STEPS = 24, 4  # quarters


def hp_gap(output: pd.Series) -> pd.Series | None:
    """Output less its Hodrick-Prescott trend, in percent."""
    logs = 100 * np.log(output.dropna())
    return pd.Series(hp_cycle(logs.to_numpy()), logs.index) if len(logs) >= _SHORTEST else None


def output_gaps(output: Vintages) -> pd.DataFrame:
    """Each quarter's gap when it was new, on the last vintage cut off there, and on all of it."""
    gaps, latest = output.apply(hp_gap), output.latest()
    first = gaps.release(1).dropna()
    cut = {q: gap.iloc[-1] for q in first.index if (gap := hp_gap(latest[:q])) is not None}
    table = pd.DataFrame(
        {labels.REAL_TIME: first, labels.CUT_OFF: pd.Series(cut), "final": gaps.latest()}
    )
    return table.dropna()


def gap_statistics(gaps: pd.DataFrame) -> dict[str, float]:
    return {
        "quarters": len(gaps),
        "s.d., final": gaps["final"].std(),
        "s.d., real time": gaps[labels.REAL_TIME].std(),
        "correlation, real time": gaps[labels.REAL_TIME].corr(gaps["final"]),
        "correlation, cut off": gaps[labels.CUT_OFF].corr(gaps["final"]),
        labels.WRONG_SIGN: (np.sign(gaps[labels.REAL_TIME]) != np.sign(gaps["final"])).mean(),
    }


@dataclass(frozen=True, eq=False)
class Replay:
    gaps: pd.DataFrame
    flattery: pd.DataFrame  # by outcome and step


def replay(output: Vintages, leave_out: Sequence[str] | None) -> Replay:
    """Only vintages from before `leave_out` serve, since its swings would bend any trend or fit."""
    if leave_out and (day := pd.Period(leave_out[0]).start_time) > output.dates[0]:
        output = output.until(day)
    growth = output.transform("annualized")
    tests = {
        name: backtest(
            lambda data, periods: autoregression(data, len(periods)),
            growth,
            steps=_STEPS,
            actual=name,
            progress=False,
        ).flattery
        for name in ("first", "latest")
    }
    return Replay(output_gaps(output), pd.concat(tests, names=["outcome"]))
