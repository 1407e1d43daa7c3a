"""The mass of a mode, by bridge sampling (Meng and Wong 1996) against a Student t fitted to it."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_expit, logsumexp
from scipy.stats import multivariate_t

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.interface import Contains, Target, log_posterior

_CHUNK, _NEGLIGIBLE = 10_000, 40.0
_CHAIN_DRAWS_PER_INDEPENDENT = 3
_FREEDOM = 10  # wide tails forgive a fit to few draws


def _bridge(from_fit: Floats, from_chains: Floats) -> tuple[float, float]:
    """From the log ratio of the posterior to the t at each side's draws."""
    # A pivot that rounds to zero leaves no Jacobian. Such a point must not sway the mass.
    from_fit = np.where(np.isfinite(from_fit), from_fit, -np.inf)
    is_sound = np.isfinite(from_chains)
    from_chains = np.where(is_sound, from_chains, np.median(from_chains[is_sound]))
    tilt = np.log(_CHAIN_DRAWS_PER_INDEPENDENT * from_fit.size / from_chains.size)
    lower_bound = logsumexp(from_fit) - np.log(from_fit.size)
    from_fit = np.maximum(from_fit, from_chains.min() - 1e4)

    def terms(log_mass: float) -> tuple[Floats, Floats]:
        shift = log_mass + tilt
        return log_expit(from_fit - shift), log_expit(shift - from_chains)

    def imbalance(log_mass: float) -> float:
        fitted, chains = terms(log_mass)
        return logsumexp(fitted) - logsumexp(chains) + np.log(_CHAIN_DRAWS_PER_INDEPENDENT)

    both = np.r_[from_fit, from_chains.ravel()]
    log_mass = brentq(imbalance, both.min() - 50, both.max() + 50)
    if log_mass > lower_bound + _NEGLIGIBLE:  # stuck chains, which the t does not reach
        return float(max(lower_bound, -1e300)), _NEGLIGIBLE / 4
    fitted, chains = terms(log_mass)
    overlap = logsumexp(fitted)  # log of the number of draws that could be from either side
    if overlap < 0:  # the two sides only bound the mass, from below and from above
        return log_mass, float(1 - overlap / 2)
    batches = np.array([part.mean() for row in np.exp(chains) for part in np.array_split(row, 2)])
    variance = np.exp(logsumexp(2 * fitted) - 2 * overlap) - 1 / fitted.size
    variance += batches.var(ddof=1) / batches.mean() ** 2 / batches.size
    return log_mass, float(np.sqrt(variance))


def _ratios(
    target: Target,
    fitted: Floats,
    held: Floats,
    contains: Contains,
    proposals: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Of the posterior to a t for the `fitted` points, in logs: at its proposals, and at `held`."""
    size, reparameterization = fitted.shape[1], target.reparameterization(fitted)
    fitted = reparameterization.into(fitted)[0]
    mean, spread = fitted.mean(axis=0), np.atleast_2d(np.cov(fitted.T))
    spread += np.diag(1e-10 * spread.diagonal() + 1e-16 * target.prior_sd**2)
    root = np.linalg.cholesky(spread)
    fit, volume = multivariate_t(np.zeros(size), df=_FREEDOM), np.log(root.diagonal()).sum()

    points, log_jacobian = reparameterization.into(held[:, :-1])
    z = np.linalg.solve(root, (points - mean).T).T
    from_chain = held[:, -1] + log_jacobian + volume - fit.logpdf(z)
    from_fit = []
    for done in range(0, proposals, _CHUNK):
        z = fit.rvs(min(_CHUNK, proposals - done), rng).reshape(-1, size)
        rows, log_jacobian = reparameterization.back(mean + z @ root.T)
        ratios = log_posterior(target, rows) + log_jacobian + volume - fit.logpdf(z)
        if (possible := np.flatnonzero(np.isfinite(ratios))).size:
            ratios[possible[~contains(rows[possible])]] = -np.inf
        from_fit.append(ratios)
    return np.concatenate(from_fit), from_chain


def log_mass(
    target: Target, draws: Floats, contains: Contains, proposals: int, rng: np.random.Generator
) -> tuple[float, float]:
    """Of the region that the chains `draws` cover, with its standard error.

    Each chain meets a t that is fitted to the others. A lone chain is cut in two.
    """
    size = draws.shape[-1] - 1
    if len(draws) == 1:
        draws = draws[0, : draws.shape[1] // 2 * 2].reshape(2, -1, size + 1)
    folds = []
    for number, held in enumerate(draws):
        others = np.delete(draws, number, axis=0)[..., :-1].reshape(-1, size)
        folds.append(_ratios(target, others, held, contains, -(-proposals // len(draws)), rng))
    from_fit, from_chains = zip(*folds, strict=True)
    return _bridge(np.concatenate(from_fit), np.array(from_chains))
