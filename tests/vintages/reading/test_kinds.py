"""One small made-up file for each way in which a table can go wrong, with the right values."""

import gzip
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rdata

import firstprint as fp
from tests.support.made_up import NAN, write_workbook

FILES = Path(__file__).parents[1] / "files"
pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")

TWO = {"2020Q1": [100, 101, NAN, 101], "2020Q2": [103, NAN, NAN, 103]}
THREE = {"2020Q1": [100, 101, 102, 102], "2020Q2": [103, 104, NAN, 104], "2020Q3": [105]}
FLAGGED = {"2020-01": [100, 100.5, NAN, 100.5], "2020-02": [101]}
# By file: its options, and the first, second, third and latest values of some periods.
RIGHT = {
    "two_countries_merged.csv": (
        {"series": "AA"},
        {"2020Q1": [100, 100, NAN, 100], "2020Q2": [101]},
    ),
    "two_countries_same_day.csv": ({"series": "aa"}, {"2020Q1": [100], "2020Q2": [101]}),
    "series_ignored.csv": ({"series": "AA"}, {"2020Q1": [100, 102]}),
    "quarters_as_months.csv": ({"frequency": "quarterly"}, {"2020Q1": [101, 102, 102, 102]}),
    "empty_last_vintage.csv": ({}, TWO),
    "minus_999.csv": ({}, {"2020Q1": [100], "2020Q2": [103], "2020Q3": [105]}),
    "valid_to_ignored.csv": ({}, {"2020Q1": [100, 100, NAN, NAN]}),
    "thirteen_digits.csv": ({}, {"2020Q1": [1234567890123, 1234567890124]}),
    "sdmx_delete.csv": ({}, {"2020Q1": [100, 101, NAN, NAN], "2020Q2": [103, 103, NAN, 103]}),
    "two_header_rows.xlsx": ({}, THREE),
    "two_header_rows_gap.xlsx": ({}, THREE),
    "year_month_vintage_rows.csv": ({}, {"2020-01": [100, 101, 102, 102], "2020-03": [106]}),
    "summary_rows_triangle.csv": (
        {},
        {"2020Q1": [0.5, 0.6, 0.6, 0.6], "2020Q2": [0.7, 0.9, NAN, 0.9]},
    ),
    "first_second_third.csv": ({}, {"2020Q1": [1.1, 1.2, 1.3, 1.6], "2020Q2": [2.1, 2, 2.2, 2.4]}),
    "file_per_vintage.zip": (
        {"series": "AAA"},
        {"2020-01": [100, 101, NAN, 101], "2020-02": [103]},
    ),
    "packed_key.tsv": ({}, FLAGGED),
    "flag_suffix.csv": ({}, FLAGGED),
    "blocks_per_period.csv": ({}, {"2020Q1": [1.1, 1.3, 1.3, 1.3], "2020Q2": [2, 2.2, NAN, 2.2]}),
    "split_date_columns.csv": ({}, TWO),
    "same_day_correction.csv": ({}, {"2020Q1": [101]}),
    "remarks_column.csv": ({}, {"2020Q1": [100, 101, 101, 101], "2020Q2": [103, 104, NAN, 104]}),
    "long.csv.gz": ({}, TWO),
    "long.dta": ({}, TWO),
}
LONG = "period,vintage,value\n2020Q1,2020-04-30,100\n2020Q1,2020-07-30,101\n2020Q2,2020-07-30,103\n"
TRIANGLE = "period,2020-04-30,2020-07-30\n2020Q1,100,101\n2020Q2,,103\n"


def check(vintages, expected):
    table = vintages.releases().rename(index=str)
    for period, values in expected.items():
        np.testing.assert_array_equal(table.loc[period].iloc[: len(values)], values, period)


@pytest.fixture
def read(tmp_path):
    def read(text, reader=fp.read_vintages, **options):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        return reader(tmp_path / "a.csv", **options)

    return read


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_values(name):
    options, expected = RIGHT[name]
    check(fp.read_vintages(FILES / name, **options), expected)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("quarters_as_months.csv", "as far apart as quarterly"),
        ("changes_with_second_signal.csv", 'not used: "other"'),
        ("empty_last_vintage.csv", "2020-10-30 is empty"),
        ("minus_999.csv", "-999 is read as a missing value"),
        ("same_day_correction.csv", "last value stands"),
        ("summary_rows_triangle.csv", '"Latest estimate"'),
        ("remarks_column.csv", '"Remarks"'),
        ("first_second_third.csv", "is assumed"),
    ],
)
def test_what_was_assumed_or_left_out_is_noted(name, words):
    with pytest.warns(fp.ReadingNote, match=words):
        fp.read_vintages(FILES / name)


def test_a_second_signal_withdraws_nothing():
    assert list(fp.read_vintages(FILES / "changes_with_second_signal.csv").latest()) == [5, 6, 7, 8]


