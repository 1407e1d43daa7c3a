"""Set up one chain."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from firstprint.arrays import Floats
from firstprint.econometrics.sampling.gradient import GradientSampler
from firstprint.econometrics.sampling.metropolis import MetropolisSampler
from firstprint.seeds import generator


@dataclass(frozen=True, eq=False)
class Chain:
    draws: Floats  # Ψ, then its log posterior
    thinning: int
    counts: dict[str, int]

    @classmethod
    def of(cls, sampler: GradientSampler | MetropolisSampler) -> "Chain":
        return cls(np.array(sampler.draws), sampler.thinning, dict(sampler.counts))


def new_sampler(
    kind: str, sizes: Mapping[str, Any], seed: int, variant: str, chain: int
) -> GradientSampler | MetropolisSampler:
    rng = generator(seed, "beliefs", variant, chain)
    return GradientSampler(rng, **sizes) if kind == "gradient" else MetropolisSampler(rng, **sizes)
