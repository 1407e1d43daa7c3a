"""The files between rules, and the lock on a working folder."""

import json
import pickle
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

from firstprint.errors import ConfigError, DataError
from firstprint.pipeline.locking import claim
from firstprint.pipeline.stages import read_stage, write_stage
from firstprint.welfare import Calibration


def test_a_result_comes_back_whole_in_the_same_bytes_and_numpy_opens_it(tmp_path):
    frame = pd.DataFrame(
        {0: [0.1, np.nan], "text": ["é", None], "flag": [True, False]},
        pd.period_range("2008Q4", periods=2, freq="Q", name="period"),
    )
    result = {("a", 1): frame, "draws": np.arange(6.0).reshape(2, 3), "own": Calibration(rho=0.9)}
    for name in ("a.npz", "b.npz"):
        write_stage(result, tmp_path / name)
    back = read_stage(tmp_path / "a.npz")
    pd.testing.assert_frame_equal(back["a", 1], frame)
    assert back["own"] == result["own"]
    assert (tmp_path / "a.npz").read_bytes() == (tmp_path / "b.npz").read_bytes()
    with np.load(tmp_path / "a.npz") as arrays:
        assert any(np.array_equal(array, result["draws"]) for array in arrays.values())


def test_a_pickle_or_another_version_is_refused(tmp_path):
    (path := tmp_path / "old.npz").write_bytes(pickle.dumps({"draws": [1]}))
    with pytest.raises(DataError, match="Delete it"):
        read_stage(path)
    with zipfile.ZipFile(path, "w") as archive:
        contents = {"format_version": 99, "identity": "", "result": 1}
        archive.writestr("contents.json", json.dumps(contents))
    with pytest.raises(DataError, match="other code"):
        read_stage(path)


def test_a_live_runs_lock_is_respected_and_a_dead_ones_is_cleared(tmp_path):
    code = "import sys, pathlib, firstprint.pipeline.locking as m; "
    code += "lock = m.claim(pathlib.Path(sys.argv[1])); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, tmp_path], **pipes) as run:
        run.stdout.readline()
        (left := tmp_path / ".snakemake/locks/0.input.lock").parent.mkdir()
        left.touch()
        with pytest.raises(ConfigError, match="another run is using it"):
            claim(tmp_path)
        run.kill()
    assert left.exists()
    claim(tmp_path).release()
    assert not left.exists()

    left.touch()
    (tmp_path / ".snakemake/firstprint/machine.txt").write_text("another machine")
    with pytest.raises(ConfigError, match="-- --unlock"):
        claim(tmp_path)
