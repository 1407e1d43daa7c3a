"""The change in a forecast, split into new data and revisions."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.dynamic_factor import DynamicFactor

import firstprint as fp
from tests.support.commands import firstprint, refused, succeeded

UK = fp.example("uk").transform("growth")
DAYS = "2008-12-31", "2009-06-30"


def bent(data, periods):
    recent = data.apply(lambda series: series.dropna().tail(6).mean())
    return [np.tanh(recent).prod() + recent.max()] * len(periods)


def test_the_cells_add_up_and_do_not_depend_on_the_order_of_the_series():
    parts = fp.explain_change(bent, UK, "gdp", "2009Q3", *DAYS)
    before, after = (bent(UK.as_of(day), [0])[0] for day in DAYS)
    assert list(parts) == ["new data", "revisions"] and list(parts.index) == list(UK)
    assert parts.sum(axis=None) == pytest.approx(after - before, abs=1e-14)
    backwards = fp.Archive({name: UK[name] for name in reversed(list(UK))})
    other = fp.explain_change(bent, backwards, "gdp", "2009Q3", *DAYS)
    pd.testing.assert_frame_equal(other.loc[parts.index], parts, atol=1e-14)


def test_a_sum_is_split_into_its_terms_at_a_cost_that_is_linear():
    calls = []

    def total(data, periods):
        calls.append(1)
        return [data.drop(columns="s0").sum().sum()] * len(periods)

    archive = fp.Archive({f"s{i}": (i + 1) * UK["gdp"] for i in range(12)})
    parts = fp.explain_change(total, archive, "s0", "2009Q3", *DAYS)
    changes = UK["gdp"].compare(*DAYS)
    unit = changes.loc[changes["before"].isna(), "after"].sum(), changes["revision"].sum()
    np.testing.assert_allclose(parts, np.outer([0, *range(2, 13)], unit), atol=1e-10)
    assert len(calls) <= 4 * 12 + 4


def test_for_a_state_space_model_the_totals_are_those_of_statsmodels_news():
    archive = fp.Archive({name: UK[name] for name in ("gdp", "wages", "unemployment")})
    parameters = [0.5, 0.2, -1.0, 0.2, 0.5, 6.0, 0.8]

    def fitted(data):
        return DynamicFactor(data.loc["2001":], k_factors=1, factor_order=1).smooth(parameters)

    def model(data, periods):
        return fitted(data).predict(periods[0], periods[-1])["gdp"]

    parts = fp.explain_change(model, archive, "gdp", "2009Q3", *DAYS)
    old, new = (fitted(archive.as_of(day)) for day in DAYS)
    news = new.news(old, impact_date="2009Q3", comparison_type="previous")
    expected = [news.update_impacts["gdp"].item(), news.revision_impacts["gdp"].item()]
    assert min(map(abs, expected)) > 1e-3
    np.testing.assert_allclose(parts.sum(), expected, atol=1e-9)


def test_a_new_fit_has_a_row_of_its_own():
    class Mean:
        def fit(self, data):
            self.mean = data["gdp"].mean()

        def predict(self, data, periods):
            return [self.mean] * len(periods)

    parts = fp.explain_change(Mean(), UK, "gdp", "2009Q3", *DAYS)
    before, after = (UK["gdp"].as_of(day).mean() for day in DAYS)
    assert parts.loc["(the model)"].sum() == parts.sum(axis=None) == pytest.approx(after - before)


def test_the_command(tmp_path):
    asked = ["explain", "example:uk", "--target", "gdp", "--transform", "growth"]
    days = ["--period", "2009Q3", "--old", DAYS[0], "--new", DAYS[1]]
    result = succeeded(firstprint(*asked, *days, "--report", page := tmp_path / "page.html"))
    assert "The forecast of gdp in 2009Q3 went from" in result.stdout
    assert "From the old forecast to the new" in page.read_text(encoding="utf-8")
    refused(firstprint(*asked, *days, "--old", "2012-01-01"), "earlier day first")
    refused(firstprint(*asked, *days, "--period", "2009"), "not one period")
