"""BFGS, for a kernel to compile together with its own loss.

A bootstrap makes tens of thousands of small fits, and under SciPy the optimizer takes most time.
"""

from collections.abc import Callable
from typing import Any

from numba import njit

from firstprint.arrays import Floats
from firstprint.compiled import view_kernel

_TRIALS, _FLAT, _NO_GAIN = 5000, 1e-6, 1e-14


@view_kernel
def _learn(inverse: Floats, step: Floats, change: Floats, image: Floats, bend: float) -> None:
    """The update of the inverse Hessian, after `step` made this `change` in the gradient."""
    curve = 1.0
    for i in range(step.size):
        image[i] = 0.0
        for j in range(step.size):
            image[i] += inverse[j, i] * change[j]
        curve += image[i] * change[i] / bend
    for i in range(step.size):
        by_step, by_image = (curve * step[i] - image[i]) / bend, step[i] / bend
        for j in range(step.size):
            inverse[i, j] += by_step * step[j] - by_image * image[j]


@njit(inline="always")
def minimize(
    loss: Callable[[Floats, Any, Any, Floats], float],
    data: Any,
    scratch: Any,
    scale: Floats,
    inverse: Floats,
    rows: Floats,
) -> float:
    """The least loss found. `loss(x, data, scratch, gradient)` also fills in its gradient.

    `scale` is each parameter's rough size, and `inverse` a first guess at the inverse Hessian. Of
    the six `rows`, the first goes from the start to the result, and the second gets its gradient.
    """
    x, gradient, trial, new_gradient = rows[0], rows[1], rows[2], rows[3]
    step, change = rows[4], rows[5]
    value, length = loss(x, data, scratch, gradient), 1.0
    for _ in range(_TRIALS):
        promised = steepest = 0.0
        for i in range(x.size):
            total = 0.0
            for j in range(x.size):
                total += inverse[i, j] * gradient[j]
            step[i] = -length * total
            trial[i] = x[i] + step[i]
            promised -= step[i] * gradient[i]
            steepest = max(steepest, abs(gradient[i] * scale[i]))
        if steepest < _FLAT or not promised > _NO_GAIN * abs(value):
            break
        new_value = loss(trial, data, scratch, new_gradient)
        if new_value > value - 1e-4 * promised:  # go back to the lowest point of a parabola
            length *= max(0.1, min(0.5, promised / (promised + new_value - value) / 2))
            continue
        value, bend = new_value, 0.0
        for i in range(x.size):
            change[i], x[i], gradient[i] = new_gradient[i] - gradient[i], trial[i], new_gradient[i]
            bend += step[i] * change[i]
        if bend > 1e-8 * promised:
            _learn(inverse, step, change, trial, bend)
        length = 4 * length if bend < 0.1 * promised else min(1.0, 4 * length)
    return value
