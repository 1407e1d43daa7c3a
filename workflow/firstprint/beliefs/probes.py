"""Questions put to the estimates: does P(1|0) matter, and where does the paper's sampler go?"""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import labels
from firstprint.beliefs.fits import HEADLINE, LOG_POSTERIOR, Fit, quantities
from firstprint.beliefs.model.factors import P_START
from firstprint.beliefs.model.paths import belief_paths, observed
from firstprint.beliefs.model.posterior import Posterior, pack
from firstprint.beliefs.model.variants import Variant
from firstprint.beliefs.sampling.climbing import climb
from firstprint.beliefs.sampling.interface import Sample, log_posterior
from firstprint.beliefs.sampling.target import BeliefsTarget
from firstprint.beliefs.statistics import rival_rmse

LOSS_REFITTED = "loss of log likelihood, with ζ_1 and V fitted again"
_CLIMBS, _ITERATIONS = 4, 150
_MEASURES = [*HEADLINE, LOG_POSTERIOR]


def at_points(variant: Variant, rows: Floats) -> pd.DataFrame:
    """The headline numbers and the log posterior at each row of Ψ."""
    draws = np.column_stack([rows, log_posterior(Posterior(variant.data), rows)])
    return pd.DataFrame(quantities(variant, draws))[_MEASURES]


def at_saved_modes(
    name: str, variant: Variant, printed: Floats, saved: pd.DataFrame
) -> pd.DataFrame:
    """At the printed estimates, and at the draws `saved` from a full run on the paper's samples."""
    own = saved[saved["fit"] == name].drop(columns="fit")
    weights = own.pop("weight")
    table = at_points(variant, np.vstack([printed, own.to_numpy()]))
    table.insert(0, "weight in the full run", np.r_[np.nan, weights])
    return table.set_axis(["printed estimates", *(f"mode {number}" for number in own.index)])


def initial_doubt_effect(variant: Variant, fit: Fit, presample_covariance: Floats) -> pd.Series:
    """What changes if P(1|0) is the covariance of the regression that gives the initial belief."""
    target, fixed = BeliefsTarget(variant.data), fit.sample.copy()
    fixed[:, P_START:] = pack(1.0, np.eye(6), presample_covariance)[P_START:]
    usual, changed = target.log_likelihood(fit.sample), target.log_likelihood(fixed)
    starts = np.vstack(
        [
            fixed[np.argsort(-changed)[:_CLIMBS]],
            target.dispersed_starts(np.random.default_rng(0), _CLIMBS),
        ]
    )
    starts[:, P_START:] = fixed[0, P_START:]
    refitted, _ = climb(target, starts, np.arange(P_START), _ITERATIONS)
    before, after = (belief_paths(variant, rows)["trade-off"] for rows in (fit.sample, fixed))
    gaps, years = pd.DataFrame(np.abs(after - before)).median(), (1, 10, 20)
    return pd.Series(
        {
            "loss of log likelihood": np.median(usual - changed),
            LOSS_REFITTED: np.median(usual) - target.log_likelihood(refitted).max(),
            **{f"shift in the trade-off after {12 * n} months": gaps.get(12 * n) for n in years},
            "typical size of the trade-off": np.nanmedian(np.abs(before)),
        },
        dtype=float,
    )


def walk_summary(variant: Variant, walk: Sample, printed: Floats, fit: Fit) -> pd.DataFrame:
    """Medians of each chain that set out from the printed estimates, between those and ours."""
    draws = walk.modes[0].draws
    values = quantities(variant, draws[:, :: max(1, draws.shape[1] // 500)])
    chains = pd.DataFrame({name: pd.DataFrame(values[name]).median(axis=1) for name in _MEASURES})
    table = pd.concat(
        [at_points(variant, printed[None]), chains, fit.estimates.loc[_MEASURES, ["median"]].T]
    )
    names = (f"Metropolis chain {number + 1}" for number in range(len(draws)))
    table[labels.RIVAL_RMSE] = rival_rmse(observed(variant))
    return table.set_axis(["printed estimates", *names, "our posterior"])
