"""The checkout, its environment, the working folder and the data, all under awkward names."""

import os
import site
import subprocess
import sys
import venv
from pathlib import Path

import pandas as pd
import pytest

from tests.support.commands import TINY, succeeded, write_config
from tests.support.project import Project

pytestmark = pytest.mark.workflow
AWKWARD = "Zoë's [new] {draft} (2)"


def test_a_run_from_an_environment_in_an_awkward_folder(tmp_path):
    (folder := tmp_path / AWKWARD).mkdir()
    project = Project(folder)
    environment = folder / "my env"
    venv.create(environment, symlinks=os.name != "nt")
    packages = next(environment.glob("lib/*/site-packages"))
    borrowed = [project.code.parent, *site.getsitepackages()]
    (packages / "borrowed.pth").write_text("\n".join(map(str, borrowed)), encoding="utf-8")
    python = environment / Path(sys.executable).parent.name / "python"

    (own := folder / "data {x} [1]/alfred").mkdir(parents=True)
    (project.snapshot / "alfred/UNRATE.csv").rename(own / "mine {a}'s.csv")
    series = {
        "mine": {"file": str(own / "mine {a}'s.csv"), "title": "{mine}", "transform": "level"}
    }
    config = write_config(folder / "c {1}.yaml", TINY | {"revisions": {"series": series}})
    work = folder / f"work {AWKWARD}"
    command = [python, "-m", "firstprint", "run", "labor", "--data", project.snapshot]
    command += ["--config", config, "--workdir", work]
    succeeded(subprocess.run(command, cwd=folder, capture_output=True, text=True))
    assert (pd.read_csv(work / "results/scorecard.csv")["verdict"] == "match").any()

    target = "results/data/own/mine.parquet"
    command = [python, "-m", "firstprint", "run", "revisions", "--config", config]
    command += ["--workdir", work, "--", target]
    succeeded(subprocess.run(command, cwd=folder, capture_output=True, text=True))
    assert len(pd.read_parquet(work / target)) > 1000
