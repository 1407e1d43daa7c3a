import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook
from scipy.optimize import approx_fprime, minimize
from scipy.signal import lfilter
from scipy.stats import multivariate_normal
from statsmodels.tsa.api import VAR

import firstprint as fp
from firstprint.forecasters import fit_revisions, forecast_revisions, half_year_forecasts
from firstprint.forecasters import time_series as ts
from firstprint.forecasters.accuracy import actual_growth, rationality
from firstprint.forecasters.averaging import averaging_effect
from firstprint.forecasters.likelihood import group_surveys, loss_and_gradient
from firstprint.forecasters.model import bootstrap, starting_values
from firstprint.forecasters.panel import half_year_levels, spf_panel
from firstprint.sources.forecasts import read_panel, read_spf
from firstprint.sources.loading import Source, load
from tests.reference.forecasters import StateSpace, covariance, known_process, simulate_revisions
from tests.support.made_up import from_releases

PANDEMIC = ["2020Q1", "2021Q4"]


@pytest.mark.parametrize("horizons", [3, 5, 9])
def test_known_parameters_are_recovered(horizons):
    truth = known_process(horizons)
    fit = fit_revisions(simulate_revisions(truth, 40_000), starts=5)
    assert fit.converged and not fit.boundary
    for name, value in vars(truth).items():
        np.testing.assert_allclose(getattr(fit, name), value, atol=0.06, err_msg=name)


def test_the_likelihood_equals_scipys_with_missing_horizons():
    revisions = simulate_revisions(known_process(5), 60)
    revisions = revisions.mask(np.random.default_rng(0).random(revisions.shape) < 0.1)
    fit = fit_revisions(revisions, starts=3)
    variance, total = covariance(fit), 0.0
    for row in revisions.to_numpy():
        seen = ~np.isnan(row)
        total += multivariate_normal.logpdf(row[seen], cov=variance[np.ix_(seen, seen)])
    assert fit.log_likelihood == pytest.approx(total, abs=1e-7)
    complete = revisions.dropna()
    np.testing.assert_allclose(fit.shocks.loc[complete.index].sum(axis=1), complete[0], atol=1e-7)
    np.testing.assert_allclose(fit.shocks.loc[complete.index, "w"], complete["long_run"], atol=1e-7)


def test_the_gradient_equals_finite_differences():
    rng = np.random.default_rng(1)
    values = simulate_revisions(known_process(4), 30).mask(rng.random((30, 6)) < 0.1).to_numpy()
    groups, point = (
        group_surveys(values, rng.random(30) < 0.3),
        np.r_[starting_values(values, rng), 1.4],
    )
    numeric = approx_fprime(point, lambda x: loss_and_gradient(x, groups)[0], 1e-8)
    np.testing.assert_allclose(loss_and_gradient(point, groups)[1], numeric, rtol=1e-3, atol=1e-3)


def test_a_larger_variance_in_weak_periods_is_recovered():
    weak = np.arange(20_000) % 4 == 0
    revisions = simulate_revisions(known_process(4), weak.size, np.where(weak, 2.0, 1.0))
    assert fit_revisions(revisions, 3, weak=weak).weak_variance_ratio == pytest.approx(4, rel=0.07)


def test_a_variance_at_zero_is_reported():
    truth = known_process(4)
    truth.var_v[1] = 0
    assert "var_v(1) is zero" in fit_revisions(simulate_revisions(truth, 100_000), 3).boundary


def test_the_bootstrap_has_the_spread_of_repeated_samples_and_ignores_the_split_into_jobs():
    truth = known_process(3)
    repeated = [fit_revisions(simulate_revisions(truth, 1500, seed=s), 1).var_e for s in range(60)]
    revisions = simulate_revisions(truth, 1500)
    fit = fit_revisions(revisions, 3)
    refits = bootstrap(revisions, fit, range(60), seed=0)
    assert np.std([refit.var_e for refit in refits.values()]) == pytest.approx(
        np.std(repeated), rel=0.4
    )
    assert bootstrap(revisions, fit, range(7, 8), seed=0)[7].var_e == refits[7].var_e


