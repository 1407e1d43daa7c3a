"""The highest points of a posterior that climbs from dispersed starts reach. They need no chains.

A summit shows where a model fits best, and says nothing of how much probability lies there.
"""

import numpy as np
import pandas as pd

from firstprint.beliefs.fits import LOG_POSTERIOR, SHOCK, ZETA
from firstprint.beliefs.model.factors import SIZE
from firstprint.beliefs.model.paths import belief_frames, observed
from firstprint.beliefs.model.posterior import matrices
from firstprint.beliefs.model.variants import Variant
from firstprint.beliefs.sampling.climbing import climb
from firstprint.beliefs.sampling.target import BeliefsTarget
from firstprint.beliefs.statistics import Yardstick, path_statistics


def summits(
    variant: Variant, yardstick: Yardstick, rng: np.random.Generator, climbs: int, iterations: int
) -> pd.DataFrame:
    """A row for each climb, the highest first."""
    target = BeliefsTarget(variant.data)
    rows, heights = climb(target, target.dispersed_starts(rng, climbs), np.arange(SIZE), iterations)
    actual = observed(variant)
    table = pd.DataFrame(
        [path_statistics(path, actual, yardstick) for path in belief_frames(variant, rows)]
    )
    table[ZETA], table[SHOCK] = np.abs(rows[:, 0]), np.sqrt(matrices(rows)[0][:, -1, -1])
    table[LOG_POSTERIOR] = heights
    return table.sort_values(LOG_POSTERIOR, ascending=False, ignore_index=True)
