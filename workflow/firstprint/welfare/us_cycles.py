"""The US rows of Table 4.5 (Aruoba 2004, appendix A)."""

import numpy as np
import pandas as pd

from firstprint.econometrics.filters import hp_factor
from firstprint.econometrics.national_accounts import deflated
from firstprint.econometrics.samples import Inputs, as_published, quarterly_means, require_complete
from firstprint.settings import or_block
from firstprint.welfare.cycles import CycleMoments, as_table, sample_statistics
from firstprint.welfare.settings import USData
from firstprint.welfare.solow import INVESTMENT, OUTPUT, capital_stock

CONSUMPTION = ("rtdsm/RCONNDQvQd", "rtdsm/RCONSQvQd")
EMPLOYMENT, PRICES, EARNINGS = "rtdsm/employMvMd", "rtdsm/pMvQd", "fred/AHETPI"


@or_block
def us_cycles(data: Inputs, settings: USData) -> CycleMoments:
    def then(*keys: str) -> pd.Series:
        return quarterly_means(sum(as_published(data, key, settings.vintage) for key in keys))

    c = settings.calibration
    capital = capital_stock(data, c, settings.targets.capital_to_output)
    series = {
        "output": then(OUTPUT),
        "consumption": then(*CONSUMPTION),
        "investment": then(*INVESTMENT),
        "employment": then(EMPLOYMENT),
        "the real wage": quarterly_means(data[EARNINGS]) / then(PRICES),
        # In place of Cooley and Prescott's return: net income other than labor's, over capital.
        "the return to capital": (deflated(data, "GDP") - deflated(data, "COE", "COFC")) / capital,
    }
    start, end = settings.sample
    logs = np.log(require_complete(pd.DataFrame(series).loc[start:end], shortest=40))
    count = len(logs)
    table = as_table(sample_statistics(np.ascontiguousarray(logs)[None], hp_factor(count))[0])
    # As printed, the errors are those of independent observations, with s/√n for a volatility.
    errors = table * 0 + 1 / np.sqrt(count)
    errors["volatility"], errors["relative"] = table["volatility"] / np.sqrt(count), np.nan
    errors.loc["y", "t"] = np.nan
    return CycleMoments(table, errors, count)
