from functools import partial

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import norm

from firstprint.beliefs.sampling import diagnostics, pooling, stages
from firstprint.beliefs.sampling.ensemble import Ensemble
from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.beliefs.sampling.interface import Mode, Sample, log_posterior
from firstprint.beliefs.sampling.metropolis import MetropolisSampler
from firstprint.beliefs.sampling.modes import Regions, cluster, without_satellites
from firstprint.beliefs.sampling.weights import _bridge, log_mass
from firstprint.pipeline.checkpoints import finish
from tests.support.targets import Funnels

pytestmark = pytest.mark.xdist_group("sampling")

RNG = np.random.default_rng
# Each part: its weight, then the mean and sd of x0 and of the funnel's log scale.
LIGHT, HEAVY = (0.25, -6, 0.5, -1, 0.6), (0.75, 5, 1.0, 0.5, 1.3)
TWO_FUNNELS = Funnels([LIGHT, HEAVY])
IN_PIECES = {"pilot_chains": 6, "pilot_group": 4, "round_length": 10}


class Normal:
    prior_mean, prior_sd = np.array([1.0, -2.0]), np.array([0.5, 1.0])

    def log_likelihood(self, rows):
        return np.zeros(len(rows))

    def dispersed_starts(self, rng, count):
        return rng.normal(0, 3, (count, 2))


def sampled(sampler, target):
    while not sampler.finished:
        sampler.advance(target)
    return sampler.result()


def assert_has_the_moments_of(part, draws):
    x = draws.reshape(-1, draws.shape[-1])
    z = np.column_stack([(x[:, :2] - part[1::2]) / part[2::2], x[:, 2:5] / np.exp(x[:, 1:2])])
    np.testing.assert_allclose([z.mean(axis=0), z.std(axis=0)], [[0] * 5, [1] * 5], atol=0.08)
    assert np.mean(z[:, 1] < -2) == pytest.approx(norm.cdf(-2), abs=0.012)  # the funnel's neck


def test_the_weights_and_moments_of_two_unequal_funnels_are_recovered():
    """A chain may stick in the neck, so it takes the stopping rule to fix the Monte Carlo error."""
    rounds = {"round_length": 700, "effective_size": 2500}
    sampler = GradientSampler(
        RNG(0), 8, 1, 5, 140, 21_000, 4, pilot_chains=32, proposals=20_000, **rounds
    )
    sample = sampled(sampler, TWO_FUNNELS)
    heavy, light = sample.modes
    error = np.hypot(heavy.error, light.error)
    assert abs(heavy.log_mass - light.log_mass - np.log(3)) < 3 * error < 0.3
    assert_has_the_moments_of(HEAVY, heavy.draws)
    assert_has_the_moments_of(LIGHT, light.draws)
    pooled = pooling.assess(sample, [mode.draws[..., 0] for mode in sample.modes])
    assert pooled["median"] == pytest.approx(5 + norm.ppf(1 / 3), abs=4 * pooled["error"])
    assert pooled["R-hat"] < 1.05 and pooled["ESS"] > 400


def test_a_wrong_surrogate_does_not_bias_the_chains():
    target = Funnels([LIGHT], rough=[(1, -5.0, 1.0, *LIGHT[3:])])
    sampler = GradientSampler(RNG(0), 24, 1, 5, 70, 250, 4, rungs=3, surrogate_moves=6)
    sample = sampled(sampler, target)
    assert_has_the_moments_of(LIGHT, sample.modes[0].draws)
    assert 0.2 < sample.counts["kept"] / sample.counts["surrogate_moves"] < 0.7


def test_a_surrogate_is_mended_once_it_has_trapped_a_chain_and_not_before():
    target, rng = Funnels([LIGHT], rough=[(1, -6.5, 0.2, *LIGHT[3:])]), RNG(0)
    sampler = GradientSampler(rng, 8, 1, 20, 40, 10, 1, surrogate_moves=2)
    sampled(sampler, target)
    (group,) = sampler._modes[0].groups
    budget, near = group.surrogate.mendings_left, [-6.5, -1, 0.1, 0.1, 0.1]
    for rows, is_mended in (([near] * 8, False), ([near] * 7 + [[-4, *near[1:]]], True)):
        for _ in range(14):
            group.points = target.evaluated(np.array(rows))
            group.advance(target, rng, 2, 2)
        assert (group.surrogate.mendings_left < budget) == is_mended


def test_every_parameter_moves_even_if_the_warm_up_is_too_short_to_train_a_network():
    sample = sampled(GradientSampler(RNG(0), 4, 1, 5, 1, 30, 3), Funnels([LIGHT], [LIGHT]))
    assert "kept" not in sample.counts and np.ptp(sample.modes[0].draws, axis=1).all()


