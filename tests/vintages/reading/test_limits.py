import gzip
import subprocess
import sys
import tracemalloc
import zipfile

import openpyxl
import pandas as pd
import pytest

import firstprint as fp
from firstprint.vintages.reading import limits
from tests.support.made_up import write_vintage_files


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


def test_gzip_and_folders_keep_to_the_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    for month in (1, 2, 3):
        (tmp_path / f"2020-0{month}.csv.gz").write_bytes(gzip.compress(b"0" * 4000 * month))
    for source in (tmp_path / "2020-03.csv.gz", tmp_path):
        with pytest.raises(fp.FirstprintError, match="bytes when unpacked"):
            fp.read_archive(source)
    monkeypatch.setattr(limits, "ZIP_MEMBERS", 2)
    with pytest.raises(fp.FirstprintError, match="3 files; the limit is 2"):
        fp.read_archive(tmp_path)


@pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")
def test_an_archives_memory_grows_no_faster_than_its_series(tmp_path, monkeypatch):
    peaks = []
    for series in (10, 100):
        folder = write_vintage_files(tmp_path / str(series), 6, 100, series)
        fp.read_archive(folder)  # so that no cache grows while memory is traced
        tracemalloc.start()
        archive = fp.read_archive(folder)
        assert len(archive) == series
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 10 * peaks[0]

    archive.to_parquet(tmp_path / "a.parquet")
    monkeypatch.setattr(limits, "TABLE_CELLS", 20_000)  # more than one file has
    for source in (folder, tmp_path / "a.parquet"):
        with pytest.raises(fp.FirstprintError, match="cells; the limit is 20,000"):
            fp.read_archive(source)
