"""An autoregression, the SPF and the Greenbook, against two outcomes."""

from collections.abc import Sequence

import pandas as pd

from firstprint.report.exhibits import Table
from firstprint.report.formats import flat


def race_table(race: pd.DataFrame, inputs: Sequence[str]) -> Table:
    return Table(
        name="professionals",
        title="Errors in forecasting US output growth, against the first release and today's value",
        rule="race_professionals",
        inputs=inputs,
        frame=flat(race),
        digits=dict.fromkeys(race.columns, 2) | {"n": 0, race.columns[-1]: 0},
        note="Root mean squared errors in percent a year, on the forecasts that all three made. "
        "The origins are the rounds of the Survey of Professional Forecasters (SPF), and 0 "
        "quarters ahead is the round's own quarter. The Greenbook is the Federal Reserve staff's "
        "last forecast before that day; it was secret for five years. p is Diebold and Mariano's.",
    )
