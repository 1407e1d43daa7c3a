"""A small neural network, compiled with its derivatives, that stands in for a dear function.

Its values are a one, the inputs, and then layers of hidden units. Each unit is a smooth bend of a
weighted sum of all the values before its layer. The output is linear in the values, less half the
squares of some further weighted sums, which suits a log density with curved ridges.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firstprint.arrays import Floats
from firstprint.beliefs.model.lanes import Lanes, Table, local, repeated
from firstprint.compiled import bare_kernel

LAYERS, SQUARES = (48, 48), 24  # multiples of BLOCK
BLOCK = 8  # sums that are worked out side by side
CENTRE = 1.2  # about the mean of a unit's bend, which is √(1 + sum²)
_ROOM = 256  # for the values, and for the sums


class Network(NamedTuple):
    weights: Floats  # by block, value and sum
    reach: NDArray[np.int64]  # by block: how many values it sees
    linear: Floats  # by value
    inputs: int

    @classmethod
    def of(cls, layers: list[Floats], linear: Floats) -> "Network":
        """Each layer is by value and sum. The last holds the sums that are squared."""
        if linear.size + SQUARES > _ROOM:
            raise ValueError(f"A network has room for {_ROOM - SQUARES} values.")
        padded = np.hstack([np.pad(w, ((0, linear.size - len(w)), (0, 0))) for w in layers])
        weights = padded.reshape(linear.size, -1, BLOCK).swapaxes(0, 1)
        reach = np.concatenate([[len(w)] * (w.shape[1] // BLOCK) for w in layers])
        return cls(np.ascontiguousarray(weights, float), reach, linear, len(layers[0]) - 1)

    @property
    def layers(self) -> list[Floats]:
        """As `of` takes them."""
        padded = self.weights.swapaxes(0, 1).reshape(self.linear.size, -1)
        starts = np.cumsum([0, *LAYERS])
        parts = zip(np.split(padded, starts[1:], axis=1), starts, strict=True)
        return [part[: 1 + self.inputs + start] for part, start in parts]


@bare_kernel
def network_gradient(network: Network, inputs: Table, gradient: Table) -> Lanes:
    """The output. Fills `gradient` with its derivatives in the inputs."""
    weights, reach, linear, count = network
    values = local(_ROOM, 1)
    by_value = local(_ROOM, 1)
    bends = local(_ROOM, 1)
    total = repeated(0.0)
    values[0] = 1.0
    for i in range(count):
        values[1 + i] = inputs[i]
    for block in range(len(reach)):
        sums, first = local(BLOCK, 1), 1 + count + BLOCK * block
        for j in range(reach[block]):
            value = values[j]
            for k in range(BLOCK):
                sums[k] += weights[block, j, k] * value
        for k in range(BLOCK):
            if first < linear.size:
                root = np.sqrt(1 + sums[k] * sums[k])
                values[first + k], bends[first + k] = root - CENTRE, sums[k] / root
            else:
                total -= 0.5 * sums[k] * sums[k]
                by_value[first + k], bends[first + k] = 1.0, -sums[k]
    for j in range(linear.size):
        total += linear[j] * values[j]
        by_value[j] = linear[j]
    for block in range(len(reach) - 1, -1, -1):
        by_sum, first = local(BLOCK, 1), 1 + count + BLOCK * block
        for k in range(BLOCK):
            by_sum[k] = bends[first + k] * by_value[first + k]
        for j in range(reach[block]):
            entry = by_value[j]
            for k in range(BLOCK):
                entry += weights[block, j, k] * by_sum[k]
            by_value[j] = entry
    for i in range(count):
        gradient[i] = by_value[1 + i]
    return total
