"""The fits on each source of data that the study uses."""

from dataclasses import dataclass

import pandas as pd

from firstprint.econometrics.samples import Inputs
from firstprint.errors import DataError
from firstprint.labor.cases import Fits, Implications, fit_cases, implications
from firstprint.labor.data import federal_series
from firstprint.labor.settings import AuthorsData, FederalData
from firstprint.settings import or_block

AUTHORS, INDEX = "authors/hoarding", "alfred/OPHNFB"
# Footnote 10 says only that the autocovariances are damped, and cut off after 6 lags.
_WEIGHTS = {  # lags, and the power of the weights
    "With weights that reach zero at the sixth lag": (5, 1.0),
    "With the square roots of Bartlett's weights": (6, 0.5),
    "With the squares of Bartlett's weights": (6, 2.0),
}


@dataclass(frozen=True, eq=False)
class AuthorsFits:
    fits: Fits  # on the paper's 113 observations, each of which needs the quarter after it
    implications: Implications
    # By each other convention that the paper leaves open: the same two.
    conventions: dict[str, tuple[Fits, Implications]]


@or_block
def fit_authors(data: Inputs, settings: AuthorsData, seed: int) -> AuthorsFits:
    """Their file lacks the productivity index; its successor is taken as of the paper's day."""
    index = data[INDEX].as_of(settings.vintage)
    series = data[AUTHORS].assign(productivity_index=index)
    fits = fit_cases(series.iloc[1:])
    if not fits.estimates["baseline"]:
        raise DataError(f"{AUTHORS} fits no model. {next(iter(fits.failures.values())).reason}")

    def implied(own: Fits) -> Implications:
        return implications(own.parameters(), settings.simulation, seed, rounded=False)[0]

    samples = {
        "With one quarter more at the start": series,
        "With one quarter less at the start": series.iloc[2:],
        "With one quarter less at the end": series.iloc[1:-1],
        "With the sample moved one quarter earlier": series.iloc[:-1],
    }
    ours, others = implied(fits), {name: fit_cases(part) for name, part in samples.items()}
    conventions = {name: (own, implied(own)) for name, own in others.items()}
    for name, weights in _WEIGHTS.items():  # these change the errors and the tests alone
        conventions[name] = fit_cases(series.iloc[1:], None, *weights), ours
    return AuthorsFits(fits, ours, conventions)


@or_block
def fit_federal(data: Inputs, settings: FederalData) -> dict[str, Fits]:
    series = federal_series(data, settings.depreciation)
    start, end = map(pd.Period, settings.sample)
    fits = {
        "paper's sample": fit_cases(series.loc[start : end + 1]),  # the end needs its successor
        "to date": fit_cases(series.loc[start:]),
    }
    if settings.leave_out:
        fits["to date, without {} to {}".format(*settings.leave_out)] = fit_cases(
            series.loc[start:], settings.leave_out
        )
    return fits
