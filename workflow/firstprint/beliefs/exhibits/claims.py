"""What the paper says in words: its main claims, and its other statements."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits.results import NOT_ESTIMATED, Results
from firstprint.beliefs.fits import MONITORED, OF_PATHS, SHOCK
from firstprint.beliefs.model.variants import MAIN
from firstprint.beliefs.statistics import FALL, GREENBOOK
from firstprint.report.exhibits import Claim, Scoring, Table
from firstprint.report.formats import number

_TIMES_SMALLER = 3  # for "far smaller"
_STRONG = -0.5  # a correlation
_CRITICAL = 1.96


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
    # A statement holds if its first number exceeds its second.
    statements = {
        "without: S1 rejects equal accuracy": (without[s1], _CRITICAL, alone),
        "with: S1 does not reject it": (_CRITICAL, within[s1], both),
        "without: forecasts are too low on average": (without[labels.MEAN_ERROR], 0, alone),
        "without: over a dozen explosive months in 1972-74": (without[explosive], 12, alone),
        "with: fewer explosive months": (without[explosive], within[explosive], both),
        "the bias is always above 10%": (least_bias, 10, of_v),
        "the modified likelihood forecasts unemployment better": (
            certain,
            rmse["modified"],
            check("modified"),
        ),
        "the modified likelihood fits inflation worse": (
            medians["modified"][labels.INFLATION_RMSE],
            without[labels.INFLATION_RMSE],
            check("modified"),
        ),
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


def main_claims(results: Results) -> list[Claim]:
    """From the paper's conclusion. Each compares the two models at their posterior medians."""
    rmse = labels.UNEMPLOYMENT_RMSE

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
            return Claim(
                text,
                None,
                f"{evidence} That is not yet settled, since the chains have not converged.",
                inputs,
            )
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
            "They are then as accurate as those of the Fed's own staff (the Greenbook).",
            labels.S1_ON_SQUARES,
            rmse,
            lambda _, within: within < _CRITICAL,
            f"A test of equal accuracy gives {{}}; above {_CRITICAL} the model is worse.",
            GREENBOOK,
        ),
        claim(
            "The rise and fall of inflation is strongly tied to the trade-off that the Fed "
            "believed in.",
            labels.CYCLE_CORRELATION,
            FALL,
            lambda _, within: within < _STRONG,
            "Over cycles of one to ten years, inflation and the trade-off correlate at {}. Our "
            f"threshold is {_STRONG}.",
        ),
    ]
