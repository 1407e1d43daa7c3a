"""What a model is given at each origin, and what becomes of its answers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.tsa.ar_model import AutoReg

import firstprint as fp
from firstprint.backtesting import autoregression, running
from tests.support.commands import firstprint, refused, succeeded

UK = fp.example("uk").transform("growth")
GDP = UK["gdp"]


def mean_of_all(data, periods):
    return np.full(len(periods), np.nansum(data.to_numpy()) / data.size)


def made_up(rng, freq, count, days):
    """With gaps, withdrawals and a ragged edge."""
    dates = pd.Timestamp("2002-01-01") + pd.to_timedelta(np.sort(rng.choice(900, days, False)), "D")
    periods = pd.period_range("2000-01", periods=count, freq=freq)
    values = np.where(rng.random((count, days)) < 0.1, np.nan, rng.normal(size=(count, days)))
    is_out = periods.end_time.to_numpy()[:, None] < dates.to_numpy()
    return pd.DataFrame(np.where(is_out, values, np.nan), periods, dates)


def archive_of(tables):
    return fp.Archive({name: fp.Vintages.from_wide(table) for name, table in tables.items()})


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from([None, 5]))
def test_nothing_published_after_an_origin_changes_its_real_time_forecast(seed, window):
    rng = np.random.default_rng(seed)
    tables = {"y": made_up(rng, "Q", 18, 6), "x": made_up(rng, "M", 54, 9)}
    origin = tables["y"].columns[rng.integers(5)]
    other = {}
    for name, table in tables.items():
        other[name] = table.copy()
        later = table.columns > origin
        shape = len(table), later.sum()
        other[name].loc[:, later] = np.where(
            rng.random(shape) < 0.2, np.nan, rng.normal(9, 1, shape)
        )
    first, second = (
        fp.backtest(mean_of_all, archive_of(own), "y", 2, end=origin, window=window)
        for own in (tables, other)
    )
    for part in ("forecasts", "benchmarks"):
        ours, theirs = (
            getattr(test, part).query("data == 'real time'").drop(columns="actual", errors="ignore")
            for test in (first, second)
        )
        pd.testing.assert_frame_equal(ours, theirs)
    assert not first.forecasts["forecast"].equals(second.forecasts["forecast"])


@pytest.mark.parametrize("freq", ["Q", "M", "D"])
def test_the_model_gets_as_of_and_then_the_latest_values_with_the_same_edge(freq):
    rng, seen = np.random.default_rng(1), []
    archive = archive_of({"y": made_up(rng, "Q", 18, 6), "x": made_up(rng, freq, 54, 9)})

    def spoiler(data, periods):
        seen.append((data.copy(), periods.copy()))
        data.iloc[:] = 1e9
        data.columns.name = "spoilt"
        return [0.0] * len(periods)

    fp.backtest(spoiler, archive, "y", 3)
    latest = archive_of(
        {name: own.to_wide().ffill(axis=1) for name, own in archive.items()}
    ).latest()
    for i, day in enumerate(archive["y"].dates):
        (then, periods), (now, _) = seen[2 * i : 2 * i + 2]
        pd.testing.assert_frame_equal(then, archive.as_of(day))
        pd.testing.assert_frame_equal(now, latest.reindex(then.index).where(then.notna()))
        assert list(periods) == [archive["y"].as_of(day).index[-1] + step for step in (1, 2, 3)]


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from(["first", "third", "1y", "latest"]))
def test_nor_does_it_change_a_rivals_forecast_or_an_interval(seed, actual):
    rng = np.random.default_rng(seed)
    origin, bank = GDP.dates[rng.integers(25, 60)], fp.example("uk_forecasts")["gdp"]

    def spoilt(series):
        table = series.to_wide()
        later = table.columns > origin
        table.loc[:, later] *= rng.normal(1, 0.3, (len(table), later.sum()))
        return fp.Vintages.from_wide(table)

    def known(target, rival):
        options = {"rivals": {"Bank": rival}, "quantiles": [0.1, 0.9], "allow_rebasing": True}
        test = fp.backtest(mean_of_all, target, None, 2, actual=actual, end=origin, **options)
        rows = test.forecasts.join(test.quantiles).query("data == 'real time'")
        return rows.pop("actual"), rows

    series = GDP, bank.transform("growth")
    (outcomes, ours), (others, theirs) = known(*series), known(*map(spoilt, series))
    pd.testing.assert_frame_equal(ours, theirs)
    assert not outcomes.equals(others) and ours.groupby("model")[0.9].count().min() > 10


def test_given_origins_a_rolling_window_and_another_outcome():
    test = fp.backtest(
        lambda data, periods: [data.sum()], GDP, origins=["2010-05-01"], window=8, actual="3y"
    )
    row = test.forecasts.iloc[0]
    assert list(test.forecasts) == ["data", "origin", "period", "step", "forecast", "actual"]
    assert row["forecast"] == pytest.approx(GDP.as_of("2010-05-01").tail(8).sum())
    assert (str(row["period"]), row["actual"]) == ("2010Q1", GDP.as_of("2013-06-30")["2010Q1"])


def test_the_autoregression_is_statsmodels():
    history = GDP.latest().to_numpy()
    np.testing.assert_allclose(autoregression(history, 5), AutoReg(history, 2).fit().forecast(5))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: [1, 2, 3], "shape"),
        (lambda: [1, np.nan], "missing"),
    ],
)
def test_a_failure_names_its_origin_and_loses_no_other(answer, words):
    def model(data, periods):
        return answer() if str(periods[0]) == "2009Q1" else [0, 0]

    with pytest.warns(UserWarning, match=f"origin 2009-03-31.*{words}"):
        test = fp.backtest(model, GDP, steps=2, start="2008-01-01", end="2009-12-31")
    assert (len(test.failures), test.forecasts["origin"].nunique()) == (2, 7)
    with pytest.raises(fp.FirstprintError, match="No origin gave a forecast"):
        fp.backtest(model, GDP, steps=2, origins=["2009-03-31"])


def test_an_interruption_keeps_the_finished_origins_and_long_runs_report(monkeypatch, capsys):
    def model(data, periods):
        if periods[0].year == 2005:
            raise KeyboardInterrupt
        return [0]

    monkeypatch.setattr(running, "_QUIET_SECONDS", 0)
    with pytest.warns(UserWarning, match="first 6 origins are kept"):
        assert fp.backtest(model, GDP).interrupted
    assert "6 of 90 origins" in capsys.readouterr().err


def test_several_cores_give_the_same_results_even_with_random_draws():
    models = {"mean": mean_of_all, "draw": lambda data, periods: np.random.rand(len(periods))}  # noqa: NPY002
    one, two = (fp.backtest(models, UK, "gdp", 2, "2015-01-01", cores=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.forecasts, two.forecasts, check_exact=True)
    rmse = one.scores["rmse"]
    np.testing.assert_allclose(one.compare("mean", "draw")["ratio"], rmse["mean"] / rmse["draw"])


def test_apply_gives_each_vintages_result():
    def demeaned(series):
        return (series - series.mean()).tail(12) if len(series) > 60 else None

    found, rule = GDP.apply(demeaned), UK.apply(lambda table: 1.5 * table["cpi"] + table["gdp"])
    assert found.dates[0] > GDP.dates[0] and found.country == "GB"
    for day in found.dates[::10]:
        pd.testing.assert_series_equal(found.as_of(day), demeaned(GDP.as_of(day)))
    np.testing.assert_allclose(rule.latest(), (1.5 * UK["cpi"].latest() + GDP.latest()).dropna())
    with pytest.raises(fp.FirstprintError, match="vintage of 2003-09-30.*Series on periods"):
        GDP.apply(np.mean)


def test_a_notebook_shows_names_as_text_and_draws():
    odd = fp.Archive({"<b>$": GDP})["<b>$"]
    test = fp.backtest(mean_of_all, odd, start="2020-01-01")
    for shown in (odd, test):
        assert "&lt;b&gt;$" in shown._repr_html_() and "<table" in shown._repr_html_()
        assert len(shown.plot().lines) >= 3


def test_the_command(tmp_path):
    (tmp_path / "mine.py").write_text(
        "def forecast(data, periods):\n    return [0.5] * len(periods)\n"
    )
    arguments = ["backtest", "example:uk", "--transform", "growth", "--target", "gdp"]
    result = firstprint(
        *arguments, "--model", "mine.py:forecast", "--report", "p.html", cwd=tmp_path
    )
    rmse = np.sqrt(((GDP.release(1)["2003Q3":] - 0.5) ** 2).mean())
    assert f"{rmse:.3g}" in succeeded(result).stdout
    assert (tmp_path / "p.html").read_text("utf-8").count("<img") == 2
    refused(firstprint(*arguments, "--model", "mine.py:other", cwd=tmp_path), "no function other")


def test_an_end_year_is_included_and_a_wrong_target_is_refused():
    test = fp.backtest(mean_of_all, GDP, start="2018", end="2018")
    assert test.forecasts["origin"].nunique() == 4
    with pytest.raises(fp.FirstprintError, match="named 'gdp'"):
        fp.backtest(mean_of_all, GDP, "cpi")


def test_forecasts_of_published_periods_are_left_out():
    rows = {"origin": "2010-05-01", "period": ["2009Q4", "2010Q1"], "forecast": 0.0, "step": 1}
    with pytest.warns(UserWarning, match="1 forecasts are left out"):
        assert list(fp.score_forecasts(pd.DataFrame(rows), GDP)["n"]) == [1]
