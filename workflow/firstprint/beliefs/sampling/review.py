"""Decide, from the work done so far, where more draws could change the answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.sampling import diagnostics, pooling
from firstprint.beliefs.sampling.chains import Sizes, Stretch, joined
from firstprint.beliefs.sampling.interface import shares
from firstprint.beliefs.sampling.modes import STRAYS
from firstprint.beliefs.sampling.stages import group_count

RHAT_TO_STOP = 1.02
MOVE = 0.02  # a headline number moves if it changes by this share of itself
_VAGUE = 1.5  # a trial whose log mass has a larger error is first made longer
# Allowed for in a trial's log mass, since its chains have not seen the tails. On a surrogate that
# is still poor they see far less.
_TRIAL_BIAS, _BIAS_ON_SURROGATE = 1.0, 3.0
_CONVERGED = 1.1 * diagnostics.FEWEST_EFFECTIVE  # an effective size, with a margin
_MOST_FOLLOWED = 4  # modes at one time


@dataclass(frozen=True)
class Work:
    """What one mode has had, or is to have."""

    trials: int = 1
    rounds: int = 0
    weighed: int = 0  # the rounds behind its weight; with none, that is its last trial's


def most_rounds(sizes: Sizes) -> int:
    return -(-sizes.length // sizes.round_length)


def round_length(sizes: Sizes, number: int) -> int:
    """Rounds count from one. The cap may cut the last one short."""
    return min(sizes.round_length, sizes.length - (number - 1) * sizes.round_length)


def is_settled(watched: Floats, effective_size: float, rhat: float = RHAT_TO_STOP) -> bool:
    """A quantity that the sample does not reach is missing throughout, and is passed over."""
    return all(
        diagnostics.effective_size(own) >= effective_size and diagnostics.rank_rhat(own) < rhat
        for own in (np.nan_to_num(x) for x in np.moveaxis(watched, -1, 0) if not np.isnan(x).all())
    )


def _has_enough(mode: Stretch, sizes: Sizes, share: float) -> bool:
    """If each mode has its `share` of the effective size, the pool has the whole of it."""
    if mode.watched.shape[1] < sizes.patience:
        least = min(sizes.effective_size, _CONVERGED)
        return is_settled(mode.watched, max(least, share * sizes.effective_size))
    return is_settled(mode.watched[..., : mode.headline], _CONVERGED, diagnostics.RHAT_LIMIT)


def _could_move(modes: Sequence[Stretch], number: int, gain: float) -> bool:
    """Whether a headline number would move if this mode's log mass were so much higher."""
    masses = np.array([mode.log_mass for mode in modes])
    weights = shares(np.array([masses, masses + gain * (np.arange(masses.size) == number)]))
    for column in range(modes[0].headline or modes[0].watched.shape[-1]):
        now, then = pooling.quantiles([m.watched[..., column] for m in modes], weights, [0.5])
        if abs(then - now) > MOVE * abs(now):
            return True
    return False


def _margin(work: Work, mode: Stretch, error: float) -> float:
    """By how much a log mass is raised to see whether its mode could matter."""
    if mode.counts["surrogate_moves"] and not work.rounds:
        return error + _BIAS_ON_SURROGATE  # such an error is mostly half the gap between two bounds
    # After a longer trial the next step is far dearer, and so must be more likely to matter.
    return (1 if work.trials > 1 else 2) * error + (0 if work.rounds else _TRIAL_BIAS)


def names(weighed: Sequence[Stretch]) -> list[str]:
    """Of these modes, and then of those that have just been cut from them."""
    strays = [own.mode + STRAYS for own in weighed if own.has_strays]
    return list(dict.fromkeys([*(own.mode for own in weighed), *strays]))


def review(
    done: Sequence[Work], weighed: Sequence[Stretch], rounds: Sequence[Stretch], sizes: Sizes
) -> list[Work]:
    """The work to have had by the next review. The fit is finished when that is `done`.

    `weighed` has each mode's last weight, and `rounds` all rounds in order of time and then of
    group. The heaviest modes, by which the fit is judged, are sampled until they are settled. Any
    other gets only as much as shows that the doubt about its weight cannot move a headline number.
    The plan is in the order of `names`.
    """
    masses = np.array([mode.log_mass for mode in weighed])
    order, weights = np.argsort(-masses, kind="stable"), shares(masses)
    judged, heaviest = order[: pooling.judged_among(weights[order])], weighed[order[0]]
    # Some mode must be sampled in full, so the one that is surest to be heavy waits for no trial.
    surest = np.argmax([mode.log_mass - mode.error for mode in weighed])
    planned, places = list(done), _MOST_FOLLOWED
    for number in map(int, order):
        work, mode = done[number], weighed[number]
        gain = _margin(work, mode, np.hypot(mode.error, heaviest.error))
        is_wanted = number in judged or _could_move(weighed, number, gain)
        is_vague = not work.rounds and work.trials == 1 and mode.error > _VAGUE
        if is_wanted and is_vague and number != surest:
            planned[number] = replace(work, trials=2)
            continue
        if is_wanted and work.rounds:
            own = joined([r for r in rounds if r.mode == mode.mode], group_count(sizes.chains))
            is_wanted = work.rounds < most_rounds(sizes)
            is_wanted &= not _has_enough(own, sizes, 1.0 if mode is heaviest else weights[number])
        if is_wanted and (places := places - 1) >= 0:
            count = work.rounds + 1
            # A heavy mode with a clear weight is weighed only after its first round and its last.
            is_weighed = count == 1 or number not in judged or mode.error > _VAGUE
            planned[number] = replace(
                work, rounds=count, weighed=count if is_weighed else work.weighed
            )
        else:
            planned[number] = replace(work, weighed=work.rounds)
    return planned + [Work()] * (len(names(weighed)) - len(planned))