def test_the_variance_decomposition_is_that_of_cumulated_revisions():
    truth = known_process(5)
    levels = 0.5 * simulate_revisions(truth, 200_000).iloc[:, :-1].cumsum(axis=1)
    np.testing.assert_allclose(truth.variance_decomposition()["variance"], levels.var(), rtol=0.015)


ANNUAL = {"2001": 1.0, "2002": 4.0, "2003": -2.0, "2004": 3.0}
QUARTERLY = {f"{2001 + q // 4}Q{q % 4 + 1}": 1.0 + q for q in range(8)}


@pytest.mark.parametrize(
    ("targets", "bound"), [(ANNUAL, [2001, 2002, 2003, 2004]), (ANNUAL | QUARTERLY, [2003, 2004])]
)
def test_the_smoother_meets_its_annual_constraints_exactly(targets, bound):
    levels = half_year_levels(targets, 2001)["level"]
    growth = 100 * levels.groupby(levels.index // 2).mean().pct_change()
    np.testing.assert_allclose(growth[bound], [ANNUAL[str(year)] for year in bound], atol=1e-10)


def test_the_smoother_equals_a_general_optimizer():
    levels = half_year_levels(ANNUAL, 2001)["level"].to_numpy()
    growth = 1 + np.array(list(ANNUAL.values())) / 100

    def constraints(x):
        years = x.reshape(-1, 2).sum(axis=1)
        return np.r_[x[2] - 1, years[1:] - growth * years[:-1]]

    best = minimize(
        lambda x: 1e3 * np.sum(np.diff(x, 2) ** 2),
        np.ones(10),
        constraints={"type": "eq", "fun": constraints},
        tol=1e-14,
    )
    np.testing.assert_allclose(levels, best.x, atol=1e-6)


def steady(surveys, years=6):
    rows = [
        (s, str(pd.Period(s).year + y), 2.0 + i)
        for i, s in enumerate(surveys)
        for y in range(years)
    ]
    return pd.DataFrame(rows, columns=["survey", "target", "growth"])


def test_revisions_pair_consecutive_surveys_at_the_same_target():
    revisions = forecast_revisions(
        half_year_forecasts(steady(["2001-04", "2001-10", "2002-04", "2003-04"]))
    )
    assert list(revisions.index.astype(str)) == ["2001-10", "2002-04"]
    assert list(revisions.columns) == [*range(8), "long_run"]
    np.testing.assert_allclose(revisions, 1, atol=0.05)


def test_of_monthly_surveys_the_long_one_is_used():
    panel = pd.concat([steady(["2001-03"]), steady(["2001-01", "2001-06"], years=2)])
    assert list(half_year_forecasts(panel).index.astype(str)) == ["2001-03"]


def test_a_blue_chip_panel_gives_the_papers_29_parameters(tmp_path):
    load(Source("panels/blue_chip")).data.to_csv(tmp_path / "p.csv", index=False)
    fit = fit_revisions(forecast_revisions(half_year_forecasts(read_panel(tmp_path / "p.csv"))), 5)
    assert fit.parameters.size == 29 and 0.4 < fit.permanent_share < 0.9


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "2001-04,2001,1\n2001-04,2002,1\n2001-04,2001,2",
            "row 4: the survey of 2001-04 already gives 2001 in row 2",
        ),
        ("2001-04,2001,1\n2001-04,next year,1", 'cell B3: "next year" is not a target'),
        ("2001-04,2001,fast", 'cell C2: "fast" is not a number'),
        ("2001,2001,1", "cell A2: a survey needs a month"),
    ],
)
def test_a_bad_row_is_named(tmp_path, rows, message):
    (tmp_path / "p.csv").write_text(f"survey,target,growth\n{rows}\n")
    with pytest.raises(fp.FirstprintError, match=message):
        read_panel(tmp_path / "p.csv")


