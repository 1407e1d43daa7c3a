"""Are revisions news or noise? (Mankiw and Shapiro 1986)

News cannot be foreseen from the initial value. Noise is unrelated to the final value.
"""

import pandas as pd

from firstprint.econometrics.regression import joint_p_value, newey_west
from firstprint.revisions import labels
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.measures import EstimateName, revisions_between
from firstprint.revisions.statistics import FEWEST
from firstprint.vintages import Vintages

_MOST_RELEASES = 40


def _regression(revisions: pd.DataFrame, regressor: str) -> dict[str, float]:
    fit = newey_west(
        revisions["revision"], pd.DataFrame({"constant": 1.0, "slope": revisions[regressor]})
    )
    return {
        "constant": fit.params["constant"],
        "constant error": fit.bse["constant"],
        "slope": fit.params.get("slope", 0.0),
        "slope error": fit.bse.get("slope", 0.0),
        labels.SLOPE_P: joint_p_value(fit, ["slope"]) if "slope" in fit.params else 1.0,
        labels.JOINT_P: joint_p_value(fit),
    }


def news_and_noise(revisions: pd.DataFrame) -> pd.DataFrame:
    """Regress the revision on the initial value (news) and on the final value (noise).

    Parameters
    ----------
    revisions
        From `revisions_between`.

    Returns
    -------
    pandas.DataFrame
        A row for each hypothesis. The constant is in the series' units, and errors are Newey
        and West's. A small p rejects the row's hypothesis, and the joint test also counts a
        bias against it.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> list(news_and_noise(revisions_between(growth)).index)
    ['news', 'noise']
    """
    rows = {"news": _regression(revisions, "initial"), "noise": _regression(revisions, "final")}
    return pd.DataFrame(rows).T.rename_axis("hypothesis")


def character(tests: pd.DataFrame) -> str:
    """`news`, `noise`, `both` or `unclear`, from the slopes; bias is judged apart."""
    foreseeable, informative = tests[labels.SLOPE_P] < LEVEL
    if foreseeable == informative:
        return "both" if foreseeable else "unclear"
    return "noise" if foreseeable else "news"


def efficiency_by_release(
    vintages: Vintages, final: EstimateName = "latest", periods: pd.PeriodIndex | None = None
) -> pd.DataFrame:
    """The regression test of news for each release, up to the first that passes it.

    Parameters
    ----------
    vintages
        The series, already transformed.
    final
        The value that counts as final, as for `analyze`.
    periods
        Those to use; by default all.

    Returns
    -------
    pandas.DataFrame
        By release, the columns of `news_and_noise`, and whether the release is `efficient`.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> efficiency_by_release(growth)["efficient"].tolist()[-1]
    True
    """
    rows = {}
    for release in range(1, _MOST_RELEASES + 1):
        revisions = revisions_between(vintages, release, final)
        revisions = revisions if periods is None else revisions[revisions.index.isin(periods)]
        if len(revisions) < FEWEST:
            break
        rows[release] = _regression(revisions, "initial")
        if rows[release][labels.JOINT_P] >= LEVEL:
            break
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("release")
    return table.assign(efficient=[row[labels.JOINT_P] >= LEVEL for row in rows.values()])
