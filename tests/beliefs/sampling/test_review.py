"""Where draws are spent, and what stopping early does to the answer."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import norm

from firstprint.beliefs.sampling.chains import Sizes, Stretch, joined
from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.beliefs.sampling.review import Work, is_settled, names, review
from tests.support.targets import Funnels

pytestmark = pytest.mark.xdist_group("sampling")
SIZES = Sizes(length=300, round_length=100, effective_size=600)


def stretch(mode, centre=10.0, mass=0.0, error=0.1, rho=0.0):
    shocks = np.random.default_rng(mode).normal(size=(8, 100, 1))
    values = centre + lfilter([0.1], [1, -rho], shocks, axis=1)
    return Stretch(str(mode), values, values, None, Counter(), mass, error)


@pytest.mark.parametrize(
    ("rival", "trials", "planned"),
    [
        ({"mass": -9, "error": 1, "centre": 20}, 1, Work()),  # surely light
        ({"mass": -9, "error": 5, "centre": 10.1}, 1, Work()),  # it may be heavy, but is alike
        ({"mass": -9, "error": 5, "centre": 20}, 1, Work(2)),
        ({"mass": -9, "error": 5, "centre": 20}, 2, Work(2)),
        ({"mass": -4, "error": 5, "centre": 20}, 2, Work(2, 1, 1)),
        ({"mass": -2, "error": 0.5, "centre": 10}, 1, Work(1, 1, 1)),  # the fit is judged by it
    ],
)
def test_a_second_mode_gets_only_what_could_change_the_answer(rival, trials, planned):
    done = [Work(), Work(trials)]
    assert review(done, [stretch(0), stretch(1, **rival)], [], SIZES) == [Work(1, 1, 1), planned]


def test_the_mode_that_is_surest_to_be_heavy_is_sampled_while_a_vaguer_one_is_tried_again():
    modes = [stretch(0, mass=1, error=8), stretch(1, error=2)]
    assert review([Work(), Work()], modes, [], SIZES) == [Work(2), Work(1, 1, 1)]


def test_a_trial_on_a_surrogate_gets_more_benefit_of_the_doubt():
    rival = stretch(1, mass=-3.2, error=0.5, centre=20)
    for counts, planned in (({}, Work()), ({"surrogate_moves": 1}, Work(1, 1, 1))):
        modes = [stretch(0), replace(rival, counts=Counter(counts))]
        assert review([Work(), Work()], modes, [], SIZES)[1] == planned


def test_strays_get_a_trial_once_and_a_vague_weight_is_made_again():
    whole = replace(stretch(0, error=2, rho=0.9), has_strays=True)
    assert review([Work(1, 1, 1)], [whole], [whole], SIZES) == [Work(1, 2, 2), Work()]
    strays = replace(stretch(1, mass=-30), mode="0s")
    assert names([whole]) == names([whole, strays]) == ["0", "0s"]


@pytest.mark.parametrize(
    ("rho", "done", "planned"),
    [
        (0.0, Work(1, 1, 1), Work(1, 1, 1)),
        (0.9, Work(1, 1, 1), Work(1, 2, 1)),
        (0.9, Work(1, 3, 1), Work(1, 3, 3)),  # the cap
    ],
)
def test_rounds_go_on_until_they_settle_or_reach_the_cap(rho, done, planned):
    rounds = [stretch(0, rho=rho)] * done.rounds
    assert review([done], [stretch(0)], rounds, SIZES) == [planned]


@pytest.mark.parametrize(("rho", "wanted", "rounds"), [(0, 1200, 1), (0, 4000, 2), (0.6, 600, 2)])
def test_a_lighter_mode_needs_its_share_of_the_effective_size_and_must_converge(
    rho, wanted, rounds
):
    modes = [stretch(0), stretch(1, mass=-0.5, rho=rho)]  # of 800 draws, and 38% of the weight
    planned = review([Work(1, 1, 1)] * 2, modes, modes, replace(SIZES, effective_size=wanted))
    assert planned[1].rounds == rounds and planned[0].rounds == 1 + (wanted > 800)


@pytest.mark.parametrize(("headline", "rounds"), [(1, 1), (2, 2)])
def test_beyond_its_patience_a_fit_goes_on_only_for_a_headline_number(headline, rounds):
    watched = np.dstack([stretch(0).watched, stretch(0, rho=0.9).watched])
    done = [replace(stretch(0), watched=watched, headline=headline)]
    assert review([Work(1, 1, 1)], done, done, SIZES)[0].rounds == 2
    assert review([Work(1, 1, 1)], done, done, replace(SIZES, patience=100))[0].rounds == rounds


def test_chains_that_disagree_or_stand_still_are_not_settled():
    values = stretch(0).watched
    assert is_settled(np.dstack([values, np.nan * values]), 600)
    assert not is_settled(values + 0.1 * (np.arange(8) == 0)[:, None, None], 1)
    assert not is_settled(0 * values, 1)


def test_rounds_are_joined_in_time_within_each_group_of_chains():
    parts = [Stretch("0", x, x, None, Counter(a=1)) for x in np.arange(6.0).reshape(6, 1, 1, 1)]
    whole = joined(parts, groups=2)
    assert whole.draws[..., 0].tolist() == [[0, 2, 4], [1, 3, 5]] and whole.counts["a"] == 6


def estimates(seed, length, effective_size=np.inf):
    """The draws in a chain; and for x0 and the funnel's log scale, the standardized mean and the
    true probability inside the 95% interval of the draws.
    """
    part = (1, -6, 0.5, -1, 0.6)
    sampler = GradientSampler(np.random.default_rng(seed), 8, 4, 5, 70, length, 3)
    sampler.round_length, sampler.effective_size = 40, effective_size
    while not sampler.finished:
        sampler.advance(Funnels([part]))
    draws = sampler.result().modes[0].draws
    z = ((draws[..., :2] - part[1::2]) / part[2::2]).reshape(-1, 2)
    inside = np.diff(norm.cdf(np.quantile(z, [0.025, 0.975], axis=0)), axis=0)[0]
    return [draws.shape[1], *z.mean(axis=0), *inside]


def stopped_and_fixed(runs, effective_size):
    """Short chains give slightly narrow intervals however they end. So the control is other runs
    of the same lengths, fixed beforehand.
    """
    stopped = np.array([estimates(seed, 1000, effective_size) for seed in range(runs)])
    return stopped, np.array([estimates(runs + i, int(n)) for i, n in enumerate(stopped[:, 0])])


def test_stopping_biases_neither_means_nor_intervals():
    stopped, fixed = stopped_and_fixed(30, 400)
    assert 40 < stopped[:, 0].min() < np.quantile(stopped[:, 0], 0.9) < 1000  # the rule decided
    gaps = (stopped - fixed)[:, 1:]
    errors = gaps.std(axis=0) / np.sqrt(len(gaps))
    assert (np.abs(gaps.mean(axis=0)) < 3 * errors).all()
    assert (errors < [0.02, 0.02, 0.005, 0.005]).all()
