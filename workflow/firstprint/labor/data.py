"""The paper's two data sets, from the authors' file or rebuilt from federal statistics."""

import pandas as pd

from firstprint.econometrics.national_accounts import deflated, perpetual_inventory
from firstprint.econometrics.samples import Inputs, quarterly_means, require_complete
from firstprint.labor.gmm import SHORTEST
from firstprint.labor.model import BETA
from firstprint.labor.settings import Depreciation
from firstprint.settings import or_block

_WEEKS = 13


def _stock(flow: pd.Series, depreciation: float) -> pd.Series:
    """Started on the balanced path of the first ten years."""
    early = flow.iloc[:40]
    growth = (early.iloc[-1] / early.iloc[0]) ** (1 / (len(early) - 1)) - 1
    return perpetual_inventory(
        flow, depreciation, early.iloc[:8].mean() / (depreciation + max(growth, 0))
    )


def _scaled_to(index: pd.Series, level: pd.Series) -> pd.Series:
    index_part, level_part = index.dropna().align(level.dropna(), join="inner")
    return index * level_part.mean() / index_part.mean()


@or_block
def federal_series(data: Inputs, depreciation: Depreciation) -> pd.DataFrame:
    """In the columns of the authors' file, per head and per quarter. docs/labor.md lists the
    substitutes.
    """
    names = ("CNP16OV", "CE16OV", "PAYEMS", "AWHNONAG", "PRS85006023", "HOANBS", "OPHNFB")
    fred = {name: quarterly_means(data[f"fred/{name}"]) for name in names}
    durables = _stock(deflated(data, "PCDG") / 4, depreciation.durables)
    services = (1 / BETA - 1 + depreciation.durables) * durables
    investment = deflated(data, "FPI", "PCDG", "DGI", "SLINV") / 4
    table = pd.DataFrame(
        {
            "consumption": deflated(data, "PCND", "PCESV") / 4 + services,
            "investment": investment,
            "government": (deflated(data, "GCE") - deflated(data, "DGI", "SLINV")) / 4,
        }
    )
    table["output"] = table.sum(axis=1, skipna=False) + deflated(data, "CBI") / 4
    table["capital"] = _stock(investment, depreciation.capital)
    hours_a_job = _WEEKS * _scaled_to(fred["PRS85006023"], fred["AWHNONAG"])
    table["household_hours"] = fred["CE16OV"] * hours_a_job
    table["establishment_hours"] = _scaled_to(fred["HOANBS"], fred["PAYEMS"] * hours_a_job)
    table = table.div(fred["CNP16OV"], axis=0).assign(productivity_index=fred["OPHNFB"])
    return table.loc[: table.dropna().index[-1]]


def data_sets(series: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The baseline data and, given a productivity index, the aligned data of section 4.2."""
    series = require_complete(series, SHORTEST)
    common = series[["consumption", "investment", "government", "output", "capital"]]
    household, establishment = series["household_hours"], series["establishment_hours"]
    sets = {"baseline": common.assign(hours=household, other_hours=establishment)}
    if "productivity_index" in series:
        productivity = _scaled_to(series["productivity_index"], series["output"] / establishment)
        sets["aligned"] = common.assign(
            hours=establishment, other_hours=household, productivity=productivity
        )
    return sets
