"""Long work that a killed run can resume.

A checkpoint is one line of JSON, with a format version and the digest of the job's code, settings
and data, followed by a pickle. It is not a rule's output, since Snakemake deletes those.
"""

import hashlib
import json
import pickle
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol, TypeVar

from firstprint.files import replacing

FORMAT_VERSION = 2
SECONDS_BETWEEN = 20.0


class Resumable(Protocol):
    @property
    def finished(self) -> bool: ...

    @property
    def status(self) -> str: ...

    def advance(self, target: Any) -> None: ...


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
    digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()
    header = json.dumps({"format_version": FORMAT_VERSION, "identity": digest}).encode() + b"\n"
    if path.exists():
        saved = path.read_bytes()
        if saved.startswith(header):
            work = pickle.loads(saved[len(header) :])
            progress(f"resuming at {work.status}")
        else:
            progress("starting over: the checkpoint is for other code, settings or data")
    last = time.monotonic()
    while not work.finished:
        work.advance(target)
        if time.monotonic() - last >= seconds:
            with replacing(path) as draft:
                draft.write_bytes(header + pickle.dumps(work))
            progress(work.status)
            last = time.monotonic()
    return work
