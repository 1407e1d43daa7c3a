"""Indicators as they stood: comparing, combining and dating vintages, and following signals."""

import operator

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import firstprint as fp
from tests.support.made_up import NAN, payrolls, triangle

GDP = triangle([[1, 2, 2], [3, 3, NAN], [NAN, 4, 5], [NAN, NAN, 6]])
RATE = pd.Series([1.0, 2, 3, 4, NAN, 6, 7], pd.period_range("2008-01", periods=7, freq="M"))


def rows(table):
    return table.reset_index().astype(object).map(str).to_numpy().tolist()


def test_compare_lists_what_is_new_changed_or_withdrawn():
    assert list(GDP.compare()) == ["before", "after", "revision"]
    assert rows(GDP.compare()) == [
        ["2008Q2", "3.0", "nan", "nan"],
        ["2008Q3", "4.0", "5.0", "1.0"],
        ["2008Q4", "nan", "6.0", "nan"],
    ]
    assert GDP.compare("2008-11-01", "2009-02-01").equals(GDP.compare(new="2009-02-01"))
    assert GDP.compare("2008-11-01")["revision"].dropna().tolist() == [1]
    assert GDP.compare("2008-11-01", "2008-12-01").empty


def test_a_new_base_alone_revises_no_growth_rate():
    levels = np.random.default_rng(0).uniform(90, 110, (30, 1)) * [1, 1.37]
    assert triangle(levels).transform("annualized").compare().empty


@st.composite
def histories(draw):
    days = sorted(draw(st.sets(st.integers(0, 9), min_size=1, max_size=4)))
    cells = st.lists(st.sampled_from([NAN, -1, 0, 2, 3]), min_size=len(days), max_size=len(days))
    values = [[5] * len(days), *draw(st.lists(cells, max_size=4))]
    return triangle(values, dates=pd.Timestamp("2010-01-01") + pd.to_timedelta(days, "D"))


@settings(max_examples=60)
@given(
    histories(),
    histories(),
    st.sampled_from(
        [
            "add",
            "sub",
            "mul",
            "truediv",
            "pow",
            "lt",
            "le",
            "gt",
            "ge",
        ]
    ),
)
def test_an_operation_is_that_of_pandas_on_each_days_vintages(left, right, name):
    operation = getattr(operator, name)
    result = operation(left, right)
    assert result.dates[0] == max(left.dates[0], right.dates[0])
    for day in pd.date_range(result.dates[0], "2010-01-11"):
        pair = pd.concat([left.as_of(day), right.as_of(day)], axis=1).dropna()
        expected = operation(pair.iloc[:, 0], pair.iloc[:, 1]).astype(float)
        assert result.as_of(day).dropna().to_dict() == expected[np.isfinite(expected)].to_dict()


def test_numbers_and_numpy_work_on_either_side_and_equality_keeps_its_meaning():
    assert (100 * (GDP / 2 - 1)).latest().dropna().tolist() == [0, 150, 200]
    assert np.float64(7) - GDP == -GDP + 7 != GDP
    assert np.log(GDP) == GDP.transform("log")
    assert ((GDP > 2) & ~(GDP >= 6)).latest().dropna().tolist() == [0, 1, 0]
    total = GDP
    total += 1
    assert total == GDP + 1 and GDP.latest().iloc[0] == 2


def test_mixed_frequencies_name_the_cure_and_the_cure_works():
    rate = fp.Vintages.unrevised(RATE.rename("rate"), delay="5d")
    with pytest.raises(fp.FirstprintError, match=r"Bring rate .*\.aggregate\('quarterly'\)"):
        GDP - rate
    assert (GDP - rate.aggregate("quarterly")).latest().to_dict() == {pd.Period("2008Q1"): 0}


@pytest.mark.parametrize("how", ["mean", "sum", "last"])
def test_aggregating_gives_what_an_archive_gives_on_each_day(how):
    daily = pd.Series(np.arange(200.0), pd.period_range("2008-01-10", periods=200, freq="D"))
    for own in (payrolls(30), fp.Vintages.unrevised(daily[daily.index.day_of_week < 5])):
        result = own.aggregate("quarterly", how)
        for day in result.dates[::3]:
            expected = fp.Archive({"x": own}).as_of(day, "quarterly", how)["x"].dropna()
            assert result.as_of(day).to_dict() == expected.to_dict()


@pytest.mark.parametrize(("delay", "day"), [("5d", "03-05"), ("0d", "02-29"), ("1m", "03-31")])
def test_an_unrevised_value_is_known_from_its_day_on(delay, day):
    rate = fp.Vintages.unrevised(RATE, delay)
    assert rate.release_dates()["2008-02"] == pd.Timestamp(f"2008-{day}")
    assert rate.as_of(pd.Timestamp(f"2008-{day}") - pd.Timedelta(days=1)).tolist() == [1]
    assert rate.release(1).to_dict() == RATE.dropna().to_dict()


