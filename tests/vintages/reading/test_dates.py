"""No date is guessed in silence: names, fiscal years, weeks and half-years, with right values."""

import datetime as dt
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import firstprint as fp
from firstprint.econometrics.samples import within
from firstprint.sources.tidy import Input, read_tidy, write_tidy
from firstprint.vintages import period_labels
from firstprint.vintages.estimates import choose_estimate
from tests.support.advice import advised, with_notes
from tests.support.commands import firstprint, refused, succeeded
from tests.support.made_up import NAN

FILES = Path(__file__).parents[1] / "files/dates"
pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")


def days(vintages):
    return list(vintages.dates.strftime("%Y-%m-%d"))


def span(vintages):
    first = vintages.periods[0]
    return f"{first.start_time:%Y-%m-%d} {first.end_time:%Y-%m-%d}"


def folder_of(path, names):
    for i, name in enumerate(names):
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / f"{name}.csv").write_text(f"year,gdp\n2018,{i}\n2019,{10 + i}\n")
    return path


def long_table(periods, vintages=("2030-01-15", "2030-02-15"), heading="period"):
    rows = [(p, v, i + j) for i, p in enumerate(periods) for j, v in enumerate(vintages)]
    return pd.DataFrame(rows, columns=[heading, "vintage", "value"])


# By file: its options, its frequency, and a period's releases and latest value.
RIGHT = {
    "fiscal_quarters.parquet": ({}, "Q-MAR", "2019Q2", [1, 2, NAN, 2]),
    "fiscal_years_before_2012.csv": ({}, "Y-MAR", "2008/09", [110, 111, 112, 112]),
    "week_numbers.csv": ({"frequency": "weekly"}, "W-SAT", "2021-01-23", [121, 122, NAN, 122]),
    "fiscal_years_triangle.csv": ({}, "Y-MAR", "2020/21", [2.4, 9.5, 9.9, 9.9]),
    "iso_weeks.csv": ({}, "W-SUN", "2021-01-03", [110, 111, 112, 112]),
    "half_years.csv": ({}, "6M", "2020H2", [110, 111, 112, 112]),
    "hub_target.csv": ({}, "W-SAT", "2024-01-06", [10, 12, NAN, 12]),
    "target_year_and_quarter.csv": ({}, "Q-DEC", "2020Q1", [1, 2, NAN, 2]),
    "base_year_in_name": ({}, "Y-DEC", "2020", [110, 111, NAN, 111]),
}


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_values(name, tmp_path):
    options, freq, period, values = RIGHT[name]
    found = fp.read_vintages(FILES / name, **options)
    table = found.releases().set_axis(period_labels(found.periods))
    assert found.freq == freq
    np.testing.assert_array_equal(table.loc[period], values)
    fp.Archive({"a": found}).to_parquet(tmp_path / "a.parquet")
    write_tidy(Input("own/a", found), tmp_path / "tidy.parquet")
    assert read_tidy(tmp_path / "tidy.parquet").data == found
    assert fp.read_vintages(tmp_path / "a.parquet") == found == fp.read_vintages(found.to_long())


def test_august_does_not_see_decembers_figures():
    found, notes = with_notes(fp.read_vintages, FILES / "day_first_names")
    assert days(found) == ["2021-12-15", "2022-12-14", "2023-12-13"] and not notes
    assert list(found.as_of("2022-08-01")) == [100, 110]
    assert days(fp.read_vintages(FILES / "base_year_in_name")) == ["2021-12-15", "2022-12-15"]


@pytest.mark.parametrize(
    "form",
    [
        *("gdp %d.%m.%Y", "gdp %d %m %Y", "gdp_%d_%m_%Y", "%m-%d-%Y gdp", "gdp%d%m%Y", "%Y %m %d"),
        *("gdp %d %B %Y", "gdp %B %d, %Y", "gdp_%d%b%Y", "%Y-%b-%d", "gdp %dth %B %Y", "%d-%b-%y"),
        *("%Y/%m/%d", "%Y/%m/%d/gdp", "%Y/gdp %d.%m.%Y", "%Y/%B %d", "%Y-%m/%Y-%m-%d", "%Y_%m%d"),
        *("gdp_%Y%m%d1530", "%Y-%m-%dT10-11-12", "%Y%m%d_101112", "%d.%m.%Y 20.15", "m2_%d_%m_%Y"),
        *("gdp_base2015_%d_%m_%Y", "gdp_2015_%Y-%m-%d", "%Y-%m-%d (2015=100)", "gdp_2015_%d_%m_%Y"),
        *("database_%Y_%m_%d", "cpi_%d_%m_%Y_prices", "1990-01-01 to %Y-%m-%d", "%YQ3_%Y-%m-%d"),
    ],
)
def test_a_day_in_a_name(tmp_path, form):
    dates = pd.DatetimeIndex(["2021-12-05", "2022-11-28", "2023-01-04"])
    assert days(fp.read_vintages(folder_of(tmp_path, dates.strftime(form)))) == list(
        dates.strftime("%Y-%m-%d")
    )


