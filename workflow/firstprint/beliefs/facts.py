"""Numbers that the paper takes straight from its data."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.model.data import revision_variances
from firstprint.beliefs.model.variants import CERTAIN, UNCERTAIN, UNEMPLOYMENT
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import Yardstick
from firstprint.econometrics.samples import Inputs


def data_facts(
    data: Inputs, settings: Summarizing, actual: Mapping[str, pd.DataFrame], yardstick: Yardstick
) -> pd.DataFrame:
    """Each value with its standard error."""
    variances = revision_variances(data[UNEMPLOYMENT], settings.horizon, settings.revision_sample)
    changes = actual[CERTAIN]["unemployment"].diff().dropna()
    months = len(pd.period_range(*settings.revision_sample, freq="M"))
    inflation = actual[UNCERTAIN]["inflation"]
    disinflation = inflation[(inflation.index.year >= 1980) & (inflation.index.year <= 1984)]
    relative = 1 / np.sqrt(2 * months)  # error of a standard deviation
    from_vintages = {
        "ζ_ε": (variances["first"] ** -0.5, relative),
        **{
            f"variance of the {name} revision": (variances[name], 2 * relative)
            for name in variances.index[1:]
        },
        labels.FINAL_REVISION_SD: (variances["final"] ** 0.5, relative),
    }
    from_one_vintage = {
        "sd of random-walk errors": (changes.std(), relative),
        "ζ_2 from random-walk errors": (10 / changes.std(), relative),
        "highest inflation, 1980-84": (disinflation.max(), 0),
        "lowest inflation, 1980-84": (disinflation.min(), 0),
        "fall in inflation, 1980-84, %": (100 * (1 - disinflation.min() / disinflation.max()), 0),
    }
    from_vintages["quarters compared with the Greenbook"] = len(yardstick.actual), 0
    rows = {
        name: (value, value * share, name in from_vintages)
        for name, (value, share) in (from_vintages | from_one_vintage).items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["value", "error", "needs_vintages"])
