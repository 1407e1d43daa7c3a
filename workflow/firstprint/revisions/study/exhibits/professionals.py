"""An autoregression, the SPF and the Greenbook, against two outcomes."""

from collections.abc import Sequence

import pandas as pd

from firstprint.report.exhibits import Finding, Table
from firstprint.report.formats import flat, listing
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.study.professionals import BEST, MODEL, P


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


def race_finding(race: pd.DataFrame, inputs: Sequence[str]) -> Finding:
    best = race[BEST].unstack()
    changed = best.index[best.nunique(axis=1) > 1]
    text = (
        "In forecasts of US output growth, the choice between the first release and today's "
        "value as the outcome "
    )
    if changed.empty:
        text += f"changes the winner at none of {len(best)} horizons."
    else:
        clear = int((race.loc[changed, P] < LEVEL).groupby(level=0).all().sum())
        text += (
            f"changes the winner at {len(changed)} of {len(best)} horizons "
            f"({listing(map(str, changed))} quarters ahead). At {clear or 'none'} of those is "
            "each winner's lead significant."
        )
    errors = race[race.columns[1 : race.columns.get_loc(BEST)]]
    last = int((errors.idxmax(axis=1) == MODEL).sum())
    return Finding(
        f"{text} An autoregression comes last, behind the SPF and the Greenbook, in {last} of the "
        f"{len(race)} comparisons.",
        inputs,
    )