@pytest.mark.parametrize(
    ("names", "expected", "words"),
    [
        (("gdp Q4 2021", "gdp_q1_2022"), ("2021-11-15", "2022-02-15"), ""),
        (("4Q2021", "1Q 2022"), ("2021-11-15", "2022-02-15"), ""),
        (("2021/Q4", "2022/Q1"), ("2021-11-15", "2022-02-15"), ""),
        (("gdp 12.2021", "gdp 11.2022"), ("2021-12-15", "2022-11-15"), ""),
        (("BIP Dezember 2021", "BIP März 2022"), ("2021-12-15", "2022-03-15"), ""),
        (("FRED-MD_2020m12", "2021-rev-08-md"), ("2020-12-15", "2021-08-15"), ""),
        (("m2_2021_12", "m2_2022_11"), ("2021-12-15", "2022-11-15"), ""),
        (("base2010_2021-12", "base2015_2022-11"), ("2021-12-15", "2022-11-15"), ""),
        (("weoapr2021", "weooct2021"), ("2021-04-15", "2021-10-15"), ""),
        (("gdp_122021", "gdp_112022"), ("2021-12-15", "2022-11-15"), ""),
        (("t 1.1.10 2021-12", "t 1.1.10 2022-11"), ("2021-12-15", "2022-11-15"), ""),
        (("22nd of May 2021", "15–12–2021"), ("2021-05-22", "2021-12-15"), ""),
        (("gdp_4Q21", "gdp Q1-22"), ("2021-11-15", "2022-02-15"), "two-digit"),
        (("table II 2021", "table II 2022"), ("2021-12-31", "2022-12-31"), "names no day"),
        (("gdp_Dec21", "gdp_Nov22"), ("2021-12-15", "2022-11-15"), "two-digit"),
        (("myanmar_2021", "myanmar_2022"), ("2021-12-31", "2022-12-31"), "names no day"),
        (("v5_2021", "v6_2022"), ("2021-12-31", "2022-12-31"), "names no day"),
        (("gdp_2021", "gdp_2022"), ("2021-12-31", "2022-12-31"), "names no day"),
        (("gdp_2015_2021", "gdp_2015_2022"), ("2021-12-31", "2022-12-31"), "names no day"),
        (("2021-W52", "2022-W03"), ("2022-01-02", "2022-01-23"), "names no day"),
        (("2021 H2", "2022 H1"), ("2021-12-31", "2022-06-30"), "names no day"),
        (("Autumn 2021", "Spring 2022"), ("2021-11-30", "2022-05-31"), "names no day"),
        (("budget 2020-21", "budget 2021-22"), ("2021-03-31", "2022-03-31"), "fiscal years"),
        (
            ("2021-09-30 of 2021-12-15", "2022-09-30 of 2022-12-14"),
            ("2021-12-15", "2022-12-14"),
            "holds other dates",
        ),
    ],
)
def test_other_dates_in_names(tmp_path, names, expected, words):
    found, notes = with_notes(fp.read_vintages, folder_of(tmp_path, names))
    assert days(found) == list(expected) and words in notes and bool(words) == bool(notes)


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (("gdp 01.12.2021", "gdp 02.11.2022"), "date_order"),
        (("gdp 15.12.21", "gdp 14.12.22"), "date_order"),
        (("gdp_211215", "gdp_221214"), "date_order"),
        (("gdp_201214", "gdp_201221"), "date_order"),
        (("15.12.2021", "12.14.2022"), "day first"),
        (("31.02.2021", "14.12.2022"), "does not exist"),
        (("2021 gdp 15 12", "2022 gdp 14 12"), "more of a date than its year"),
        (("IV kv 2021", "I kv 2022"), "more of a date than its year"),
        (("pib_2021_T4", "pib_2022_T1"), "more of a date than its year"),
        (("winter 2021", "winter 2022"), "more of a date than its year"),
        (("gdp_2021_4", "gdp_2022_1"), "quarter or a month"),
    ],
)
def test_a_name_in_doubt_is_refused(tmp_path, names, words):
    with pytest.raises(fp.FirstprintError, match=words) as refusal:
        fp.read_vintages(folder_of(tmp_path, names))
    for name, value in advised(refusal.value):
        assert len(fp.read_vintages(tmp_path, **{name: value}).dates) == 2


