"""The permanent share, from the figures that a panel publishes, without interpolation.

Shocks move the quarterly level of GDP, and each published figure is a known average of that level.
So the covariance of a survey's revisions is a sum of known matrices, one for each kind of shock,
each times that shock's variance. The variances are fitted by Gaussian maximum likelihood.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from firstprint.arrays import Floats, Ints
from firstprint.econometrics.samples import within
from firstprint.errors import DataError
from firstprint.forecasters.economies import ECONOMIES, QUARTERS, fading, forecasts
from firstprint.forecasters.targets import Estimate, growth_of, published_revisions, twice_a_year
from firstprint.seeds import generator

_AHEAD = np.arange(QUARTERS, dtype=float)
_ROOTS = [(0.2, 0), (0.5, 0), (0.75, 0), (0.9, 0), (0.6, 0.6), (0.8, 0.5), (0.75, 0.75)]
_CYCLES = [(0.8, 0.3), (0.85, 0.4)]  # modulus, and radians a quarter
_TRANSITORY = [
    *(fading(a + b, -a * b) for a, b in _ROOTS),
    *(fading(2 * modulus * np.cos(angle), -(modulus**2)) for modulus, angle in _CYCLES),
]
# A permanent shock stays or builds, or comes with a change in trend growth. None fades.
_PERMANENT = [
    *(1 + gain * (1 - rate**_AHEAD) for gain in (0.5, 1.5) for rate in (0.5, 0.85)),
    *(1 + trend * _AHEAD for trend in (0, 0.05, 0.15)),
    _AHEAD,
]
_RESPONSES = np.array([*_TRANSITORY, *_PERMANENT])
# A shock arrives in each quarter between two surveys. The newest is 0, 1 or 2 quarters old.
_AGES = np.arange(3)[:, None] + np.arange(3)
_IMPACTS = (_RESPONSES[:, _AGES[:, :2]] ** 2).sum(axis=-1).ravel()  # on the survey's own quarter
_IS_PERMANENT = np.repeat(np.arange(len(_RESPONSES)) >= len(_TRANSITORY), len(_AGES))
_STEPS, _RIDGE, _FEWEST_PAIRS = 12, 1e-4, 12
MARGIN, _TRIALS = 0.2, 9  # the largest miss of a known share, by the median of so many samples


@dataclass(frozen=True, eq=False)
class Design:
    """What depends only on a panel's shape. Surveys that revise the same horizons form a group."""

    parts: list[Floats]  # by group: a covariance matrix for each shock, then for each error
    rows: list[Ints]  # by group: the places of each survey's revisions

    @classmethod
    def of(cls, revisions: pd.DataFrame) -> "Design":
        kinds, kind = np.unique(revisions[["ends", "length"]], axis=0, return_inverse=True)
        effects = growth_of(_RESPONSES, kinds[:, 0] + _AGES[..., None], kinds[:, 1])
        errors = np.array([np.diag(unit) for unit in np.eye(len(kinds))])
        groups: dict[tuple[int, ...], list[Ints]] = {}
        for places in revisions.groupby("survey").indices.values():
            key = revisions["gap"].iat[places[0]], *kind.ravel()[places]
            groups.setdefault(key, []).append(places)
        parts = []
        for gap, *own in groups:
            seen = effects[:, :, :gap, own]
            shocks = np.einsum("raqi,raqj->raij", seen, seen).reshape(-1, len(own), len(own))
            parts.append(np.concatenate([shocks, errors[:, own][:, :, own]]))
        return cls(parts, list(map(np.array, groups.values())))

    @property
    def pairs(self) -> int:
        return sum(map(len, self.rows))

    def variances(self, revisions: Floats, weights: Floats) -> Floats:
        """Fisher scoring. Each step is a least-squares fit of the whitened sample covariances, in
        which no variance may be negative. `weights` counts each survey, in the order of `rows`.
        """
        ridge, groups = _RIDGE * np.mean(revisions**2), []
        splits = np.cumsum([len(rows) for rows in self.rows])
        for parts, rows, own in zip(self.parts, self.rows, np.split(weights, splits), strict=False):
            if count := own.sum():
                groups.append((parts, (revisions[rows].T * own) @ revisions[rows] / count, count))
        found = None
        for _ in range(_STEPS):
            equations = []
            for parts, sample, count in groups:
                model = np.diag(sample.diagonal()) if found is None else parts.T @ found
                white = np.linalg.inv(np.linalg.cholesky(model + ridge * np.eye(len(sample))))
                i, j = np.triu_indices(len(sample))
                whitened = white @ np.concatenate([parts, sample[None]]) @ white.T
                equations.append(whitened[:, i, j] * np.sqrt(count * (1 + (i != j))))
            table = np.hstack(equations).T
            step = nnls(table[:, :-1], table[:, -1], maxiter=50 * table.shape[1])[0]
            found = step if found is None else (found + step) / 2  # whole steps can cycle
        return np.asarray(found)

    def share(self, revisions: Floats, weights: Floats | None = None) -> float:
        """NaN if the fit finds no shock at all."""
        counted = np.ones(self.pairs) if weights is None else weights
        impacts = _IMPACTS * self.variances(revisions, counted)[: _IMPACTS.size]
        return float(impacts[_IS_PERMANENT].sum() / impacts.sum()) if impacts.any() else np.nan


