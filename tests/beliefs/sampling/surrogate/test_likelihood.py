"""The surrogate for the likelihood with data uncertainty, and the bases for weighing modes."""

import numpy as np
import pytest

from firstprint.beliefs.model.paths import first_points
from firstprint.beliefs.model.posterior import Posterior, pack
from firstprint.beliefs.sampling.interface import log_prior
from firstprint.beliefs.sampling.moves import evaluate, geometry_of
from firstprint.beliefs.sampling.surrogate.handover import HANDOVER, OPENING
from firstprint.beliefs.sampling.target import BeliefsTarget
from firstprint.beliefs.sampling.weights import log_mass
from tests.support.beliefs import P, V, model
from tests.support.gradients import assert_gradients_close, central_differences
from tests.support.networks import network_of, plain_outputs, random_parameters

pytestmark = pytest.mark.xdist_group("surrogate")

ROWS = np.array([pack(2.0, V, P), pack(3.0, 2 * V, 3 * P + 0.01 * np.eye(6))])
PARAMETERS = random_parameters(HANDOVER, 0.2)


@pytest.fixture(scope="module")
def target():
    return BeliefsTarget(model("horizon_36", "1969-12"))


def surrogate(target, chart, rows, power=1.0):
    follow = target.opening.charts[chart].follow(network_of(PARAMETERS), power)
    return evaluate(follow, geometry_of(target, np.arange(rows.shape[1])), rows)


def test_the_surrogate_is_the_opening_plus_the_network_of_what_it_hands_over(target):
    examples, early = target.opening.examples(ROWS), target.opening.early.log_likelihood(ROWS)
    beliefs = first_points(target.data, ROWS, OPENING + 1)[:, OPENING]
    np.testing.assert_allclose(examples.inputs[:, 22:30], beliefs, atol=1e-9)
    np.testing.assert_allclose(early + examples.values, target.log_likelihood(ROWS))
    wanted = early + plain_outputs(PARAMETERS, examples.inputs)
    np.testing.assert_allclose(surrogate(target, 0, ROWS).value, wanted)


def test_the_examples_slopes_are_those_of_the_rest_of_the_likelihood(target):
    """Exactly so only if nothing else is handed over, so later reports of a month are left out."""
    values = target.data.signals.values.copy()
    values[:, 3:] = np.nan
    data = target.data._replace(signals=target.data.signals._replace(values=values))
    examples = BeliefsTarget(data).opening.examples
    by_inputs = central_differences(lambda x: examples(x).inputs, ROWS[0])
    wanted = central_differences(lambda x: examples(x).values, ROWS[0])
    assert_gradients_close(by_inputs @ examples(ROWS).gradient[0], wanted)


@pytest.mark.parametrize("chart", [0, 1])
def test_the_surrogates_slopes_equal_finite_differences(target, chart):
    x = target.opening.charts[chart].into(ROWS)[1]
    wanted = central_differences(lambda x: surrogate(target, chart, x, 0.8).value, x)
    assert_gradients_close(surrogate(target, chart, x[None], 0.8).gradient[0], wanted)


@pytest.mark.parametrize("power", [1.0, 0.5])
def test_the_rotated_chart_has_the_plain_ones_posterior_times_the_jacobian(target, power):
    chart = target.opening.charts[1]
    rotated = chart.into(ROWS)
    np.testing.assert_allclose(chart.back(rotated), ROWS, atol=1e-12)
    jacobians = [np.linalg.slogdet(central_differences(chart.back, x))[1] for x in rotated]
    plain = power * surrogate(target, 0, ROWS).value + log_prior(target, ROWS)
    found = power * surrogate(target, 1, rotated, power).value + log_prior(target, rotated)
    np.testing.assert_allclose(found, plain + jacobians, atol=1e-4, rtol=0)


def test_a_network_of_the_wrong_size_never_reaches_the_kernel(target):
    with pytest.raises(ValueError, match="66 numbers"):
        target.opening.charts[0].follow(network_of(random_parameters(5)), 1.0)


class PriorAlone(BeliefsTarget):
    def log_likelihood(self, rows):
        return np.zeros(len(rows))


def test_the_priors_own_mass_is_recovered_with_its_mirror_images_counted_once():
    prior, rng = PriorAlone(model("certain")), np.random.default_rng(0)
    rows = rng.normal(prior.prior_mean, prior.prior_sd, (4, 1000, prior.prior_sd.size))
    draws = np.dstack([rows, log_prior(prior, rows)])
    mass, error = log_mass(prior, draws, lambda x: np.ones(len(x), bool), 20_000, rng)
    wanted = np.log(Posterior(prior.data).prior_sd * np.sqrt(2 * np.pi)).sum() - 12 * np.log(2)
    assert abs(mass - wanted) < 3 * error < 0.5