def test_no_file_of_a_folder_is_lost_in_silence(tmp_path):
    folder_of(tmp_path, ["2020-01-20"])
    (tmp_path / "2020-02-20.csv").write_text("gdp,year\n5,2018\n6,2019\n")
    (tmp_path / "2020-03-20.csv").write_text("year,gdp\n2018,.\n2019,.\n")
    found, notes = with_notes(fp.read_vintages, tmp_path)
    assert list(found.latest()) == [5, 6] and "2020-03-20.csv: holds no values" in notes


def test_names_and_cells_may_differ_in_order_and_a_short_file_waits_for_the_rest(tmp_path):
    (tmp_path / "01.03.2020.csv").write_text("date,gdp\n2/1/2020,1\n")
    (tmp_path / "02.04.2021.csv").write_text("date,gdp\n2/1/2020,2\n3/1/2020,3\n1/1/2021,4\n")
    found = fp.read_vintages(tmp_path, date_order="dmy")
    assert days(found) == ["2020-03-01", "2021-04-02"]
    assert found.as_of("2020-03-01").to_dict() == {pd.Period("2020-02"): 1}


@pytest.mark.parametrize(
    ("label", "day"),
    [
        ("2022 (14 Dec)", "2022-12-14"),
        ("2022 (Q4)", "2022-11-15"),
        ("2022Q4 (2023-01-26)", "2023-01-26"),
        ("Dec 2022 revised 20 Jan 2023", "2023-01-20"),
        ("Nov 2022 (reissued Dec 2022)", "2022-12-15"),
        ("Dec-22 [2019 prices]", "2022-12-15"),
        ("gdp_14.12.2022", "2022-12-14"),
        ("Budget December 2022", "2022-12-15"),
        ("December-20221", "2022-12-15"),
        ("2022", "2022-12-31"),
    ],
)
def test_a_label_is_read_whole(label, day):
    assert days(fp.read_vintages(long_table(["2022Q1", "2022Q2"], [label]))) == [day]


APRIL, OCTOBER = "2019-04-01 2020-03-31", "2019-10-01 2020-09-30"


