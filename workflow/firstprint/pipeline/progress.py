"""What a run shows in place of Snakemake's own output: progress by study, and plain failures."""

import logging
import os
import sys
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any, ClassVar

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from firstprint.pipeline import QUIET

_PARTS = {"sources": "inputs"}  # rule files that have a plainer name
# What Snakemake says after a job has failed, and the failure's own lines say better.
_AFTER_FAILURE = ("CalledProcessError", "job execution failed", "did not complete successfully")


@dataclass(frozen=True)
class _Job:
    part: str
    name: str
    log: Path | None

    @property
    def lines(self) -> list[str]:
        with suppress(OSError):
            return self.log.read_text("utf-8", "replace").splitlines() if self.log else []
        return []

    @property
    def failure(self) -> str:
        """The error that the script raised on purpose, or the last line of its traceback."""
        lines = self.lines
        starts = [i for i, line in enumerate(lines) if line.startswith("error: ")]
        if starts:
            return "\n".join(lines[starts[-1] :])
        if any(line.startswith("Traceback") for line in lines):
            return f"error: {lines[-1]}"
        return "error: The job was stopped before it could say why. It may have run out of memory."


def _clock(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds))).removeprefix("0:")


class LogHandler(LogHandlerBase):
    """On a terminal, a bar for each study. Elsewhere, a line as each study ends."""

    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False
    part_of: ClassVar[dict[str, str]] = {}  # by rule: its file's stem

    @classmethod
    def learn_parts(cls, rules: Any) -> None:
        stems = {rule.name: Path(rule.snakefile).stem for rule in rules if rule.output}
        for name, stem in stems.items():  # a file such as beliefs_sampler belongs to beliefs
            head = stem.rpartition("_")[0]
            cls.part_of[name] = head if head in stems.values() else stem

    def __post_init__(self) -> None:
        os.environ[QUIET] = "1"
        self._began = time.monotonic()
        self._totals, self._done = Counter[str](), Counter[str]()
        self._expected = Counter[str]()  # by rule: the jobs of the first plan that have not begun
        self._running: dict[int, _Job] = {}
        self._failed: dict[int, _Job] = {}
        self._live: Any = None

    def _part(self, rule: str) -> str:
        stem = self.part_of.get(rule, "")
        return _PARTS.get(stem, stem)

    def _say(self, text: str) -> None:
        text = "".join(c if c.isprintable() or c == "\n" else " " for c in text)
        if self._live:
            self._live.console.print(text, markup=False, highlight=False, soft_wrap=True)
        else:
            print(text, file=sys.stderr, flush=True)

    def _picture(self) -> Any:
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        table = Table.grid(padding=(0, 2))
        for overflow in ("fold", "fold", "fold", "ellipsis"):
            table.add_column(overflow=overflow, no_wrap=overflow == "ellipsis")
        running = list(self._running.values())
        for part, total in list(self._totals.items()):
            doing = [(job.lines or [job.name])[-1] for job in running if job.part == part]
            done = self._done[part]
            status = Text("".join(filter(str.isprintable, "; ".join(doing)))[:52], "dim")
            table.add_row(part, ProgressBar(total, done, width=20), f"{done}/{total}", status)
        table.add_row("elapsed", _clock(time.monotonic() - self._began))
        return table

    def _start(self, jobs_by_rule: dict[str, int]) -> None:
        self._totals.clear()
        self._expected = Counter(jobs_by_rule)
        for rule in self.part_of:
            if rule in jobs_by_rule and self._part(rule):
                self._totals[self._part(rule)] += jobs_by_rule[rule]
        if sys.stderr.isatty() and not self._live:
            from rich.console import Console
            from rich.live import Live

            console = Console(stderr=True)
            self._live = Live(console=console, get_renderable=self._picture, refresh_per_second=2)
            self._live.start()

    def _finish(self, job: _Job) -> None:
        for line in job.lines:
            if line.startswith("note: "):
                self._say(line)
        self._done[job.part] += 1
        done = self._done[job.part]
        if job.part and done == self._totals[job.part] and not self._live:
            jobs = f"{done} job" + "s" * (done > 1)
            self._say(f"{job.part}: {jobs} done at {_clock(time.monotonic() - self._began)}")

    def emit(self, record: Any) -> None:
        event, text = getattr(record, "event", None), record.getMessage()
        if event == LogEvent.RUN_INFO:
            self._start(record.stats)
        elif event in (LogEvent.JOB_INFO, LogEvent.JOB_ERROR):
            wildcards = getattr(record, "wildcards", {}).values()
            log = Path(record.log[0]).resolve() if record.log else None
            job = _Job(self._part(record.rule_name), " ".join([record.rule_name, *wildcards]), log)
            if event == LogEvent.JOB_INFO:
                self._running[record.jobid] = job
                self._expected[record.rule_name] -= 1
                if job.part and self._expected[record.rule_name] < 0:  # a checkpoint added it
                    self._totals[job.part] += 1
            else:
                self._failed.setdefault(record.jobid, self._running.pop(record.jobid, job))
        elif event == LogEvent.JOB_FINISHED and record.job_id in self._running:
            self._finish(self._running.pop(record.job_id))
        elif text.startswith("Nothing to be done"):
            self._say("Nothing to be done: the results are up to date.")
        elif record.levelno >= logging.WARNING and not any(s in text for s in _AFTER_FAILURE):
            self._say(text)

    def close(self) -> None:
        if self._live:
            self._live.stop()
            self._live = None
        by_cause: dict[str, list[_Job]] = {}
        for job in self._failed.values():
            by_cause.setdefault(job.failure, []).append(job)
        self._failed.clear()
        for cause, (job, *others) in by_cause.items():
            more = f", and {len(others)} more" * bool(others)
            self._say(f"{cause}\n  Rule: {job.name}{more}\n  Log:  {job.log}")
        super().close()
