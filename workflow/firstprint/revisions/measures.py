"""Which two estimates of a period are compared, and the revision between them."""

import numpy as np
import pandas as pd

from firstprint.arrays import Ints
from firstprint.vintages import Vintages
from firstprint.vintages.estimates import Estimate, EstimateName, choose_estimate
from firstprint.vintages.periods import last_days

__all__ = [
    "Estimate",
    "EstimateName",
    "choose_estimate",
    "days_to_release",
    "previous_periods",
    "revisions_between",
]


def previous_periods(vintages: Vintages) -> Ints:
    """Ordinals. A daily series skips the days on which it has no data."""
    ordinals = vintages.periods.asi8
    return np.r_[ordinals[0] - 1, ordinals[:-1]] if vintages.freq == "D" else ordinals - 1


def revisions_between(
    vintages: Vintages, initial: EstimateName = "first", final: EstimateName = "latest"
) -> pd.DataFrame:
    """Two estimates of each period, and the revision from one to the other.

    Parameters
    ----------
    vintages
        The series, already transformed.
    initial, final
        Which two values of each period are compared: `first`, `second`, `third` or a release's
        number; a time after the first release, such as `3y`; a date; or `latest`.

    Returns
    -------
    pandas.DataFrame
        `initial`, `final` and `revision` in the series' units, for the periods that had a
        chance to be revised. `initial_change` and `final_change` are changes from the period
        before, within each vintage.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> round(float(revisions_between(growth).at["2008Q3", "revision"]), 1)
    -4.7
    """
    table = {}
    chosen = {
        "initial": choose_estimate(vintages, initial),
        "final": choose_estimate(vintages, final),
    }
    for name, estimate in chosen.items():
        table[name] = vintages.values_in(estimate.positions)
        table[f"{name}_change"] = table[name] - vintages.changes.at(
            previous_periods(vintages), estimate.positions
        )
    frame = pd.DataFrame(table)
    frame["revision"] = frame["final"] - frame["initial"]
    # Two growth rates from rebased but equal levels differ in the last bits.
    frame.loc[frame["revision"].abs() < 1e-11 * frame["final"].abs().max(), "revision"] = 0.0
    later = chosen["final"].positions > chosen["initial"].positions
    columns = ["initial", "final", "revision", "initial_change", "final_change"]
    return frame.loc[later & frame["revision"].notna(), columns]


def days_to_release(vintages: Vintages, n: int = 1) -> pd.Series:
    """How long each period waited for a release.

    Parameters
    ----------
    vintages
        The series.
    n
        Which release; 1 is the first.

    Returns
    -------
    pandas.Series
        Days from the period's last day. It is empty for a table without dates.

    Examples
    --------
    >>> import firstprint as fp
    >>> float(days_to_release(fp.example("uk")["gdp"]).median())
    92.0
    """
    if not vintages.dated:
        return pd.Series([], vintages.periods[:0], float, "days")
    return (vintages.release_dates(n) - last_days(vintages.periods)).dt.days.dropna().rename("days")
