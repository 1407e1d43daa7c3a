"""What a rule's script needs: its files, its params and a log."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from firstprint.errors import FirstprintError
from firstprint.pipeline import FAILURES, QUIET
from firstprint.pipeline.stages import read_stage, write_stage
from firstprint.sources.tidy import read_tidy


class Job:
    """Stage results never outlive the code that wrote them: a change of code or of a library's
    version reruns the rule. `stages.py` has their format.
    """

    def __init__(self, snakemake: Any) -> None:
        self.wildcards = snakemake.wildcards
        self.input, self.output, self.params = snakemake.input, snakemake.output, snakemake.params

    def data(self) -> dict[str, Any]:
        """The tidy inputs listed under `data`, by key."""
        return {tidy.key: tidy.data for tidy in map(read_tidy, self.input.data)}

    def load(self, name: str) -> Any:
        """One stage result, or a list of them."""
        paths = getattr(self.input, name)
        return read_stage(paths) if isinstance(paths, str) else list(map(read_stage, paths))

    def save(self, result: object, name: str = "result") -> None:
        write_stage(result, Path(getattr(self.output, name)))

    def progress(self, text: str) -> None:
        """A line for the log, which the progress display reads, and otherwise for the terminal."""
        print(text, flush=True)
        if QUIET not in os.environ:
            print(text, file=sys.__stderr__, flush=True)


@contextmanager
def running() -> Iterator[Job]:
    """Send output to the rule's log, and hold BLAS to one thread so that sums keep their order."""
    snakemake = sys.modules["__main__"].snakemake
    with Path(snakemake.log[0]).open("w", encoding="utf-8") as log:
        try:
            with redirect_stdout(log), redirect_stderr(log), threadpool_limits(1):
                yield Job(snakemake)
        except FirstprintError as error:
            log.write(f"error: {error}\n")
            FAILURES.parent.mkdir(parents=True, exist_ok=True)
            with FAILURES.open("a", encoding="utf-8") as failures:
                failures.write(f"error: {error}\n")
            sys.exit(1)
        except Exception:
            traceback.print_exc(file=log)
            if QUIET in os.environ:
                sys.exit(1)
            raise
