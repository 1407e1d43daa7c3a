"""Have the chains converged, and how much do they know?"""

import math

import numpy as np
from arviz_stats.base import array_stats
from scipy.stats import norm

from firstprint.arrays import Floats

RHAT_LIMIT, FEWEST_EFFECTIVE = 1.05, 400


def rank_rhat(chains: Floats) -> float:
    """Rank-normalized and split (Vehtari et al. 2021). A lone chain is compared with itself."""
    if len(chains) == 1:
        chains = chains[:, : chains.shape[1] // 2 * 2].reshape(2, -1)
    return float(array_stats.rhat(chains, method="rank")) if np.ptp(chains) else math.inf


def effective_size(chains: Floats) -> float:
    return float(array_stats.ess(chains, method="bulk")) if np.ptp(chains) else 1.0


def _is_first_order(states: np.ndarray) -> bool:
    """By BIC, against a second-order chain."""
    triples = np.bincount(4 * states[:-2] + 2 * states[1:-1] + states[2:], minlength=8).reshape(
        2, 2, 2
    )
    middle = np.maximum(triples.sum(axis=(0, 2), keepdims=True), 1)
    expected = triples.sum(axis=2, keepdims=True) * triples.sum(axis=0, keepdims=True) / middle
    seen = triples > 0
    return 2 * np.sum(triples[seen] * np.log(triples[seen] / expected[seen])) < 2 * math.log(
        states.size - 2
    )


def raftery_lewis(
    chain: Floats, quantile: float = 0.025, accuracy: float = 0.02, probability: float = 0.95
) -> float:
    """Draws needed to place a quantile so accurately (Raftery and Lewis 1992), burn-in apart.

    Infinite if the chain never crosses the quantile in both directions.
    """
    below = (chain <= np.quantile(chain, quantile)).astype(int)
    step = next((k for k in range(1, below.size // 10) if _is_first_order(below[::k])), None)
    if step is None:
        return math.inf
    pairs = np.bincount(2 * below[::step][:-1] + below[::step][1:], minlength=4).reshape(2, 2)
    if not pairs[0, 1] or not pairs[1, 0]:
        return math.inf
    enter, leave = pairs[0, 1] / pairs[0].sum(), pairs[1, 0] / pairs[1].sum()
    variance = (2 - enter - leave) * enter * leave / (enter + leave) ** 3
    return step * math.ceil(variance * (norm.ppf(0.5 + probability / 2) / accuracy) ** 2)
