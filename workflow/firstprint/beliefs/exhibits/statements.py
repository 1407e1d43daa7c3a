"""What the paper says in words, beyond its main claims."""

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.claims import CRITICAL
from firstprint.beliefs.exhibits.results import Results
from firstprint.beliefs.fits import MONITORED, OF_PATHS
from firstprint.beliefs.model.variants import MAIN
from firstprint.report.exhibits import Scoring, Table


def claims_table(results: Results) -> Table:
    fits = results.fits
    medians = {name: fit.estimates["median"] for name, fit in fits.items()}
    without, within = (medians[variant] for variant in MAIN)
    s1, explosive = labels.S1_ON_ERRORS, labels.EXPLOSIVE_MONTHS
    rmse = {name: values[labels.UNEMPLOYMENT_RMSE] for name, values in medians.items()}
    certain, uncertain = (rmse[variant] for variant in MAIN)
    draws = fits[MAIN[1]].raftery_lewis.max()
    least_bias = results.estimated.comparisons.at[labels.LEAST_BIAS, "median"]
    alone, both = results.scoring(MAIN[0], of=OF_PATHS), results.scoring(*MAIN, of=OF_PATHS)
    of_v = results.scoring(*MAIN, of=MONITORED)

    def check(variant: str) -> Scoring:
        return results.scoring(*MAIN, *[variant] * (variant in fits), of=OF_PATHS)

    f_12, f_36 = (rmse.get(name, np.nan) for name in ("horizon_12", "horizon_36"))
    spread = fits[MAIN[1]].estimates.at[labels.UNEMPLOYMENT_RMSE, "sd"]
    fair = check("modified")
    fit = {name: values[labels.INFLATION_RMSE] for name, values in medians.items()}
    # A statement holds if its first number exceeds its second.
    statements = {
        "without: S1 rejects equal accuracy": (without[s1], CRITICAL, alone),
        "with: S1 does not reject it": (CRITICAL, within[s1], both),
        "without: forecasts are too low on average": (without[labels.MEAN_ERROR], 0, alone),
        "without: over a dozen explosive months in 1972-74": (without[explosive], 12, alone),
        "with: fewer explosive months": (without[explosive], within[explosive], both),
        "the bias is always above 10%": (least_bias, 10, of_v),
        "the modified likelihood forecasts unemployment better": (certain, rmse["modified"], fair),
        "the modified likelihood fits inflation worse": (fit["modified"], fit[MAIN[0]], fair),
        "Raftery-Lewis asks for under 350,000 draws": (350_000, draws, of_v),
        "f = 36 forecasts nearer to the main f than to no uncertainty": (
            abs(f_36 - certain),
            abs(f_36 - uncertain),
            check("horizon_36"),
        ),
        "f = 12 forecasts worse than the main f": (
            f_12,
            uncertain + 2 * spread,
            check("horizon_12"),
        ),
    }
    pairs = {text: statement[:2] for text, statement in statements.items()}
    table = pd.DataFrame(pairs, ["this", labels.MUST_EXCEED], dtype=float).T.rename_axis("claim")
    holds = (table["this"] > table[labels.MUST_EXCEED]).astype(object).where(table["this"].notna())
    return Table(
        name="claims",
        label="Claims in words",
        title="The paper's other statements, at posterior medians",
        **results.heading(*fits, of=OF_PATHS, greenbook=True),
        frame=table.assign(holds=holds),
        chain_errors=np.inf,
        scoring=Scoring("later vintage", except_rows={c: s[2] for c, s in statements.items()}),
        note="Without and with refer to data uncertainty. Forecasts and fits are compared by "
        "RMSE, and f = 12 must be worse by two posterior standard deviations.",
    )