def test_a_lone_series_joins_a_backtest_with_the_option_that_its_refusal_names(tmp_path):
    jobs = payrolls(40)
    rate = pd.Series(np.arange(40.0), jobs.periods, name="rate")
    jobs.to_changes().to_csv(tmp_path / "jobs.csv", index=False)
    rate.to_csv(tmp_path / "rate.csv")
    with pytest.raises(fp.FirstprintError, match="-o unrevised=5d.*Vintages.unrevised"):
        fp.read_vintages(tmp_path / "rate.csv")
    with pytest.raises(fp.FirstprintError, match="unrevised has no effect"):
        fp.read_vintages(tmp_path / "jobs.csv", unrevised="5d")
    archive = fp.read_archive(tmp_path, unrevised="20d")
    assert archive["jobs"] == jobs and archive["rate"] == fp.Vintages.unrevised(rate, "20d")
    assert fp.read_vintages(rate.reset_index().astype(str), unrevised="20d") == archive["rate"]
    test = fp.backtest(
        lambda data, _: [data["rate"].max()], archive, "jobs", steps=1, start="1966-01-01"
    )
    # On 15 January the jobs of December are out, and the rate only of November.
    assert test.forecasts.query("data == 'real time'")["forecast"].iloc[0] == 10


def test_true_days_are_matched_by_month():
    days = ["2008-10-03", "2008-10-10", "2008-10-31", "2009-01-31", "2009-02-06"]
    with pytest.warns(UserWarning, match="1 of the 3 vintages of GDP, such as that of 2009-04"):
        dated = GDP.with_dates(days)
    assert list(dated.dates.strftime("%F")) == ["2008-10-10", "2009-01-31", "2009-04-30"]
    np.testing.assert_array_equal(dated.to_wide(), GDP.to_wide())


def test_episodes_are_followed_as_they_grow_merge_and_vanish():
    signal = triangle(
        [
            [1, 0, 0, 0, NAN],
            [0, 0, 0, 0, 0],
            [NAN, 1, 1, 1, NAN],  # a vintage that lacks it withdraws nothing
            [NAN, NAN, 0, 1, 1],
            [NAN, NAN, 1, 1, 0],
            [NAN, NAN, NAN, NAN, 1],
        ]
    )
    found = signal.episodes()
    assert list(found) == ["start", "end", "first seen", "withdrawn"]
    assert [[cell[:10] for cell in row[1:]] for row in rows(found)] == [
        ["2008Q1", "2008Q1", "2008-10-30", "2009-01-30"],
        ["2008Q3", "2008Q4", "2009-01-30", "NaT"],
        ["2009Q2", "2009Q2", "2009-10-30", "NaT"],
    ]
    assert (GDP > 10).episodes().empty


def test_sahms_rule_in_the_us(snapshot_inputs):
    """Against a loop over the vintages of 2008, and today's data."""

    def sahm(rate):
        mean = rate.rolling(3).mean()
        return (mean - mean.shift().rolling(12).min()).round(2)

    rate = snapshot_inputs["alfred/UNRATE"].until("2012-12-31")
    slump = (rate.apply(sahm) >= 0.5).episodes().iloc[-1]
    days = [
        day for day in rate.dates[rate.dates.year == 2008] if sahm(rate.as_of(day)).iloc[-1] >= 0.5
    ]
    assert slump["first seen"] == days[0] and pd.isna(slump["withdrawn"])
    assert slump["start"] == (sahm(rate.latest())["2007":] >= 0.5).idxmax()


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: GDP.compare("2009-05-01", "2008-11-01"), "earlier day first"),
        (lambda: GDP.compare(new="2008-11-01"), "no vintage before"),
        (lambda: GDP.latest() - GDP, "Vintages.unrevised"),
        (lambda: GDP + "1", "Vintages and numbers"),
        (lambda: GDP - triangle([[1]], "1990Q1"), "No period has a result"),
        (lambda: GDP.episodes(), "is no signal"),
        (lambda: GDP.aggregate("monthly"), "cannot be made monthly"),
        (lambda: GDP.with_dates(["1990-01-01"]), "None of the dates"),
        (lambda: GDP.with_dates("2008-10-03"), "a list of days"),
        (lambda: fp.Vintages.unrevised(RATE, "-1d"), "is no delay"),
        (lambda: fp.Vintages.unrevised(RATE.to_timestamp()), "to_period"),
        (lambda: fp.Vintages.unrevised(RATE * np.inf), "2008-01 is not a finite number"),
    ],
)
def test_mistakes_name_their_cause(mistake, cause):
    with pytest.raises(fp.FirstprintError, match=cause):
        mistake()
