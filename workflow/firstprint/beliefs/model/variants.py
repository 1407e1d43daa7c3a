"""The versions of the model that are estimated, and the data that each gets."""

from dataclasses import dataclass

import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs.model.data import (
    extended_data,
    inflation_rate,
    linear_data,
    placebo_data,
    presample_regression,
    revision_variances,
)
from firstprint.beliefs.model.extended import ExtendedData
from firstprint.beliefs.model.linear import LinearData
from firstprint.beliefs.model.phelps import Objective
from firstprint.beliefs.model.prices import PCE as PCE
from firstprint.beliefs.model.prices import pce_prices
from firstprint.beliefs.settings import ModelData
from firstprint.econometrics.samples import Inputs, as_published
from firstprint.errors import DataError
from firstprint.settings import or_block

UNEMPLOYMENT, CPI = "alfred/UNRATE", "fred/CPIAUCNS"
CERTAIN, UNCERTAIN = "certain", "uncertain"
MAIN = (CERTAIN, UNCERTAIN)
PLACEBO = "placebo"  # the model with data uncertainty, for a Fed that has none
# From one of the paper's models to the other, a change at a time.
STEPS = (CERTAIN, "cpi", "cpi_modified", PLACEBO, UNCERTAIN)
PRIOR_SCALES = {"half_prior": 0.5, "double_prior": 2.0}  # of the factors of V and P(1|0)


@dataclass(frozen=True, eq=False)
class Variant:
    data: LinearData | ExtendedData
    months: pd.PeriodIndex
    prior_scale: float = 1.0


def _months(settings: ModelData, start: str, end: pd.Period | None) -> pd.PeriodIndex:
    months = pd.period_range(settings.start[start], end or settings.end, freq="M", name="month")
    if len(months) < 60:
        raise DataError(f"The sample from {settings.start[start]} needs at least 60 months.")
    return months


@or_block
def presample(data: Inputs, settings: ModelData) -> tuple[Floats, Floats]:
    """The initial belief, and the covariance that its regression gives it."""
    inflation = inflation_rate(data[CPI])
    return presample_regression(inflation, data["fred/UNRATE"], settings.presample)


def _shared(data: Inputs, settings: ModelData) -> tuple[Floats, float, Objective]:
    return (
        presample(data, settings)[0],
        float(settings.zeta2),
        Objective(**{k: float(v) for k, v in settings.objective.items()}),
    )


def _uncertain(
    data: Inputs,
    settings: ModelData,
    inflation: pd.Series,
    horizon: int,
    end: pd.Period | None = None,
) -> Variant:
    months = _months(settings, UNCERTAIN, end)
    variances = revision_variances(data[UNEMPLOYMENT], horizon, settings.revision_sample).to_numpy()
    return Variant(
        extended_data(
            inflation, data[UNEMPLOYMENT], months, *_shared(data, settings), horizon, variances
        ),
        months,
    )


@or_block
def variant(name: str, data: Inputs, settings: ModelData) -> Variant:
    """One of STEPS, `horizon_N`, the checks of A.IV (`current_cpi`, `preliminary`, `modified`),
    or `certain` under one of PRIOR_SCALES.
    """
    if name == UNCERTAIN or name.startswith("horizon_"):
        horizon = settings.horizon if name == UNCERTAIN else int(name.removeprefix("horizon_"))
        return _uncertain(data, settings, inflation_rate(data[CPI]), horizon)
    is_step = name in STEPS[1:]  # these have the prices and the months of `uncertain`
    months, day = _months(settings, UNCERTAIN if is_step else CERTAIN, None), settings.vintage
    if name == "preliminary":
        unemployment = data[UNEMPLOYMENT].release(1).fillna(data[UNEMPLOYMENT].values_in(0))
    else:
        unemployment = as_published(data, UNEMPLOYMENT, day)
    if is_step or name == "preliminary":
        prices = data[CPI]
    else:
        prices = (
            data["fred/CPIAUCSL"] if name == "current_cpi" else pce_prices(data, day, months)[0]
        )
    if (gaps := unemployment.reindex(months).isna()).any():
        raise DataError(
            f"{unemployment.name} has no value for {gaps.idxmax()}; end the sample before it."
        )
    series = inflation_rate(prices), unemployment, months, *_shared(data, settings)
    if name == PLACEBO:
        return Variant(placebo_data(*series), months)
    linear = linear_data(*series)._replace(scores_unemployment=name.endswith("modified"))
    return Variant(linear, months, PRIOR_SCALES.get(name, 1.0))


@or_block
def prices_note(data: Inputs, settings: ModelData) -> str:
    """Says so if another vintage of PCE prices had to replace the paper's."""
    return pce_prices(data, settings.vintage, _months(settings, CERTAIN, None))[1]


@or_block
def to_date(data: Inputs, settings: ModelData) -> tuple[Variant, pd.PeriodIndex]:
    """The model with data uncertainty through the last month on file, and the months without a CPI.

    In those months inflation moves as PCE inflation does.
    """
    cpi, pce = inflation_rate(data[CPI]).align(inflation_rate(data["fred/PCEPI"]))
    inflation = cpi.fillna(pce + (cpi - pce).ffill()).rename("inflation")
    found = _uncertain(
        data,
        settings,
        inflation,
        settings.horizon,
        min(inflation.last_valid_index(), data[UNEMPLOYMENT].periods[-1]),
    )
    return found, found.months[cpi.reindex(found.months).isna()]
