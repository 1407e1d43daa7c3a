"""The surrogate's network, in plain NumPy and through its kernel."""

import numpy as np

from firstprint.beliefs.model.lanes import grouped, table, ungrouped
from firstprint.beliefs.sampling.surrogate.network import CENTRE, Network, network_gradient
from firstprint.beliefs.sampling.surrogate.training import first_parameters
from firstprint.compiled import bare_kernel


def random_parameters(inputs, scale=1.0):
    rng = np.random.default_rng(0)
    *layers, linear = first_parameters(inputs, rng)
    return [*(scale * w for w in layers), scale * rng.normal(0, 0.1, linear.size)]


def network_of(parameters):
    return Network.of(parameters[:-1], parameters[-1])


def plain_outputs(parameters, rows):
    *layers, squared, linear = parameters
    values = np.column_stack([np.ones(len(rows)), rows])
    for weights in layers:
        values = np.hstack([values, np.hypot(1, values @ weights) - CENTRE])
    return values @ linear - 0.5 * ((values @ squared) ** 2).sum(axis=1)


@bare_kernel
def _run(network, inputs, gradient, output):
    table(output)[0] = network_gradient(network, table(inputs), table(gradient))


def compiled_outputs(network, rows):
    """And their gradient."""
    groups = grouped(rows, network.inputs)
    gradient, outputs = np.empty_like(groups), np.empty_like(groups[:, :1])
    for group in zip(groups, gradient, outputs, strict=True):
        _run(network, *group)
    return ungrouped(outputs, len(rows))[:, 0], ungrouped(gradient, len(rows))
