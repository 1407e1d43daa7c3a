import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.statespace.mlemodel import MLEModel

import firstprint as fp
from firstprint.revisions import fit_jacobs_van_norden, fit_kishor_koenig
from firstprint.revisions.jacobs_van_norden import nowcast_jacobs_van_norden
from firstprint.revisions.kishor_koenig import CASES, nowcast_kishor_koenig, vintage_rows
from tests.support.made_up import from_releases

G = np.array([[0.6, 0.2, 0.1], [0.0, 0.7, 0.2], [0, 0, 1]])


def agency(count, gain=G, seed=0):
    """Kishor and Koenig's own equations: y = F y + G(z - F y) + ε. Also returns the truth."""
    rng, companion = np.random.default_rng(seed), np.array([[0.6, 0, 0], [1, 0, 0], [0, 1, 0]])
    z, y, rows, truth = np.zeros(3), np.zeros(3), [], []
    for _ in range(count):
        z = companion @ z + [2 * rng.normal(), 0, 0]
        y = companion @ y + gain @ (z - companion @ y) + rng.normal(size=3) * [0.5, 0.3, 0]
        rows.append(y)
        truth.append(z[0])
    return pd.DataFrame(rows) + 3, np.array(truth) + 3


def releases(count, spillover=0.0, seed=0):
    """Three releases of an AR(1), with news 0.8 and 0.5, noise 0.6, 0.3 and 0.2, and a bias."""
    rng = np.random.default_rng(seed)
    news = rng.normal(size=(count, 2)) * [0.8, 0.5]
    truth = lfilter([1], [1, -0.7], rng.normal(size=count) + news.sum(axis=1))
    missing = np.column_stack([news.sum(axis=1), news[:, 1], np.zeros(count)])
    noise = lfilter([1], [1, -spillover], rng.normal(size=(count, 3)) * [0.6, 0.3, 0.2], axis=0)
    return pd.DataFrame(2 + truth[:, None] - missing + noise + [-0.4, 0, 0])


def assert_recovered(fit, truth):
    table = fit.parameters.loc[list(truth)]
    assert fit.converged
    assert (abs(table["estimate"] - list(truth.values())) < 3.5 * table["error"]).all(), table
    assert (table["error"] < 0.15).all()


def statsmodels_likelihood(fit, data):
    mean, design, transition, covariance = fit.system
    model = MLEModel(data.to_numpy(), k_states=len(transition), initialization="stationary")
    model["obs_intercept"], model["design"] = (fit.centre + fit.scale * mean)[:, None], design
    model["transition"], model["selection"] = transition, np.eye(len(transition))
    model["state_cov"] = fit.scale**2 * covariance
    model["obs_cov"] = 1e-9 * fit.scale**2 * np.eye(len(mean))
    return model.loglike([])


def test_kishor_koenig_recovers_known_parameters():
    truth = {"ρ": 0.6, "σ_v": 2, "σ_ε 0": 0.5, "σ_ε 1": 0.3, "bias 0": 0}
    truth |= {f"G {j},{k}": G[j, k] for j in range(2) for k in range(3)}
    assert_recovered(fit_kishor_koenig(agency(4000)[0]), truth)


def test_restricted_cases_fit_as_well_only_when_true():
    general, classical = agency(1000)[0], agency(1000, np.eye(3))[0]
    fits = [
        [fit_kishor_koenig(rows, case).log_likelihood for case in CASES]
        for rows in (general, classical)
    ]
    assert fits[0][0] > fits[0][1] + 50 > fits[0][2] + 100
    assert max(fits[1]) - min(fits[1]) < 8


@pytest.mark.parametrize("spillover", [0.0, 0.5])
def test_jacobs_van_norden_recovers_known_parameters(spillover):
    fit = fit_jacobs_van_norden(releases(3000, spillover), order=1, spillovers=bool(spillover))
    truth = {"mean": 2, "bias 1": -0.4, "ρ 1": 0.7, "σ_e": 1, "σ_news 1": 0.8, "σ_news 2": 0.5}
    truth |= {"σ_noise 1": 0.6, "σ_noise 2": 0.3}
    assert_recovered(
        fit, truth | ({"noise spillover 1": 0.5, "news spillover 1": 0} if spillover else {})
    )


def test_likelihoods_equal_statsmodels_with_gaps():
    rows, table = agency(200)[0], releases(200)
    rows.iloc[50:53] = table.iloc[-3:, 1:] = np.nan
    for fit, data in (
        (fit_kishor_koenig(rows), rows),
        (fit_jacobs_van_norden(table, spillovers=True), table),
    ):
        assert fit.log_likelihood == pytest.approx(statsmodels_likelihood(fit, data), abs=1e-5)


def test_nowcast_bands_cover_and_beat_the_first_release():
    rows, truth = agency(1000)
    fit = fit_kishor_koenig(rows)
    newest = pd.DataFrame(
        [nowcast_kishor_koenig(fit, rows[: t + 1]).iloc[-1] for t in range(600, 1000)]
    )
    table, hidden = releases(3000), np.arange(10, 3000, 8)
    seen = table.copy()
    seen.iloc[hidden, 1:] = np.nan
    smoothed = nowcast_jacobs_van_norden(fit_jacobs_van_norden(seen, order=1, errors=False), seen)
    for bands, final, first in (
        (newest, truth[600:], rows[0][600:]),
        (smoothed.iloc[hidden], table[2][hidden], table[0][hidden]),
    ):
        assert np.mean((bands["lower 90"] < final) & (final < bands["upper 90"])) == pytest.approx(
            0.9, abs=0.05
        )
        assert np.mean((bands["nowcast"] - final) ** 2) < np.mean((first - final) ** 2)


def test_rows_are_what_each_first_release_showed():
    rows = vintage_rows(from_releases(np.arange(12.0).reshape(4, 3)), lags=2)
    assert list(rows.iloc[-1]) == [9, 7, 5]


def test_a_fit_that_stops_early_says_so_and_a_short_sample_is_refused():
    assert not fit_jacobs_van_norden(releases(200), iterations=1, errors=False).converged
    with pytest.raises(fp.FirstprintError, match="needs 40 periods"):
        fit_kishor_koenig(agency(20)[0])


def test_revisions_that_fit_exactly_give_no_likelihood():
    """As for population: the older values never change, until the very last vintage."""
    rows = agency(200)[0]
    rows[2] = rows[1].shift()
    rows.iloc[-1, 1] += 1
    fit = fit_kishor_koenig(rows)
    assert np.isnan(fit.log_likelihood) and np.isfinite(fit.parameters["estimate"]).all()
