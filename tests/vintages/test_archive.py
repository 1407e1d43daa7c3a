import json
import zipfile

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import firstprint as fp
from tests.support.made_up import NAN, triangle, write_workbook

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")

DAYS = ["2020-04-30", "2020-05-29", "2020-07-30"]
GDP = triangle([[9.5, 9.5, 9.5], [10.5, 11.5, 11.5], [NAN, NAN, 12.5]], "2019Q4", DAYS)
JOBS = triangle(
    [[1.5] * 3, [2.5] * 3, [3.5, 4.5, 4.5], [NAN, 5.5, 5.5], [NAN, NAN, 6.5]], "2020-01", DAYS, "M"
)
ARCHIVE = fp.Archive({"gdp": GDP, "jobs": JOBS})


def test_it_is_a_read_only_mapping():
    assert dict(ARCHIVE) == {"gdp": GDP, "jobs": JOBS} and ARCHIVE["jobs"].name == "jobs"
    assert "cpi" not in ARCHIVE
    with pytest.raises(fp.FirstprintError, match="holds gdp, jobs"):
        ARCHIVE.transform({"cpi": "growth"})
    with pytest.raises(TypeError):
        ARCHIVE["cpi"] = GDP
    with pytest.raises(fp.FirstprintError, match="Series"):
        fp.Archive({"gdp": GDP.latest()})


def test_as_of_has_the_ragged_edge_with_quarters_in_their_last_month():
    table = ARCHIVE.as_of("2020-06-15").loc["2020-02":]
    np.testing.assert_array_equal(table, [[NAN, 2.5], [11.5, 4.5], [NAN, 5.5]])
    with pytest.raises(fp.FirstprintError, match="first is of 2020-04-30"):
        ARCHIVE.as_of("2020-01-01")


@pytest.mark.parametrize(("how", "first"), [("mean", 8.5 / 3), ("sum", 8.5), ("last", 4.5)])
def test_only_finished_quarters_are_aggregated(how, first):
    jobs = ARCHIVE.as_of("2020-08-01", "quarterly", how)["jobs"]
    np.testing.assert_allclose(jobs, [NAN, first, NAN])


def test_a_series_that_is_not_yet_published_is_an_empty_column():
    late = fp.Archive({"gdp": GDP, "late": triangle([[1.0]], "2020Q1", DAYS[-1:])})
    assert late.as_of(DAYS[0]).count().to_dict() == {"gdp": 2, "late": 0}


def test_a_transform_leaves_the_other_series_alone():
    changed = ARCHIVE.transform({"gdp": "diff"})
    assert changed["gdp"] == GDP.transform("diff") and changed["jobs"] == JOBS


def test_one_parquet_file_holds_everything(tmp_path):
    (tmp_path / "r.csv").write_text("period,first,second\n2020Q1,1,2\n2020Q2,3,4\n")
    weekly = triangle([[1, 1, NAN], [2, 2, 2]], "2020-01-04", DAYS, "W-SAT")
    more = {"weekly é/1": weekly, "table": fp.read_vintages(tmp_path / "r.csv")}
    archive = fp.Archive({**ARCHIVE, **more, "uk": fp.example("uk")["gdp"]})
    archive.to_parquet(path := tmp_path / "a [1].parquet")
    assert (again := fp.read_archive(path)) == archive and again["uk"].country == "GB"
    assert fp.read_vintages(path, series="jobs") == JOBS

    table = pq.read_table(path)
    about = json.loads(table.schema.metadata[b"firstprint.archive"]) | {"format_version": 2}
    pq.write_table(table.replace_schema_metadata({"firstprint.archive": json.dumps(about)}), path)
    with pytest.raises(fp.FirstprintError, match="format version 2"):
        fp.read_archive(path)


def long_text():
    tables = [own.to_long().assign(series=name) for name, own in ARCHIVE.items()]
    return pd.concat(table.astype({"period": str}) for table in tables).to_csv(index=False)


def vintage_texts():
    return {
        f"data_{day}.csv": ARCHIVE.as_of(day).to_timestamp().rename_axis("date").to_csv()
        for day in DAYS
    }


SAVED = {
    "clean": str.encode,
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "semicolons": lambda text: text.replace(",", ";").replace(".", ",").encode("utf-8-sig"),
    "titles": lambda text: f"Données, révisées\nUpdated,2020-08-01\n\n{text}\nSource: us\n".encode(
        "cp1252"
    ),
    "capitals": lambda text: text.upper().replace("\n", "\r\n").encode(),
}


def folded(archive):
    return {name.lower(): own for name, own in archive.items()}


@pytest.mark.parametrize("form", SAVED)
def test_a_long_table_as_people_save_it(tmp_path, form):
    (tmp_path / "a.csv").write_bytes(SAVED[form](long_text()))
    assert folded(fp.read_archive(tmp_path / "a.csv")) == ARCHIVE


@pytest.mark.parametrize("form", SAVED)
def test_a_file_for_each_vintage_with_one_saved_differently(tmp_path, form):
    (folder := tmp_path / "vintages").mkdir()
    (folder / "README.txt").write_text("About these files")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as packed:
        for position, (name, text) in enumerate(reversed(vintage_texts().items())):
            (folder / name).write_bytes(content := SAVED[form if position == 1 else "clean"](text))
            packed.writestr(f"inner/{name}", content)
    assert fp.read_archive(folder) == ARCHIVE == fp.read_archive(tmp_path / "a.zip")


def test_a_sheet_for_each_series(tmp_path):
    def rows(vintages):
        table = vintages.to_wide()
        return [["period", *DAYS], *([str(p), *values] for p, values in table.iterrows())]

    sheets = {"Contents": [["Two series"]], "gdp": rows(GDP), "jobs": rows(JOBS)}
    path = write_workbook(tmp_path / "a.xlsx", sheets)
    assert fp.read_archive(path) == ARCHIVE
    assert list(fp.read_archive(path, series=["JOBS"])) == ["jobs"]


def test_a_lone_vintage_is_refused_as_such(tmp_path):
    name, text = next(iter(vintage_texts().items()))
    (tmp_path / name).write_text(text)
    for source in (tmp_path, tmp_path / name):
        with pytest.raises(fp.FirstprintError, match="only one vintage"):
            fp.read_archive(source)


def test_two_files_of_one_day_are_refused(tmp_path):
    for name, text in vintage_texts().items():
        (tmp_path / name).write_text(text)
    (tmp_path / f"copy of {name}").write_text(text)
    with pytest.raises(fp.FirstprintError, match="both the vintage of 2020-07-30"):
        fp.read_archive(tmp_path)


def test_the_example_is_small_credited_and_dated_by_quarters():
    uk, folder = fp.example("uk"), fp.files.PACKAGE / "sources/bundled"
    assert {name: len(own.dates) for name, own in uk.items()} == {
        "gdp": 90,
        "cpi": 78,
        "unemployment": 90,
        "wages": 89,
    }
    assert uk.dates.is_quarter_end.all() and fp.read_vintages("example:uk/cpi") == uk["cpi"]
    assert sum(path.stat().st_size for path in folder.glob("uk*")) < 500_000
    assert "Bank of England" in (folder / "LICENSE-forecast-evaluation").read_text()
    with pytest.raises(fp.FirstprintError, match="Choose from: uk"):
        fp.example("us")
