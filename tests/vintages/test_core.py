import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import firstprint as fp
from firstprint.vintages.benchmarks import benchmark_vintages, detect_benchmarks, without_benchmarks
from tests.support.made_up import NAN, from_releases, triangle

# 2008Q1 is added late, 2008Q2 is withdrawn, and the third vintage has a new base year.
GDP = triangle(
    [
        [NAN, 99, 198, 198],
        [100, 100, 200, NAN],
        [101, 102, 206, 206],
        [NAN, 103, 208, 208],
        [NAN, NAN, 210, 212],
    ]
)


def values(series):
    return [None if np.isnan(value) else round(value, 4) for value in series]


def test_as_of_takes_the_vintage_in_force():
    assert values(GDP.as_of("2009-01-29")) == [100, 101]
    assert values(GDP.as_of("2009-01-30")) == [99, 100, 102, 103]
    assert isinstance(GDP.as_of("2009-01-30").index, pd.PeriodIndex)
    with pytest.raises(fp.FirstprintError, match="no vintage by 2000-01-01"):
        GDP.as_of("2000-01-01")


def test_back_history_has_no_releases():
    assert values(GDP.release(1)) == [None, None, 101, 103, 210]
    assert values(GDP.release(3)) == [None, None, 206, 208, None]


def test_a_late_first_vintage_holds_no_first_release():
    dates = pd.to_datetime(["2008-12-22", "2009-01-30", "2009-02-27", "2009-03-26"])
    late = triangle([[1, 1, 1, 1], [NAN, 2, 3, 4]], "2008Q3", dates)
    assert values(late.release(1)) == [None, 2]


def test_a_withdrawn_value_stays_withdrawn():
    assert values(GDP.latest()) == [198, None, 206, 208, 212]
    assert values(GDP.transform("diff").latest()) == [2, 4]


def test_growth_never_spans_a_change_of_base_year():
    assert values(GDP.transform("growth").release(2)) == values(
        [NAN, 2.0, 100 * (208 / 206 - 1), 100 * (212 / 208 - 1)]
    )


@pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4), ("M", 12), ("W-SAT", 52)])
def test_transforms_equal_pandas_on_each_vintage(freq, per_year):
    rng = np.random.default_rng(0)
    table = 100 + rng.integers(0, 3, (70, 6)).astype(float)
    table[rng.random(table.shape) < 0.1] = NAN
    vintages = triangle(table, "1930-01-04", freq=freq)
    wide = vintages.to_wide().reindex(pd.period_range(vintages.periods[0], vintages.periods[-1]))
    expected = {
        "diff": wide.diff(),
        "log": np.log(wide),
        "growth": 100 * (wide / wide.shift() - 1),
        "annualized": 100 * ((wide / wide.shift()) ** per_year - 1),
        "yoy": 100 * (wide / wide.shift(per_year) - 1),
    }
    for name, frame in expected.items():
        np.testing.assert_allclose(vintages.transform(name).to_wide(), frame.dropna(how="all"))


def test_daily_changes_skip_weekends():
    days = pd.PeriodIndex(["2024-01-04", "2024-01-05", "2024-01-08"], freq="D")
    rates = fp.Vintages.from_wide(pd.DataFrame({"2024-01-09": [5.0, 5.1, 5.3]}, days))
    assert list(rates.transform("diff").latest()) == [0.1, 0.2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GDP.release(0), "counted from 1"),
        (lambda: GDP.transform("pct"), "Unknown transform 'pct'"),
        (lambda: GDP.as_of("soon"), "'soon' is not a date"),
        (lambda: triangle([[1], [-2]]).transform("growth"), "-2 in 2008Q2"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(fp.FirstprintError, match=message):
        call()


def test_stretches_join_into_the_whole():
    wide = GDP.to_wide()
    parts = [fp.Vintages.from_wide(wide.iloc[:, 3:]), fp.Vintages.from_wide(wide.iloc[:, :3])]
    assert fp.Vintages.concat(parts) == GDP
    assert GDP.until("2009-04-30") == parts[1]


def test_benchmarks_are_detected_and_removed():
    releases = 100 + np.random.default_rng(1).random((80, 3)).cumsum(axis=0)
    plain = from_releases(releases)
    wide = plain.to_wide()
    wide.iloc[:, 50:] *= 1.5
    rebased = fp.Vintages.from_wide(wide)
    found = detect_benchmarks(rebased)
    assert list(found) == [plain.dates[50]] == list(benchmark_vintages(rebased, ["1972Q4"]))
    logs = without_benchmarks(rebased.transform("log"), found)
    np.testing.assert_allclose(logs.latest()[:48], np.log(plain.latest()[:48]))
    np.testing.assert_allclose(logs.release(1), np.log(rebased.release(1)))


def test_releases_equal_the_philadelphia_feds_own_table(published_files, snapshot_inputs):
    book = CalamineWorkbook.from_path(published_files / "checks/routput_first_second_third.xlsx")
    rows = book.get_sheet_by_name("DATA").to_python()[5:]
    periods = pd.PeriodIndex([row[0].replace(":", "") for row in rows], freq="Q")
    theirs = pd.DataFrame([row[1:4] for row in rows], periods, ["first", "second", "third"])
    theirs = theirs.apply(pd.to_numeric, errors="coerce").stack().dropna()
    ours = snapshot_inputs["rtdsm/routputMvQd"].transform("annualized").releases().stack()
    wrong = theirs.index[~((ours.reindex(theirs.index) - theirs).abs() < 1e-4)]
    assert len(theirs) == 717
    assert [str(period) for period, _ in wrong] == ["1995Q4"]


def test_alfreds_gdp_has_132_first_releases_and_revives_nothing(snapshot_inputs):
    gdp = snapshot_inputs["alfred/GDP"]
    assert (len(gdp.periods), gdp.release(1).count()) == (315, 132)
    assert pd.Period("1946Q1") not in gdp.as_of("1996-06-01").index


def test_known_benchmarks_are_among_those_detected(snapshot_inputs):
    found = set(detect_benchmarks(snapshot_inputs["rtdsm/ROUTPUTQvQd"]).to_period("Q").astype(str))
    assert {"1976Q1", "1981Q1", "1986Q1", "1992Q1", "1996Q1", "1999Q4", "2004Q1"} <= found
    assert len(found) < 20