def test_quarters_written_as_months_have_growth_rates():
    growth = fp.read_vintages(FILES / "quarters_as_months.csv").transform("growth")
    assert growth.release(1)["2020Q1"] == pytest.approx(1)
    assert fp.read_vintages(FILES / "quarters_as_months.csv", frequency="monthly").freq == "M"


@pytest.mark.parametrize("key", ["geo", "Country", "REF_AREA", "Land", "pays"])
def test_two_series_never_merge_whatever_their_key_is_called(read, key):
    text = (FILES / "two_countries_merged.csv").read_text().replace("geo", key)
    with pytest.raises(fp.FirstprintError, match='"AA", "BB".*-o series=AA'):
        read(text)
    assert list(read(text, series="BB").latest()) == [700, 707]
    assert len(read(text, ignore_columns=key).dates) == 4


def test_stages_flags_and_base_years_are_no_keys(read):
    extra = ["kind,status,prices", "advance,P,old", "second,A,new", "advance,P,new"]
    text = "\n".join(f"{line},{more}" for line, more in zip(LONG.splitlines(), extra, strict=True))
    with pytest.warns(fp.ReadingNote, match='"kind", "status"'):
        check(read(text.replace("old", "new")), TWO)
    longer = text + "\n2020Q1,2020-10-30,101,third,A,new\n2020Q2,2020-10-30,103,second,A,new"
    assert len(read(longer).dates) == 3


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (LONG, {"date_order": "dmy"}),
        (LONG, {"missing": "-99"}),
        (LONG, {"partial": True}),
        (TRIANGLE, {"absent": "unchanged"}),
    ],
)
def test_an_option_without_effect_is_an_error(read, text, option):
    with pytest.raises(fp.FirstprintError, match=f"option {next(iter(option))} has no effect"):
        read(text, **option)


def test_a_series_that_the_file_lacks_is_an_error(read):
    with pytest.raises(fp.FirstprintError, match='no series "BB".*only.*"AA"'):
        fp.read_vintages(FILES / "series_ignored.csv", series="BB")
    with pytest.raises(fp.FirstprintError, match='no series "BB"'):
        read(TRIANGLE, series="BB")


def test_marks_for_gaps(read):
    check(read(TRIANGLE.replace(",,", ",x,"), missing="x"), TWO)
    check(read(TRIANGLE.replace(",,", ",-99.0,"), missing=-99), TWO)
    assert read(TRIANGLE.replace("103", "-999"), missing="none").latest().iloc[-1] == -999
    with pytest.warns(fp.ReadingNote, match="-999 is read as a number"):
        deficit = read(TRIANGLE.replace("103", "-999").replace("101", "-1010"))
    assert list(deficit.latest()) == [-1010, -999]


@pytest.mark.parametrize("amount", ["5 m", "5 bn", "5%", "5 k"])
def test_a_unit_is_not_taken_for_a_flag(read, amount):
    with pytest.raises(fp.FirstprintError, match="is not a number"):
        read(LONG.replace("103", amount))


def test_stamps_are_ordered_by_the_clock_and_not_by_the_row(read):
    text = (
        "TIME_PERIOD,OBS_VALUE,ACTION,VALID_FROM,VALID_TO\n"
        "2020-Q1,7,Replace,2021-01-20T15:30:01.000+01:00,\n"
        "2020-Q1,5,Replace,2020-05-06T15:30:00Z,\n"
        "2020-Q1,,Delete,,2021-01-20T14:30:00Z\n"
    )
    assert read(text).to_wide().to_numpy().tolist() == [[5, 7]]


def test_an_inclusive_end_of_validity(read):
    text = "period,value,valid_from,valid_to\n2020Q1,1,2020-05-06,2020-08-04\n"
    text += "2020Q1,2,2020-08-05,2020-11-03\n2020Q2,3,2020-11-04,\n"
    check(read(text), {"2020Q1": [1, 2, NAN, NAN]})


def test_a_table_of_releases_has_no_dates(read):
    releases = read("quarter,advance,preliminary,final\n2020Q1,,2,3\n2020Q2,4,5,\n")
    check(releases, {"2020Q1": [NAN, 2, 3, 3], "2020Q2": [4, 5, NAN, 5]})
    assert (
        read("period,release,value\n2020Q1,2,2\n2020Q1,3,3\n2020Q2,1,4\n2020Q2,2,5\n") == releases
    )
    for dated in (
        lambda: releases.as_of("2021-01-01"),
        lambda: fp.Archive({"a": releases}).as_of("2021-01-01"),
        lambda: releases.transform("growth"),
        releases.release_dates,
    ):
        with pytest.raises(fp.FirstprintError, match="without dates"):
            dated()


