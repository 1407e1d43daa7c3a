"""The `beliefs` block of the config, as each stage reads it."""

from dataclasses import dataclass

from firstprint.settings import Settings, Span


@dataclass(frozen=True)
class ModelData(Settings):
    objective: dict[str, float]  # the fields of `phelps.Objective`
    zeta2: float
    presample: Span
    start: dict[str, str]  # by model: the first month forecast
    end: str
    vintage: str
    horizon: int
    revision_sample: Span


@dataclass(frozen=True)
class Estimates(Settings):
    """As the paper prints them: upper triangles of standard deviations and correlations."""

    zeta1: float
    V: list[float]
    P: list[float]


@dataclass(frozen=True)
class Printed:
    certain: Estimates
    uncertain: Estimates


@dataclass(frozen=True)
class Summarizing(ModelData):
    printed: Printed
    greenbook_start: str
    path_draws: int