@pytest.mark.parametrize("rough", [None, [LIGHT]])
def test_chains_keep_to_their_region_and_weigh_only_that(rough):
    target, sampler = (
        Funnels([LIGHT], rough),
        GradientSampler(RNG(0), 8, 1, 20, 40, 200, 3, surrogate_moves=2),
    )
    sampler.advance(target)
    ensemble, cut = sampler._modes[0].tried, LIGHT[1] + LIGHT[2] * norm.ppf(0.3)
    centres = np.array([[cut - 1, 0], [cut + 1, 0]])
    ensemble.points = target.evaluated(np.tile([cut - 0.2, -1, 0.1, 0.1, 0.1], (8, 1)))
    ensemble.region = Regions(centres, np.array([np.eye(2)] * 2)), 0
    draws = sampled(sampler, target).modes[0].draws
    mass, error = log_mass(target, draws, partial(ensemble.contains, target), 5000, RNG(0))
    assert draws[..., 0].max() < cut
    assert abs(mass - np.log(0.3 * LIGHT[0] * (2 * np.pi) ** 2.5)) < 3 * error < 0.1


def test_modes_are_weighed_and_sampled_under_a_surrogate():
    target = Funnels([LIGHT, HEAVY], rough=[(0.5, *LIGHT[1:]), (0.5, *HEAVY[1:])])
    sampler = GradientSampler(RNG(0), 8, 1, 5, 40, 400, 4, pilot_chains=12, surrogate_moves=2)
    sampler.proposals = 5000
    heavy, light = sampled(sampler, target).modes
    error = np.hypot(heavy.error, light.error)
    assert abs(heavy.log_mass - light.log_mass - np.log(3)) < 3 * error < 0.3
    assert heavy.draws.shape[1] == light.draws.shape[1] == 400


@pytest.mark.parametrize("rough", [None, [(0.5, *LIGHT[1:]), (0.5, *HEAVY[1:])]])
def test_modes_that_pilot_chains_took_for_one_are_told_apart_in_tuning(rough, monkeypatch):
    def lumps_the_pilots(landmarks, *apart):
        return cluster(landmarks, *apart) if apart else [list(range(len(landmarks)))]

    monkeypatch.setattr(stages, "cluster", lumps_the_pilots)
    sampler = GradientSampler(RNG(0), 8, 1, 5, 60, 400, 4, pilot_chains=12, surrogate_moves=2)
    sampler.proposals = 5000
    heavy, light = sampled(sampler, Funnels([LIGHT, HEAVY], rough)).modes
    error = np.hypot(heavy.error, light.error)
    assert abs(heavy.log_mass - light.log_mass - np.log(3)) < 3 * error < 0.3
    assert {heavy.pilot_chains, light.pilot_chains} == {12, 0}
    for mode, (_, mean, sd, *_) in ((heavy, HEAVY), (light, LIGHT)):
        assert mode.draws[..., 0].mean(axis=1) == pytest.approx(mean, abs=0.5 * sd)


def test_chains_carry_on_where_a_processor_has_other_lanes():
    rows = TWO_FUNNELS.dispersed_starts(RNG(0), 8)
    here, brought = (Ensemble.at(TWO_FUNNELS, rows) for _ in range(2))
    brought.moves[0]._roots = np.full_like(brought.moves[0]._roots[..., :2], np.nan)
    ends = [own.advance(TWO_FUNNELS, RNG(1), 8, 0) for own in (here, brought)]
    assert np.array_equal(*ends) and not np.array_equal(ends[0][:, :-1], rows)


def test_chains_that_never_moved_are_not_given_an_enormous_mass():
    target = Funnels([LIGHT])
    rows = np.repeat(RNG(0).normal([-6, -1, 0, 0, 0], 0.4, (4, 1, 5)), 50, axis=1)
    draws = np.dstack([rows, log_posterior(target, rows.reshape(-1, 5)).reshape(4, 50)])
    mass, error = log_mass(target, draws, lambda x: np.ones(len(x), bool), 1000, RNG(0))
    assert mass < np.log(LIGHT[0] * (2 * np.pi) ** 2.5) and error > 1


@pytest.mark.parametrize("broken", [np.nan, np.inf, -np.inf])
def test_a_point_without_a_jacobian_leaves_the_mass_as_it_was(broken):
    from_fit, from_chains = RNG(0).normal(-0.5, 1, 4000), RNG(1).normal(0.5, 1, (4, 500))
    from_fit[0] = from_chains[0, 0] = broken
    assert _bridge(from_fit, from_chains)[0] == pytest.approx(0, abs=0.06)


def test_chains_are_clustered_by_where_they_are():
    centres = np.array([[0, 0], [0, 9], [0.5, 0], [0, 9.5], [9, 0]])
    landmarks = centres[:, None] + RNG(0).standard_normal((5, 100, 2))
    assert sorted(cluster(landmarks)) == [[0, 2], [1, 3], [4]]


def test_a_broad_cluster_does_not_swallow_a_chain_in_a_spike():
    landmarks = RNG(0).standard_normal((4, 100, 2)) * np.array([1, 0.1, 1.5, 0.7])[:, None, None]
    assert sorted(cluster(landmarks)) == [[0, 2, 3], [1]]


