"""Summary statistics of revisions. docs/revisions.md defines each."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc, stdtr

from firstprint.arrays import Floats
from firstprint.econometrics.hac import mean_error
from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.revisions import labels

FEWEST = 8  # revisions for any statistic
_SEASONS = {"Q": 4, "M": 12}


def seasonal_dummies(periods: pd.PeriodIndex) -> pd.DataFrame:
    """All seasons but the first; none unless the series is monthly or quarterly and three years
    long.
    """
    seasons = _SEASONS.get(periods.freqstr[0], 1)
    seasons = seasons if len(periods) >= 3 * seasons else 1
    columns = {
        f"season {s + 1}": (periods.asi8 % seasons == s).astype(float) for s in range(1, seasons)
    }
    return pd.DataFrame(columns, index=periods)


def ljung_box_p_value(series: Floats, lags: int) -> float:
    x, steps = series - series.mean(), np.arange(1, lags + 1)
    correlations = np.array([x[lag:] @ x[:-lag] for lag in steps]) / (x @ x)
    return float(chdtrc(lags, x.size * (x.size + 2) * (correlations**2 / (x.size - steps)).sum()))


def friedman_p_value(table: pd.DataFrame) -> float:
    """That no column tends to rank higher within the rows. Ties are allowed for."""
    ranks, freedom = table.rank(axis=1).to_numpy() - (table.shape[1] + 1) / 2, table.shape[1] - 1
    return float(chdtrc(freedom, freedom * (ranks.sum(axis=0) ** 2).sum() / (ranks**2).sum()))


def _seasonality(revision: pd.Series) -> dict[str, float]:
    dummies = seasonal_dummies(revision.index)
    if dummies.empty:
        return {}
    tests = {
        "seasonal means p": joint_p_value(
            newey_west(revision, dummies.assign(constant=1.0)), list(dummies)
        )
    }
    year, season = np.divmod(revision.index.asi8, dummies.shape[1] + 1)
    years = revision.groupby([year, season]).first().unstack().dropna()
    if min(years.shape) >= 3 and years.nunique(axis=1).max() > 1:
        tests["Friedman p"] = friedman_p_value(years)
    return tests


def _root_mean_square(values: pd.Series) -> float:
    return float(np.sqrt((values**2).mean()))


def _ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator > 0 else np.nan


def _correlation(left: pd.Series, right: pd.Series) -> float:
    return _ratio(left.cov(right), left.std() * right.std())


def _agreement(left: pd.Series, right: pd.Series) -> float:
    both = left.notna() & right.notna()
    return float((np.sign(left.round(9)) == np.sign(right.round(9)))[both].mean())


def _two_sided(mean: float, error: float, count: int) -> float:
    return float(2 * stdtr(count - 1, -abs(mean) / error)) if error > 0 else float(mean == 0)


def summarize(revisions: pd.DataFrame, consecutive: bool = True) -> pd.Series:
    """The mean, size and persistence of revisions.

    Parameters
    ----------
    revisions
        From `revisions_between`.
    consecutive
        False for scattered periods, which leaves out the statistics of time order.

    Returns
    -------
    pandas.Series
        By statistic. Means and sizes are in the series' units; ratios, shares and p-values have
        none.

    Examples
    --------
    >>> import firstprint as fp
    >>> from firstprint.revisions import revisions_between
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> round(float(summarize(revisions_between(growth).loc[:"2019"])["mean absolute"]), 1)
    1.1
    """
    initial, final, revision = revisions["initial"], revisions["final"], revisions["revision"]
    count, mean, sd = len(revision), revision.mean(), revision.std()
    error, size = mean_error(revision), _root_mean_square(revision)
    table = {
        "periods": count,
        "mean": mean,
        labels.HAC_ERROR: error,
        "mean p": _two_sided(mean, sd / np.sqrt(count), count),
        "mean p, HAC": _two_sided(mean, error, count),
        labels.SD: sd,
        **dict(
            zip(
                ("minimum", "10%", "median", "90%", "maximum"),
                revision.quantile([0, 0.1, 0.5, 0.9, 1]),
                strict=True,
            )
        ),
        labels.MEAN_ABSOLUTE: revision.abs().mean(),
        "relative mean absolute": _ratio(revision.abs().sum(), final.abs().sum()),
        "root mean square": size,
        "share upward": (revision > 0).mean(),
        labels.NOISE_TO_SIGNAL: _ratio(sd, final.std()),
        "correlation with initial": _correlation(revision, initial),
        "same sign": _agreement(initial, final),
        "same acceleration": _agreement(revisions["initial_change"], revisions["final_change"]),
        "Theil U1": _ratio(size, _root_mean_square(initial) + _root_mean_square(final)),
        "Theil U2": _ratio(size, _root_mean_square(revisions["final_change"])),
    }
    if consecutive and sd > 0:
        lags = min(_SEASONS.get(revision.index.freqstr[0], 4), count // 4)
        table["autocorrelation"] = _correlation(revision.iloc[1:], revision.shift().iloc[1:])
        table["Ljung-Box p"] = ljung_box_p_value(revision.to_numpy(), lags)
        table |= _seasonality(revision)
    return pd.Series(table, dtype=float).dropna().rename_axis("statistic")
