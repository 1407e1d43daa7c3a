import warnings

from firstprint.forecasters import fit_revisions, forecast_revisions, half_year_forecasts
from firstprint.forecasters.model import starting_values
from firstprint.sources.loading import Source, load
from tests.reference.forecasters import StateSpace


def forecasters_fit():
    revisions = forecast_revisions(half_year_forecasts(load(Source("panels/blue_chip")).data))[:46]
    start = starting_values(revisions.to_numpy())

    def ours():
        return fit_revisions(revisions, starts=1).log_likelihood

    def peer():
        model = StateSpace(revisions)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return model.loglike(model.fit(start, maxiter=1000, disp=False, return_params=True))

    assert start.size == 29 and ours() >= peer() - 1e-6
    return ours, "statsmodels MLEModel", peer


CASES = [forecasters_fit]
