"""A beliefs fit as jobs of the workflow: what reruns, and that the draws do not depend on how."""

import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest
import yaml

from firstprint.pipeline.config import merged
from firstprint.pipeline.stages import read_stage
from tests.support.commands import FIRSTPRINT, ROOT, firstprint, succeeded, write_config

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("stages")]
SMALL = yaml.safe_load((ROOT / "tests/pipeline/small_fit.yaml").read_text("utf-8"))
SAMPLE = "results/beliefs/stages/samples/certain.npz"


def arguments(folder, cores, **sizes):
    settings = merged(SMALL, {"beliefs": {"gradient": {"certain": sizes}}})
    config = write_config(folder / "c.yaml", settings)
    return [
        "run",
        "beliefs",
        "--config",
        config,
        "--workdir",
        folder,
        "--cores",
        cores,
        "--",
        SAMPLE,
    ]


def jobs_of_a_run(folder, **sizes):
    def logs():
        return {p: p.stat().st_mtime_ns for p in (folder / "results/logs").glob("*/certain/*.log")}

    before = logs()
    succeeded(firstprint(*arguments(folder, 2, **sizes)))
    return {f"{p.parts[-3]} {p.stem}" for p, t in logs().items() if before.get(p) != t}


def draws(folder):
    return [mode.draws for mode in read_stage(folder / SAMPLE).modes]


def test_the_draws_are_the_same_after_kills_on_one_core_and_more_costs_only_the_extra(tmp_path):
    (straight := tmp_path / "straight").mkdir()
    (killed := tmp_path / "killed").mkdir()
    jobs = jobs_of_a_run(straight)
    assert any(re.fullmatch(r"try_mode \d+s_1", job) for job in jobs)  # of strays
    rules = {job.split()[0] for job in jobs}
    assert rules == {
        "run_pilots",
        "try_mode",
        "tune_mode",
        "sample_round",
        "weigh_mode",
        "review_fit",
    }
    for rule in ("find_modes", "tune_mode", "weigh_mode"):
        command = [*FIRSTPRINT, *map(str, arguments(killed, 1))]
        run = subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True)
        while not any(killed.glob(f"results/logs/{rule}/**/*.log")) and run.poll() is None:
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGKILL)
        assert run.wait() == -signal.SIGKILL
    succeeded(firstprint(*arguments(killed, 1)))
    first = draws(straight)
    assert all(np.array_equal(a, b) for a, b in zip(first, draws(killed), strict=True))

    longer = jobs_of_a_run(straight, length=60)
    drawing = {job for job in longer if not job.startswith(("review_fit", "weigh_mode"))}
    assert drawing and all(job.startswith("sample_round") and "_3_" in job for job in drawing)
    assert np.array_equal(draws(straight)[0][:, :40], first[0]) and first[0].shape[:2] == (10, 40)
    more = jobs_of_a_run(killed, pilot_chains=12)
    assert {job for job in more if job.startswith("run_pilots")} == {"run_pilots 2"}


def test_kernels_that_are_compiled_afresh_give_the_draws_of_cached_ones(tmp_path):
    pilots, found = "results/beliefs/stages/fits/certain/pilots_0.npz", []
    for _ in range(2):
        asked = [*arguments(tmp_path, 1)[:-1], pilots, "--force"]
        succeeded(firstprint(*asked, FIRSTPRINT_CACHE=str(tmp_path / "cache")))
        found.append(read_stage(tmp_path / pilots)[1].draws)
    assert np.array_equal(*found)


def test_a_full_run_plans_many_jobs_before_any_checkpoint(tmp_path):
    asked = ["run", "beliefs", "--effort", "full", "--workdir", tmp_path, "--", "--dry-run"]
    result = succeeded(firstprint(*asked))
    plan = result.stdout + result.stderr
    assert int(re.search(r"run_pilots +(\d+)", plan)[1]) >= 25 and "checkpoint" in plan
