import numpy as np
from statsmodels.tsa.statespace.mlemodel import MLEModel

from firstprint.revisions.kalman import System, likelihood_gradient, run_filter, smoothed

RNG = np.random.default_rng(0)
ROOT = RNG.normal(size=(3, 3))
SYSTEM = System(
    RNG.normal(size=2), RNG.normal(size=(2, 3)), 0.3 * RNG.normal(size=(3, 3)), ROOT @ ROOT.T
)
DATA = np.where(RNG.random((40, 2)) < 0.15, np.nan, RNG.normal(size=(40, 2)))


def test_the_slopes_equal_central_differences():
    _, gradient = likelihood_gradient(SYSTEM, DATA)
    for name in ("mean", "transition", "covariance"):
        along = RNG.normal(size=getattr(SYSTEM, name).shape)
        along = along + along.T if name == "covariance" else along
        up, down = (
            run_filter(SYSTEM._replace(**{name: getattr(SYSTEM, name) + h * along}), DATA)[0]
            for h in (1e-6, -1e-6)
        )
        np.testing.assert_allclose(
            (getattr(gradient, name) * along).sum(), (up - down) / 2e-6, 1e-5
        )


def test_the_smoother_equals_statsmodels():
    model, weights = MLEModel(DATA, k_states=3, initialization="stationary"), np.array([1, 0, 0.5])
    model["obs_intercept"], model["design"] = SYSTEM.mean[:, None], SYSTEM.design
    model["transition"], model["state_cov"] = SYSTEM.transition, SYSTEM.covariance
    model["selection"] = np.eye(3)
    theirs = model.smooth([], return_ssm=True)
    mean, variance = smoothed(SYSTEM, DATA, weights)
    np.testing.assert_allclose(mean, weights @ theirs.smoothed_state, atol=1e-6)
    wanted = np.einsum("i,ijt,j", weights, theirs.smoothed_state_cov, weights)
    np.testing.assert_allclose(variance, wanted, atol=1e-6)
