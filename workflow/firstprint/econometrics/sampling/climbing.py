"""Quasi-Newton climbs from many starts at once."""

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.moves import evaluate, geometry_of
from firstprint.econometrics.sampling.target import Target, log_prior

_FIRST_STEP = 0.01  # in prior standard deviations


@np.errstate(all="ignore")
def climb(
    target: Target, rows: Floats, parameters: NDArray[np.int64], iterations: int
) -> tuple[Floats, Floats]:
    """BFGS in these parameters. Returns the points reached and their log posteriors.

    Every row makes one trial an iteration, so that they share the lanes; SciPy's would not.
    """
    geometry = geometry_of(target, parameters)
    scale = _FIRST_STEP * target.prior_sd * np.isin(np.arange(rows.shape[1]), parameters)

    def assess(x: Floats) -> tuple[Floats, Floats]:
        found = evaluate(target.follow, geometry, x)
        slopes = found.slopes - (x - target.prior_mean) / target.prior_sd**2
        is_sound = np.isfinite(found.value)[:, None]
        return found.value + log_prior(target, x), np.where(is_sound, slopes, 0)

    value, slopes = assess(rows)
    inverse = np.tile(np.diag(scale**2), (len(rows), 1, 1))
    length = np.minimum(1, 1 / np.linalg.norm(slopes * scale, axis=1))
    for _ in range(iterations):
        step = length[:, None] * (inverse @ slopes[..., None])[..., 0]
        new_value, new_slopes = assess(rows + step)
        change, promised = slopes - new_slopes, (step * slopes).sum(axis=1)
        rose, bend = new_value > value + 1e-4 * promised, (step * change).sum(axis=1)
        weight = np.where(rose & (bend > 1e-10), 1 / bend, 0)[:, None]
        turned = (inverse @ change[..., None])[..., 0]
        half = weight * (step * (1 + weight * (change * turned).sum(1, keepdims=True)) / 2 - turned)
        update = half[:, :, None] * step[:, None]
        inverse += update + update.mT
        longer = np.where(bend < 0.1 * promised, 4 * length, np.minimum(1, 4 * length))
        shorter = np.clip(np.nan_to_num(promised / (promised + value - new_value) / 2), 0.1, 0.5)
        length, value = np.where(rose, longer, length * shorter), np.where(rose, new_value, value)
        rows = np.where(rose[:, None], rows + step, rows)
        slopes = np.where(rose[:, None], new_slopes, slopes)
    return rows, value
