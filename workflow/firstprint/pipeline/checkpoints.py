"""Long work that a killed run can resume.

A checkpoint is a stage file that holds the digest of the job's code, settings and data. It is not a
rule's output, since Snakemake deletes those.
"""

import hashlib
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol, TypeVar

from firstprint.errors import DataError
from firstprint.pipeline.job import Job
from firstprint.pipeline.stages import read_stage, write_stage
from firstprint.sources.tidy import content_digest

FORMAT_VERSION = 3
SECONDS_BETWEEN = 20.0


class Resumable(Protocol):
    @property
    def finished(self) -> bool: ...

    @property
    def status(self) -> str: ...

    def advance(self, target: Any) -> None: ...

    def result(self) -> object: ...


Work = TypeVar("Work", bound=Resumable)


def finish(
    work: Work,
    target: Any,
    path: Path,
    identity: object,
    progress: Callable[[str], None],
    seconds: float = SECONDS_BETWEEN,
) -> Work:
    """Advance `work` to its end, from the checkpoint at `path` if it has the same `identity`."""
    digest = hashlib.sha256(
        json.dumps([FORMAT_VERSION, identity], sort_keys=True).encode()
    ).hexdigest()
    if path.exists():
        try:
            work = read_stage(path, digest)
            progress(f"resuming at {work.status}")
        except DataError:
            progress("starting over: the checkpoint is for other code, settings or data")
    last = time.monotonic()
    while not work.finished:
        work.advance(target)
        if time.monotonic() - last >= seconds:
            write_stage(work, path, digest)
            progress(work.status)
            last = time.monotonic()
    return work


def finish_job(job: Job, work: Resumable, target: Any) -> None:
    """Save the result of `work` as the job's. Its checkpoint lies in the study's `checkpoints`."""
    path = Path(*("checkpoints" if p == "stages" else p for p in Path(job.output.result).parts))
    identity = [dict(job.params.items()), list(map(content_digest, job.data().values()))]
    name = " ".join(job.wildcards)
    work = finish(work, target, path, identity, lambda status: job.progress(f"{name}: {status}"))
    job.save(work.result())
    path.unlink(missing_ok=True)
