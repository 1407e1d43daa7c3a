from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from firstprint.beliefs.exhibits.results import Results
from firstprint.beliefs.fits import HEADLINE, MONITORED, OF_PATHS, SHOCK, ZETA, summarize_fit
from firstprint.beliefs.model.posterior import Posterior, matrices, pack, printed_point
from firstprint.beliefs.model.variants import variant
from firstprint.beliefs.probes import at_saved_modes
from firstprint.beliefs.sampling.draw_files import FORMAT_VERSION, as_netcdf
from firstprint.beliefs.sampling.interface import Mode, Sample
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import GREENBOOK, Yardstick
from firstprint.beliefs.summary import Estimated, Summary
from firstprint.files import PACKAGE
from firstprint.sources.loading import Source, load
from tests.support.beliefs import SETTINGS, P, V, inputs


def independent_draws(seed, length):
    psi = pack(2.0, V, P) * np.random.default_rng(seed).normal(1, 0.02, (4, length, 43))
    return np.concatenate([psi, -(psi**2).sum(axis=-1, keepdims=True)], axis=-1)


def test_only_a_quantity_whose_own_chains_disagree_is_warned_of():
    draws = independent_draws(0, 200)
    draws[0, :, 1] *= 1.03  # the first of V's standard deviations, in one chain
    data = inputs() | {GREENBOOK: load(Source(GREENBOOK)).data}
    model, sample = variant("certain", data, SETTINGS), Sample([Mode(draws)], 1, {})
    fit = summarize_fit(model, sample, Yardstick.of(data, Summarizing.of(SETTINGS)), 4)
    assert fit.converged([ZETA, SHOCK]) and not fit.converged()
    assert fit.estimates.at[ZETA, "median"] == pytest.approx(2, abs=0.01)
    assert fit.estimates.loc[HEADLINE, "ESS"].notna().all()
    estimated = Estimated({"certain": fit}, *[None] * 8)
    results = Results(replace(Summary(*[None] * 10), estimated=estimated), None, "", 72, {})
    assert results.warning("certain", of=[ZETA]) == ""
    warning = results.warning("certain", of=MONITORED)
    assert warning.startswith("Not converged") and len(warning) < 90


def test_stored_draws_hold_each_mode_and_their_weighted_pool(tmp_path):
    heavy, light = independent_draws(0, 40), 2 * independent_draws(1, 10)
    sample = Sample([Mode(heavy, np.log(3)), Mode(light, 0.0)], 1, {})
    (tmp_path / "draws.nc").write_bytes(as_netcdf(sample))
    with xr.open_datatree(tmp_path / "draws.nc", engine="h5netcdf") as tree:
        assert tree.attrs["format_version"] == FORMAT_VERSION
        assert tree["posterior"]["zeta1"].dims == ("chain", "draw")
        assert float((tree["posterior"]["zeta1"] > 3).mean()) == 0.25
        assert tree["mode_2"].attrs["weight"] == pytest.approx(0.25)
        np.testing.assert_allclose(tree["mode_2"]["V"], matrices(light[..., :-1])[0])


def test_the_prior_checks_scale_the_factors_prior_and_nothing_else():
    usual, doubled = (variant(name, inputs(), SETTINGS) for name in ("certain", "double_prior"))
    ratios = Posterior(doubled.data, doubled.prior_scale).prior_sd / Posterior(usual.data).prior_sd
    assert list(ratios) == [1] + [2] * 42
    np.testing.assert_array_equal(usual.data.inflation, doubled.data.inflation)


@pytest.mark.parametrize("name", ["certain", "uncertain"])
def test_on_real_data_the_saved_modes_fit_better_than_the_printed_estimates(snapshot_inputs, name):
    model = variant(name, snapshot_inputs, SETTINGS)
    saved = pd.read_csv(PACKAGE / "beliefs" / "typical_draws.csv", index_col="mode", comment="#")
    table = at_saved_modes(name, model, printed_point(SETTINGS["printed"][name]), saved)
    assert len(table) > 1 and pd.notna(table[OF_PATHS]).all(axis=None)
    assert (table["log posterior"].iloc[1:] > table["log posterior"].iloc[0]).all()
