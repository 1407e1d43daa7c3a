import json

import numpy as np
import pytest
from scipy.signal import lfilter

from firstprint.econometrics.sampling import diagnostics
from firstprint.econometrics.sampling.gradient import GradientSampler
from firstprint.econometrics.sampling.metropolis import MetropolisSampler
from firstprint.pipeline.checkpoints import finish

RNG = np.random.default_rng


class Mixture:
    """A posterior that is exactly a mixture of normals with diagonal variances."""

    def __init__(self, weights, means, sds, blocks=None):
        self.weights, self.means, self.sds = map(np.array, (weights, means, sds))
        size = self.means.shape[1]
        self.prior_mean, self.prior_sd, self.blocks = (
            np.zeros(size),
            np.full(size, 10.0),
            blocks or (size,),
        )

    def likelihood_and_slopes(self, psi):
        z = (psi - self.means) / self.sds
        parts = np.log(self.weights) - np.log(self.sds).sum(axis=1) - 0.5 * (z**2).sum(axis=1)
        total = np.logaddexp.reduce(parts)
        return total + psi @ psi / 200, psi / 100 - np.exp(parts - total) @ (z / self.sds)

    def log_likelihood(self, psi):
        return self.likelihood_and_slopes(psi)[0]

    def dispersed_start(self, rng):
        return rng.normal(0, 5, self.prior_sd.size)


def draws(sampler, target):
    while not sampler.finished:
        sampler.advance(target)
    return np.array(sampler.draws)[:, :-1]


NORMAL = Mixture([1], [[1, -2, 3]], [[0.01, 1, 5]], blocks=(1, 3))
TWO_MODES = Mixture([0.3, 0.7], [[-4, -4], [4, 4]], [[0.5, 0.5], [1.0, 0.7]])


def test_a_badly_scaled_normal_is_recovered():
    sample = (draws(GradientSampler(RNG(0), 2, 100, 200, 2000), NORMAL) - NORMAL.means) / NORMAL.sds
    np.testing.assert_allclose(
        [sample.mean(axis=0), sample.std(axis=0)], [[0] * 3, [1] * 3], atol=0.09
    )


@pytest.mark.parametrize("device", [{"starts": 12}, {"starts": 1, "rungs": 5, "cooling": 0.35}])
def test_two_modes_are_recovered_by_jumps_and_by_tempering(device):
    sampler = GradientSampler(
        RNG(1), climb_iterations=100, warmup=150, length=1500, most_doublings=3, **device
    )
    sample = draws(sampler, TWO_MODES)
    right = sample[:, 0] > 0
    assert right.mean() == pytest.approx(0.7, abs=0.1)
    np.testing.assert_allclose(
        [sample[right].std(axis=0), sample[~right].std(axis=0)], TWO_MODES.sds[::-1], rtol=0.15
    )


def test_metropolis_finds_a_normal_at_the_papers_acceptance_rate():
    sampler = MetropolisSampler(RNG(0), pilot=3000, burn_in=3000, length=33_000)
    sample = draws(sampler, Mixture([1], [[1, -2]], [[0.5, 1]]))
    np.testing.assert_allclose(
        [sample.mean(axis=0), sample.std(axis=0)], [[1, -2], [0.5, 1]], atol=0.07
    )
    assert 0.25 < sampler.counts["accepted"] / 30_000 < 0.35


@pytest.mark.parametrize(
    "new",
    [
        lambda: GradientSampler(RNG(0), 3, 50, 30, 30),
        lambda: MetropolisSampler(RNG(0), 1000, 1000, 6000),
    ],
)
def test_an_interrupted_chain_resumes_and_gives_the_same_draws(tmp_path, new):
    path, seen = tmp_path / "chain.pkl", []

    def interrupt(status):
        seen.append(status)
        if len(seen) % 20 == 0:
            raise KeyboardInterrupt

    for _ in range(10):
        try:
            resumed = finish(new(), TWO_MODES, path, "job", interrupt, seconds=0)
            break
        except KeyboardInterrupt:
            continue
    assert sum(status.startswith("resuming") for status in seen) >= 3
    assert np.array_equal(draws(resumed, TWO_MODES), draws(new(), TWO_MODES))
    assert json.loads(path.read_bytes().partition(b"\n")[0])["format_version"] == 1
    finish(new(), TWO_MODES, path, "another job", seen.append)
    assert seen[-1].startswith("starting over")


def test_diagnostics_tell_mixed_chains_from_stuck_ones():
    chains = RNG(0).standard_normal((4, 2000))
    assert (
        diagnostics.rank_rhat(chains)
        < 1.01
        < 1.2
        < diagnostics.rank_rhat(chains + np.array([[0], [0], [0], [3]]))
    )
    sticky = lfilter([1], [1, -0.9], chains)
    assert diagnostics.effective_size(sticky) == pytest.approx(8000 * 0.1 / 1.9, rel=0.25)


def test_raftery_lewis_equals_its_closed_form_for_independent_draws():
    independent = RNG(0).standard_normal(100_000)
    assert diagnostics.raftery_lewis(independent) == pytest.approx(
        0.025 * 0.975 * (1.96 / 0.02) ** 2, rel=0.05
    )
    assert diagnostics.raftery_lewis(lfilter([1], [1, -0.9], independent)) > 1000
    assert diagnostics.raftery_lewis(np.arange(1000.0)) == np.inf