@pytest.mark.parametrize(
    ("periods", "options", "expected"),
    [
        (("2007/08", "2008/09"), {}, "2007-04-01 2008-03-31"),
        (("2007-08", "2008-09"), {"frequency": "annual"}, "2007-04-01 2008-03-31"),
        (("2007/08",), {}, "2007-04-01 2008-03-31"),
        (("2011-12", "2012-13"), {}, "2011-04-01 2012-03-31"),
        (("1999/00", "2000/01"), {}, "1999-04-01 2000-03-31"),
        (("2007/08", "2007/09"), {}, "2007-08-01 2007-08-31"),
        (("2007-08", "2008-09"), {"frequency": "monthly"}, "2007-08-01 2007-08-31"),
        (("2019–20", "2020–21"), {}, APRIL),
        (("2019/2020", "FY 2020-21"), {}, APRIL),
        (("2019-20", "2020-21"), {"fiscal_year_end": "June"}, "2019-07-01 2020-06-30"),
        (("FY2020", "fy21"), {}, OCTOBER),
        (("FY2020", "FY2021"), {"fiscal_year_end": 3}, APRIL),
        (("FY2019", "FY2020"), {"fiscal_year_end": "March+1"}, APRIL),
        (("2020", "2021"), {"fiscal_year_end": "sep"}, OCTOBER),
        (("2019-04-01", "2020-04-01"), {"fiscal_year_end": "March"}, APRIL),
        (pd.period_range("2020", periods=2, freq="Y-SEP"), {}, OCTOBER),
        (("2019/20 Q1", "Q2 2019-20"), {}, "2019-04-01 2019-06-30"),
        (("FY2020Q1", "2QFY20"), {}, "2019-10-01 2019-12-31"),
        (("2020Q1", "2020Q2"), {"fiscal_year_end": "January"}, "2019-02-01 2019-04-30"),
        (("2020-W53", "2021w1"), {}, "2020-12-28 2021-01-03"),
        (("Week 53 2020", "Week 1 2021"), {"weeks": "epi"}, "2020-12-27 2021-01-02"),
        (("202053", "202101"), {}, "2020-12-27 2021-01-02"),
        ((202052, 202053), {"weeks": "iso"}, "2020-12-21 2020-12-27"),
        (("2014EW53", "2015EW01"), {}, "2014-12-28 2015-01-03"),
        (("2020-S2", "H1 2021"), {}, "2020-07-01 2020-12-31"),
        (("2020-12-31", "2021-06-30"), {}, "2020-07-01 2020-12-31"),
        (("2020-07", "2021-01", "2021-07"), {}, "2020-07-01 2020-12-31"),
        (("2020 (Q3)", "2020 (Q4)"), {}, "2020-07-01 2020-09-30"),
    ],
)
def test_periods_keep_their_true_spans(periods, options, expected):
    assert span(fp.read_vintages(long_table(periods), **options)) == expected


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Fiscal year": [2020, 2021]}, OCTOBER),
        ({"financial_year": ["2019-20"] * 2, "quarter": [1, 2]}, "2019-04-01 2019-06-30"),
        ({"year": [2020, 2021], "week": [53, 1]}, "2020-12-28 2021-01-03"),
        ({"MMWR year": [2020, 2021], "MMWR week": [53, 1]}, "2020-12-27 2021-01-02"),
        ({"year": [2020, 2021], "half": ["H2", "H1"]}, "2020-07-01 2020-12-31"),
        ({"epiweek": [202101, 202102]}, "2021-01-03 2021-01-09"),
    ],
)
def test_headings_tell_the_calendar(columns, expected):
    table = pd.DataFrame(columns).assign(vintage="2021-12-01", value=[1, 2])
    assert span(fp.read_vintages(table)) == expected


def test_vintages_count_weeks_where_periods_do():
    found = fp.read_vintages(long_table([202052, 202053], [202101, 202102]))
    assert days(found) == ["2021-01-09", "2021-01-16"]


def test_a_thirteenth_month_is_no_week():
    with pytest.raises(fp.FirstprintError, match='"202013" is not a month'):
        fp.read_vintages(long_table([202011, 202012, 202101, 202013]))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (FILES / "week_numbers.csv", "begins 55 days later.*frequency=weekly"),
        (FILES / "fiscal_years_before_2012.csv", "taken to end in March"),
        (long_table(["2027-01", "2028-02", "2029-01"]), "no year has a second value"),
        (long_table(["2028-04-01", "2029-04-01"]), "fiscal_year_end=March"),
        (long_table(["2028-01", "2028-02"], ["2028-03-01", "2031-03-01"]), "last period, 2028-02"),
    ],
)
def test_what_looks_like_a_wrong_guess_is_noted(source, words):
    notes = with_notes(fp.read_vintages, source)[1]
    assert re.search(words, notes)
    for name, value in advised(notes):
        assert not re.search(words, with_notes(fp.read_vintages, source, **{name: value})[1])


def test_half_years_work_throughout(tmp_path):
    rng, periods = np.random.default_rng(0), pd.period_range("1990-01", periods=60, freq="6M")
    levels = 100 * 1.02 ** np.arange(60)[:, None] + rng.normal(0, 0.1, (60, 60))
    table = pd.DataFrame(np.where(np.tri(60).T, levels, NAN), periods, (periods + 1).start_time)
    table.set_axis(period_labels(periods)).to_csv(tmp_path / "a.csv")
    found = fp.read_vintages(tmp_path / "a.csv")
    assert found.transform("yoy").latest().mean() == pytest.approx(4.04, abs=0.05)
    assert found.transform("annualized").latest().mean() == pytest.approx(4.04, abs=0.05)
    test = fp.backtest(lambda data, ahead: [2.0] * 2, found.transform("growth"), steps=2, window=4)
    assert test.scores.loc[("real time", 2), "rmse"] < 0.2
    scores = fp.score_forecasts(test.forecasts.drop(columns="step"), found.transform("growth"))
    assert scores["rmse"].equals(test.scores["rmse"])
    annual = fp.read_vintages(long_table(["1990", "1991"], ["1992-03-01"]))
    both = fp.Archive({"half": found, "year": annual}).as_of("1992-03-01")
    assert both.loc["1991Q4"].tolist() == [table.iloc[3, 3], 1]
    for command in ("revisions", "backtest"):
        page = ["--report", tmp_path / "p.html"]
        succeeded(firstprint(command, tmp_path / "a.csv", "--transform", "growth", *page))


