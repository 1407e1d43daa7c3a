"""Pass-through and the direct share, on forecasts whose truth is known."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import firstprint as fp
from firstprint.forecasters import pass_through, permanent_share, simulated_panel, with_outturns
from firstprint.forecasters.economies import NONE, ONLY, SHAPES, Economy
from firstprint.forecasters.persistence import annual_revisions, by_country
from firstprint.sources.bundled.bank_of_england import forecast_panel
from firstprint.sources.registry import WHOLE_OUTLOOK

PANDEMIC = ["2020", "2021"]


def plain_panel(permanent, transitory, coefficients, seed, error=0.05):
    """April and October forecasts of six years, by iterating the economy. It shares no code."""
    rng, (a, b), rows = np.random.default_rng(seed), coefficients, []
    trend, cycle = [0.0, 0.0], [0.0, 0.0]
    for quarter in range(2, 4 * 45):
        if quarter >= 48 and quarter % 2:
            ahead = cycle[:]
            for _ in range(28):
                ahead.append(a * ahead[-1] + b * ahead[-2])
            path = np.r_[trend, [trend[-1]] * 28] + ahead + 0.6 * np.arange(len(ahead))
            year = quarter // 4
            means = path[4 * (year - 1) : 4 * (year + 6)].reshape(7, 4).mean(axis=1)
            survey = f"{1980 + year}-{3 * (quarter % 4) + 1:02d}"
            growth = np.diff(means) + error * rng.standard_normal(6)
            rows += [(survey, 1980 + year + k, rate) for k, rate in enumerate(growth)]
        trend.append(trend[-1] + permanent * rng.standard_normal())
        cycle.append(a * cycle[-1] + b * cycle[-2] + transitory * rng.standard_normal())
    return pd.DataFrame(rows, columns=["survey", "target", "growth"])


def median(measure, panels, **options):
    return np.median([measure(panel, **options).value for panel in panels])


@pytest.mark.parametrize("coefficients", [(1.3, -0.42), (1.5, -0.6), (0.7, 0)])
def test_no_permanent_shock_gives_no_share_and_no_pass_through(coefficients):
    panels = [plain_panel(0, 0.7, coefficients, seed, 0.1) for seed in range(5)]
    assert median(permanent_share, panels, draws=2) < 0.1
    assert abs(median(pass_through, panels)) < 0.2


@pytest.mark.parametrize(("permanent", "transitory"), [(0.5, 0.5), (0.6, 0.35), (0.7, 0)])
def test_a_known_share_is_recovered_from_annual_figures(permanent, transitory):
    panels = [plain_panel(permanent, transitory, (1.3, -0.42), seed) for seed in range(7)]
    truth = Economy(permanent, transitory).share
    assert median(permanent_share, panels, draws=2) == pytest.approx(truth, abs=0.1)
    assert (median(pass_through, panels) >= 1) == (transitory == 0)


def test_the_simulator_agrees_with_the_plain_one():
    ours, plain = (
        pd.concat(map(annual_revisions, panels)).std()
        for panels in (
            [simulated_panel("imf", "equal shocks", seed) for seed in range(12)],
            [plain_panel(0.5, 0.5, (1.3, -0.42), seed) for seed in range(12)],
        )
    )
    assert list(ours) == pytest.approx(list(plain), rel=0.12)


@pytest.mark.parametrize("shape", [name for name in SHAPES if name != "imf"])
def test_the_other_shapes_tell_the_two_extremes_apart(shape):
    none, only = ([simulated_panel(shape, name, s) for s in range(5)] for name in (NONE, ONLY))
    assert (
        median(permanent_share, none, draws=2) < 0.2 < 0.75 < median(permanent_share, only, draws=2)
    )
    assert abs(median(pass_through, none)) < 0.2 and median(pass_through, only) >= 1


def test_pass_through_is_the_regression_that_it_claims_to_be():
    panel = plain_panel(0.5, 0.5, (1.3, -0.42), 1)
    table = panel.pivot(index="survey", columns="target", values="growth").diff().iloc[1:]
    rows = np.array([row.loc[int(s[:4]) :].iloc[:5] for s, row in table.iterrows()])
    fit = sm.OLS(rows.sum(axis=1), sm.add_constant(rows[:, 0])).fit(cov_type="HC3", use_t=True)
    found = pass_through(panel)
    assert [found.value, found.low, found.high] == pytest.approx(
        [fit.params[1], *fit.conf_int(0.1)[1]]
    )


def test_a_shape_that_hides_published_surprises_is_refused_and_the_advice_works():
    panel = forecast_panel(fp.example("uk_forecasts")["gdp"])
    with pytest.raises(fp.FirstprintError, match="cannot give the permanent share.*with_outturns"):
        permanent_share(panel, PANDEMIC)
    found = permanent_share(with_outturns(panel, fp.example("uk")["gdp"]), PANDEMIC, draws=20)
    assert 0 < found.low < found.value < found.high < 1


def test_outturns_are_those_published_by_the_survey():
    output = fp.example("uk")["gdp"]
    panel = pd.DataFrame({"survey": ["2009-03"], "target": ["2009Q1"], "growth": [1.0]})
    added = with_outturns(panel, output).set_index("target")["growth"]
    assert added["2008Q4"] == output.transform("annualized").as_of("2009-03-31")["2008Q4"]
    assert added["2009Q1"] == 1 and len(added) == 8


@pytest.mark.parametrize("measure", [pass_through, permanent_share])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda panel: panel.iloc[:24], "pairs of surveys"),
        (lambda panel: panel.iloc[:6], "pairs of surveys"),
        (lambda panel: panel.assign(target="long_run").iloc[::6], "pairs of surveys|cannot give"),
        (lambda panel: panel.assign(growth=2.0), "ever revised"),
        (lambda panel: panel.assign(growth="fast"), "not a finite number"),
        (lambda panel: panel.assign(growth=np.inf), "not a finite number"),
        (lambda panel: panel.assign(survey="spring"), "not months"),
        (lambda panel: pd.concat([panel, panel.iloc[:1]]), "repeats the target"),
    ],
)
def test_a_panel_that_cannot_be_used_is_refused(measure, change, words):
    with pytest.raises(fp.FirstprintError, match=words):
        measure(change(simulated_panel("imf", ONLY)))


def test_a_broken_country_is_named_and_the_others_go_on():
    sound = simulated_panel("imf", ONLY).assign(country="A", group="G")
    broken = pd.concat([sound, sound.iloc[:1]]).assign(country="B")
    table = by_country(pd.concat([sound, broken]), None)
    assert table.at["A", "value"] > 1 and "repeats the target" in table.at["B", "skipped"]


def test_the_imfs_real_panels(snapshot_inputs):
    panels = snapshot_inputs[WHOLE_OUTLOOK]
    table = by_country(panels[panels["country"].str.contains("USA|GBR|DEU")], PANDEMIC)
    assert list(table["value"]) == pytest.approx([1.13, 1.30, 0.96], abs=0.01)
