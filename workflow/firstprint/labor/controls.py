"""The study's measures on simulated data, from economies in which the paper's claims are false."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firstprint.errors import ParameterError
from firstprint.labor import claims, labels
from firstprint.labor.gmm import Sample, estimate
from firstprint.labor.model import MODELS, Parameters, solve
from firstprint.labor.simulation import simulate
from firstprint.labor.spectral import population_moments
from firstprint.seeds import generator

TECHNOLOGY, SPENDING, ERRORS = "technology alone fails", "spending helps", "errors help"
OFTEN = 0.1  # a control passes if a claim's test is met in more than this share of samples


def _sample(
    p: Parameters, quarters: int, rng: np.random.Generator, other_error: float = 0.0
) -> Sample:
    """Hours are exact. Only the second survey of them has an error."""
    levels = {name: x[:, 0] for name, x in simulate(solve(p), quarters + 1, 1, rng).items()}
    levels["other_hours"] = levels["hours"] * np.exp(other_error * rng.normal(size=quarters + 1))
    return Sample.of_stretches([levels])


def _without_spending(sample: Sample) -> dict[str, bool]:
    fits = [
        estimate(sample, *MODELS[m]) for m in ("divisible", "indivisible", labels.INDIVISIBLE_G)
    ]
    basic, private, public = (
        population_moments(fit.parameters, "hp").corr_productivity_hours for fit in fits
    )
    in_data = fits[0].psi["hp corr(y/n, n)"]
    return {
        TECHNOLOGY: claims.technology_alone_fails(basic, in_data),
        SPENDING: claims.spending_helps(private - in_data, public - in_data),
    }


def _without_errors(sample: Sample) -> dict[str, bool]:
    model = MODELS[labels.INDIVISIBLE_G]
    exact, noisy = (estimate(sample, *model, has).diagnose("hp").j for has in (False, True))
    return {ERRORS: claims.errors_help(exact, noisy)}


def control_verdicts(
    parameters: Mapping[str, Mapping[str, Parameters]], quarters: int, draws: int, seed: int
) -> pd.DataFrame:
    """By sample and claim: 1 if its test is met, and missing where the model cannot be fitted."""
    baseline = parameters["baseline"]
    error = parameters[labels.BASELINE_WITH_ERROR][labels.INDIVISIBLE_G].sigma_v
    worlds = [
        (_without_spending, baseline["indivisible"], 0.0),
        (_without_errors, baseline[labels.INDIVISIBLE_G], error),
    ]
    rows: list[dict[str, bool]] = [{} for _ in range(draws)]
    for judge, truth, other_error in worlds:
        for draw, row in enumerate(rows):
            try:
                row |= judge(
                    _sample(truth, quarters, generator(seed, "control", draw), other_error)
                )
            except (ParameterError, np.linalg.LinAlgError):
                continue
    return pd.DataFrame(rows, columns=[TECHNOLOGY, SPENDING, ERRORS], dtype=float)
