"""Tables of releases, absent rows, renamed columns, official forecasts, and advice that works."""

import datetime as dt
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from tests.support.advice import advised, with_notes
from tests.support.commands import firstprint, succeeded
from tests.support.made_up import NAN, write_workbook

FILES = Path(__file__).parents[1] / "files/dates"
pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")


def frame(text):
    return pd.read_csv(io.StringIO(text.replace(" | ", "\n")), dtype=str)


def check(vintages, period, values):
    np.testing.assert_array_equal(vintages.releases().loc[period].iloc[: len(values)], values)


@pytest.mark.parametrize(
    "headings",
    ["release_0,release_1,release_2", "rev0,rev1,rev2", "0,1,2", "initial,Revision 1,Revision 2"],
)
def test_releases_counted_from_zero(headings):
    table = pd.read_csv(
        FILES / "release_zero_wide.csv", header=0, names=["time", *headings.split(",")]
    )
    check(found := fp.read_vintages(table), "2020Q1", [1, 1.1, 1.2, 1.2])
    check(found, "2020Q4", [4])


@pytest.mark.parametrize(
    "options", [{}, {"period_column": "date", "vintage_column": "revision_number"}]
)
def test_a_revision_number_in_place_of_a_date(options):
    found = fp.read_vintages(FILES / "revision_number.csv", **options)
    check(found, "2020-01", [100, 101])
    assert not found.dated and list(found.latest()) == [101, 111, 120]


def test_a_long_table_of_releases_keeps_every_column_of_values():
    table = frame(
        "quarter,estimate,gdp,gdi | 2020Q1,first,1,5 | 2020Q1,second,2,6 | 2020Q2,first,3,7"
    )
    check((archive := fp.read_archive(table))["gdp"], "2020Q1", [1, 2])
    check(archive["gdi"], "2020Q1", [5, 6])


@pytest.mark.parametrize("prefix", ["release_", ""])
def test_release_labels_beside_dates_are_one_series(prefix):
    text = (FILES / "release_label_long.csv").read_text().replace("release_", prefix)
    (found,) = fp.read_archive(frame(text.replace("value", "gdp"))).values()
    check(found, "2020Q1", [1, 1.1, 1.1, 1.1])
    late = frame(text.replace("2020-07-01,1.1", "2020-10-01,1.1"))
    notes = with_notes(fp.read_vintages, late)[1]
    assert "release 2 of 2020Q1" in notes
    check(fp.read_vintages(late, **dict(advised(notes)[-1:])), "2020Q1", [1, 1.1])


@pytest.mark.parametrize("headings", ["time_value,version", "period,vintage"])
def test_a_log_with_a_few_repeats_is_a_log(headings):
    text = (FILES / "log_with_repeats.csv").read_text().replace("time_value,version", headings)
    assert list(fp.read_vintages(frame(text)).latest()) == [5, 6, 7, 8]


def test_one_rule_for_absent_rows_whichever_series_is_read():
    archive, notes = with_notes(fp.read_archive, FILES / "mixed_absent.csv")
    assert [str(own.latest().index[0]) for own in archive.values()] == ["2021", "2021"]
    assert len(re.findall('series "a", "b": some vintages leave out', notes)) == 1
    assert fp.read_vintages(FILES / "mixed_absent.csv", series="b") == archive["b"]


def test_a_renamed_column_is_noted_and_can_be_joined():
    archive, notes = with_notes(fp.read_archive, folder := FILES / "renamed_column")
    assert list(archive) == ["index", "truck index"]
    with pytest.raises(fp.FirstprintError, match="If it was renamed") as refusal:
        fp.read_vintages(folder)
    for message in (
        notes,
        refusal.value,
        *(with_notes(fp.read_vintages, folder, series=n)[1] for n in archive),
    ):
        check(
            fp.read_vintages(folder, **dict(advised(message)[-1:])), "2021-02", [111, 112, 113, 113]
        )
    table = succeeded(firstprint("releases", folder, "-o", "join=index=truck index")).stdout
    assert "2021-02,111,112,113,113" in table


def test_a_triangles_series_can_be_renamed_twice_but_not_overlap():
    table = frame("date,A_20200430,B_20200730,C_20201030,D_20201030 | 2020Q1,1,2,3,9")
    assert '"A" ends with' in with_notes(fp.read_archive, table)[1]
    check(fp.read_archive(table, join={"A": "B", "B": "C"})["C"], "2020Q1", [NAN, NAN, NAN, 3])
    with pytest.raises(fp.FirstprintError, match="overlap"):
        fp.read_archive(table, join="C=D")


