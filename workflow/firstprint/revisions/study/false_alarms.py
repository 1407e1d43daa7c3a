"""How often each verdict is reached on simulated revisions whose nature is known."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from firstprint.arrays import Floats
from firstprint.revisions.hypotheses import HYPOTHESES, LEVEL, sample_of
from firstprint.revisions.measures import Estimate, choose_estimate
from firstprint.revisions.predictability import forecast_array
from firstprint.revisions.rounding import rounding_of
from firstprint.seeds import generator
from firstprint.vintages import Vintages
from firstprint.vintages.changes import Changes
from firstprint.vintages.periods import FREQUENCY_NAMES, PERIODS_A_YEAR, last_days

_HISTORY = 12  # periods that the first vintage already holds
_RELEASES, _BENCHMARK_YEARS = 12, 5
# Revisions are about half as variable as the series, as they are for US GDP growth.
_SIZE, _PERSISTENCE = 0.5, 0.4

# A design takes each period's age in each vintage, the periods in a year and a generator. It
# returns each period's value in each vintage.
Design = Callable[[Floats, int, np.random.Generator], Floats]


def _autoregression(count: int, rng: np.random.Generator, rho: float = _PERSISTENCE) -> Floats:
    """With variance one, as a column."""
    return lfilter([np.sqrt(1 - rho**2)], [1, -rho], rng.standard_normal(count + 50))[50:, None]


def _independent_news(age: Floats, _: int, rng: np.random.Generator) -> Floats:
    news = rng.standard_normal(age.shape) * ((age > 0) & (age <= _RELEASES))
    return _autoregression(len(age), rng) + _SIZE / np.sqrt(_RELEASES) * news.cumsum(axis=1)


def _overlapping_news(age: Floats, _: int, rng: np.random.Generator, fat: bool = False) -> Floats:
    """Each vintage's surprise moves the last twelve periods, and the new one with them."""
    count = age.shape[1]
    surprises = rng.standard_t(3, count) / np.sqrt(3) if fat else rng.standard_normal(count)
    news = surprises * ((age >= 0) & (age <= _RELEASES))
    return _autoregression(len(age), rng) + _SIZE / np.sqrt(_RELEASES) * news.cumsum(axis=1)


