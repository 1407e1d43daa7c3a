"""Where the contrast between the paper's two models comes from: one change at a time."""

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits.results import Results
from firstprint.beliefs.fits import HEADLINE, SHOCK, ZETA
from firstprint.beliefs.model.variants import MAIN, PLACEBO, STEPS
from firstprint.report.exhibits import Table

CHANGES = dict(
    zip(
        STEPS,
        [
            "the paper's model without data uncertainty",
            "the CPI for PCE prices",
            "unemployment in the likelihood",
            "the extended filter (placebo)",
            "real vintages (data uncertainty)",
        ],
        strict=True,
    )
)
IN_WORDS = dict(
    zip(
        STEPS[1:],
        [
            "change the price index",
            "fit the model to unemployment too",
            "change the formula",
            "give the Fed real vintages",
        ],
        strict=True,
    )
)
_COLUMNS = {
    SHOCK: "the constant's shock",
    ZETA: ZETA,
    labels.INFLATION_RMSE: "RMSE of π",
    labels.UNEMPLOYMENT_RMSE: "RMSE of u",
    labels.RIVAL_RMSE: "RMSE of last month's u",
    labels.CYCLE_CORRELATION: "correlation of π and the trade-off",
}


def steps_table(results: Results) -> Table:
    rows = {}
    for position, (step, change) in enumerate(CHANGES.items(), 1):
        rows[f"{position}. {change}: summit"] = results.summits[step].iloc[0]
        if step in results.fits:
            rows[f"{position}. the same: posterior median"] = results.values(step)
    heading = results.heading(*MAIN, PLACEBO, of=HEADLINE)
    heading["rule"] = "climb_beliefs"
    return Table(
        name="steps",
        title="From one of the paper's models to the other, a change at a time",
        **heading,
        frame=pd.DataFrame(rows).loc[list(_COLUMNS)].rename(_COLUMNS).T.rename_axis("step"),
        digits=3,
        chain_errors=np.inf,
        note="Each step keeps the changes before it. A summit is the best single fit that a search "
        "from many starts found. The extended filter is the formula by which Pruitt's Fed with "
        "doubt learns. π is inflation and u unemployment. RMSE is the root mean squared error "
        "against the figures that the Fed sees, which are first releases only in the last step.",
    )
