"""Estimates and diagnostics from chains in several modes, pooled by the modes' weights.

`values` holds an array for each mode, by chain and draw.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.sampling import diagnostics
from firstprint.beliefs.sampling.interface import Sample, shares

JUDGED_SHARE = 0.95
_REWEIGHTINGS = 200


def judged(sample: Sample) -> int:
    """How many of the heaviest modes it takes to hold JUDGED_SHARE of the weight."""
    return judged_among(sample.weights)


def judged_among(weights: Floats) -> int:
    return int(np.searchsorted(weights.cumsum(), JUDGED_SHARE)) + 1


def plausible_weights(sample: Sample) -> Floats:
    """Rows of weights, as the errors of the masses allow. Two errors can be an outright bound."""
    masses, errors = np.array([(mode.log_mass, mode.error) for mode in sample.modes]).T
    noise = np.random.default_rng(0).standard_normal((_REWEIGHTINGS, errors.size))
    return shares(masses + errors * noise.clip(-2, 2))


def quantiles(values: Sequence[Floats], weights: Floats, levels: Sequence[float]) -> Floats:
    """Of the mixture, for each row of `weights`. Values that are NaN are left out."""
    flat = np.concatenate([part.ravel() for part in values])
    sizes = np.array([part.size for part in values])
    order = np.argsort(flat)[: np.count_nonzero(~np.isnan(flat))]
    if not order.size:
        return np.full((len(weights), len(levels)), np.nan)
    mode = np.repeat(np.arange(sizes.size), sizes)[order]
    running = ((row / sizes)[mode].cumsum() for row in weights)
    return np.array([flat[order[np.searchsorted(r, r[-1] * np.array(levels))]] for r in running])


def assess(sample: Sample, values: Sequence[Floats]) -> dict[str, float]:
    """One quantity's median, interval and Monte Carlo error, and its worst diagnostics.

    The spread is robust to a few wild draws. The error allows for that of the weights.
    """
    weights, count = sample.weights, judged(sample)
    median, low, high = quantiles(values, weights[None], (0.5, 0.025, 0.975))[0]
    usable = [np.nan_to_num(part) for part in values[:count]]
    sizes = np.array([diagnostics.effective_size(part) for part in usable])
    sd = (high - low) / 3.92
    error = 1.25 * sd * np.sqrt((weights[:count] ** 2 / sizes).sum())
    if len(values) > 1:
        error = np.hypot(error, quantiles(values, plausible_weights(sample), [0.5]).std())
    rhat = max(map(diagnostics.rank_rhat, usable))
    found = {"median": median, "2.5%": low, "97.5%": high, "sd": sd, "error": error}
    return found | {"R-hat": rhat, "ESS": sizes.min()}


def _quotas(weights: Floats, count: int) -> NDArray[np.int64]:
    return np.diff(np.rint(np.r_[0, weights.cumsum()] * count)).astype(int)


def resampled(sample: Sample, count: int) -> Floats:
    """By chain, `count` evenly spaced draws from the modes in proportion, interleaved in time."""
    parts, times = [], []
    for mode, quota in zip(sample.modes, _quotas(sample.weights, count), strict=True):
        times.append((np.arange(quota) + 0.5) / max(quota, 1))
        parts.append(mode.draws[:, (times[-1] * mode.draws.shape[1]).astype(int)])
    return np.hstack(parts)[:, np.argsort(np.concatenate(times), kind="stable")]
