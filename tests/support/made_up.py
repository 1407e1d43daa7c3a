"""Made-up data for tests."""

import numpy as np
import openpyxl
import pandas as pd

from firstprint import Vintages
from firstprint.sources.loading import Source, load
from firstprint.sources.registry import BUNDLED_REAL, BUNDLED_SIMULATED
from firstprint.sources.tidy import as_frame

NAN = np.nan


def triangle(rows, start="2008Q1", dates=None, freq="Q"):
    """Vintages from rows of periods; by default one vintage a quarter from 2008-10-30."""
    periods = pd.period_range(start, periods=len(rows), freq=freq)
    if dates is None:
        dates = pd.date_range("2008-10-01", periods=len(rows[0]), freq="QS") + pd.Timedelta(days=29)
    return Vintages.from_wide(pd.DataFrame(rows, periods, dates, dtype=float), "GDP")


def from_releases(releases, start="1960Q1"):
    """Quarterly vintages in which period t takes row t's values in turn, then keeps the last."""
    count, depth = releases.shape
    age = np.arange(count)[None, :] - np.arange(count)[:, None]
    table = np.where(age >= 0, np.take_along_axis(releases, age.clip(0, depth - 1), axis=1), NAN)
    periods = pd.period_range(start, periods=count, freq="Q")
    return Vintages.from_wide(
        pd.DataFrame(table, periods, (periods + 1).start_time + pd.Timedelta(days=29)), "made up"
    )


def write_workbook(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell != cell else cell for cell in row])
    book.save(path)
    return path


def publisher_table(data):
    """A tidy input in the columns that its publisher uses."""
    table = as_frame(data)
    if "quarter" in table:  # the Greenbook
        dated = table["quarter"].dt.year + table["quarter"].dt.quarter / 10
        forecasts = table.drop(columns=["survey", "quarter"]).add_prefix("UNEMP")
        return forecasts.assign(
            DATE=dated, GBdate=table["survey"].dt.strftime("%Y%m%d").astype(int)
        )
    if "survey" in table and "target" not in table:  # the SPF
        survey = table["survey"].dt
        return table.drop(columns="survey").assign(YEAR=survey.year, QUARTER=survey.quarter)
    return table


def write_snapshot(folder):
    """The bundled inputs as files, in place of a snapshot."""
    for key in (*BUNDLED_REAL, *BUNDLED_SIMULATED):
        table = publisher_table(load(Source(key)).data)
        (folder / key).parent.mkdir(parents=True, exist_ok=True)
        if key.startswith("greenbook"):
            write_workbook(
                folder / f"{key}.xlsx", {"UNEMP": [list(table), *table.to_numpy().tolist()]}
            )
        else:
            table.to_csv(folder / f"{key}.csv", index=False)
    return folder


def write_vintage_files(folder, vintages, months, series):
    """As FRED-MD has them. Each vintage adds a month and revises the last five years."""
    folder.mkdir()
    rng, periods = (
        np.random.default_rng(0),
        pd.period_range(end="2024-12", periods=months, freq="M"),
    )
    values = rng.uniform(10, 5000, (months, series))
    head = f"sasdate,{','.join(f'S{i}x' for i in range(series))}\nTransform:{',5' * series}\n"
    lines = [""] * months
    for count in range(months - vintages + 1, months + 1):
        start = max(count - 60, 0) if lines[0] else 0
        values[start:count] += rng.normal(size=(count - start, series))
        for t in range(start, count):
            cells = ",".join(map(str, values[t].round(4).tolist()))
            lines[t] = f"{periods[t].month}/1/{periods[t].year},{cells}\n"
        (folder / f"{periods[count - 1] + 1}.csv").write_text(head + "".join(lines))
    return folder


def payrolls(count, seed=0, start="1965-01"):
    """Monthly levels, revised in the next two months, and for five years back each February."""
    rng, periods = np.random.default_rng(seed), pd.period_range(start, periods=count, freq="M")
    values, entries = 60_000 + rng.normal(100, 150, count).cumsum().round(), []
    for vintage in range(count):
        first = max(vintage - (60 if periods[vintage].month == 1 else 2), 0)
        values[first : vintage + 1] += rng.normal(0, 30, vintage + 1 - first).round()
        entries += [(t, vintage, values[t]) for t in range(first, vintage + 1)]
    row, vintage, value = map(np.array, zip(*entries, strict=True))
    dates = pd.DatetimeIndex((periods + 1).asfreq("D", "start").asi8.astype("M8[D]") + 14)
    return Vintages.from_entries("jobs", "M", dates, (periods.asi8[row], vintage, value))
