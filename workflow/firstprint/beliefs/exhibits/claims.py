"""What the paper says in words: its main claims, and its other statements."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.results import NOT_ESTIMATED, Results
from firstprint.beliefs.fits import MONITORED, OF_PATHS, SHOCK
from firstprint.beliefs.statistics import FALL, GREENBOOK
from firstprint.beliefs.summary import MAIN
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
    fits = results.fits
    medians = {name: fit.estimates["median"] for name, fit in fits.items()}
    without, within = (medians[variant] for variant in MAIN)
    s1, explosive = "|S1| on errors", "explosive months, 1972-74"
    rmse = {name: values["unemployment RMSE"] for name, values in medians.items()}
    certain, uncertain = (rmse[variant] for variant in MAIN)
    draws = fits[MAIN[1]].raftery_lewis.max()
    pairs = {
        "without: S1 rejects equal accuracy": (without[s1], _CRITICAL),
        "with: S1 does not reject it": (_CRITICAL, within[s1]),
        "without: forecasts are too low on average": (without["mean unemployment error"], 0),
        "without: over a dozen explosive months in 1972-74": (without[explosive], 12),
        "with: fewer explosive months": (without[explosive], within[explosive]),
        "the bias is always above 10%": (
            results.estimated.comparisons.at["least bias, %", "median"],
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
            return results.scoring(MAIN[0], of=OF_PATHS)
        own = [name for word, name in checks.items() if word in claim and name in fits]
        of = MONITORED if "bias" in claim or "Raftery" in claim else OF_PATHS
        return results.scoring(*MAIN, *own, of=of)

    holds = (table["this"] > table["must exceed"]).astype(object).where(table["this"].notna())
    return Table(
        name="claims",
        label="Claims in words",
        title="The paper's other statements, at posterior medians",
        **results.heading(*fits, of=OF_PATHS, greenbook=True),
        frame=table.assign(holds=holds),
        chain_errors=np.inf,
        scoring=Scoring("later vintage", except_rows={c: scoring(c) for c in table.index}),
        note="Without and with refer to data uncertainty. Forecasts and fits are compared by "
        "RMSE, and f = 12 must be worse by two posterior standard deviations.",
    )


def main_claims(results: Results) -> list[Claim]:
    """From the paper's conclusion. Each compares the two models at their posterior medians."""
    rmse = "unemployment RMSE"

    def claim(
        text: str,
        name: str,
        judged_by: str,
        holds: Callable[[float, float], bool],
        evidence: str,
        *more_inputs: str,
    ) -> Claim:
        """`holds` takes the medians of `name` without and with data uncertainty."""
        inputs = [*results.inputs_of(*MAIN), *more_inputs]
        if results.summary.estimated is None:
            return Claim(text, None, NOT_ESTIMATED, inputs)
        without, within = (results.fits[v].estimates.at[name, "median"] for v in MAIN)
        evidence = evidence.format(
            f"{number(within, 2)} with doubt about the data, and {number(without, 2)} without"
        )
        if not results.converged(*MAIN, of=[judged_by]):
            return Claim(text, None, f"{evidence} But those chains have not converged.", inputs)
        return Claim(text, bool(holds(without, within)), evidence, inputs, ["sample_beliefs"])

    return [
        claim(
            "Ignoring the Fed's doubt about its data greatly overstates how fast it thought the "
            "economy changed.",
            SHOCK,
            SHOCK,
            lambda without, within: without > _TIMES_SMALLER * within,
            "The believed monthly shock to the Phillips curve's constant is {}.",
        ),
        claim(
            "With that doubt, the model's unemployment forecasts are far more accurate.",
            rmse,
            rmse,
            lambda without, within: without > _TIMES_SMALLER * within,
            "Their typical error, in percentage points, is {}.",
        ),
        claim(
            "They are then as accurate as the Fed's own forecasts, in the Greenbook.",
            "S1 on squared errors",
            rmse,
            lambda _, within: within < _CRITICAL,
            f"A test of equal accuracy gives {{}}; above {_CRITICAL} the model is worse.",
            GREENBOOK,
        ),
        claim(
            "The rise and fall of inflation is strongly tied to the trade-off that the Fed "
            "believed in.",
            "band-pass correlation",
            FALL,
            lambda _, within: within < _STRONG,
            "Over cycles of one to ten years their correlation is {}; we ask for less than "
            f"{_STRONG}.",
        ),
    ]
