import warnings

import numpy as np
from scipy.optimize import minimize

from firstprint.forecasters import forecast_revisions, half_year_forecasts
from firstprint.forecasters.likelihood import group_surveys
from firstprint.forecasters.model import climb, starting_values
from firstprint.sources.loading import Source, load
from tests.benchmarks.case import Case
from tests.reference.forecasters import StateSpace, gaussian_loss


def forecasters_fit():
    revisions = forecast_revisions(half_year_forecasts(load(Source("panels/blue_chip")).data))[:46]
    start = starting_values(revisions.to_numpy())

    def ours():
        """As the bootstrap fits."""
        values = revisions.to_numpy()
        return climb(start, group_surveys(values, np.zeros(len(values), bool)))[1]

    def peer():
        values = revisions.to_numpy()
        arguments = values.T @ values, len(values)
        return -minimize(gaussian_loss, start, arguments, "L-BFGS-B", jac=True).fun

    def library():
        model = StateSpace(revisions)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return model.loglike(model.fit(start, maxiter=1000, disp=False, return_params=True))

    def check(own, other):
        assert start.size == 29 and other - 1e-6 <= own < other + 0.5

    name = "a NumPy likelihood with its gradient under L-BFGS-B"
    return Case(ours, name, peer, check, "statsmodels' MLEModel", library)


CASES = [forecasters_fit]
