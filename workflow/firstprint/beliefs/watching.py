"""A variant as the sampler's target, with the quantities by which its chains are judged."""

from dataclasses import dataclass

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.fits import HEADLINE, MONITORED, quantities
from firstprint.beliefs.model.variants import Variant, variant
from firstprint.beliefs.sampling.chains import Watch
from firstprint.beliefs.sampling.target import BeliefsTarget
from firstprint.beliefs.settings import ModelData
from firstprint.econometrics.samples import Inputs
from firstprint.settings import or_block


@dataclass(frozen=True, eq=False, kw_only=True)
class WatchedTarget(BeliefsTarget):
    model: Variant

    def _values(self, rows: Floats) -> Floats:
        found = quantities(self.model, np.pad(rows, [(0, 0), (0, 1)]))
        return np.column_stack([found[name] for name in dict.fromkeys(HEADLINE + MONITORED)])

    @property
    def watch(self) -> Watch:
        return Watch(self._values, len(HEADLINE))


@or_block
def target_of(name: str, data: Inputs, settings: ModelData) -> WatchedTarget:
    model = variant(name, data, settings)
    return WatchedTarget(model.data, model.prior_scale, model=model)
