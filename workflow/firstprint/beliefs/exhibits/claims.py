"""What the paper says in words: its main claims, and its other statements."""

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.results import MAIN, Results
from firstprint.beliefs.statistics import GREENBOOK
from firstprint.beliefs.summary import MONITORED
from firstprint.report.exhibits import Claim, Scoring, Table
from firstprint.report.formats import number

_TIMES_SMALLER = 3  # for "far smaller"
_STRONG = -0.5  # a correlation
_CRITICAL = 1.96
_HORIZON_CLAIMS = [
    "f = 36 forecasts nearer to the main f than to no uncertainty",
    "f = 12 forecasts worse than the main f",
]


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
        pairs[_HORIZON_CLAIMS[0]] = (
            abs(rmse["horizon_36"] - certain),
            abs(rmse["horizon_36"] - uncertain),
        )
    if "horizon_12" in rmse:
        spread = fits[MAIN[1]].estimates.at["unemployment RMSE", "sd"]
        pairs[_HORIZON_CLAIMS[1]] = rmse["horizon_12"], uncertain + 2 * spread
    table = pd.DataFrame(pairs, ["this", "must exceed"], dtype=float).T.rename_axis("claim")
    checks = {"modified": "modified", "f = 36": "horizon_36", "f = 12": "horizon_12"}
    table = table.reindex(table.index.union(_HORIZON_CLAIMS, sort=False).rename("claim"))

    def scoring(claim: str) -> Scoring:
        if claim.startswith("without"):
            return results.scoring(MAIN[0])
        own = [name for word, name in checks.items() if word in claim and name in fits]
        return results.scoring(*MAIN, *own)

    holds = (table["this"] > table["must exceed"]).astype(object).where(table["this"].notna())
    return Table(
        name="claims",
        label="Claims in words",
        title="The paper's other statements, at posterior medians",
        **results.heading(*fits, greenbook=True),
        frame=table.assign(holds=holds),
        chain_errors=np.inf,
        scoring=Scoring("later vintage", except_rows={c: scoring(c) for c in table.index}),
        note="Without and with refer to data uncertainty. Forecasts and fits are compared by "
        "RMSE, and f = 12 must be worse by two posterior standard deviations.",
    )


def main_claims(results: Results) -> list[Claim]:
    """From the paper's conclusion. Each compares the two models at their posterior medians."""
    without, within = (results.summary.fits[variant].estimates["median"] for variant in MAIN)
    shock, rmse, s1, link = (
        MONITORED[-1],
        "unemployment RMSE",
        "S1 on squared errors",
        "band-pass correlation",
    )

    def both(name: str) -> str:
        return (
            f"{number(within[name], 2)} with doubt about the data, and "
            f"{number(without[name], 2)} without"
        )

    def claim(text: str, holds: bool, evidence: str, *more_inputs: str) -> Claim:
        inputs = [*results.inputs_of(*MAIN), *more_inputs]
        if not results.converged(*MAIN):
            return Claim(
                text, None, "The chains that estimate the two models have not converged.", inputs
            )
        return Claim(text, bool(holds), evidence, inputs, ["sample_beliefs"])

    return [
        claim(
            "Ignoring the Fed's doubt about its data greatly overstates how fast it thought the "
            "economy changed.",
            without[shock] > _TIMES_SMALLER * within[shock],
            f"The believed monthly shock to the Phillips curve's constant is {both(shock)}.",
        ),
        claim(
            "With that doubt, the model's unemployment forecasts are far more accurate.",
            without[rmse] > _TIMES_SMALLER * within[rmse],
            f"Their typical error, in percentage points, is {both(rmse)}.",
        ),
        claim(
            "They are then as accurate as the Fed's own forecasts, in the Greenbook.",
            within[s1] < _CRITICAL,
            f"A test of equal accuracy gives {both(s1)}; above {_CRITICAL} the model is worse.",
            GREENBOOK,
        ),
        claim(
            "The rise and fall of inflation is strongly tied to the trade-off that the Fed "
            "believed in.",
            within[link] < _STRONG,
            f"Over cycles of one to ten years their correlation is {both(link)}; we ask for less "
            f"than {_STRONG}.",
        ),
    ]
