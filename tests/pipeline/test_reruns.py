"""What reruns, through real Snakemake runs on a private copy of the project.

The tests share one working folder, and each leaves it up to date.
"""

import os
import re
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest

from firstprint.pipeline.config import merged
from tests.support.commands import FIRSTPRINT, TINY, firstprint, succeeded, write_config
from tests.support.project import Project

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("reruns")]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("a project"))
    assert "solve_welfare" in project.run()
    return project


def test_a_killed_run_on_one_core_elsewhere_ends_with_the_same_bytes(project, tmp_path):
    other = tmp_path / "other place"
    arguments = ["run", "welfare", "--config", "c.yaml", "--workdir", str(other), "--cores", "1"]
    process = subprocess.Popen(
        [*FIRSTPRINT, *arguments],
        cwd=project.folder,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    while not any(other.glob("results/logs/tidy_input/*/*")) and process.poll() is None:
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGKILL)
    assert process.wait() == -signal.SIGKILL
    assert any(other.glob(".snakemake/locks/*"))  # which the next run clears by itself
    succeeded(firstprint(*arguments, cwd=project.folder))

    def files(folder):
        return {p.name: p.read_bytes() for p in folder.glob("results/welfare/tables/*")}

    assert len(files(other)) > 30 and files(other) == files(project.folder)
    succeeded(firstprint("verify", "--workdir", other, "--against", project.folder))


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
    table.loc[table["period"].str.startswith("1980-01"), "value"] *= 1.1
    table.to_csv(path, index=False)
    os.utime(path, (1e9, 1e9))
    succeeded(project.command("verify", "--save", "before"))
    users = {"analyze_revisions/payrolls", "measure_us_cycles", "present_welfare"}
    assert project.run() == {"tidy_input/rtdsm/employMvMd", *users}
    check = project.command("verify", "--against", "before")
    assert check.returncode == 3
    assert "input changed: welfare/tables/cycles_us.csv: rtdsm/employMvMd" in check.stdout


def test_editing_the_report_reruns_only_the_report(project, monkeypatch):
    monkeypatch.setattr(project, "ignored", set())
    project.edit("report/templates/report.html", "What is new", "What we add")
    assert project.run() == {"build_report"}
    assert "What we add" in (project.folder / "results/report.html").read_text()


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


def test_editing_shared_code_reruns_its_callers_and_fails_verification(project):
    shutil.rmtree(project.folder / "before", ignore_errors=True)
    succeeded(project.command("verify", "--save", "before"))
    before = project.table("cycles_benchmark")["volatility"]
    project.edit("econometrics/filters.py", "return rows - trend", "return 2 * rows - 2 * trend")
    ran = project.run()
    assert {"simulate_cycles/0", "measure_us_cycles"} <= ran
    assert not any(job.startswith(("tidy", "analyze")) for job in ran)
    assert list(project.table("cycles_benchmark")["volatility"]) == pytest.approx(list(2 * before))
    check = project.command("verify", "--against", "before", "--all")
    assert check.returncode == 1
    assert "RESULT CHANGED: welfare/tables/cycles_benchmark.csv" in check.stdout


def test_a_full_run_in_the_folder_of_a_quick_one_samples_its_chains(tmp_path):
    summary = "results/beliefs/stages/summary.npz"
    succeeded(firstprint("run", "beliefs", "--", summary, cwd=tmp_path))
    result = succeeded(firstprint("run", "beliefs", "--effort", "full", "--", "-n", cwd=tmp_path))
    assert re.search(r"run_pilots +\d+", result.stdout + result.stderr)


def test_chains_do_not_depend_on_the_cores(tmp_path):
    write_config(tmp_path / "c.yaml", TINY)
    fits = [f"results/beliefs/stages/samples/{name}.npz" for name in ("certain", "horizon_12")]
    for cores in ("1", "2"):
        options = ["--config", "c.yaml", "--cores", cores, "--workdir", cores]
        succeeded(firstprint("run", "beliefs", *options, "--", *fits, cwd=tmp_path))
    for fit in fits:
        assert (tmp_path / "1" / fit).read_bytes() == (tmp_path / "2" / fit).read_bytes()
