"""What was written for, or stored by, the releases of commits 96408ab and a2b0c8f."""

import importlib
import json
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

from firstprint import FirstprintError, renamed
from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.pipeline.config import configure, read_yaml
from firstprint.pipeline.stages import read_stage
from firstprint.verification.comparison import compare_runs
from firstprint.verification.record import Run
from tests.support.commands import firstprint, succeeded, write_config

HERE = Path(__file__).parent
# A line for each module: the names that either release exported from it or documented.
NAMES = dict(line.split(": ") for line in (HERE / "names.txt").read_text().splitlines())


@pytest.fixture
def said(monkeypatch):
    monkeypatch.setattr(renamed, "_warned", set())
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield lambda: [str(w.message) for w in caught if w.category is FutureWarning]


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_every_released_name_and_moved_module_is_there():
    for module, names in NAMES.items():
        assert [n for n in names.split() if not hasattr(importlib.import_module(module), n)] == []
    for old in renamed.MODULES:
        module = importlib.import_module(f"firstprint.{old}")
        assert all(hasattr(module, name) for name in getattr(module, "__all__", ())), old


def test_an_old_name_is_the_new_object_and_warns_once_at_the_callers_line(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from firstprint.fetching import fetch, live_settings\n"
        "from firstprint.econometrics.sampling import diagnostics\n"
        "from firstprint.sources.registry import STAND_INS, SUBSTITUTES\n"
        "from firstprint.sources.registry import STAND_INS\n"
        "import firstprint.fetching, firstprint.beliefs.sampling.diagnostics as new\n"
        "assert fetch is firstprint.fetch and STAND_INS is SUBSTITUTES\n"
        "assert diagnostics.rank_rhat is new.rank_rhat and not hasattr(diagnostics, 'other')\n"
    )
    command = [sys.executable, "-W", "always::FutureWarning", "mine.py"]
    lines = succeeded(subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)).stderr
    first, second, third = (line for line in lines.splitlines() if "FutureWarning" in line)
    assert "mine.py:1" in first and "is now firstprint.pipeline.fetching" in first
    assert "mine.py:2" in second and "is now firstprint.beliefs.sampling.diagnostics" in second
    assert "mine.py:3" in third and "is now firstprint.sources.registry.SUBSTITUTES" in third


@pytest.mark.parametrize("effort", ["quick", "full"])
@pytest.mark.parametrize("release", ["96408ab", "a2b0c8f"])
def test_a_released_config_keeps_its_values(release, effort, said):
    old = read_yaml(HERE / f"config-{release}.yaml")
    sizes = configure(old | {"effort": effort})["beliefs"]["gradient"]["uncertain"]
    for key, value in old["beliefs"]["gradient"]["uncertain"].items():
        assert sizes[renamed.KEYS.get(key, key)] == (
            value[effort] if isinstance(value, dict) else value
        )
    assert len(said()) == (2 if release == "a2b0c8f" else 0)


def test_an_old_key_merges_by_effort_and_is_refused_beside_the_new_one(said):
    def certain(effort="quick", **keys):
        config = configure({"effort": effort, "beliefs": {"gradient": {"certain": keys}}})
        return config["beliefs"]["gradient"]["certain"]["pilot_chains"]

    assert certain(scouts={"quick": 3}) == 3
    assert certain("full", scouts={"quick": 3}) == certain("full")
    assert said() == ["The setting scouts is now pilot_chains. The old name keeps working."]
    with pytest.raises(FirstprintError, match="certain.scouts is the old name of pilot_chains"):
        certain(scouts=3, pilot_chains=4)
    series = {"revisions": {"series": {"gradient": {"file": "a"}, "scouts": {"file": "b"}}}}
    assert "scouts" in configure(series)["revisions"]["series"]


def test_a_run_warns_of_an_old_key_once(tmp_path):
    blocks = {name: {"scouts": 0} for name in ("certain", "uncertain")}
    write_config(tmp_path / "c.yaml", {"beliefs": {"gradient": blocks}})
    result = firstprint("run", "beliefs", "--config", "c.yaml", "--", "--list-rules", cwd=tmp_path)
    assert succeeded(result).stderr.count("scouts is now pilot_chains") == 1


def test_the_sampler_takes_and_gives_its_old_arguments(said):
    sampler = GradientSampler(np.random.default_rng(0), 1, 1, 1, 1, 1, scouts=5, stand_in_moves=2)
    assert (sampler.pilot_chains, sampler.surrogate_moves, sampler.scouts) == (5, 2, 5)
    assert len(said()) == 2


def test_a_stored_stage_opens_whole(said):
    sample = read_stage(HERE / "sample-a2b0c8f.npz")
    (mode,) = sample.modes
    assert (mode.pilot_chains, mode.log_mass, mode.draws.sum(), sample.thinning) == (7, 0.5, 15, 2)
    assert list(sample.weights) == [1] and said() == []


def test_a_reference_with_the_old_words_agrees_with_a_run_that_has_the_new(tmp_path):
    for name, key, column in (("old", "scouts", "scouts"), ("new", "pilot_chains", "pilot chains")):
        (folder := tmp_path / name / "beliefs").mkdir(parents=True)
        (folder / "modes.csv").write_text(f"mode,{column}\n1,7\n")
        (folder.parent / "scorecard.csv").write_text("study,exhibit,row,column,published,verdict\n")
        record = {"format_version": 1, "run": {}, "packages": {}, "inputs": {}}
        record["settings"] = {"beliefs": {"gradient": {"certain": {key: 12}}}}
        record["tables"] = {"beliefs/modes.csv": {}}
        (folder.parent / "run.json").write_text(json.dumps(record))
    new, old = Run.open(tmp_path / "new"), Run.open(tmp_path / "old")
    assert new.settings == old.settings
    assert {outcome.verdict for outcome in compare_runs(new, old)} == {"identical"}
