"""What a terminal shows while a run goes on, and after a job fails."""

import io
import logging
import sys

from snakemake_interface_logger_plugins.common import LogEvent

from firstprint.pipeline import QUIET
from firstprint.pipeline.progress import LogHandler


class Terminal(io.StringIO):
    def isatty(self):
        return True


def event(kind, **fields):
    return logging.makeLogRecord({"event": kind, "levelno": logging.INFO, **fields})


def test_a_terminal_shows_each_studys_jobs_and_the_cause_of_a_crash(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "120")
    log = tmp_path / "job.log"
    log.write_text("warm-up [bold]3 of 9\n")
    monkeypatch.setattr(LogHandler, "part_of", {"fit": "labor"})
    monkeypatch.setenv(QUIET, "")  # so that the handler's own setting is undone
    progress = LogHandler(common_settings=None, settings=None)
    job = {"rule_name": "fit", "log": [str(log)], "wildcards": {}}
    progress.emit(event(LogEvent.RUN_INFO, stats={"fit": 2}))
    progress.emit(event(LogEvent.JOB_INFO, jobid=1, **job))
    progress.emit(event(LogEvent.JOB_FINISHED, job_id=1))
    progress.emit(event(LogEvent.JOB_INFO, jobid=2, **job))
    progress._live.refresh()
    assert "1/2" in screen.getvalue() and "warm-up [bold]3 of 9" in screen.getvalue()
    log.write_text("Traceback (most recent call last):\nKeyError: 'hours'\n")
    progress.emit(event(LogEvent.JOB_ERROR, jobid=2, **job))
    progress.close()
    assert "error: KeyError: 'hours'" in screen.getvalue()


def test_jobs_that_appear_midway_do_not_end_a_study_early(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(LogHandler, "part_of", dict.fromkeys(["pilot", "round", "show"], "beliefs"))
    monkeypatch.setenv(QUIET, "")
    progress = LogHandler(common_settings=None, settings=None)
    progress.emit(event(LogEvent.RUN_INFO, stats={"pilot": 1, "show": 1}))
    for number, rule in enumerate(["pilot", "round", "round", "show"]):
        assert capsys.readouterr().err == ""
        progress.emit(event(LogEvent.JOB_INFO, jobid=number, rule_name=rule, log=[], wildcards={}))
        progress.emit(event(LogEvent.JOB_FINISHED, job_id=number))
    assert "beliefs: 4 jobs done" in capsys.readouterr().err
