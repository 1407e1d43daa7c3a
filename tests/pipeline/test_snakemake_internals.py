"""A later Snakemake may change the private parts that a run patches."""

import re
import shutil
from pathlib import Path

import pytest
import snakemake
from snakemake.scheduling.job_scheduler import JobScheduler

from firstprint.pipeline import snakemake_internals
from tests.support.commands import TINY, firstprint, succeeded, write_config

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("internals")]
CHANGES = {
    "names": (r"\b(_execute_cmd|execute_script|args_to_api|is_main_process)\b", r"\1_2"),
    "signature": (r"def execute_script\(self, fname, ", "def execute_script(self, fname, new=0, "),
}


def run(folder, *arguments, **environment):
    write_config(folder / "c.yaml", TINY)
    result = succeeded(
        firstprint("run", "--config", "c.yaml", *arguments, cwd=folder, **environment)
    )
    notes = [line for line in result.stderr.splitlines() if "ordinary route" in line]
    return notes, {path.name: path.read_bytes() for path in folder.glob("results/*/tables/*")}


def changed_snakemake(folder, change):
    copy = shutil.copytree(Path(snakemake.__file__).parent, folder / "later/snakemake")
    for path in copy.rglob("*.py"):
        text, count = re.subn(*CHANGES[change], path.read_text("utf-8"))
        if count:
            path.write_text(text, "utf-8")
    return str(copy.parent)


def test_with_the_patched_methods_renamed_a_run_says_so_and_gives_the_same_tables(tmp_path):
    silence, wanted = run(tmp_path, "forecasters")
    shutil.rmtree(tmp_path / "results/forecasters/tables")
    again = ["forecasters", "--", "--forcerun", "fit_forecasters"]
    (note,), tables = run(tmp_path, *again, PYTHONPATH=changed_snakemake(tmp_path, "names"))
    assert "_execute_cmd, args_to_api, execute_script" in note
    assert silence == [] and len(tables) > 10 and tables == wanted


def test_a_changed_signature_counts_too(tmp_path):
    target = "results/data/fred/GDPC1.parquet"
    later = changed_snakemake(tmp_path, "signature")
    (note,), _ = run(tmp_path, "labor", "--", target, PYTHONPATH=later)
    assert "changed execute_script," in note and (tmp_path / target).exists()


def test_many_looks_at_the_queue_start_one_timer(monkeypatch):
    started = []
    monkeypatch.setattr(
        JobScheduler, "_schedule_reevalutation", lambda self, delay: started.append(delay)
    )
    snakemake_internals.poll_on_one_timer()
    for delay in (60, 60, 60, 0, 0):
        JobScheduler._schedule_reevalutation(None, delay)
    assert started == [60, 0, 0]
