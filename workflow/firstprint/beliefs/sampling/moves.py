"""A Hamiltonian move of some of the parameters, and how it is tuned."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.model.lanes import LANES, aligned, aligned_zeros, grouped, ungrouped
from firstprint.beliefs.sampling import masses
from firstprint.beliefs.sampling.dynamics import Geometry, Group
from firstprint.beliefs.sampling.interface import Follow, Target

_ACCEPTANCE = 0.68
# A step is multiplied by an exponential variate to this power. It is seldom doubled, but often cut
# to a quarter, which frees a chain from a place that is narrower than the rest.
_JITTER = 0.65


class Points(NamedTuple):
    """A row for each chain."""

    position: Floats
    value: Floats  # the log likelihood
    gradient: Floats

    def replaced(self, which: NDArray[np.bool_], other: "Points") -> "Points":
        pairs = zip(self, other, strict=True)
        return Points(*(np.where(which, new.T, old.T).T for old, new in pairs))


def geometry_of(target: Target, parameters: NDArray[np.int64]) -> Geometry:
    """The shifts of these parameters, and the linear fields that move only them."""
    terms, size = target.terms, target.prior_sd.size
    others = terms[~np.isin(terms[:, 1], parameters), 0]
    moved = np.r_[parameters, np.setdiff1d(terms[:, 0], others)]
    order = np.array([*dict.fromkeys([*np.setdiff1d(np.arange(size), terms[:, 1]), *terms[:, 1]])])
    fields = terms[:, 0].max(initial=size - 1) + 1
    return Geometry(target.prior_mean, target.prior_sd, terms, order, fields, moved)


def _mirror_labels(target: Target, mirrors: NDArray[np.int64]) -> NDArray[np.int64]:
    """Fields with the same label change sign in the same mirror images."""
    bits = np.where(mirrors > 0, 1 << mirrors, 0)
    which, to, source = target.terms.T
    labels = np.resize(bits, which.max(initial=bits.size - 1) + 1)
    labels[which] = bits[to] ^ bits[source]
    return labels


def _run(
    follow: Follow,
    geometry: Geometry,
    start: Points | Floats,
    steps: int = 0,
    push: Sequence[Floats] = (),
    roots: Floats | None = None,
) -> tuple[Points, Floats]:
    """`push` has the steps, the powers and the momenta. Plain rows are evaluated on the way.

    Python's calls would cost as much as a short trajectory, so all is laid out in one array.
    """
    rows, size = start.position if isinstance(start, Points) else start, geometry.mean.size
    ends = 2 * size + 2  # of the position, its gradient and the result
    pushes = ends + 2 + geometry.moved.size
    width, groups = pushes + 2 * geometry.fields if steps else ends, -(-len(rows) // LANES)
    block = aligned_zeros(groups * width).reshape(groups, width, LANES)
    if isinstance(start, Points):
        block[:, : ends - 1] = grouped(np.column_stack([rows, start.gradient, start.value]))
    else:
        block[:, :size] = grouped(rows, size)
    if steps:
        block[:, ends:pushes] = grouped(np.column_stack(push))
    for own, root in zip(block, block if roots is None else roots, strict=True):
        position, gradient, result = own[:size], own[size : ends - 2], own[ends - 2 : ends]
        tuning, momentum, scratch = own[ends : ends + 2], own[ends + 2 : pushes], own[pushes:]
        group = Group(position, gradient, momentum, root, tuning, result, scratch)
        follow(geometry, group, steps, isinstance(start, Points))
    found = ungrouped(block[:, :ends], len(rows)).copy()
    is_sound, result = np.isfinite(found[:, size:-1].sum(axis=1)), found[:, -2:].T
    value, odds = np.where(is_sound & ~np.isnan(result), result, -np.inf)
    return Points(found[:, :size], value, found[:, size:-2]), odds


def evaluate(follow: Follow, geometry: Geometry, rows: Floats) -> Points:
    """The log likelihood and its gradient."""
    return _run(follow, geometry, rows)[0]


def forces_at(geometry: Geometry, points: Points, power: float) -> Floats:
    """Along the fields that have a momentum, as `dynamics` works them out."""
    mean, sd, terms, *_, moved = geometry
    which, to, source = terms.T
    gradient = power * points.gradient - (points.position - mean) / sd**2
    parts = np.hstack([gradient, gradient[:, to] * points.position[:, source] + (to == source)])
    forces = parts @ (np.r_[np.arange(sd.size), which][:, None] == moved)
    return np.where(np.abs(forces) < 1e100, forces, 0)


@dataclass(eq=False)
class Move:
    """Each chain has a mass matrix and a step of its own, until they are pooled."""

    geometry: Geometry
    alike: Floats  # as in `masses.updated`
    least_mass: Floats
    mass: Floats
    step: Floats
    is_pooled: bool = False
    _forces: list[Floats] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._roots = grouped(masses.whiteners(self.mass)[:, *np.tril_indices(len(self.alike))])

    @classmethod
    def of(
        cls, target: Target, parameters: NDArray[np.int64], mirrors: NDArray[np.int64], chains: int
    ) -> "Move":
        geometry = geometry_of(target, parameters)
        linear = np.ones(geometry.fields - target.prior_sd.size)
        labels = _mirror_labels(target, mirrors)[geometry.moved]
        least = np.diag(np.r_[0.3 / target.prior_sd**2, linear][geometry.moved])
        mass = np.tile(1e4 * least, (chains, 1, 1))
        return cls(geometry, 1.0 * (labels[:, None] == labels), least, mass, np.full(chains, 0.05))

    @classmethod
    def among(cls, moves: Sequence["Move"], chains: NDArray[np.int64]) -> "Move":
        """For chains that set out with the tuning of these, which count through all `moves`."""
        mass = np.concatenate([move.mass for move in moves])[chains]
        step = np.concatenate([move.step for move in moves])[chains]
        return cls(moves[0].geometry, moves[0].alike, moves[0].least_mass, mass, step)

    def run(
        self,
        follow: Follow,
        start: Points | Floats,
        power: float,
        steps: int,
        rng: np.random.Generator,
        pace: float,
    ) -> tuple[Points, Floats]:
        """The end of a trajectory for each chain, and the log odds of accepting it.

        A positive `pace` also nudges the steps towards the wanted acceptance rate.
        """
        if self._roots.shape[-1] != LANES:  # tuned on another kind of processor
            self.__post_init__()
        self._roots = aligned(self._roots)
        count = len(start.position if isinstance(start, Points) else start)
        momentum = rng.standard_normal((count, self.geometry.moved.size))
        momentum /= np.sqrt((momentum * momentum).sum(axis=1, keepdims=True))
        push = self.step * rng.exponential(size=count) ** _JITTER, np.full(count, power), momentum
        end, odds = _run(follow, self.geometry, start, steps, push, self._roots)
        if pace:
            if not isinstance(start, Points):
                start = evaluate(follow, self.geometry, start)
            self._forces.append(forces_at(self.geometry, start, power))
            surprise = np.exp(np.minimum(odds, 0)) - _ACCEPTANCE
            self.step = self.step * np.exp(pace * (surprise.mean() if self.is_pooled else surprise))
        return end, odds

    def learn(self, pooled: bool) -> None:
        """Set the masses from the forces met while tuning."""
        if not self._forces:
            return
        if pooled:
            forces, guess = np.concatenate(self._forces), self.mass.mean(axis=0)
            mass = masses.updated(guess, forces, self.alike, self.least_mass)
            self.mass = np.broadcast_to(mass, self.mass.shape)
            self.step = np.full(len(self.mass), np.median(self.step))
            self._forces = self._forces[len(self._forces) // 5 :]
        else:
            forces, self._forces = np.stack(self._forces, axis=1), []
            self.mass = masses.updated(self.mass, forces, self.alike, self.least_mass)
        self.is_pooled = pooled
        self.__post_init__()
