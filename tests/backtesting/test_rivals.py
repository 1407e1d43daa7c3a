"""Others' forecasts as rivals and as predictors, backcasts, and models that are objects."""

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.backtesting import autoregression
from tests.support.commands import firstprint, refused, succeeded

GDP = fp.example("uk")["gdp"].transform("growth")
BANK = fp.example("uk_forecasts")["gdp"].transform("growth")


def model(data, periods):
    return autoregression(data, len(periods))


def test_a_rival_is_the_round_in_force_and_is_compared_where_both_forecast():
    short = BANK.until("2010-12-31")
    test = fp.backtest(model, GDP, steps=2, rivals={"Bank": short}, end="2019-12-31")
    theirs = test.forecasts.query("model == 'Bank'")
    for row in theirs.iloc[::7].itertuples():
        assert row.forecast == short.as_of(row.origin)[row.period]
        assert row.age == (row.origin - short.dates[short.dates <= row.origin][-1]).days
    ours = test.forecasts.query("model == 'model' and data == 'real time'")
    pairs = ours.merge(theirs, on=["origin", "period", "step", "actual"]).query("step == 1")
    errors = pairs[["forecast_x", "forecast_y"]].sub(pairs["actual"], axis=0)
    found = test.compare("model", "Bank").loc["real time", 1]
    assert found["n"] == len(pairs) < len(ours) / 2
    assert found["ratio"] == pytest.approx(np.divide(*np.sqrt((errors**2).mean())))
    assert found["age"] == pairs["age_y"].mean() > 0
    fresh = test.compare("model", "Bank", max_age=100).loc["real time", 1]
    assert fresh["n"] < found["n"] and fresh["age"] <= 100


@pytest.mark.parametrize(
    ("rival", "words"),
    [
        (lambda: fp.example("uk_forecasts")["gdp"].transform("yoy"), "growth over a year"),
        (lambda: fp.example("uk_forecasts")["gdp"].aggregate("annual"), "same periods"),
        (lambda: GDP, "has no forecast"),
        (lambda: GDP.latest(), "Vintages of forecasts"),
    ],
)
def test_a_rival_of_something_else_is_refused(rival, words):
    with pytest.raises(fp.FirstprintError, match=words):
        fp.backtest(model, GDP, rivals={"other": rival()})


def test_scores_by_horizon_and_by_days_are_those_of_plain_groups():
    origins = pd.date_range("2006-01-10", "2018-12-31", freq="20D")
    test = fp.backtest(model, GDP, steps=2, origins=origins)
    rows = test.forecasts.query("data == 'real time'")
    squares = (rows["actual"] - rows["forecast"]) ** 2
    horizons = [
        (p - o.to_period("Q")).n for o, p in zip(rows["origin"], rows["period"], strict=True)
    ]
    days = (GDP.release_dates()[rows["period"]].to_numpy() - rows["origin"]).dt.days
    for by, groups in (("horizon", np.array(horizons)), ("days", -(-days // 30) * 30)):
        found = test.scores_by(by).loc["real time", "rmse"]
        assert found.to_dict() == pytest.approx(np.sqrt(squares.groupby(groups).mean()).to_dict())
    with pytest.raises(fp.FirstprintError, match="step, horizon or days"):
        test.scores_by("weeks")


def test_a_forecast_that_is_a_predictor_stays_the_round_that_the_origin_had():
    archive = fp.Archive({"gdp": GDP, "bank": BANK})
    test = fp.backtest(
        lambda data, periods: data["bank"].reindex(periods), archive, "gdp", 2, "2005", end="2018"
    )
    assert test.failures.empty and (test.flattery["ratio"] == 1).all()


def test_backcasts_are_scored_against_a_later_estimate_and_the_published_figure():
    def stands(data, periods):
        return data.reindex(periods).fillna(0)

    test = fp.backtest(stands, GDP, actual="3y", backcasts=2, end="2015")
    scores = test.scores.loc["real time"]
    assert list(scores.index) == [-1, 0, 1] and (scores.loc[:0, "vs no change"] == 1).all()
    row = test.forecasts.query("step == 0").iloc[5]
    assert row["forecast"] == GDP.as_of(row["origin"]).iloc[-1] != row["actual"]
    with pytest.raises(fp.FirstprintError, match="cannot be the first release"):
        fp.backtest(stands, GDP, backcasts=1)
    made = test.forecasts.query("data == 'real time'")[["origin", "period", "forecast"]]
    elsewhere = fp.score_forecasts(made, GDP, "3y", backcasts=True).loc["real time"]
    pd.testing.assert_frame_equal(elsewhere, scores)


class Mean:
    def fit(self, data):
        self.mean = data.mean()

    def predict(self, data, periods, origin):
        return [self.mean + origin.year] * len(periods)


@pytest.mark.parametrize("cores", [1, 2])
def test_an_object_is_refitted_every_so_often_and_is_told_its_origin(cores):
    test = fp.backtest(Mean(), GDP, refit_every=4, end="2009", cores=cores)
    rows = test.forecasts.query("data == 'real time'")
    fitted = [GDP.as_of(GDP.dates[i // 4 * 4]).mean() for i in range(len(rows))]
    np.testing.assert_allclose(rows["forecast"], fitted + rows["origin"].dt.year)


def test_a_rival_from_a_file_on_the_command_line(tmp_path):
    table = BANK.to_long().rename(columns={"vintage": "round"})
    table.to_csv(file := tmp_path / "a=b.csv", index=False)
    common = ["backtest", "example:uk/gdp", "--transform", "growth", "--end", "2018-12-31"]
    page = tmp_path / "page.html"
    named = ["--rival", f"<b>$Bank$={file}", "--rival-transform", "level", "--origins", "<b>$Bank$"]
    extras = ["--quantiles", "0.05,0.5,0.95", "--by", "horizon", "--report", page]
    result = succeeded(firstprint(*common, *named, *extras))
    assert "than that of <b>$Bank$" in result.stdout and "coverage" in result.stdout
    text = page.read_text(encoding="utf-8")
    assert "<b>$Bank$" not in text and "Whether the quantiles are honest" in text
    refused(firstprint(*common, "--rival", file, "--report", file), "would overwrite")
    refused(firstprint(*common, "--origins", "SPF"), "must name a rival")
