import numpy as np
from quantecon import LQ
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from firstprint.beliefs import extended, linear
from firstprint.beliefs.summary import from_printed
from tests.reference.beliefs import Extended, linear_likelihood, regulator
from tests.support.beliefs import SETTINGS, P, complex_control, history, model


def _quantecon_control(alpha, lags, goal):
    a, b, r, q, n = regulator(alpha, goal)
    return -LQ(q, r, a, b, N=n, beta=goal.discount).stationary_values()[1][0] @ [*lags, 1]


def beliefs_linear():
    printed = SETTINGS["printed"]["certain"]
    arguments = (
        model("certain"),
        printed["zeta1"],
        from_printed(printed["V"]),
        from_printed(printed["P"]),
    )

    def ours():
        return linear.log_likelihood(*arguments)

    def peer():
        return linear_likelihood(*arguments, control=_quantecon_control)

    np.testing.assert_allclose(ours(), peer(), rtol=1e-6)
    return ours, "a loop over QuantEcon's LQ", peer


def beliefs_extended():
    data, printed = model("uncertain"), SETTINGS["printed"]["uncertain"]
    point = printed["zeta1"], from_printed(printed["V"]), P
    dense = Extended(data, history(72), complex_control)
    _, systems = dense.filter(*point)
    # The peer is handed the linearized system; ours has to work it out.
    transition, noise, intercept = (
        np.stack([*part[1:], part[-1]], axis=-1) for part in zip(*systems, strict=True)
    )
    peer_filter = KalmanFilter(
        6,
        dense.size,
        nobs=len(systems),
        design=dense.design,
        obs_cov=dense.noise,
        selection=np.eye(dense.size),
    )
    peer_filter.bind(np.column_stack([data.inflation[2:], data.reports]))
    peer_filter["transition"], peer_filter["state_cov"], peer_filter["state_intercept"] = (
        transition,
        noise,
        intercept,
    )
    peer_filter.initialize_known(*dense.first)

    def ours():
        return extended.log_likelihood(data, *point)

    np.testing.assert_allclose(ours(), peer_filter.loglike(), rtol=1e-6)
    return ours, "statsmodels' Kalman filter", peer_filter.loglike


CASES = [beliefs_linear, beliefs_extended]
