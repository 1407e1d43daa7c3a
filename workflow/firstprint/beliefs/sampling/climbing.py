"""Quasi-Newton climbs from many starts at once."""

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.interface import Target, log_prior
from firstprint.beliefs.sampling.moves import evaluate, geometry_of

_FIRST_STEP = 0.01  # in prior standard deviations


@np.errstate(all="ignore")
def climb(
    target: Target, rows: Floats, parameters: NDArray[np.int64], iterations: int
) -> tuple[Floats, Floats]:
    """BFGS in these parameters. Returns the points reached and their log posteriors.

    Every row makes one trial an iteration, so that they share the lanes, which neither SciPy's
    optimizer nor `econometrics.optimizer` would.
    """
    geometry = geometry_of(target, parameters)
    scale = _FIRST_STEP * target.prior_sd * np.isin(np.arange(rows.shape[1]), parameters)

    def assess(x: Floats) -> tuple[Floats, Floats]:
        found = evaluate(target.follow, geometry, x)
        gradient = found.gradient - (x - target.prior_mean) / target.prior_sd**2
        is_sound = np.isfinite(found.value)[:, None]
        return found.value + log_prior(target, x), np.where(is_sound, gradient, 0)

    value, gradient = assess(rows)
    inverse = np.tile(np.diag(scale**2), (len(rows), 1, 1))
    length = np.minimum(1, 1 / np.linalg.norm(gradient * scale, axis=1))
    for _ in range(iterations):
        step = length[:, None] * (inverse @ gradient[..., None])[..., 0]
        new_value, new_gradient = assess(rows + step)
        change, promised = gradient - new_gradient, (step * gradient).sum(axis=1)
        rose, bend = new_value > value + 1e-4 * promised, (step * change).sum(axis=1)
        weight = np.where(rose & (bend > 1e-10), 1 / bend, 0)[:, None]
        image = (inverse @ change[..., None])[..., 0]
        half = weight * (step * (1 + weight * (change * image).sum(1, keepdims=True)) / 2 - image)
        update = half[:, :, None] * step[:, None]
        inverse += update + update.mT
        longer = np.where(bend < 0.1 * promised, 4 * length, np.minimum(1, 4 * length))
        shorter = np.clip(np.nan_to_num(promised / (promised + value - new_value) / 2), 0.1, 0.5)
        length, value = np.where(rose, longer, length * shorter), np.where(rose, new_value, value)
        rows = np.where(rose[:, None], rows + step, rows)
        gradient = np.where(rose[:, None], new_gradient, gradient)
    return rows, value
