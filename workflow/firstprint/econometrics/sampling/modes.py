"""Find a posterior's modes from dispersed starts, and jump between them."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.target import Target, log_posterior, posterior_and_slopes

_FIRST_STEP = 0.01  # in prior standard deviations
_NEGLIGIBLE = 30.0  # log points below the best mode


@dataclass(frozen=True, eq=False)
class Mode:
    position: Floats
    value: float
    root: Floats  # a square root of the inverse curvature

    def standardized(self, position: Floats) -> Floats:
        return np.linalg.solve(self.root, position - self.position).astype(float)

    @property
    def log_volume(self) -> float:
        return float(np.linalg.slogdet(self.root)[1])


def climb(target: Target, start: Floats, iterations: int) -> tuple[Floats, float]:
    scale = _FIRST_STEP * target.prior_sd

    def loss(scaled: Floats) -> tuple[float, Floats]:
        value, slopes = posterior_and_slopes(target, scaled * scale)
        return min(-value, 1e12), -slopes * scale

    with np.errstate(all="ignore"):
        best = minimize(
            loss, start / scale, jac=True, method="BFGS", options={"maxiter": iterations}
        )
    return best.x * scale, log_posterior(target, best.x * scale)


def _with_curvature(target: Target, position: Floats, value: float) -> Mode:
    """No direction is taken to be flatter than the prior."""
    sd, step = target.prior_sd, 1e-7
    rows = [
        posterior_and_slopes(target, position - h)[1]
        - posterior_and_slopes(target, position + h)[1]
        for h in step * np.diag(sd)
    ]
    curvature = np.array(rows) * sd / (2 * step)
    sizes, directions = np.linalg.eigh((curvature + curvature.T) / 2)
    return Mode(position, value, sd[:, None] * directions / np.sqrt(np.maximum(np.abs(sizes), 1.0)))


def distinct_modes(target: Target, summits: list[tuple[Floats, float]]) -> list[Mode]:
    """The best first."""
    modes: list[Mode] = []
    for position, value in sorted(summits, key=lambda summit: -summit[1]):
        is_new = all(np.linalg.norm(mode.standardized(position)) > 1 for mode in modes)
        if is_new and (not modes or value > modes[0].value - _NEGLIGIBLE):
            modes.append(_with_curvature(target, position, value))
    return modes


def jump(
    target: Target, modes: list[Mode], position: Floats, value: float, rng: np.random.Generator
) -> tuple[Floats, float] | None:
    """A Metropolis move to the matching point around another mode, or None if it is rejected."""

    def nearest(point: Floats) -> int:
        return int(np.argmin([np.linalg.norm(mode.standardized(point)) for mode in modes]))

    origin = nearest(position)
    other = (origin + 1 + int(rng.integers(len(modes) - 1))) % len(modes)
    proposal = modes[other].position + modes[other].root @ modes[origin].standardized(position)
    if nearest(proposal) != other:  # the move could not be reversed
        return None
    proposed = log_posterior(target, proposal)
    odds = proposed - value + modes[other].log_volume - modes[origin].log_volume
    return (proposal, proposed) if -rng.exponential() < odds else None
