"""The `labor` block of the config, as each stage reads it."""

from dataclasses import dataclass
from typing import TypeAlias

from firstprint.settings import Settings, Span

Values: TypeAlias = dict[str, float | list[float]]  # by parameter: one value, or one for each model


@dataclass(frozen=True)
class Simulation(Settings):
    samples: int
    quarters: int


@dataclass(frozen=True)
class AuthorsData(Settings):
    vintage: str
    simulation: Simulation


@dataclass(frozen=True)
class Depreciation:
    """Shares a quarter."""

    capital: float
    durables: float


@dataclass(frozen=True)
class FederalData(Settings):
    sample: Span
    leave_out: Span | None
    depreciation: Depreciation


@dataclass(frozen=True)
class PrintedCases(Settings):
    """Each case lists what it changes."""

    baseline: Values
    aligned: Values
    baseline_with_error: Values
    aligned_with_error: Values
