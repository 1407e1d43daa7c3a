"""The sixteen cases: four models, two data sets, with and without measurement error."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.econometrics.hac import bartlett_weights, long_run_covariance
from firstprint.econometrics.rounding import carried_rounding
from firstprint.errors import Failure, ParameterError
from firstprint.labor import labels
from firstprint.labor.data import data_sets
from firstprint.labor.gmm import LAGS, Diagnostics, Estimate, Sample, estimate
from firstprint.labor.model import MODELS, Parameters, solve
from firstprint.labor.settings import PrintedCases, Simulation
from firstprint.labor.simulation import (
    FIRST_MOMENTS,
    SECOND_MOMENTS,
    first_moment_terms,
    impulse_responses,
    sample_moments,
    simulate,
)
from firstprint.labor.spectral import FILTERS, population_moments
from firstprint.seeds import generator
from firstprint.settings import or_block

# By name: the data set, and whether hours are measured with error.
CASES = {
    "baseline": ("baseline", False),
    "aligned": ("aligned", False),
    labels.BASELINE_WITH_ERROR: ("baseline", True),
    labels.ALIGNED_WITH_ERROR: ("aligned", True),
}
# Footnotes 8, 16 and 18, and section 4.2: a baseline model with one parameter changed.
EXPERIMENTS = {
    "divisible, g; γ = 5.15": (labels.DIVISIBLE_G, {"gamma": 5.15}),
    "indivisible, g; γ = 0.0046": (labels.INDIVISIBLE_G, {"gamma": 0.00463}),  # Table 1b's
    "indivisible, g; ρ = 0.98": (labels.INDIVISIBLE_G, {"rho": 0.98}),
}


def rule_coefficients(p: Parameters) -> pd.Series:
    s = solve(p)
    capital = {"k̄": s.steady.capital, "r_k": s.r_k, "ḡ": p.g_bar, "d_k": s.d_k, "e_k": s.e_k}
    hours = {"n": s.steady.hours, "r_n": s.r_n, "d_n": s.d_n, "e_n": s.e_n}
    return pd.Series({**capital, "λ": p.growth, **hours})


def tested_moments(p: Parameters) -> pd.Series:
    values = {}
    for detrend in FILTERS:
        moments = population_moments(p, detrend)
        values[detrend, "corr"] = moments.corr_productivity_hours
        values[detrend, "ratio"] = moments.sd_hours_to_productivity
    return pd.Series(values)


@dataclass(frozen=True, eq=False)
class Implications:
    """What one set of parameters implies. Each table has a column a model."""

    rules: pd.DataFrame
    experiments: pd.DataFrame
    simulated: pd.DataFrame  # columns: model, then mean or sd
    population: dict[str, pd.DataFrame]  # by case


def _half_units(p: Parameters, rounded: bool) -> dict[str, float]:
    """Of Tables 1a and 1b, and of the estimates quoted in section 4.2."""
    halves = {"delta": 5e-5, "theta": 5e-4, "gamma": 5e-6 if p.indivisible else 5e-3}
    halves |= {"growth": 5e-5, "g_bar": 0.05, "rho": 5e-3}
    return halves | {"sigma_lambda": 5e-4, "sigma_mu": 5e-4, "sigma_v": 5e-5} if rounded else {}


@or_block
def implications(
    parameters: Mapping[str, Mapping[str, Parameters]],
    simulation: Simulation,
    seed: int,
    rounded: bool,
) -> tuple[Implications, Implications]:
    """The values, and what the rounding of printed parameters can do to them."""

    def simulated(p: Parameters) -> pd.DataFrame:
        return sample_moments(
            solve(p), simulation.quarters, simulation.samples, generator(seed, "labor samples")
        )

    def experiment(p: Parameters) -> pd.Series:
        moments = tested_moments(p)["hp"].rename(
            {"corr": "HP correlation", "ratio": "HP σ_n/σ(y/n)"}
        )
        return pd.concat([rule_coefficients(p), moments])

    baseline = parameters["baseline"]
    changed = {
        name: baseline[model].changed(change)
        for name, (model, change) in EXPERIMENTS.items()
        if model in baseline
    }

    def gather(measure: Any) -> Implications:
        def table(function: Any, models: Mapping[str, Parameters]) -> pd.DataFrame:
            return pd.concat({name: measure(function, p) for name, p in models.items()}, axis=1)

        population = {
            case: table(tested_moments, models) for case, models in parameters.items() if models
        }
        return Implications(
            table(rule_coefficients, baseline),
            table(experiment, changed),
            table(simulated, baseline),
            population,
        )

    return gather(lambda f, p: f(p)), gather(
        lambda f, p: carried_rounding(f, p, _half_units(p, rounded))
    )


@or_block
def printed_parameters(settings: PrintedCases) -> dict[str, dict[str, Parameters]]:
    """Each case lists what it changes: one value, or one for each of the four models."""
    found: dict[str, dict[str, Parameters]] = {}
    changes = (
        settings.baseline,
        settings.aligned,
        settings.baseline_with_error,
        settings.aligned | settings.aligned_with_error,
    )
    for case, own in zip(CASES, changes, strict=True):
        fields: dict[str, Any] = settings.baseline | own
        found[case] = {}
        for i, (model, (alpha, indivisible)) in enumerate(MODELS.items()):
            values = {
                k: value[i] if isinstance(value, list) else value for k, value in fields.items()
            }
            found[case][model] = Parameters(**values, alpha=alpha, indivisible=indivisible)
    return found


@dataclass(frozen=True, eq=False)
class Illustrations:
    responses: dict[str, dict[str, pd.DataFrame]]  # by model and shock
    cycles: dict[str, pd.DataFrame]  # one sample's hours and productivity, by model


def _labor_cycle(sample: Sample) -> pd.DataFrame:
    return pd.DataFrame(100 * sample.cycle[:, 4:], columns=["hours", "productivity"])


def illustrations(models: Mapping[str, Parameters], quarters: int, seed: int) -> Illustrations:
    cycles = {}
    for name, p in models.items():
        levels = simulate(solve(p), quarters + 1, 1, generator(seed, "labor scatter"))
        cycles[name] = _labor_cycle(Sample.of_stretches([{k: v[:, 0] for k, v in levels.items()}]))
    return Illustrations({name: impulse_responses(solve(p)) for name, p in models.items()}, cycles)


@dataclass(frozen=True, eq=False)
class Fits:
    """Every case on one source of data. A model without a solution is in `failures`."""

    span: str
    estimates: dict[str, dict[str, Estimate]]  # by case and model
    diagnostics: dict[str, dict[tuple[str, str], Diagnostics]]  # by case, then filter and model
    failures: dict[tuple[str, str], Failure]
    moments: dict[str, pd.DataFrame]  # of each data set, as in `sample_moments`
    cycles: dict[str, pd.DataFrame]

    def parameters(self) -> dict[str, dict[str, Parameters]]:
        return {
            case: {model: e.parameters for model, e in fits.items()}
            for case, fits in self.estimates.items()
        }


def _data_moments(sample: Sample, fit: Estimate, weights: Floats) -> pd.DataFrame:
    terms = first_moment_terms(sample.now, sample.then).T
    errors = [np.sqrt(long_run_covariance(x - x.mean(), weights)[0, 0] / x.size) for x in terms]
    first = pd.DataFrame({"mean": terms.mean(axis=1), "sd": errors}, list(FIRST_MOMENTS))
    return pd.concat(
        {"first": first} | {f: fit.data_moments(f).set_axis(list(SECOND_MOMENTS)) for f in FILTERS}
    )


def fit_cases(
    series: pd.DataFrame,
    leave_out: Sequence[str] | None = None,
    lags: int = LAGS,
    damping: float = 1.0,
) -> Fits:
    weights = bartlett_weights(lags) ** damping
    samples = {name: Sample.of(data, leave_out) for name, data in data_sets(series).items()}
    cycles = {name: _labor_cycle(sample) for name, sample in samples.items()}
    fits = Fits(f"{series.index[0]} to {series.index[-1]}", {}, {}, {}, {}, cycles)
    for case, (data_set, with_error) in CASES.items():
        if data_set not in samples:
            continue
        fits.estimates[case], fits.diagnostics[case] = {}, {}
        for model, (alpha, indivisible) in MODELS.items():
            try:
                fit = estimate(samples[data_set], alpha, indivisible, with_error, lags, damping)
                tests = {(detrend, model): fit.diagnose(detrend) for detrend in FILTERS}
            except (ParameterError, np.linalg.LinAlgError) as reason:
                fits.failures[case, model] = Failure(str(reason))
                continue
            fits.estimates[case][model] = fit
            fits.diagnostics[case] |= tests
            fits.moments.setdefault(data_set, _data_moments(samples[data_set], fit, weights))
    return fits
