"""Posteriors whose weights and moments are known, compiled as a model's likelihood is."""

from dataclasses import dataclass

import numpy as np

from firstprint.compiled import bare_kernel
from firstprint.econometrics.sampling.dynamics import follow, tie
from firstprint.econometrics.sampling.lanes import local, repeated
from firstprint.econometrics.sampling.moves import evaluate, geometry_of
from firstprint.econometrics.sampling.target import Opening

SIZE, PRIOR_SD = 5, 10.0


@bare_kernel
def _funnels(parts, x, _work, slopes, tether):
    """A row of `parts` is a weight, the mean and sd of x0 and of x1, and whether x0 is tethered.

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
    slopes[0], slopes[1] = sums[0] / total, sums[1] / total + squares - 3
    value = np.log(total) - 0.5 * squares - 3 * x[1]
    for i in range(SIZE):
        slopes[i] = (slopes[i] if i < 2 else -x[i] * np.exp(-2 * x[1])) + x[i] / PRIOR_SD**2
        value += 0.5 * x[i] * x[i] / PRIOR_SD**2
    tether[0], tether[1] = x[0], 1.0
    if parts[0, 5]:
        value += tie(tether, 1)
        slopes[0] += tether[1]
    return value


@bare_kernel
def _follow(parts, work, geometry, group, steps, known):
    follow(_funnels, parts, work, geometry, group, steps, known)


@dataclass
class Unchanged:
    """The chart that keeps the coordinates as they are."""

    opening: "Funnels"
    mirrors = np.array([0, 0, 1, 1, 2])
    into = back = staticmethod(lambda rows: rows)

    def follow(self, _power):
        return self.opening.follow


@dataclass
class Funnels:
    """A mixture of Neal's funnels. With `rough`, x0 and x4 move under that opening."""

    parts: list
    rough: list | None = None
    is_opening: bool = False
    prior_mean, prior_sd, handover = np.zeros(SIZE), np.full(SIZE, PRIOR_SD), 1
    # One field scales the funnel's three coordinates, and another adds one of them to the next.
    terms = np.array([(5, 2, 2), (5, 3, 3), (6, 3, 2), (5, 4, 4)])
    mirrors = np.array([0, 0, 1, 1, 2])

    @property
    def opening(self):
        early = self.rough and Funnels(self.rough, is_opening=True)
        return early and Opening(
            early.follow, np.array([0, 4]), lambda _, noted: noted, Unchanged(early)
        )

    def follow(self, geometry, group, steps, is_evaluated):
        parts = np.array([[*part, self.is_opening] for part in self.parts], float)
        _follow(parts, group.scratch, geometry, group, steps, is_evaluated)

    def log_likelihood(self, rows):
        geometry = geometry_of(self, np.arange(SIZE))
        return evaluate(self.follow, geometry, rows, np.zeros((len(rows), 2))).value

    def dispersed_starts(self, rng, count):
        return rng.standard_normal((count, SIZE)) * [5, 1, 1, 1, 1]

    def landmarks(self, rows):
        return rows[:, :2]
