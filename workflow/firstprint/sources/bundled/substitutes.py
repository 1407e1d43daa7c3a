"""Real series, as of October 2022, that substitute for one vintage of the Philadelphia Fed's files.

The bundle has spending only in current dollars, so each component is deflated by the price of GDP.
"""

from collections.abc import Callable
from functools import partial

import pandas as pd

from firstprint.sources.bundled import bundled_series


def _deflator() -> pd.Series:
    return 100 * bundled_series("GDP") / bundled_series("GDPC1")


def _real(*names: str, less: str | None = None) -> pd.Series:
    nominal = sum(map(bundled_series, names)) - (bundled_series(less) if less else 0)
    return nominal / _deflator() * 100


def _aggregate_hours() -> pd.Series:
    hours = (bundled_series("PAYEMS") * bundled_series("AWHNONAG")).dropna()
    return 100 * hours / hours["2012"].mean()


_RECIPES: dict[str, Callable[[], pd.Series]] = {
    "ROUTPUTQvQd": partial(bundled_series, "GDPC1"),
    "routputMvQd": partial(bundled_series, "GDPC1"),
    "RCONQvQd": partial(_real, "PCND", "PCESV", "PCDG"),
    "RCONDQvQd": partial(_real, "PCDG"),
    "RCONNDQvQd": partial(_real, "PCND"),
    "RCONSQvQd": partial(_real, "PCESV"),
    "rinvbfQvQd": partial(_real, "FPI", less="PRFI"),
    "rinvresidQvQd": partial(_real, "PRFI"),
    "RGQvQd": partial(_real, "GCE"),
    "pMvQd": _deflator,
    "employMvMd": partial(bundled_series, "PAYEMS"),
    "hMvMd": _aggregate_hours,
}


def substitute(stem: str) -> pd.Series:
    """For a file of vintages such as ROUTPUTQvQd; ALFRED's go by their FRED names."""
    return (_RECIPES[stem]() if stem in _RECIPES else bundled_series(stem)).rename(stem)