def test_a_short_series_does_not_sink_a_file():
    archive, notes = with_notes(fp.read_archive, FILES / "one_short_series.csv")
    assert [own.frequency for own in archive.values()] == ["quarterly"] * 2 and '"BB"' in notes
    text = (FILES / "one_short_series.csv").read_text()
    mixed = frame(text + "CC,2020-01-01,2020-08-15,1\nCC,2020-02-01,2020-08-15,1")
    archive, notes = with_notes(fp.read_archive, mixed)
    assert list(archive) == ["AA", "CC"] and '"BB" is left out' in notes
    assert list(fp.read_vintages(mixed, **dict(advised(notes))).latest()) == [9]


def official_sheet(years, first=dt.datetime(2010, 6, 1)):
    return [
        ["PSNB", "Public sector net borrowing"],
        ["£ billion"],
        [],
        ["Back to contents", *years],
        [first, 1, 2],
        ["November 2010", 1.5, 2.5, 3],
        ["March2011", NAN, 2.6, 3.1],
        ["November 2011†", NAN, 2.7, "n/a", 4],
        ["Memo: restated November 2011 forecast", NAN, 9, 9, 9],
        ["July 2011", NAN, NAN, 3.2, 4.1],  # a slip for 2012
        ["March -20131", NAN, NAN, 3.3, 4.2],
        [],
        ["Outturn data*", 1.4, 2.8, 3.4],
        ["Memo: supplementary March 2013 forecast", NAN, NAN, 8, 8],
        ["*as available at last forecast"],
        ["1 March 2013 forecast is on the new basis."],
    ]


def test_a_workbook_of_official_forecasts(tmp_path):
    fiscal, calendar = ["2009-10", "2010-11", "2011-12", "2012-13"], [2010, 2011, 2012, 2013]
    sheets = {"Contents": [["Series", "From"], ["PSNB", "April 1970"]], "Receipts": [["Receipts"]]}
    sheets |= {"£PSNB": official_sheet(fiscal), "CPI": official_sheet(calendar, "June 2010")}
    archive, notes = with_notes(fp.read_archive, write_workbook(tmp_path / "a.xlsx", sheets))
    assert {name: own.freq for name, own in archive.items()} == {"£PSNB": "Y-MAR", "CPI": "Y-DEC"}
    for own in archive.values():
        assert list(own.dates.strftime("%y-%m-%d")) == [
            f"{month}-15" for month in ("10-06", "10-11", "11-03", "11-11", "12-07", "13-03")
        ]
        np.testing.assert_array_equal(own.to_wide().iloc[2], [NAN, 3, 3.1, NAN, 3.2, 3.3])
    assert "Outturn data*" in notes and "Memo: restated" in notes and "days later" not in notes


def test_a_faulty_sheet_stops_only_those_who_ask_for_it(tmp_path):
    good = [["Round", "2019-20", "2020-21"], ["March 2020", 1, 2], ["March 2021", 3, 4]]
    sheets = dict.fromkeys("ABCDEFGHIJ", good) | {"bad": [*good, ["March 2022", "?", 5]]}
    archive, notes = with_notes(
        fp.read_archive, path := write_workbook(tmp_path / "a.xlsx", sheets)
    )
    assert len(archive) == 10 and re.search('"bad" is left out.*cell B4', notes)
    with pytest.raises(fp.FirstprintError, match="cell B4"):
        fp.read_vintages(path, series="bad")


@pytest.mark.parametrize(
    "text",
    [
        "x,2021,2022 | March 2020,1,2 | November 2020,3,4",
        "x,2020-21 Outturn,2021-22f | Budget 2020,1,2 | Budget 2021,3,4",
        "x,FY21,FY22 | Spring Budget March 2020,1,2 | Later rounds,, | Autumn 2020,3,4",
        "round,date,2020/21,2021/22 | Budget,11/03/2020,1,2 | Review,25/11/2020,3,4",
        "x,2021,2022 | 2019-07-01,1,3 | 2020-07-01,2,4",
    ],
)
def test_rounds_are_told_from_periods(text):
    found = fp.read_vintages(frame(text))
    assert (found.frequency, list(found.latest())) == ("annual", [3, 4])


