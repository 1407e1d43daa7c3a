"""The stand-in for the likelihood with data uncertainty, and the bases for weighing modes."""

import numpy as np
import pytest

from firstprint.beliefs.handover import HANDOVER, OPENING
from firstprint.beliefs.paths import first_points
from firstprint.beliefs.posterior import Posterior, pack
from firstprint.beliefs.terrain import Terrain
from firstprint.econometrics.sampling.moves import evaluate, geometry_of
from firstprint.econometrics.sampling.target import log_prior
from firstprint.econometrics.sampling.weights import log_mass
from tests.support.beliefs import P, V, model
from tests.support.networks import network_of, plain_outputs, random_parameters
from tests.support.slopes import assert_slopes_close, central_differences

pytestmark = pytest.mark.xdist_group("stand_in")

ROWS = np.array([pack(2.0, V, P), pack(3.0, 2 * V, 3 * P + 0.01 * np.eye(6))])
PARAMETERS = random_parameters(HANDOVER, 0.2)


@pytest.fixture(scope="module")
def terrain():
    return Terrain(model("horizon_36", "1969-12"))


def stand_in(terrain, chart, rows, power=1.0):
    follow = terrain.opening.charts[chart].follow(network_of(PARAMETERS), power)
    return evaluate(follow, geometry_of(terrain, np.arange(rows.shape[1])), rows)


def test_the_stand_in_is_the_opening_plus_the_network_of_what_it_hands_over(terrain):
    examples, early = terrain.opening.examples(ROWS), terrain.opening.early.log_likelihood(ROWS)
    beliefs = first_points(terrain.data, ROWS, OPENING + 1)[:, OPENING]
    np.testing.assert_allclose(examples.inputs[:, 22:30], beliefs, atol=1e-9)
    np.testing.assert_allclose(early + examples.values, terrain.log_likelihood(ROWS))
    wanted = early + plain_outputs(PARAMETERS, examples.inputs)
    np.testing.assert_allclose(stand_in(terrain, 0, ROWS).value, wanted)


def test_the_examples_slopes_are_those_of_the_rest_of_the_likelihood(terrain):
    """Exactly so only if nothing else is handed over, so later reports of a month are left out."""
    values = terrain.data.signals.values.copy()
    values[:, 3:] = np.nan
    data = terrain.data._replace(signals=terrain.data.signals._replace(values=values))
    examples = Terrain(data).opening.examples
    by_inputs = central_differences(lambda x: examples(x).inputs, ROWS[0])
    wanted = central_differences(lambda x: examples(x).values, ROWS[0])
    assert_slopes_close(by_inputs @ examples(ROWS).slopes[0], wanted)


@pytest.mark.parametrize("chart", [0, 1])
def test_the_stand_ins_slopes_equal_finite_differences(terrain, chart):
    x = terrain.opening.charts[chart].into(ROWS)[1]
    wanted = central_differences(lambda x: stand_in(terrain, chart, x, 0.8).value, x)
    assert_slopes_close(stand_in(terrain, chart, x[None], 0.8).slopes[0], wanted)


@pytest.mark.parametrize("power", [1.0, 0.5])
def test_the_turned_chart_has_the_plain_ones_posterior_times_the_jacobian(terrain, power):
    chart = terrain.opening.charts[1]
    turned = chart.into(ROWS)
    np.testing.assert_allclose(chart.back(turned), ROWS, atol=1e-12)
    jacobians = [np.linalg.slogdet(central_differences(chart.back, x))[1] for x in turned]
    plain = power * stand_in(terrain, 0, ROWS).value + log_prior(terrain, ROWS)
    found = power * stand_in(terrain, 1, turned, power).value + log_prior(terrain, turned)
    np.testing.assert_allclose(found, plain + jacobians, atol=1e-4, rtol=0)


def test_a_network_of_the_wrong_size_never_reaches_the_kernel(terrain):
    with pytest.raises(ValueError, match="66 numbers"):
        terrain.opening.charts[0].follow(network_of(random_parameters(5)), 1.0)


class PriorAlone(Terrain):
    def log_likelihood(self, rows):
        return np.zeros(len(rows))


def test_the_priors_own_mass_is_recovered_with_its_mirror_images_counted_once():
    prior, rng = PriorAlone(model("certain")), np.random.default_rng(0)
    rows = rng.normal(prior.prior_mean, prior.prior_sd, (4, 1000, prior.prior_sd.size))
    draws = np.dstack([rows, log_prior(prior, rows)])
    mass, error = log_mass(prior, draws, lambda x: np.ones(len(x), bool), 20_000, rng)
    wanted = np.log(Posterior(prior.data).prior_sd * np.sqrt(2 * np.pi)).sum() - 12 * np.log(2)
    assert abs(mass - wanted) < 3 * error < 0.5
