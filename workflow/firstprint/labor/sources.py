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


@dataclass(frozen=True, eq=False)
class AuthorsFits:
    fits: Fits  # on the paper's 113 observations, each of which needs the quarter after it
    implications: Implications
    neighbours: dict[str, Fits]  # by the change to that sample


@or_block
def fit_authors(data: Inputs, settings: AuthorsData, seed: int) -> AuthorsFits:
    """Their file lacks the productivity index; its successor is taken as of the paper's day."""
    index = data[INDEX].as_of(settings.vintage)
    series = data[AUTHORS].assign(productivity_index=index)
    fits = fit_cases(series.iloc[1:])
    if not fits.estimates["baseline"]:
        raise DataError(f"{AUTHORS} fits no model. {next(iter(fits.failures.values())).reason}")
    implied, _ = implications(fits.parameters(), settings.simulation, seed, rounded=False)
    samples = {
        "With one quarter more at the start": series,
        "With one quarter less at the start": series.iloc[2:],
        "With one quarter less at the end": series.iloc[1:-1],
        "With the sample moved one quarter earlier": series.iloc[:-1],
    }
    return AuthorsFits(fits, implied, {name: fit_cases(part) for name, part in samples.items()})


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
