"""The likelihood and slopes of Jacobs and van Norden's model, on which the nowcasts spend most."""

from functools import partial

import numpy as np
from statsmodels.tsa.statespace.mlemodel import MLEModel

from firstprint.revisions.kalman import System, likelihood_gradient
from tests.benchmarks.case import Case

STATES, RELEASES, PERIODS = 8, 4, 400


def revisions_filter():
    rng = np.random.default_rng(0)
    transition = np.diag(np.r_[0.6, np.zeros(STATES - 1)])
    design = np.column_stack([np.ones(RELEASES), -np.tri(RELEASES, 3), np.eye(RELEASES)])
    system = System(np.zeros(RELEASES), design, transition, np.diag(rng.uniform(0.1, 1, STATES)))
    data = rng.standard_normal((PERIODS, RELEASES))
    model = MLEModel(data, k_states=STATES, initialization="stationary")
    model["design"], model["transition"], model["state_cov"] = design, transition, system.covariance
    model["selection"] = np.eye(STATES)

    # One pass of the smoother gives the slopes too, so the peer is spared finite differences.
    return Case(
        lambda: likelihood_gradient(system, data)[0],
        "statsmodels' compiled Kalman smoother",
        lambda: model.ssm.smooth(smoother_output=4).llf,
        partial(np.testing.assert_allclose, rtol=1e-6),
    )


CASES = [revisions_filter]
