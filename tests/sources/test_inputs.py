import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.sources import bundled
from firstprint.sources.authors import read_hoarding
from firstprint.sources.bundled.extract import read_database
from firstprint.sources.loading import Source, load
from firstprint.sources.registry import BUNDLED_REAL, BUNDLED_SIMULATED, REGISTRY, entry
from firstprint.sources.snapshot import find
from firstprint.sources.tidy import content_digest, read_tidy, write_tidy


def test_the_bundle_is_small_and_holds_the_federal_series():
    assert sum(path.stat().st_size for path in bundled.FILES.values()) < 400_000
    assert len(BUNDLED_REAL) == 28
    assert all(len(load(Source(key)).data) > 250 for key in BUNDLED_REAL)


def test_gretls_format(tmp_path):
    (tmp_path / "fedstl.idx").write_text(
        "# title\na  A\nM  2000.11 - 2000.12  n = 2\nb  B\nQ  2001.2 - 2001.3  n = 2\n"
    )
    np.array([1, 2, -999, 4.5], "<f4").tofile(tmp_path / "fedstl.bin")
    series = read_database(tmp_path, {"B"})["B"]
    assert series.dropna().to_dict() == {pd.Period("2001Q3"): 4.5}


def test_simulated_inputs_are_seeded_and_say_what_they_are():
    for key in BUNDLED_SIMULATED:
        assert load(Source(key)).simulated
    digests = [content_digest(load(Source("alfred/UNRATE", seed=seed)).data) for seed in (1, 1, 2)]
    assert digests[0] == digests[1] != digests[2]
    assert not load(Source("fred/GDP")).simulated


@pytest.mark.parametrize("key", ["fred/GDP", "alfred/UNRATE", "spf/individual_rgdp"])
def test_tidy_files_keep_values_and_a_date_cuts_them(tmp_path, key):
    whole, cut = load(Source(key)), load(Source(key, frozen_at="1990-03-01"))
    write_tidy(cut, tmp_path / "a.parquet")
    again = read_tidy(tmp_path / "a.parquet")
    assert content_digest(again.data) == content_digest(cut.data) != content_digest(whole.data)
    assert again.simulated == cut.simulated
    newest = {"fred/GDP": lambda d: d.index[-1], "alfred/UNRATE": lambda d: d.periods[-1]}
    last = newest.get(key, lambda d: d["survey"].max())(again.data)
    assert str(last) == {"fred/GDP": "1989Q4", "alfred/UNRATE": "1990-01"}.get(key, "1990Q1")


def test_files_are_found_by_stem_and_never_by_guess(tmp_path):
    (tmp_path / "rtdsm").mkdir()
    (tmp_path / "rtdsm/routputqvqd.XLSX").touch()
    assert find(tmp_path, entry("rtdsm/ROUTPUTQvQd")).suffix == ".XLSX"
    (tmp_path / "rtdsm/ROUTPUTQvQd.csv").touch()
    with pytest.raises(fp.FirstprintError, match="Keep one"):
        find(tmp_path, entry("rtdsm/ROUTPUTQvQd"))


def test_a_short_copy_of_the_authors_data_is_refused(tmp_path):
    (tmp_path / "hoarding.dat").write_text("1 2 3 4 5 6 7\n" * 100)
    with pytest.raises(fp.FirstprintError, match="100 rows; the authors' file has 115"):
        read_hoarding(tmp_path / "hoarding.dat")


def test_the_registry_lists_the_snapshot_and_each_file_reads(real_snapshot, snapshot_inputs):
    present = {f"{path.parent.name}/{path.stem}" for path in real_snapshot.glob("*/*")}
    assert present - {"imf/WEOforecasts_prefilter"} == set(REGISTRY)
    for key, about in REGISTRY.items():
        assert about.publisher and about.address and about.terms
        assert about.kind == "vintages" or len(snapshot_inputs[key]) > 100
    assert np.isnan(snapshot_inputs["fred/CE16OV"]["2025-10"])
    assert snapshot_inputs["greenbook/GBweb_Row_Format"]["survey"].notna().all()
