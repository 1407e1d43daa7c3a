"""A plain rule for guessing final values, fitted afresh for each period, as a rival."""

import numpy as np
import pandas as pd


def plain_rule(vintages, years=3):
    """By period: the revision over `years`, and half of its real-time fitted value.

    The regressors are a constant, the first release less the mean of the year before it, and the
    mean revision so far to that year. Each fit uses the last 20 years that were final by then.
    """
    wide, first, released = vintages.to_wide(), vintages.release(1), vintages.release_dates(1)
    per_year, rows = {"Q": 4, "M": 12}[vintages.freq[0]], {}
    for period, day in released.dropna().items():
        due, year = day + pd.DateOffset(years=years), wide[day].loc[period - per_year : period - 1]
        if due <= wide.columns[-1]:
            final = wide.loc[period, :due].iloc[-1]
            clues = 1, first[period] - year.mean(), (year - first[year.index]).mean()
            rows[period] = day, due, final - first[period], *np.nan_to_num(clues)
    columns = ["day", "due", "revision", "one", "surprise", "revised"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).dropna()
    fitted = {}
    for period, day in table["day"].items():
        if len(past := table[table["due"] <= day].tail(20 * per_year)) >= 20:
            slopes = np.linalg.lstsq(past[columns[3:]], past["revision"])[0]
            fitted[period] = table.loc[period, columns[3:]].to_numpy(float) @ slopes / 2
    return pd.DataFrame({"revision": table["revision"], "guess": pd.Series(fitted)}).dropna()
