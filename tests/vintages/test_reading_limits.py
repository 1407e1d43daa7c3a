import subprocess
import sys
import tracemalloc
import zipfile

import openpyxl
import pandas as pd
import pytest

import firstprint as fp
from firstprint.vintages.reading import limits


def write_daily(path, periods, vintages):
    """A wide daily file whose values are revised once, the day after they appear."""
    days = pd.date_range("1990-01-01", periods=periods + 1)
    with path.open("w") as file:
        file.write(",".join(["observation_date", *days[-vintages:].strftime("RATE_%Y%m%d")]) + "\n")
        for t, day in enumerate(days[:-1]):
            wait, value = t - (periods - vintages), t % 900 / 100
            cells = [""] * max(wait, 0) + [f"{value + 0.01:.2f}"] * (wait >= 0)
            file.write(
                ",".join([f"{day:%Y-%m-%d}", *cells, *[f"{value:.2f}"] * (vintages - len(cells))])
                + "\n"
            )
    return path


def test_a_daily_series_with_5000_vintages_stays_under_a_gigabyte(tmp_path):
    script = (
        "import resource, sys, firstprint as fp\nv = fp.read_vintages(sys.argv[1]); "
        "v.transform('diff').releases()\npeak = "
        "resource.getrusage(resource.RUSAGE_SELF).ru_maxrss\nprint(len(v.dates), "
        "v.release(1).count(), peak * (1 if sys.platform == 'darwin' else 1024))"
    )
    path = write_daily(tmp_path / "daily.csv", 7000, 5000)
    output = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=True)
    vintages, releases, peak = map(int, output.stdout.split())
    assert (vintages, releases) == (5000, 5000)
    assert peak < 1e9


def test_memory_grows_no_faster_than_the_file(tmp_path):
    peaks = []
    for periods in (300, 3000):
        path = write_daily(tmp_path / "daily.csv", periods, 300)
        tracemalloc.start()
        fp.read_vintages(path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 11 * peaks[0]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(fp.FirstprintError, match="the limit is 1,000,000,000"):
        fp.read_vintages(tmp_path / "huge.csv")


def test_a_zip_is_refused_by_its_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", "0" * 10_001)
    with pytest.raises(fp.FirstprintError, match="bytes when unpacked"):
        fp.read_vintages(tmp_path / "a.zip")


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "date", 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(fp.FirstprintError, match="cells in a sheet"):
        fp.read_vintages(tmp_path / "a.xlsx")
