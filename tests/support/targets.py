"""Posteriors whose weights and moments are known, compiled as a model's likelihood is."""

from dataclasses import dataclass

import numpy as np

from firstprint.beliefs.model.lanes import local, repeated
from firstprint.beliefs.sampling.dynamics import follow
from firstprint.beliefs.sampling.moves import evaluate, geometry_of
from firstprint.beliefs.sampling.surrogate.network import network_gradient
from firstprint.beliefs.sampling.surrogate.training import Examples
from firstprint.compiled import bare_kernel

SIZE, PRIOR_SD = 5, 10.0


@bare_kernel
def _funnels(parts, x, _work, gradient):
    """A row of `parts` is a weight, and the mean and sd of x0 and of x1.

    x2 to x4 have the standard deviation exp(x1). The prior is divided out.
    """
    total = repeated(0.0)
    sums, squares = local(2, 1), (x[2] * x[2] + x[3] * x[3] + x[4] * x[4]) * np.exp(-2 * x[1])
    for k in range(len(parts)):
        z0, z1 = (x[0] - parts[k, 1]) / parts[k, 2], (x[1] - parts[k, 3]) / parts[k, 4]
        height = parts[k, 0] / (parts[k, 2] * parts[k, 4]) * np.exp(-0.5 * (z0 * z0 + z1 * z1))
        total += height
        sums[0] -= height * z0 / parts[k, 2]
        sums[1] -= height * z1 / parts[k, 4]
    gradient[0], gradient[1] = sums[0] / total, sums[1] / total + squares - 3
    value = np.log(total) - 0.5 * squares - 3 * x[1]
    for i in range(SIZE):
        gradient[i] = (gradient[i] if i < 2 else -x[i] * np.exp(-2 * x[1])) + x[i] / PRIOR_SD**2
        value += 0.5 * x[i] * x[i] / PRIOR_SD**2
    return value


@bare_kernel
def _follow(parts, work, geometry, group, steps, known):
    follow(_funnels, parts, work, geometry, group, steps, known)


@bare_kernel
def _surrogate(model, shuffled, work, gradient):
    parts, network, order = model
    x, rough, learned = local(SIZE, 1), local(SIZE, 1), local(SIZE, 1)
    for i in range(SIZE):
        x[order[i]] = shuffled[i]
    value = _funnels(parts, x, work, rough) + network_gradient(network, x, learned)
    for i in range(SIZE):
        gradient[i] = rough[order[i]] + learned[order[i]]
    return value


@bare_kernel
def _follow_surrogate(model, work, geometry, group, steps, known):
    follow(_surrogate, model, work, geometry, group, steps, known)


@dataclass
class Shuffled:
    """A chart that lists the parameters in another order."""

    parts: list
    order: np.ndarray
    share, mirrors = 0.5, np.zeros(SIZE, int)

    def into(self, rows):
        return rows[:, self.order]

    def back(self, rows):
        return rows[:, np.argsort(self.order)]

    def follow(self, network, _power):
        model = np.array(self.parts, float), network, self.order
        return lambda geometry, group, *more: _follow_surrogate(
            model, group.scratch, geometry, group, *more
        )


@dataclass
class WrongOpening:
    """The network is taught only half of what the opening leaves out."""

    true: "Funnels"
    rough: "Funnels"
    smooth_parameters = np.array([1, 2, 3])

    @property
    def charts(self):
        return [Shuffled(self.rough.parts, np.array(o)) for o in (range(SIZE), (1, 4, 2, 3, 0))]

    def examples(self, rows):
        true, rough = (target.evaluated(rows) for target in (self.true, self.rough))
        return Examples(rows, (true.value - rough.value) / 2, (true.gradient - rough.gradient) / 2)


class HalfStraightened:
    """Takes out half of the funnel's log scale, so that the Jacobian matters."""

    @staticmethod
    def _scaled(rows, power):
        return np.hstack([rows[:, :2], rows[:, 2:] * np.exp(power * rows[:, 1:2])]), 1.5 * rows[
            :, 1
        ]

    def into(self, rows):
        return self._scaled(rows, -0.5)

    def back(self, points):
        return self._scaled(points, 0.5)


@dataclass
class Funnels:
    """A mixture of Neal's funnels. With `rough`, most moves follow that surrogate."""

    parts: list
    rough: list | None = None
    prior_mean, prior_sd = np.zeros(SIZE), np.full(SIZE, PRIOR_SD)
    # One field scales the funnel's three coordinates, and another adds one of them to the next.
    terms = np.array([(5, 2, 2), (5, 3, 3), (6, 3, 2), (5, 4, 4)])
    mirrors = np.array([0, 0, 1, 1, 2])

    @property
    def opening(self):
        return self.rough and WrongOpening(self, Funnels(self.rough))

    def follow(self, geometry, group, steps, is_evaluated):
        _follow(np.array(self.parts, float), group.scratch, geometry, group, steps, is_evaluated)

    def evaluated(self, rows):
        return evaluate(self.follow, geometry_of(self, np.arange(SIZE)), rows)

    def log_likelihood(self, rows):
        return self.evaluated(rows).value

    def reparameterization(self, _rows):
        return HalfStraightened()

    def dispersed_starts(self, rng, count):
        return rng.standard_normal((count, SIZE)) * [5, 1, 1, 1, 1]

    def landmarks(self, rows):
        return rows[:, :2]
