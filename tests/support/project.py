"""A private copy of the project, whose code and data a test may edit."""

import os
import shutil

import pandas as pd

from tests.support.commands import ROOT, TINY, firstprint, succeeded, write_config
from tests.support.made_up import write_snapshot


class Project:
    def __init__(self, folder):
        self.folder, self.code = folder, folder / "code/workflow/firstprint"
        for name in ("workflow", "rules", "config", "profiles"):
            shutil.copytree(
                ROOT / name, folder / "code" / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "Snakefile", folder / "code")
        self.snapshot = write_snapshot(folder / "my data")
        self.ignored = {"list_inputs", "record_run", "build_report"}
        self.settings = TINY | {"data": "my data"}

    def _logs(self):
        logs = self.folder / "results/logs"
        return {
            p.relative_to(logs).with_suffix("").as_posix(): p.stat().st_mtime_ns
            for p in logs.rglob("*.log")
        }

    def command(self, *arguments):
        return firstprint(*arguments, cwd=self.folder, PYTHONPATH=str(self.code.parent))

    def run(self):
        """The jobs that ran, of the welfare study's report and the analysis of two series."""
        series = [
            f"results/revisions/stages/series/{name}.npz" for name in ("payrolls", "productivity")
        ]
        before = self._logs()
        options = ["--config", write_config(self.folder / "c.yaml", self.settings), "--cores", 2]
        succeeded(self.command("run", "revisions", *options, "--", *series))
        succeeded(self.command("run", "welfare", *options))
        return {job for job, time in self._logs().items() if before.get(job) != time} - self.ignored

    def edit(self, module, old, new):
        path = self.code / module
        times = path.stat().st_atime, path.stat().st_mtime
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        os.utime(path, times)  # an edit counts whatever the file's date
        shutil.rmtree(path.parent / "__pycache__", ignore_errors=True)

    def table(self, name):
        return pd.read_csv(self.folder / f"results/welfare/tables/{name}.csv", index_col=0)
