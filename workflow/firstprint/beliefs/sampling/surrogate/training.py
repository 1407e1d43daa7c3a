"""Fit a `Network` to a function's values and gradients, by Adam with weight decay.

A gradient makes each example worth dozens of plain ones. The derivatives of the loss
are written out, since they are short and would otherwise bring in a machine-learning framework.
`by_x` is the derivative of the output in x, and `of_x` that of the loss.
"""

from typing import Any, NamedTuple

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.sampling.surrogate.network import CENTRE, LAYERS, SQUARES, Network

_BATCH, _RATE, _DECAY, _RAMP = 128, 0.012, 0.05, 100
_MENDING_RATE = 0.001
_VALUE_SCALE, _GRADIENT_SCALE = 0.5, 2.0  # of their errors
_STEEPEST = 1e6  # keeps squares within single precision
_SHRINKAGE = 1e-3  # of the inputs' covariance, towards its diagonal


class Examples(NamedTuple):
    """A row for each."""

    inputs: Floats
    values: Floats
    gradient: Floats


def _forward(parameters: list[Floats], inputs: Floats) -> tuple[Floats, Floats, tuple[Any, ...]]:
    """The outputs, their gradients, and what `loss_gradient` needs of the way there."""
    *layers, squared, linear = parameters
    values, bends, by_sums = np.ones((len(inputs), linear.size), inputs.dtype), [], list[Floats]()
    values[:, 1 : len(layers[0])] = inputs
    for weights in layers:
        seen, units = weights.shape
        sums = values[:, :seen] @ weights
        root = np.sqrt(1 + sums * sums)
        values[:, seen : seen + units] = root - CENTRE
        bends.append((sums / root, 1 / (root * root * root)))  # first and second derivatives
    last = values @ squared
    by_values = linear - last @ squared.T
    for weights, (bend, _) in zip(layers[::-1], bends[::-1], strict=True):
        seen, units = weights.shape
        by_sums.insert(0, by_values[:, seen : seen + units] * bend)
        by_values[:, :seen] += by_sums[0] @ weights.T
    outputs = values @ linear - 0.5 * (last * last).sum(axis=1)
    return outputs, by_values[:, 1 : len(layers[0])], (values, bends, last, by_values, by_sums)


def loss_gradient(parameters: list[Floats], batch: Examples) -> tuple[float, list[Floats]]:
    """The mean of √(1 + the scaled errors' squares), and its derivatives in the parameters.

    A loss that grew more slowly would give up on the posterior's tails, where chains then stick.
    The gradients' share is the derivative of the output's rate of change along their errors.
    """
    *layers, squared, linear = parameters
    outputs, gradient, (values, bends, last, by_values, by_sums) = _forward(
        parameters, batch.inputs
    )
    miss = (outputs - batch.values) / _VALUE_SCALE
    misses = (gradient - batch.gradient) / _GRADIENT_SCALE
    size = np.sqrt(1 + miss * miss + (misses * misses).sum(axis=1))[:, None]
    of_output = miss[:, None] / size * (1 / _VALUE_SCALE / len(size))
    rates, sum_rates = np.zeros_like(values), []
    rates[:, 1 : len(layers[0])] = misses / size * (1 / _GRADIENT_SCALE / len(size))
    for weights, (bend, _) in zip(layers, bends, strict=True):
        seen, units = weights.shape
        sum_rates.append(rates[:, :seen] @ weights)
        rates[:, seen : seen + units] = bend * sum_rates[-1]
    of_last = -(of_output * last + rates @ squared)
    found = [values.T @ of_last - rates.T @ last, (of_output * values + rates).sum(axis=0)]
    of_values = of_output * linear + of_last @ squared.T
    for k in reversed(range(len(layers))):
        (seen, units), (bend, curve) = layers[k].shape, bends[k]
        own = slice(seen, seen + units)
        of_sums = of_values[:, own] * bend + by_values[:, own] * curve * sum_rates[k]
        found.insert(0, values[:, :seen].T @ of_sums + rates[:, :seen].T @ by_sums[k])
        if k:
            of_values[:, :seen] += of_sums @ layers[k].T
    return float(size.mean()), found


def first_parameters(inputs: int, rng: np.random.Generator) -> list[Floats]:
    """The layers, the sums that are squared, and the linear weights."""
    parameters, seen = [], 1 + inputs
    for units in LAYERS:
        parameters.append(rng.normal(0, 0.4 / np.sqrt(seen), (seen, units)))
        parameters[-1][0] = rng.normal(0, 0.5, units)
        seen += units
    return [*parameters, rng.normal(0, 0.03, (seen, SQUARES)), np.zeros(seen)]


def _descend(
    examples: Examples, start: list[Floats], steps: int, top_rate: float, rng: np.random.Generator
) -> list[Floats]:
    """In single precision, which is twice as fast and ample."""
    single: list[Any] = [part.astype(np.float32) for part in examples]
    parameters: list[Any] = [p.astype(np.float32) for p in start]
    means, squares = ([np.zeros_like(p) for p in parameters] for _ in range(2))
    for step in range(1, steps + 1):
        picks = rng.integers(len(examples.values), size=_BATCH)
        _, gradient = loss_gradient(parameters, Examples(*(part[picks] for part in single)))
        rate = float(top_rate * min(1, step / _RAMP) * np.cos(0.5 * np.pi * step / steps) ** 2)
        for parameter, own, mean, square in zip(parameters, gradient, means, squares, strict=True):
            mean += 0.1 * (own - mean)
            square += max(0.005, 1 / step) * (own * own - square)
            parameter -= rate * (mean / (np.sqrt(square) + 1e-8) + _DECAY * parameter)
    return parameters


def trained(
    examples: Examples, steps: int, rng: np.random.Generator, old: Network | None = None
) -> Network:
    """The fit is made on whitened inputs, and the network that comes back takes them raw.

    It starts afresh, or with small steps from the `old` network.
    """
    inputs, values, gradient = examples
    centre, level = inputs.mean(axis=0), np.median(values)
    spread = (inputs - centre).T @ (inputs - centre) / len(inputs)
    root = np.linalg.cholesky(spread + np.diag(_SHRINKAGE * spread.diagonal() + 1e-12))
    whitener = np.linalg.inv(root).T
    whitened = Examples(
        (inputs - centre) @ whitener, values - level, (gradient @ root).clip(-_STEEPEST, _STEEPEST)
    )
    raw = np.eye(1 + centre.size + sum(LAYERS))
    raw[: 1 + centre.size, 1 : 1 + centre.size] = np.vstack([-centre @ whitener, whitener])
    if old is None:
        start, rate = first_parameters(centre.size, rng), _RATE
    else:
        parts, rate = [*old.layers, old.linear - level * np.eye(len(raw))[0]], _MENDING_RATE
        start = [np.linalg.solve(raw[: len(w), : len(w)], w) for w in parts]
    *layers, linear = _descend(whitened, start, steps, rate, rng)
    linear = raw @ linear
    linear[0] += level
    return Network.of([raw[: len(w), : len(w)] @ w for w in layers], linear)
