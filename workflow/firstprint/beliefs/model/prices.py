"""The vintage of PCE prices that the model without data uncertainty sees."""

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import Inputs, as_published
from firstprint.errors import DataError

PCE = "alfred/PCEPI"
_EARLIER_MONTHS = 14  # two lags of inflation over twelve months


def pce_prices(data: Inputs, day: str, months: pd.PeriodIndex) -> tuple[pd.Series, str]:
    """The vintage of `day` or, with a sentence that says so, the nearest that covers `months`."""
    if "current/PCEPI" in data:
        return as_published(data, PCE, day), ""
    vintages, needed = data[PCE], pd.period_range(months[0] - _EARLIER_MONTHS, months[-1])
    values = vintages.changes.at(needed.asi8[:, None], np.arange(len(vintages.dates)))
    covering = vintages.dates[~np.isnan(values).any(axis=0)]
    if covering.empty:
        raise DataError(
            f"No vintage of {PCE} holds {needed[0]} to {needed[-1]}. Change beliefs.start.certain "
            "or beliefs.end."
        )
    (position,) = vintages.position(pd.DatetimeIndex([day]))
    if position >= 0 and vintages.dates[position] in covering:
        return vintages.as_of(day), ""
    nearest = covering[np.abs((covering - pd.Timestamp(day)).days).argmin()]
    return vintages.as_of(nearest), (
        f"ALFRED's PCE prices as of {day} lack part of {needed[0]} to {needed[-1]}. The model "
        f"without data uncertainty uses the nearest vintage that has it, of {nearest:%Y-%m-%d}."
    )