def _news_in_levels(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    return 100 + (0.5 + _overlapping_news(age, per_year, rng)).cumsum(axis=0)


def _benchmark_news(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    """Once a year, a vintage also moves five years of data, partly all in one direction."""
    is_benchmark = np.arange(age.shape[1]) % per_year == rng.integers(per_year)
    shocks = rng.standard_normal(age.shape[1]) + rng.standard_normal(age.shape)
    news = shocks * is_benchmark * ((age > 0) & (age <= _BENCHMARK_YEARS * per_year))
    scale = _SIZE / np.sqrt(2 * _BENCHMARK_YEARS)
    return _independent_news(age, per_year, rng) + scale * news.cumsum(axis=1)


def _level_shifts(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    """Every five years a vintage also moves the whole history, by as much as the series varies."""
    every = _BENCHMARK_YEARS * per_year
    shifts = rng.standard_normal(age.shape[1]) * (
        np.arange(age.shape[1]) % every == rng.integers(every)
    )
    return _independent_news(age, per_year, rng) + shifts.cumsum()


# These three are scaled as published series are, so that one decimal is a coarse unit for them.
def _rounded_growth(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    return np.round(0.5 + 0.25 * _independent_news(age, per_year, rng), 1)


def _rounded_index(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    growth = 0.3 + 0.25 * _independent_news(age, per_year, rng)
    return np.round(100 * np.exp(growth.cumsum(axis=0) / 100), 1)


def _rounded_rate(age: Floats, per_year: int, rng: np.random.Generator) -> Floats:
    rate = 6 + _autoregression(len(age), rng, 0.97)
    return np.round(rate + 0.2 * _independent_news(age, per_year, rng), 1)


def _pure_noise(age: Floats, _: int, rng: np.random.Generator) -> Floats:
    """Each release removes a third of the first one's error."""
    error = _SIZE * rng.standard_normal((len(age), 1))
    return _autoregression(len(age), rng) + error * np.clip(1 - age / 3, 0, 1)


def _benchmark_noise(
    age: Floats, per_year: int, rng: np.random.Generator, rho: float = 0.0
) -> Floats:
    """The error stands until the next of the yearly benchmark vintages."""
    benchmarks = np.cumsum(np.arange(age.shape[1]) % per_year == rng.integers(per_year))
    at_release = benchmarks[np.clip(-age[:, :1], 0, None).astype(int)]
    error = _SIZE * _autoregression(len(age), rng, rho)
    return _autoregression(len(age), rng) + error * (benchmarks == at_release)


INDEX = "news in an index, rounded"  # the one that is tested in growth rates
NEWS: dict[str, Design] = {
    "independent news": _independent_news,
    "overlapping news": _overlapping_news,
    "fat-tailed news": partial(_overlapping_news, fat=True),
    "news, tested in levels": _news_in_levels,
    "news with annual benchmarks": _benchmark_news,
    "news with level shifts": _level_shifts,
    "news in a growth rate, rounded": _rounded_growth,
    "news in a rate, rounded": _rounded_rate,
    INDEX: _rounded_index,
}
NOISE: dict[str, Design] = {
    "pure noise": _pure_noise,
    "pure noise, rounded": lambda *calendar: np.round(0.25 * _pure_noise(*calendar), 1),
    "noise with annual benchmarks": _benchmark_noise,
    "persistent noise with annual benchmarks": partial(_benchmark_noise, rho=0.5),
}
DESIGNS = NEWS | NOISE


def true_hypotheses(design: str) -> list[str]:
    """Those whose rejection is a false alarm. Rejecting any other shows the test's power."""
    return ["bias", "noise"] if design in NOISE else ["bias", "news", "hindsight", "real_time"]


def simulated_series(
    design: str, freq: str, count: int, draws: range, seed: int
) -> Iterator[Vintages]:
    """Each has `count` periods with a first release and at least one later vintage."""
    periods = pd.period_range("1980", periods=_HISTORY + count + 1, freq=freq)
    dates = last_days(periods[_HISTORY:]) + pd.Timedelta(days=25)
    age = np.arange(_HISTORY, len(periods)) - np.arange(len(periods))[:, None]
    row, vintage = np.nonzero(age >= 0)
    ordinals, calendar = periods.asi8[row], None
    for draw in draws:
        rng = generator(seed, "false alarms", design, freq, count, draw)
        values = DESIGNS[design](age.astype(float), PERIODS_A_YEAR[freq], rng)[row, vintage]
        entries = ordinals, vintage, values
        calendar = calendar or Vintages.from_entries(design, freq, dates, entries)
        yield replace(calendar, changes=Changes.from_entries(*entries))


def rejections(lengths: Sequence[int], draws: range, seed: int) -> pd.DataFrame:
    """By design, frequency and length: `samples`, and how many of them reject each hypothesis.

    Revisions run from the first release to the latest value, as they do by default.
    """
    rows = {}
    for design, freq, count in product(DESIGNS, "QM", lengths):
        counts, ends = np.zeros(len(HYPOTHESES), dtype=int), list[Estimate]()
        transform = "growth" if design == INDEX else "level"
        for levels in simulated_series(design, freq, count, draws, seed):
            series = levels.transform(transform) if design == INDEX else levels
            # The calendar is the same in every draw.
            first, latest = ends = ends or [choose_estimate(series, n) for n in ("first", "latest")]
            span = series, first.positions, latest.positions
            rounding = rounding_of(levels, transform, *span)
            sample = replace(sample_of(*span), enough=LEVEL, rounding=rounding)
            found = sample.p_values(forecast_array(series, first.positions, latest))
            counts += np.array(list(found.values())) < LEVEL
        rows[design, FREQUENCY_NAMES[freq], count] = [len(draws), *counts]
    table = pd.DataFrame(rows, ["samples", *HYPOTHESES]).T
    return table.rename_axis(["design", "frequency", "periods"])


def worst_rates(jobs: Sequence[pd.DataFrame]) -> pd.Series:
    """By hypothesis, its highest rate of rejection on any design of pure news.

    Each design is pooled over its frequencies and lengths.
    """
    counts = pd.concat(jobs).groupby("design").sum().loc[list(NEWS)]
    return counts[list(HYPOTHESES)].div(counts["samples"], axis=0).max()
