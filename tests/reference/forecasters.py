"""Krane's model as (13) and (14) write it, and as a statsmodels state-space model."""

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.mlemodel import MLEModel

from firstprint.forecasters.decomposition import Process


def known_process(horizons):
    k = np.arange(horizons + 1)
    theta = 1.4 - 0.4 * 0.3 ** np.minimum(k, horizons - 1)
    return Process(1 - (k / horizons) ** 2, theta, 0.4, 0.9, 0.04, 0.08, np.where(k > 0, 0.05, 0.0))


def _matrices(p):
    design = np.column_stack(
        [np.r_[np.diff(x, prepend=0), 0] for x in (p.rho, p.theta)] + [np.ones(p.rho.size + 1)]
    )
    shocks = np.array([[p.var_u, 0, 0], [0, p.var_e, p.cov_ew], [0, p.cov_ew, p.var_w]])
    return design, shocks, np.r_[p.var_v, 0]


def covariance(process):
    design, shocks, noise = _matrices(process)
    return design @ shocks @ design.T + np.diag(noise)


def simulate_revisions(process, count, factor_on_e=1.0, seed=0):
    rng, (design, shocks, noise) = np.random.default_rng(seed), _matrices(process)
    states = rng.multivariate_normal(np.zeros(3), shocks, count, method="cholesky")
    states[:, 1] *= factor_on_e
    values = states @ design.T + rng.standard_normal((count, len(noise))) * np.sqrt(noise)
    return pd.DataFrame(values, columns=[*range(process.rho.size), "long_run"])


def gaussian_loss(params, scatter, count):
    """Minus the log likelihood of revisions without gaps, and its gradient."""
    u, e, v = params[:-2].reshape(3, -1)
    e, sine, cosine = np.append(e, (0, 0)), np.sin(params[-1]), np.cos(params[-1])
    load = np.array([np.append(u, (-u.sum(), 0)), e * cosine, e * sine + params[-2]]).T
    variance = load @ load.T + np.diag(np.concatenate([[0], v**2, [0]]))
    precision = np.linalg.inv(variance)
    weighted = precision @ scatter
    by_variance = count * precision - weighted @ precision  # twice
    by_u, by_cos, by_sin = (by_variance @ load).T
    slopes = [
        by_u[:-2] - by_u[-2],
        (by_cos * cosine + by_sin * sine)[:-2],
        by_variance.diagonal()[1:-1] * v,
        [by_sin.sum(), e @ (by_sin * cosine - by_cos * sine)],
    ]
    total = count * np.linalg.slogdet(2 * np.pi * variance)[1] + weighted.trace()
    return total / 2, np.concatenate(slopes)


class StateSpace(MLEModel):
    """With the parameters of `firstprint.forecasters.likelihood`, so that both can start alike."""

    def __init__(self, revisions):
        super().__init__(
            np.asarray(revisions),
            k_states=3,
            initialization="known",
            initial_state=np.zeros(3),
            initial_state_cov=np.eye(3),
        )
        self["selection"] = self["state_cov"] = np.eye(3)

    def update(self, params, **options):
        params = super().update(params, **options)
        u, e, v = params[:-2].reshape(3, -1)
        e = np.r_[e, 0, 0]
        self["design"] = np.column_stack(
            [np.r_[u, -u.sum(), 0], e * np.cos(params[-1]), e * np.sin(params[-1]) + params[-2]]
        )
        self["obs_cov"] = np.diag(np.r_[0, v**2, 0])
