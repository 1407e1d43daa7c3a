"""What the paper says in words, each as one number that must exceed another."""

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.results import MAIN, Results
from firstprint.report.exhibits import Scoring, Table

_CRITICAL = 1.96


def claims_table(results: Results) -> Table:
    fits = results.summary.fits
    medians = {name: fit.estimates["median"] for name, fit in fits.items()}
    without, within = (medians[variant] for variant in MAIN)
    s1, explosive = "|S1| on errors", "explosive months, 1972-74"
    rmse = {name: values["unemployment RMSE"] for name, values in medians.items()}
    certain, uncertain = (rmse[variant] for variant in MAIN)
    draws = fits[MAIN[1]].diagnostics["Raftery-Lewis"].max()
    pairs = {
        "without: S1 rejects equal accuracy": (without[s1], _CRITICAL),
        "with: S1 does not reject it": (_CRITICAL, within[s1]),
        "without: forecasts are too low on average": (without["mean unemployment error"], 0),
        "without: over a dozen explosive months in 1972-74": (without[explosive], 12),
        "with: fewer explosive months": (without[explosive], within[explosive]),
        "the bias is always above 10%": (
            results.summary.comparisons.at["least bias, %", "median"],
            10,
        ),
        "the modified likelihood forecasts unemployment better": (certain, rmse["modified"]),
        "the modified likelihood fits inflation worse": (
            medians["modified"]["inflation RMSE"],
            without["inflation RMSE"],
        ),
        "Raftery-Lewis asks for under 350,000 draws": (350_000, draws),
    }
    if "horizon_36" in rmse:
        pairs["f = 36 forecasts nearer to the main f than to no uncertainty"] = (
            abs(rmse["horizon_36"] - certain),
            abs(rmse["horizon_36"] - uncertain),
        )
    if "horizon_12" in rmse:
        spread = fits[MAIN[1]].estimates.at["unemployment RMSE", "sd"]
        pairs["f = 12 forecasts worse than the main f"] = rmse["horizon_12"], uncertain + 2 * spread
    table = pd.DataFrame(pairs, ["this", "must exceed"], dtype=float).T.rename_axis("claim")
    return Table(
        name="claims",
        label="Claims in words",
        title="The paper's other statements, at posterior medians",
        **results.heading(*fits),
        frame=table.assign(holds=table["this"] > table["must exceed"]),
        chain_errors=np.inf,
        scoring=Scoring("later vintage"),
        note="Without and with refer to data uncertainty. Forecasts and fits are compared by "
        "RMSE, and f = 12 must be worse by two posterior standard deviations.",
    )
