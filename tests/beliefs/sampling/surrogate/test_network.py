import numpy as np
import pytest

from firstprint.beliefs.sampling.surrogate.training import Examples, loss_gradient, trained
from tests.support.gradients import assert_gradients_close, central_differences
from tests.support.networks import compiled_outputs, network_of, plain_outputs, random_parameters

pytestmark = pytest.mark.xdist_group("sampling")

RNG = np.random.default_rng


def test_the_kernel_equals_the_plain_network_and_its_differences():
    parameters, rows = random_parameters(7), RNG(1).standard_normal((5, 7))
    outputs, gradient = compiled_outputs(network_of(parameters), rows)
    np.testing.assert_allclose(outputs, plain_outputs(parameters, rows), atol=1e-12)
    wanted = central_differences(lambda x: plain_outputs(parameters, x), rows[4], 1e-5)
    assert_gradients_close(gradient[4], wanted)


def test_the_losss_derivatives_equal_finite_differences():
    rng, parameters = RNG(1), random_parameters(3)
    batch = Examples(rng.normal(size=(9, 3)), rng.normal(size=9), rng.normal(size=(9, 3)))
    for k, gradient in enumerate(loss_gradient(parameters, batch)[1]):
        nudge = 1e-6 * rng.standard_normal(gradient.shape)
        up, down = (
            loss_gradient([*parameters[:k], parameters[k] + n, *parameters[k + 1 :]], batch)[0]
            for n in (nudge, -nudge)
        )
        assert (up - down) / 2 == pytest.approx((gradient * nudge).sum(), rel=1e-5)


def banana(count, seed):
    """A curved ridge, far from the origin and on unequal scales."""
    a, b = RNG(seed).standard_normal((2, count))
    inputs = np.column_stack([50 + 0.01 * a, 30 * (a * a + b)])
    return Examples(
        inputs, 3000 - (a * a + b * b) / 2, np.column_stack([(2 * b - 1) * a / 0.01, -b / 30])
    )


def test_training_learns_a_curved_ridge_at_points_that_it_has_not_seen():
    network, fresh = trained(banana(1000, 0), 600, RNG(0)), banana(200, 1)
    misses = compiled_outputs(network, fresh.inputs)[0] - fresh.values
    assert np.median(np.abs(misses)) < 0.1 * fresh.values.std()


def test_mending_starts_from_the_old_network_whatever_the_examples_scale():
    old, fresh = trained(banana(1000, 0), 600, RNG(0)), banana(200, 1)
    same = trained(banana(50, 2), 0, RNG(0), old)
    before, after = (compiled_outputs(own, fresh.inputs)[0] for own in (old, same))
    np.testing.assert_allclose(after, before, atol=1e-3)


def test_a_network_too_large_for_the_kernel_is_refused():
    with pytest.raises(ValueError, match="room"):
        network_of(random_parameters(200))