def test_too_few_surveys_or_horizons_are_named():
    with pytest.raises(
        fp.FirstprintError, match="Too few surveys: 6 revise horizon 0, and J = 5 needs 11"
    ):
        fit_revisions(simulate_revisions(known_process(5), 6))
    with pytest.raises(fp.FirstprintError, match="J at least 3"):
        fit_revisions(
            forecast_revisions(half_year_forecasts(steady(["2001-04", "2001-10"], years=2)))
        )


def test_equation_17_agrees_with_revisions_of_simulated_forecasts():
    ar, rng = np.array([0.5, 0.2]), np.random.default_rng(0)
    shocks = rng.standard_normal(300)
    growth = lfilter([1], [1, *-ar], shocks)

    def forecast(known, target):
        path = list(growth[: known + 1])
        while len(path) <= target:
            path.append(ar @ path[:-3:-1])
        return sum(path)

    responses = lfilter([1], [1, *-ar], np.eye(ts.QUARTERS)[0]).cumsum()
    for known, k in ((100, 0), (151, 1), (200, 6)):
        revision = forecast(known, known + 2 + 2 * k) - forecast(known - 2, known + 2 + 2 * k)
        assert revision == pytest.approx(
            ts.half_year_weights(responses, k) @ shocks[known - 1 : known + 1]
        )


def _autoregression(values, lags):
    data = pd.DataFrame(values)
    return ts.Autoregression.fit(data, pd.DataFrame({"c": 1.0}, data.index[lags:]), lags)


def test_autoregressions_equal_statsmodels_and_beveridge_nelson_its_closed_form():
    values = lfilter([1], [1, -0.4], np.random.default_rng(0).standard_normal((300, 2)), axis=0)
    ours, theirs = _autoregression(values, 2), VAR(values).fit(2)
    np.testing.assert_allclose(ours.covariance, theirs.sigma_u)
    assert list(ours.criteria().values()) == pytest.approx([theirs.aic, theirs.bic])
    single = _autoregression(values[:, 0], 1)
    split = ts.beveridge_nelson(single)
    assert split.permanent[0] == pytest.approx(
        np.sqrt(single.covariance[0, 0]) / (1 - single.coefficients[0, 0])
    )
    assert abs(split.transitory[-1, 0]) < 1e-6


def test_blanchard_and_quahs_data(published_files):
    rows = (
        CalamineWorkbook.from_path(published_files / "checks/BQ1989_Data.xlsx")
        .get_sheet_by_index(0)
        .to_python()
    )
    model = _autoregression([row[1:] for row in rows[2:]], 8)
    impact = model.structure()[1][0]
    np.testing.assert_allclose(impact @ impact.T, model.covariance)
    lagged = model.coefficients[:-1].reshape(8, 2, 2).sum(axis=0).T
    assert np.linalg.solve(np.eye(2) - lagged, impact)[0, 1] == pytest.approx(0, abs=1e-12)
    transitory = np.abs(ts.blanchard_quah(model).transitory[:, 0])
    assert 1 <= transitory.argmax() <= 4 and transitory[-1] < 0.1 * transitory.max()


def test_clarks_model_gives_kim_and_nelsons_coefficients(published_files):
    gdp = np.loadtxt(published_files / "checks/clark1989.csv", delimiter=",")[:, 0]
    fit = ts.fit_unobserved_components(np.log(gdp), kim_nelson_start=True)
    assert list(fit.params[-2:]) == pytest.approx([1.532, -0.585], abs=2e-3)


def test_errors_are_against_third_releases_without_benchmark_shifts():
    output = from_releases(100 * 1.01 ** np.arange(40.0)[:, None] * [0.99, 0.995, 1, 1, 1])
    shift = pd.Series({pd.Timestamp("1962-12-20"): 0.5})
    growth = actual_growth(output, shift) - 100 * (1.01**4 - 1)
    assert growth.round(9)[lambda g: g != 0].to_dict() == {2 * 1962: -0.5, 2 * 1962 + 1: -0.5}


