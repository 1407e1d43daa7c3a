"""One trajectory of isokinetic Hamiltonian dynamics along vector fields, for a group of chains.

Ordinary Hamiltonian Monte Carlo has a momentum for each parameter, which shifts it. Here there are
also momenta for linear fields, such as "multiply these parameters" or "add this row to that one".
A funnel or a turning ridge is straight along such a field. With fields X and momenta p, the
position moves by Σ p·X and each momentum by X·∇log π + div X, which leaves π invariant. Momenta
keep their length, as in Robnik, Cohn-Gordon and Seljak's microcanonical sampler, so that a steep
wall turns a chain and does not fling it. A Metropolis test makes the result exact.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.model.lanes import Lanes, Table, above, local, part, repeated, table
from firstprint.compiled import bare_kernel, view_kernel

_ROWS = 4  # of a triangle, taken side by side


class Geometry(NamedTuple):
    """Independent normal priors, and the fields."""

    mean: Floats
    sd: Floats
    # Rows (field, to, from): the field adds parameter `from` to parameter `to`. Fields are numbered
    # after the shifts. Rows are sorted by `to` as in `order`, where `from` never comes after it.
    terms: NDArray[np.int64]
    order: NDArray[np.int64]  # of the parameters
    fields: int  # shifts included
    moved: NDArray[np.int64]  # the fields that have a momentum


class Group(NamedTuple):
    """The chains are on the last axis. A trajectory changes all but `root` and `tuning`."""

    position: Floats
    gradient: Floats  # of the log likelihood
    momentum: Floats  # of unit length
    root: Floats  # lower triangle, packed by rows; its transpose turns momenta into speeds
    tuning: Floats  # the step, and the power of the likelihood
    result: Floats  # the log likelihood, and the log odds of accepting the move
    scratch: Floats  # two entries for each field


@view_kernel
def _times(count: int, root: Table, x: Table, product: Table) -> None:
    """product = root·x, for a lower triangle that is packed by rows."""
    for i in range(count % _ROWS):
        product[i] = 0.0
        for j in range(i + 1):
            product[i] += root[(i * (i + 1) >> 1) + j] * x[j]
    for i in range(count % _ROWS, count, _ROWS):
        rows, totals = part(root, i * (i + 1) >> 1, 1), local(_ROWS, 1)
        for j in range(i + 1):
            for k in range(_ROWS):
                totals[k] += rows[k * i + (k * (k + 1) >> 1) + j] * x[j]
        for k in range(_ROWS):
            for j in range(i + 1, i + k + 1):
                totals[k] += rows[k * i + (k * (k + 1) >> 1) + j] * x[j]
            product[i + k] = totals[k]


@view_kernel
def _transpose_times(count: int, root: Table, x: Table, product: Table) -> None:
    """product = root′·x."""
    for i in range(count):
        product[i] = 0.0
    for i in range(count % _ROWS):
        for j in range(i + 1):
            product[j] += root[(i * (i + 1) >> 1) + j] * x[i]
    for i in range(count % _ROWS, count, _ROWS):
        rows, own = part(root, i * (i + 1) >> 1, 1), local(_ROWS, 1)
        for k in range(_ROWS):
            own[k] = x[i + k]
        for j in range(i + 1):
            total = product[j]
            for k in range(_ROWS):
                total += rows[k * i + (k * (k + 1) >> 1) + j] * own[k]
            product[j] = total
        for k in range(_ROWS):
            for j in range(i + 1, i + k + 1):
                product[j] += rows[k * i + (k * (k + 1) >> 1) + j] * own[k]


@bare_kernel
def _push(geometry: Geometry, group: Group, share: float) -> None:
    """Turn the momentum towards the force, for this share of a step."""
    x, gradient, p = table(group.position), table(group.gradient), table(group.momentum)
    root, tuning, count = table(group.root), table(group.tuning), geometry.moved.size
    raw, force = table(group.scratch), part(table(group.scratch), geometry.fields, 1)
    for i in range(geometry.fields):
        raw[i] = 0.0
    for i in range(geometry.mean.size):
        raw[i] = tuning[1] * gradient[i] - (x[i] - geometry.mean[i]) * (1 / geometry.sd[i] ** 2)
    for k in range(len(geometry.terms)):
        field, to, source = geometry.terms[k, 0], geometry.terms[k, 1], geometry.terms[k, 2]
        raw[field] += raw[to] * x[source] + (1.0 if to == source else 0.0)
    for i in range(count):
        raw[i] = raw[geometry.moved[i]]
    _times(count, root, raw, force)
    norm, along = repeated(1e-300), repeated(0.0)
    for i in range(count):
        norm += force[i] * force[i]
        along += force[i] * p[i]
    norm = np.sqrt(norm)
    along, turn = along / norm, share * tuning[0] * norm * (math.sqrt(count) / (count - 1))
    decay = np.exp(-turn)
    length = 1 + along + (1 - along) * decay * decay
    toward = (1 - decay) * (1 + decay + along * (1 - decay)) / norm
    norm = repeated(0.0)
    for i in range(count):
        p[i] = toward * force[i] + 2 * decay * p[i]
        norm += p[i] * p[i]
    norm = 1 / np.sqrt(norm)
    for i in range(count):
        p[i] *= norm
    table(group.result)[1] -= (count - 1) * (turn + np.log(0.5 * length))


@bare_kernel
def _drift(geometry: Geometry, group: Group) -> None:
    """Follow the fields by the implicit midpoint rule, which is reversible."""
    x, p, root = table(group.position), table(group.momentum), table(group.root)
    count, terms = geometry.moved.size, geometry.terms
    speed, middle = table(group.scratch), part(table(group.scratch), geometry.fields, 1)
    half = 0.5 * math.sqrt(count) * table(group.tuning)[0]
    _transpose_times(count, root, p, middle)
    for i in range(geometry.fields):
        speed[i] = 0.0
    for i in range(count):
        speed[geometry.moved[i]] = half * middle[i]
    volume, k = repeated(1.0), 0
    for place in range(geometry.order.size):
        i = geometry.order[place]
        total, stretch = x[i] + speed[i], repeated(0.0)
        while k < len(terms) and terms[k, 1] == i:
            if terms[k, 2] == i:
                stretch += speed[terms[k, 0]]
            else:
                total += speed[terms[k, 0]] * middle[terms[k, 2]]
            k += 1
        shrink = 1 / above(1 - stretch, 0.0)
        middle[i] = total * shrink
        x[i] = 2 * middle[i] - x[i]
        volume *= above(1 + stretch, 0.0) * shrink
    table(group.result)[1] += np.log(volume)


@bare_kernel
def _log_density(geometry: Geometry, group: Group) -> Lanes:
    x, total = table(group.position), table(group.tuning)[1] * table(group.result)[0]
    for i in range(geometry.mean.size):
        z = (x[i] - geometry.mean[i]) / geometry.sd[i]
        total -= 0.5 * z * z
    return total


@njit(inline="always")
def follow(
    likelihood_gradient: Callable[[Any, Table, Table, Table], Lanes],
    data: Any,
    work: Floats,
    geometry: Geometry,
    group: Group,
    steps: int,
    is_evaluated: bool,
) -> None:
    """Take `steps` steps, after evaluating the likelihood at the start unless `group` has it.

    A model wraps this in a kernel of its own, so that the whole is compiled and cached.
    """
    x, result = table(group.position), table(group.result)
    for step in range(1 if is_evaluated else 0, steps + 1):
        if step == 1:
            result[1] = -_log_density(geometry, group)
        if step:
            _push(geometry, group, 0.5 if step == 1 else 1.0)
            _drift(geometry, group)
        result[0] = likelihood_gradient(data, x, table(work), table(group.gradient))
    if steps:
        _push(geometry, group, 0.5)
        result[1] += _log_density(geometry, group)
