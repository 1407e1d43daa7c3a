"""What reruns, through real Snakemake runs on a private copy of the project.

The tests share one working folder, and each leaves it up to date.
"""

import os
import shutil

import pandas as pd
import pytest

from firstprint.pipeline.config import merged
from tests.support.commands import ROOT, TINY, firstprint, succeeded, write_config
from tests.support.made_up import write_snapshot

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("reruns")]


class Project:
    def __init__(self, folder):
        self.folder, self.code = folder, folder / "code/workflow/firstprint"
        for name in ("workflow", "rules", "config", "profiles"):
            shutil.copytree(
                ROOT / name, folder / "code" / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "Snakefile", folder / "code")
        self.snapshot = write_snapshot(folder / "my data")
        self.settings = TINY | {"data": "my data"}

    def _logs(self):
        logs = self.folder / "results/logs"
        return {
            p.relative_to(logs).with_suffix("").as_posix(): p.stat().st_mtime_ns
            for p in logs.rglob("*.log")
        }

    def run(self, *targets):
        """The jobs that ran. Without targets: the welfare study, and the analysis of two series."""
        series = [
            f"results/revisions/stages/series/{name}.pkl" for name in ("payrolls", "productivity")
        ]
        before = self._logs()
        config = write_config(self.folder / "c.yaml", self.settings)
        arguments = [
            "--config",
            config,
            "--cores",
            2,
            "--",
            *(targets or ["results/welfare/section.json", *series]),
        ]
        succeeded(
            firstprint(
                "run",
                "revisions",
                "welfare",
                *arguments,
                cwd=self.folder,
                PYTHONPATH=str(self.code.parent),
            )
        )
        return {job for job, time in self._logs().items() if before.get(job) != time}

    def edit(self, module, old, new):
        path = self.code / module
        times = path.stat().st_atime, path.stat().st_mtime
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        os.utime(path, times)  # an edit counts whatever the file's date
        shutil.rmtree(path.parent / "__pycache__", ignore_errors=True)

    def table(self, name):
        return pd.read_csv(self.folder / f"results/welfare/tables/{name}.csv", index_col=0)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("a project"))
    assert "solve_welfare" in project.run()
    return project


def test_touching_or_downloading_the_same_data_reruns_nothing(project):
    for path in [*project.snapshot.rglob("*"), *project.code.rglob("*.py")]:
        path.touch()
    path = project.snapshot / "rtdsm/ROUTPUTQvQd.csv"
    pd.read_csv(path)[::-1].to_csv(
        path, sep=";", decimal=",", index=False
    )  # other bytes, same values
    assert project.run() == set()


def test_a_changed_value_reruns_exactly_its_users_though_the_file_is_older(project):
    path = project.snapshot / "rtdsm/employMvMd.csv"
    table = pd.read_csv(path)
    table.loc[1000, "value"] += 1
    table.to_csv(path, index=False)
    os.utime(path, (1e9, 1e9))
    users = {"analyze_revisions/payrolls", "measure_us_cycles", "present_welfare"}
    assert project.run() == {"tidy_input/rtdsm/employMvMd", *users}


def test_editing_a_figure_reruns_no_estimation(project):
    project.edit("welfare/exhibits/decisions.py", "Timing within", "Events within")
    project.edit("report/style.py", '"font.size": 9', '"font.size": 8')
    assert project.run() == {"present_welfare"}
    assert "Events within" in (project.folder / "results/welfare/section.json").read_text()


def test_a_setting_reruns_the_rules_that_read_it(project):
    project.settings = merged(project.settings, {"welfare": {"sensitivity": {"draws": 12}}})
    assert project.run() == {"draw_sensitivity/0", "present_welfare"}


def test_editing_a_studys_code_reruns_only_that_study(project):
    project.edit("revisions/statistics.py", "FEWEST = 8", "FEWEST = 9")
    assert project.run() == {"analyze_revisions/payrolls", "analyze_revisions/productivity"}


def test_editing_a_shared_kernel_recompiles_its_callers_in_other_files(project):
    before = project.table("cycles_benchmark")["volatility"]
    project.edit(
        "econometrics/filters.py",
        "= series[t, j] - cycle[t, j]",
        "= 2 * (series[t, j] - cycle[t, j])",
    )
    ran = project.run()
    assert {"simulate_cycles/0", "measure_us_cycles"} <= ran
    assert not any(job.startswith(("tidy", "analyze")) for job in ran)
    assert list(project.table("cycles_benchmark")["volatility"]) == pytest.approx(list(2 * before))
