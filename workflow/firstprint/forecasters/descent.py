"""BFGS, compiled with the likelihood.

The bootstrap makes tens of thousands of fits, and under SciPy the optimizer takes most time.
"""

import numpy as np

from firstprint.arrays import Floats
from firstprint.compiled import bare_kernel, view_kernel
from firstprint.forecasters.likelihood import Groups, Scratch, loss

_TRIALS, _FLAT, _NO_GAIN = 5000, 1e-6, 1e-14


@view_kernel
def _learn(inverse: Floats, step: Floats, change: Floats, turned: Floats, bend: float) -> None:
    """The update of the inverse Hessian, after `step` made this `change` in the gradient."""
    curve = 1.0
    for i in range(step.size):
        turned[i] = 0.0
        for j in range(step.size):
            turned[i] += inverse[j, i] * change[j]
        curve += turned[i] * change[i] / bend
    for i in range(step.size):
        by_step, by_turned = (curve * step[i] - turned[i]) / bend, step[i] / bend
        for j in range(step.size):
            inverse[i, j] += by_step * step[j] - by_turned * turned[j]


@bare_kernel
def _descend(
    scale: Floats, groups: Groups, scratch: Scratch, inverse: Floats, rows: Floats
) -> float:
    x, slopes, trial, new_slopes, step, change = (
        rows[0],
        rows[1],
        rows[2],
        rows[3],
        rows[4],
        rows[5],
    )
    value, length = loss(x, groups, scratch, slopes), 1.0
    for _ in range(_TRIALS):
        promised = steepest = 0.0
        for i in range(x.size):
            total = 0.0
            for j in range(x.size):
                total += inverse[i, j] * slopes[j]
            step[i] = -length * total
            trial[i] = x[i] + step[i]
            promised -= step[i] * slopes[i]
            steepest = max(steepest, abs(slopes[i] * scale[i]))
        if steepest < _FLAT or not promised > _NO_GAIN * abs(value):
            break
        new_value = loss(trial, groups, scratch, new_slopes)
        if new_value > value - 1e-4 * promised:  # go back to the lowest point of a parabola
            length *= max(0.1, min(0.5, promised / (promised + new_value - value) / 2))
            continue
        value, bend = new_value, 0.0
        for i in range(x.size):
            change[i], x[i], slopes[i] = new_slopes[i] - slopes[i], trial[i], new_slopes[i]
            bend += step[i] * change[i]
        if bend > 1e-8 * promised:
            _learn(inverse, step, change, trial, bend)
        length = 4 * length if bend < 0.1 * promised else min(1.0, 4 * length)
    return value


def descend(start: Floats, scale: Floats, groups: Groups) -> tuple[Floats, float, Floats]:
    """The point reached, its loss and its gradient. `scale` is each parameter's rough size."""
    rows = np.tile(start, (6, 1))
    inverse = np.diag(scale**2 / (4 * groups.counts.sum()))
    value = _descend(scale, groups, Scratch.of(groups), inverse, rows)
    return rows[0].copy(), value, rows[1]