def test_a_rational_forecast_passes_and_a_biased_one_fails():
    rng, surveys = np.random.default_rng(0), pd.period_range("1900-03", periods=1200, freq="M")[::6]
    expected = pd.Series(rng.normal(3, 1, 204), 3800 + np.arange(204))
    forecasts = pd.DataFrame(
        {k: expected.to_numpy()[k : k + 200] + (k == 4) for k in range(5)}, surveys
    )
    p = rationality(forecasts, expected + rng.normal(size=204))[0]["p"]
    assert p[:4].min() > 0.05 > 1e6 * p[4]


def test_averaging_recovers_known_variances():
    rng, surveys = np.random.default_rng(0), pd.period_range("1992Q1", periods=1600, freq="Q")[::2]
    revisions = rng.normal(0, 0.5, (800, 1)) + rng.normal(0, 0.4, (800, 40))
    level = np.exp(revisions.ravel() / 100)
    answers = pd.DataFrame(
        {
            "survey": surveys.repeat(40),
            "ID": np.tile(range(40), 800),
            "RGDP1": 1.0,
            "RGDP3": level,
            "RGDP5": level,
        }
    )
    assert list(averaging_effect(answers, None).iloc[:2, -1]) == pytest.approx(
        [0.16, 0.25], rel=0.15
    )


def test_spf_growth_equals_the_philadelphia_feds(published_files, snapshot_inputs):
    panel = spf_panel(
        snapshot_inputs["spf/mean_rgdp_level"], snapshot_inputs["spf/mean_rgdp10_level"]
    )
    theirs = read_spf(published_files / "checks/meanGrowth.xlsx", "RGDP").set_index("survey")
    gaps = [
        growth - theirs.at[survey.asfreq("Q"), f"DRGDP{ahead + 2}"]
        for survey, target, growth in panel.itertuples(index=False)
        if "Q" in target and (ahead := (pd.Period(target) - survey.asfreq("Q")).n) >= 0
    ]
    assert len(gaps) > 150 and np.abs(gaps).max() < 1e-3


def test_public_panels_give_the_independently_computed_shares(snapshot_inputs):
    imf = forecast_revisions(half_year_forecasts(snapshot_inputs["panels/weo_usa"]))[:"2019"]
    spf = spf_panel(
        snapshot_inputs["spf/mean_rgdp_level"], snapshot_inputs["spf/mean_rgdp10_level"]
    )
    spf = forecast_revisions(half_year_forecasts(spf), PANDEMIC)
    assert (imf.shape[1] - 2, spf.shape[1] - 2, len(spf)) == (7, 5, 28)
    assert fit_revisions(imf).permanent_share == pytest.approx(0.65, abs=0.05)
    assert list(spf["long_run"].isna())[1:] == list(spf.index.month > 6)[1:]
    # The independent figure of 0.79 takes the autumn's long run as unrevised.
    assert fit_revisions(spf.fillna({"long_run": 0})).permanent_share == pytest.approx(
        0.79, abs=0.01
    )

    # With it unobserved, statsmodels' filter, which skips gaps itself, must find the same maximum.
    fit, theirs = fit_revisions(spf), StateSpace(spf)
    best = theirs.fit(1.05 * fit.parameters, disp=False, maxiter=500, cov_type="none")
    u, e = best.params[[0, 5]]
    assert best.llf == pytest.approx(fit.log_likelihood, abs=0.01)
    assert e**2 / (e**2 + u**2) == pytest.approx(fit.permanent_share, abs=0.005)


def test_the_banks_panel_gives_the_independently_computed_share():
    panel = load(Source("uk/bank_forecasts")).data
    revisions = forecast_revisions(half_year_forecasts(panel), PANDEMIC)
    assert revisions.shape == (40, 4 + 2)
    assert fit_revisions(revisions).permanent_share == pytest.approx(0.68, abs=0.01)
