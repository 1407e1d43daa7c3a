"""How often the J test rejects a true model in samples as short as the paper's."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firstprint.errors import ParameterError
from firstprint.labor.gmm import Sample, estimate
from firstprint.labor.model import Parameters, solve
from firstprint.labor.simulation import simulate
from firstprint.labor.spectral import FILTERS
from firstprint.seeds import generator


def null_statistics(
    models: Mapping[str, Parameters], quarters: int, draws: range, seed: int
) -> pd.DataFrame:
    """J by draw, filter and model; missing where the estimates give no solvable model."""
    columns = pd.MultiIndex.from_product([FILTERS, list(models)])
    table = pd.DataFrame(np.nan, pd.Index(draws, name="draw"), columns)
    for name, p in models.items():
        solution = solve(p)
        for draw in draws:
            levels = simulate(solution, quarters + 1, 1, generator(seed, "J test", draw))
            sample = Sample.of_stretches([{k: v[:, 0] for k, v in levels.items()}])
            try:
                fit = estimate(sample, p.alpha, p.indivisible)
                for detrend in FILTERS:
                    table.at[draw, (detrend, name)] = fit.diagnose(detrend).j
            except (ParameterError, np.linalg.LinAlgError):
                continue
    return table
