import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.beliefs.model.prices import PCE, pce_prices

MONTHS = pd.period_range("1960-03", "1995-12", freq="M")


def test_a_vintage_without_the_1960s_gives_way_to_the_nearest_that_has_them():
    periods = pd.period_range("1959-01", "2003-12", freq="M")
    days = ["2000-08-01", "2004-02-02", "2004-08-03", "2010-01-01"]
    table = pd.DataFrame(np.tile([1.0, 2, 3, 4], (len(periods), 1)), periods, days)
    prices, note = pce_prices({PCE: fp.Vintages.from_wide(table)}, "2004-02-29", MONTHS)
    assert (set(prices), note) == ({2}, "")
    table.loc[:"1969-12", days[1]] = np.nan
    data = {PCE: fp.Vintages.from_wide(table)}
    prices, note = pce_prices(data, "2004-02-29", MONTHS)
    assert set(prices) == {3} and "of 2004-08-03" in note
    assert set(pce_prices(data, "1999-01-01", MONTHS)[0]) == {1}
    with pytest.raises(fp.FirstprintError, match="No vintage"):
        pce_prices(data, "2004-02-29", MONTHS - 1)