def test_headers_of_years_over_months_and_of_names_over_dates(read):
    check(read("period,2020,\n,Apr,Jul\n2020Q1,100,101\n2020Q2,,103\n"), TWO)
    text = ",A,,B,\nperiod,2020-04-30,2020-07-30,2020-04-30,2020-07-30\n"
    archive = read(text + "2020Q1,100,101,1,2\n2020Q2,,103,,3\n", fp.read_archive)
    check(archive["A"], TWO)
    assert list(archive["B"].latest()) == [2, 3]


def test_the_bundesbanks_attribute_rows_and_unknown_days(read):
    text = '\ufeff"",30.04.2020,40.07.2020\nunit,EUR,EUR\nDecimals,2,2\n'
    text += "2020-Q1,100,101\n2020-Q2,,103\n"
    check(vintages := read(text), TWO)
    assert str(vintages.dates[-1].date()) == "2020-07-31"


def test_a_slip_in_a_run_of_months_is_mended_with_a_note(read):
    months = ["Jan-20", "Feb-20", "Mar-202", "Apr-20", "Apr-20 [new prices]", "Jun-20"]
    with pytest.warns(fp.ReadingNote, match="is read as 2020-05"):
        vintages = read(f"period,{','.join(months)}\n2019Q4,1,2,3,4,5,6\n")
    assert list(vintages.dates.month) == [1, 2, 3, 4, 5, 6]


def test_the_advice_for_unknown_headings_works(read):
    text = LONG.replace("period,vintage", "Quartal,Stand am")
    with pytest.raises(fp.FirstprintError, match='"Quartal", "Stand am"') as refusal:
        read(text)
    words = shlex.split(str(refusal.value).rpartition("try ")[2].rstrip("."))
    check(read(text, **dict(word.split("=") for word in words[1::2])), TWO)


def test_r_files(tmp_path, monkeypatch):
    frame = pd.read_csv(FILES / "long.csv.gz").astype({"period": object, "vintage": object})
    rdata.write_rds(tmp_path / "a.rds", frame)
    rdata.write_rda(tmp_path / "a.rda", {"gdp": frame, "gnp": frame}, compression="xz")
    check(fp.read_vintages(tmp_path / "a.rds"), TWO)
    assert list(fp.read_archive(tmp_path / "a.rda")) == ["gdp", "gnp"]
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(fp.FirstprintError, match="pip install rdata"):
        fp.read_vintages(tmp_path / "a.rds")


def test_a_cut_off_gzip_is_refused(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(LONG.encode())[:-12])
    with pytest.raises(fp.FirstprintError, match="cut off or damaged"):
        fp.read_vintages(tmp_path / "a.gz")


def test_a_sheet_for_each_vintage(tmp_path):
    first, second = [["date", "gdp"], ["2020Q1", 100]], [["2020Q1", 101], ["2020Q2", 103]]
    sheets = {"July 2020": [first[0], *second], "April 2020": first}
    check(fp.read_vintages(write_workbook(tmp_path / "a.xlsx", sheets)), TWO)


def saved(tmp_path, text, **options):
    (path := tmp_path / "saved.csv").write_text(text, encoding="utf-8")
    return fp.read_archive(path, **options)


def test_a_remark_beside_a_blocks_period_does_not_merge_it_with_the_block_before(tmp_path):
    header, *lines = (FILES / "blocks_per_period.csv").read_text().splitlines()
    text = "\n".join(f"{line},checked" for line in (header, *lines))
    (series,) = saved(tmp_path, text).values()
    assert series.to_wide().equals(fp.read_vintages(FILES / "blocks_per_period.csv").to_wide())


def test_parts_of_dates_may_be_saved_as_decimals(tmp_path):
    text = "value,target_quarter,target_year,origin_year,origin_month\n"
    (series,) = saved(tmp_path, text + "1,1.0,2020.0,2.02E+03,5.0\n2,1,2020,2020,10.0\n").values()
    assert series.to_wide().loc["2020Q1"].to_dict() == {
        pd.Timestamp("2020-05-15"): 1,
        pd.Timestamp("2020-10-15"): 2,
    }


@pytest.mark.parametrize("damage", ["#VALUE!", "#DIV/0!", "#NAME?", "########"])
def test_a_spreadsheets_error_in_the_first_column_is_no_comment(tmp_path, damage):
    text = f"value,period,vintage\n1,2020Q1,2020-05-01\n{damage},2020Q1,2020-06-01\n# remark\n"
    with pytest.raises(fp.FirstprintError, match="cell A3"):
        saved(tmp_path, text)


def test_two_encodings_of_one_name_are_one_series(tmp_path):
    rows = ["C\u00f4te,2020Q1,2020-05-01,1", "Co\u0302te,2020Q1,2020-06-01,2"]
    text = "\n".join(["country,period,vintage,value", *rows, "Mali,2020Q1,2020-05-01,3"])
    assert list(saved(tmp_path, text)) == ["C\u00f4te", "Mali"]