REFUSED = [
    "target,week end,as_of,n | cases,2024-01-06,2024-01-10,1 | cases,2024-01-13,2024-01-17,2",
    "period,edition,out on,n | 2020Q1,blue book,2020-05-01,1 | 2020Q2,blue book,2020-08-01,2",
    "year,quarter,Stand,n | 2020,1,2020-05-01,1 | 2020,1,2020-08-01,2",
    "Quartal,vintage,n | 2020Q1,2020-05-01,1 | 2020Q1,2020-08-01,2",
    "period,vintage,n | 2020-04-01,2020-11-01,1 | 2020-10-01,2020-11-01,2",
    "period,vintage,n | 2020Q1,01/05/2020,1 | 2020Q1,01/08/2020,2",
    "period,vintage,n | 2020:1,2020-11-01,1 | 2020:2,2020-11-01,2",
    "period,vintage,n | 2014-W52,2015-02-01,1 | 2014-W53,2015-02-01,2",
    "period,vintage,n | 2020Q1,2020-11-01,1 | 2020Q2,2020-11-01,x",
    "geo,unit,period,vintage,n | A,I,2020,2021,1 | A,J,2020,2021,1 | B,J,2020,2022,2",
]
UNMENDABLE = [
    "year,quarter,vintage,n | 2020,7,2020-05-01,1",
    "target_year,target_quarter,vintage,n | 2021,2020:Q1,2020-05-01,1",
    "year,month,id,n | 2020,1,a,1 | 2020,1,b,2",
]


@pytest.mark.parametrize("text", REFUSED + UNMENDABLE)
def test_a_refusal_quotes_only_the_file_and_its_advice_works(text):
    with pytest.raises(fp.FirstprintError) as refusal:
        fp.read_vintages(frame(text))
    assert set(re.findall(r'"([^"]*)"', str(refusal.value))) <= set(re.split(r",| \| ", text)) | {
        "A.I",
        "A.J",
        "B.J",  # the names of series, which are their keys
    }
    options = advised(refusal.value)
    assert bool(options) == (text in REFUSED)
    for name, value in options[:1] if "geo" in text else options:
        assert len(fp.read_vintages(frame(text), **{name: value}).latest())


def as_saved(text):
    """The same table, saved in other ways."""
    yield text.encode("utf-16")
    yield text.upper().encode("utf-8-sig")
    yield text.replace(",", "\t").replace("\n", "\r\n").encode()
    yield ("Prévisions – €\n\n" + text.replace(",", ";").replace(".", ",")).encode("cp1252")
    for form in (r"\3/\2/\1", r"\2/\3/\1", r"\1\2\3"):
        yield re.sub(r"(\d{4})-(\d\d)-(\d\d)", form, text).encode()
    for form in (r"\1/\2", r"FY\1–\2", r"\1/20\2"):
        yield re.sub(r"(\d{4})-(2\d)\b", form, text).encode()
    yield re.sub(r"March (\d+)", r"\1-03", re.sub(r"(\d{4})(Q\d)", r"\2 \1", text)).encode()


def test_other_ways_of_saving_change_nothing(tmp_path):
    scored = Path(__file__).parents[2] / "backtesting/files"
    target = fp.read_vintages(scored / "score_target.csv")
    forecasts = "origin,period,forecast\n2020-02-20,2020Q1,4.5\n2020-06-03,2020Q2,5.25\n"
    triangle, path = FILES / "fiscal_years_triangle.csv", tmp_path / "a.csv"
    for content in as_saved(forecasts):
        path.write_bytes(content)
        assert list(fp.score_forecasts(path, target).iloc[0, :2]) == [2, 0.625]
    for content in as_saved(triangle.read_text()):
        path.write_bytes(content)
        assert fp.read_vintages(path) == fp.read_vintages(triangle)
    (folder := tmp_path / "folder").mkdir()
    files = sorted((FILES / "day_first_names").iterdir())
    for contents in zip(*(as_saved(file.read_text()) for file in files), strict=True):
        for file, content in zip(files, contents, strict=True):
            (folder / file.name.upper().replace("_", " ")).write_bytes(content)
        assert fp.read_vintages(folder) == fp.read_vintages(FILES / "day_first_names")