def test_the_command_line_reads_flags_as_files_do():
    table = succeeded(firstprint("releases", FILES / "fiscal_years_before_2012.csv")).stdout
    assert pd.read_csv(io.StringIO(table))["period"][0] == "2007/08"
    command = ["backtest", "example:uk/gdp", "--transform", "growth", "--end", "Q4 2015"]
    refused(result := firstprint(*command, "--start", "03/07/2015"), "date_order")
    options = "=".join(advised(result.stderr)[1])
    told = succeeded(firstprint(*command, "--start", "03/07/2015", "-o", options)).stdout
    assert "2015-09-30 to 2015-12-31" in told


def test_arguments_are_read_as_files_are():
    gdp = fp.example("uk")["gdp"]
    assert gdp.as_of("30.06.2009").equals(gdp.as_of("2009-06-30"))
    with pytest.raises(fp.FirstprintError, match="month or the day first"):
        gdp.as_of("03/07/2009")
    assert choose_estimate(gdp, "30.06.2009").description == "the value on 2009-06-30"
    assert within(gdp.periods, ["2008/09", "H1 2009"]).sum() == 5
    wide = pd.DataFrame({"2020Q2": [1.0]}, pd.PeriodIndex(["2020Q1"], freq="Q"))
    assert days(fp.Vintages.from_wide(wide)) == ["2020-05-15"]


DAY_FORMS = [
    *("%Y-%m-%d", "%Y%m%d", "%Y.%m.%d", "%Y_%m_%d", "%d.%m.%Y", "%d %m %Y", "%d_%m_%Y", "%d-%m-%Y"),
    *("%m-%d-%Y", "%m.%d.%Y", "%d%m%Y", "%m%d%Y", "%d %b %Y", "%B %d, %Y", "%d%b%Y", "%Y %b %d"),
    *("%d.%m.%y", "%m-%d-%y", "%d-%b-%y", "%G-W%V-%u"),
]
VAGUE_FORMS = ["%Y-%m", "%Y%m", "%b %Y", "%m.%Y", "%YM%m", "%YQ{q}", "Q{q} %Y", "{q}Q%Y", "%Y"]
VAGUE_FORMS += ["%G-W%V", "%Y H{h}"]


@pytest.mark.parametrize("place", ["names", "long", "triangle"])
@pytest.mark.parametrize("form", DAY_FORMS + VAGUE_FORMS)
@settings(max_examples=6)
@given(st.lists(st.dates(dt.date(1992, 1, 1), dt.date(2025, 12, 31)), min_size=2, max_size=4))
def test_random_dates_read_back_or_are_refused_and_are_never_early(
    tmp_path_factory, form, place, dates
):
    dates = sorted({date.year: date for date in dates}.values())
    texts = [d.strftime(form).format(q=(d.month + 2) // 3, h=(d.month + 5) // 6) for d in dates]
    periods = pd.period_range("1990Q1", periods=2, freq="Q")
    table = pd.DataFrame(np.arange(2.0 * len(dates)).reshape(2, -1), periods, texts)
    source = folder = tmp_path_factory.mktemp("archive")
    if place == "names":
        for text, column in table.items():
            column.rename("gdp").rename_axis("period").to_csv(folder / f"gdp {text}.csv")
    elif place == "long":
        long = table.stack().rename_axis(["period", "vintage"]).rename("value")
        long.to_csv(source := folder / "a.csv")
    else:
        table.rename_axis("period").to_csv(source := folder / "a.csv")
    # By convention a month or a quarter stands for its middle; this option is for any other day.
    is_midway = form in VAGUE_FORMS[:8]
    try:
        found = fp.read_vintages(source, **({"vintage_day": "last"} if is_midway else {}))
    except fp.FirstprintError as error:
        assert re.search("date_order|only one vintage|holds no|same vintage", str(error))
        return
    np.testing.assert_array_equal(found.to_wide(), table)
    late = (found.dates - pd.DatetimeIndex(dates)).days
    assert late.min() >= 0 and late.max() <= (0 if form in DAY_FORMS else 366)