def test_a_slow_chain_at_the_edge_of_the_largest_cluster_is_no_mode_but_a_far_one_is():
    centres, spreads = np.array([[0, 0, 0, 3.4, -6], [1, 1, 1, 0.4, 0.4]])[..., None, None]
    landmarks = centres + spreads * RNG(0).standard_normal((5, 400, 1))
    clusters = cluster(landmarks)
    assert sorted(clusters) == [[0, 1, 2], [3], [4]]
    assert sorted(without_satellites(landmarks, clusters)) == [[0, 1, 2], [4]]


def test_unseen_places_go_to_the_broadest_mode_or_else_to_the_nearest():
    landmarks = RNG(0).standard_normal((2, 200, 1)) * [[[1]], [[0.05]]] + [[[0]], [[5]]]
    owners = [
        Regions.around(landmarks, [[0], [1]], alike).of(np.array([[1.0], [5.0], [7.0]]))
        for alike in (False, True)
    ]
    assert np.array(owners).tolist() == [[0, 1, 0], [0, 1, 1]]


def two_normals(weight, error=0.0):
    draws = RNG(0).standard_normal((2, 4, 2000, 1)) + np.reshape([0, 10], (2, 1, 1, 1))
    modes = [Mode(draws[0], np.log(weight), error), Mode(draws[1, :, :500], np.log(1 - weight))]
    return Sample(modes, 1, {}), [mode.draws[..., 0] for mode in modes]


def test_modes_are_pooled_by_weight_and_not_by_their_number_of_draws():
    sample, values = two_normals(0.6)
    found = pooling.assess(sample, values)
    assert found["median"] == pytest.approx(norm.ppf(0.5 / 0.6), abs=0.05)
    assert found["97.5%"] == pytest.approx(10 + norm.ppf(1 - 0.025 / 0.4), abs=0.1)
    assert np.mean(pooling.resampled(sample, 100) > 5) == 0.4
    by_log_mass = 0.6 * 0.4 * 0.5 / 0.6**2 / norm.pdf(found["median"])  # the median's derivative
    wanted = np.hypot(found["error"], 0.1 * by_log_mass)
    assert pooling.assess(*two_normals(0.6, error=0.1))["error"] == pytest.approx(wanted, rel=0.2)


@pytest.mark.parametrize(("weight", "passes"), [(0.9, False), (0.99, True)])
def test_a_stuck_mode_spoils_convergence_unless_it_is_light(weight, passes):
    sample, values = two_normals(weight)
    values[1] = values[1] + np.arange(4)[:, None]
    assert (pooling.assess(sample, values)["R-hat"] < 1.05) == passes


@pytest.mark.parametrize("chains", [1, 3])
def test_metropolis_finds_a_normal_at_the_papers_acceptance_rate(chains):
    kept = 30_000 // chains
    sample = sampled(MetropolisSampler(RNG(0), chains, 3000, 3000, 3000 + kept), Normal())
    draws = sample.modes[0].draws[..., :2].reshape(-1, 2)
    np.testing.assert_allclose(
        [draws.mean(axis=0), draws.std(axis=0)], [[1, -2], [0.5, 1]], atol=0.07
    )
    assert 0.25 < sample.counts["accepted"] / 30_000 < 0.35


def test_metropolis_draws_the_same_when_it_tries_one_proposal_at_a_time(monkeypatch):
    ahead = sampled(MetropolisSampler(RNG(0), 2, 300, 300, 1000), Normal())
    monkeypatch.setattr("firstprint.beliefs.sampling.metropolis.LANES", 1)
    plain = sampled(MetropolisSampler(RNG(0), 2, 300, 300, 1000), Normal())
    assert np.array_equal(ahead.modes[0].draws, plain.modes[0].draws)


def test_metropolis_sets_out_from_the_start_that_it_is_given():
    sampler = MetropolisSampler(RNG(0), 2, 0, 0, 100, start=np.array([4.0, 4.0]))
    np.testing.assert_allclose(sampled(sampler, Normal()).modes[0].draws[:, 0, :2], 4, atol=0.01)


@pytest.mark.parametrize(
    ("new", "target"),
    [
        (
            lambda: GradientSampler(RNG(0), 3, 1, 5, 20, 60, 3, **IN_PIECES, proposals=200),
            TWO_FUNNELS,
        ),
        (
            lambda: GradientSampler(RNG(0), 3, 1, 5, 10, 51, 3, **IN_PIECES),
            Funnels([HEAVY], [HEAVY]),
        ),
        (lambda: MetropolisSampler(RNG(0), 2, 1000, 1000, 6000), Normal()),
    ],
)
def test_an_interrupted_chain_resumes_and_gives_the_same_draws(tmp_path, new, target):
    path, seen = tmp_path / "chain.npz", []

    def interrupt(status):
        seen.append(status)
        if len(seen) % 5 == 0:
            raise KeyboardInterrupt

    for _ in range(60):
        try:
            resumed = finish(new(), target, path, "job", interrupt, seconds=0)
            break
        except KeyboardInterrupt:
            continue
    assert sum(status.startswith("resuming") for status in seen) >= 3
    for ours, straight in zip(resumed.result().modes, sampled(new(), target).modes, strict=True):
        assert np.array_equal(ours.draws, straight.draws) and ours.log_mass == straight.log_mass
    finish(new(), target, path, "another job", seen.append, seconds=np.inf)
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