def used_revisions(panel: pd.DataFrame, leave_out: Sequence[str] | None = None) -> pd.DataFrame:
    """`panel` is from `twice_a_year`."""
    revisions = published_revisions(panel)
    is_used = ~within(pd.PeriodIndex(revisions["survey"], freq="M"), leave_out)
    # Quarters before the earlier survey's change only because the data are revised.
    return revisions[is_used & (revisions["ends"] >= -revisions["gap"])].reset_index(drop=True)


def _why_not(panel: pd.DataFrame, design: Design, leave_out: Sequence[str] | None) -> str:
    """The first known share that forecasts of this shape do not give back."""
    for name, economy in ECONOMIES.items():
        samples = (forecasts(panel, economy, generator(0, name, i)) for i in range(_TRIALS))
        shares = [
            design.share(used_revisions(s, leave_out)["revision"].to_numpy()) for s in samples
        ]
        if not abs((found := np.median(shares)) - economy.share) < MARGIN:
            advice = (
                "It needs more surveys, or forecasts that look further ahead."
                if (panel["ends"] < -1).any() or (panel["length"] == 4).all()
                else "Add the growth of the quarters just past, with `with_outturns`."
            )
            result = "no shock is found" if np.isnan(found) else f"the estimate is {found:.2f}"
            return (
                "A panel of this shape cannot give the permanent share. In simulated forecasts of "
                f"the same targets, with a true share of {economy.share:.2f} ({name}), {result}. "
                + advice
            )
    return ""


_REFUSALS: dict[bytes, str] = {}  # by shape, since a simulation study asks for one many times


def permanent_share(
    panel: pd.DataFrame, leave_out: Sequence[str] | None = None, draws: int = 100, seed: int = 0
) -> Estimate:
    """The share of the variance of surprises in GDP that forecasters take to be permanent.

    A surprise is the revision to the level of GDP in the survey's own quarter. Unlike
    `fit_revisions`, this fits the published figures themselves, so it suits annual forecasts too.
    It first tries itself on simulated forecasts of the panel's own shape, and raises a `DataError`
    if it misses their known share by 0.2 or more.

    Parameters
    ----------
    panel
        With the columns `survey` (a month), `target` (a quarter, a year or `long_run`) and
        `growth` (percent a year).
    leave_out
        The first and the last period of surveys to drop.
    draws, seed
        How many resamples of the surveys give the interval, and their seed.

    Returns
    -------
    Estimate
        Between 0 and 1.

    Examples
    --------
    >>> from firstprint.forecasters import simulated_panel
    >>> permanent_share(simulated_panel("imf", "no permanent shock"), draws=5).value < 0.2
    True
    """
    panel = twice_a_year(panel)
    revisions = used_revisions(panel, leave_out)
    if (pairs := revisions["survey"].nunique()) < _FEWEST_PAIRS:
        raise DataError(
            f"The permanent share needs {_FEWEST_PAIRS} pairs of surveys half a year apart that "
            f"forecast the same targets. The panel has {pairs}."
        )
    design, values = Design.of(revisions), revisions["revision"].to_numpy()
    if not values.any():
        raise DataError("The panel's forecasts are never revised.")
    shape = pd.util.hash_pandas_object(revisions[["survey", "target"]]).to_numpy().tobytes()
    if shape not in _REFUSALS:
        _REFUSALS[shape] = _why_not(panel, design, leave_out)
    if _REFUSALS[shape]:
        raise DataError(_REFUSALS[shape])
    if np.isnan(value := design.share(values)):
        raise DataError("The panel's revisions have nothing in common across horizons.")
    counts = generator(seed, "share").multinomial(pairs, np.full(pairs, 1 / pairs), max(draws, 2))
    low, high = np.nanquantile([design.share(values, own) for own in counts], [0.05, 0.95])
    return Estimate(value, min(float(low), value), max(float(high), value), pairs)
