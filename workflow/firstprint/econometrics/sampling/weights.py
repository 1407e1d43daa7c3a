"""The mass of a mode, by bridge sampling (Meng and Wong 1996) against a normal fitted to it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import log_expit, logsumexp

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.target import Density, log_posterior

_CHUNK, _NEGLIGIBLE = 10_000, 40.0
_CHAIN_DRAWS_PER_INDEPENDENT = 3


def _mirror_signs(mirrors: NDArray[np.int64], fitted: Floats) -> Callable[[Floats], Floats]:
    """The signs that carry a point into one chosen mirror image, of which all modes have equally
    many.
    """
    axes = np.zeros((mirrors.max() + 1, mirrors.size))
    for label in np.unique(mirrors[mirrors > 0]):
        part = fitted[:, mirrors == label]
        axes[label, mirrors == label] = np.linalg.eigh(part.T @ part)[1][:, -1]
    return lambda rows: np.where(rows @ axes.T < 0, -1.0, 1.0)[:, mirrors]


def _bridge(from_normal: Floats, from_chains: Floats) -> tuple[float, float]:
    """From the log ratio of the posterior to the normal at each side's draws."""
    tilt = np.log(_CHAIN_DRAWS_PER_INDEPENDENT * from_normal.size / from_chains.size)
    lower_bound = logsumexp(from_normal) - np.log(from_normal.size)
    from_normal = np.maximum(from_normal, from_chains.min() - 1e4)

    def terms(log_mass: float) -> tuple[Floats, Floats]:
        shift = log_mass + tilt
        return log_expit(from_normal - shift), log_expit(shift - from_chains)

    def imbalance(log_mass: float) -> float:
        normal, chains = terms(log_mass)
        return logsumexp(normal) - logsumexp(chains) + np.log(_CHAIN_DRAWS_PER_INDEPENDENT)

    both = np.r_[from_normal, from_chains.ravel()]
    log_mass = brentq(imbalance, both.min() - 50, both.max() + 50)
    if log_mass > lower_bound + _NEGLIGIBLE:  # stuck chains, which the normal does not reach
        return float(max(lower_bound, -1e300)), _NEGLIGIBLE / 4
    normal, chains = terms(log_mass)
    overlap = logsumexp(normal)  # log of the number of draws that could be from either side
    if overlap < 0:  # the two sides only bound the mass, from below and from above
        return log_mass, float(1 - overlap / 2)
    batches = np.array([part.mean() for row in np.exp(chains) for part in np.array_split(row, 2)])
    variance = np.exp(logsumexp(2 * normal) - 2 * overlap) - 1 / normal.size
    variance += batches.var(ddof=1) / batches.mean() ** 2 / batches.size
    return log_mass, float(np.sqrt(variance))


def log_mass(
    density: Density,
    mirrors: NDArray[np.int64],
    draws: Floats,
    contains: Callable[[Floats], NDArray[np.bool_]],
    proposals: int,
    rng: np.random.Generator,
) -> tuple[float, float]:
    """Of the region that the chains `draws` cover, with its standard error.

    Every other chain fits the normal, and the rest meet it. A lone chain is cut in two.
    """
    size = mirrors.size
    if len(draws) == 1:
        draws = draws[0, : draws.shape[1] // 2 * 2].reshape(2, -1, size + 1)
    fitted, held = draws[::2, :, :-1].reshape(-1, size), draws[1::2].reshape(-1, size + 1)
    signs = _mirror_signs(mirrors, fitted)
    fitted = fitted * signs(fitted)
    mean, spread = fitted.mean(axis=0), np.atleast_2d(np.cov(fitted.T))
    ridge = 1e-10 * spread.diagonal() + 1e-16 * density.prior_sd**2
    root = np.linalg.cholesky(spread + np.diag(ridge))
    volume = np.log(root.diagonal()).sum() + 0.5 * size * np.log(2 * np.pi)

    z = np.linalg.solve(root, (held[:, :-1] * signs(held[:, :-1]) - mean).T)
    from_chains = (held[:, -1] + 0.5 * (z**2).sum(axis=0) + volume).reshape(-1, draws.shape[1])
    from_normal = []
    for done in range(0, proposals, _CHUNK):
        z = rng.standard_normal((min(_CHUNK, proposals - done), size))
        rows = mean + z @ root.T
        ratios = log_posterior(density, rows) + 0.5 * (z**2).sum(axis=1) + volume
        ratios[(signs(rows) < 0).any(axis=1)] = -np.inf
        matter = np.flatnonzero(ratios > from_chains.min() - _NEGLIGIBLE)
        if matter.size:
            ratios[matter[~contains(rows[matter])]] = -np.inf
        from_normal.append(ratios)
    return _bridge(np.concatenate(from_normal), from_chains)
