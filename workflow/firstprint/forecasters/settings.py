"""The `forecasters` block of the config, as each stage reads it."""

from dataclasses import dataclass

from firstprint.settings import Settings, Span


@dataclass(frozen=True)
class PanelFit(Settings):
    sample: Span | None
    leave_out: Span | None
    starts: int
    split_year: int
    benchmarks: list[str]


@dataclass(frozen=True)
class GDPModels(Settings):
    vintage: str
    sample: Span
    mean_shifts: list[int]
    campbell_krane_start: str
    lags: dict[str, int]  # by model
