"""Start each rule's script as a fork of one process that has already done the imports.

Most jobs compute for less time than Python takes to import pandas and SciPy. A fork skips that, and
is still a process of its own. Forking is safe with these libraries only on Linux, so other systems
start a new interpreter for each job. This file is both the server and its client.
"""

import ast
import atexit
import gc
import json
import os
import random
import runpy
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from itertools import count
from pathlib import Path

_THREAD_LIMITS = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# By default the C library hands every large array back to the system, and pays again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}
# What a whole run will need, loaded while Snakemake is still reading the rules.
USUAL_IMPORTS = (
    "snakemake.iocontainers",
    "firstprint.pipeline.job",
    "firstprint.sources.loading",
    "firstprint.report.section",
    "firstprint.revisions",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_svg",
    "numba.np.arraymath",
    "numba.np.linalg",
    "scipy.signal",
)


def is_available() -> bool:
    return sys.platform == "linux" and not os.environ.get("FIRSTPRINT_NO_FORK")


class Server:
    """Requests and replies are lines of JSON on two pipes."""

    def __init__(self, imports: tuple[str, ...] = ()) -> None:
        their_requests, requests = os.pipe()
        replies, their_replies = os.pipe()
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__, str(their_requests), str(their_replies), *imports],
            stdin=subprocess.DEVNULL,
            pass_fds=(their_requests, their_replies),
            env=_KEEP_MEMORY | os.environ | _THREAD_LIMITS,
        )
        os.close(their_requests)
        os.close(their_replies)
        self._requests, self._numbers = requests, count()
        self._waiting: dict[int, Future[int]] = {}
        self._is_up = True
        threading.Thread(target=self._listen, args=(replies,), daemon=True).start()
        atexit.register(self._process.kill)

    def _listen(self, replies: int) -> None:
        with os.fdopen(replies) as lines:
            for number, status in map(json.loads, lines):
                self._waiting.pop(number).set_result(status)
        self._is_up = False
        for job in list(self._waiting.values()):
            job.set_result(1)

    def run(self, script: str) -> int:
        """The script's exit status."""
        number = next(self._numbers)
        job = self._waiting[number] = Future()
        if not self._is_up:
            return 1
        os.write(self._requests, f"{json.dumps([number, os.getcwd(), script])}\n".encode())  # noqa: PTH109
        return job.result()


def _import(names: list[str]) -> None:
    for name in names:
        with suppress(Exception):  # the job will meet the same error, and report it
            import_module(name)
    gc.freeze()  # or each fork's collector would touch, and so copy, every page


def _imports_of(script: Path) -> list[str]:
    with suppress(SyntaxError, OSError):
        statements = ast.parse(script.read_bytes()).body
        return [s.module for s in statements if isinstance(s, ast.ImportFrom) and s.module]
    return []


def _be_the_job(folder: str, script: str) -> None:
    status = 1
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        gc.enable()
        random.seed()
        os.chdir(folder)
        runpy.run_path(script, run_name="__main__")
        status = 0
    except SystemExit as end:
        status = int(bool(end.code))
    except KeyboardInterrupt:
        pass
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(status)


def _serve(requests: int, replies: int) -> None:
    """Until the client goes. Its jobs are then killed, so that none outlives the run's lock."""
    jobs: dict[int, tuple[int, int]] = {}  # by a pipe that closes when it ends: number and process
    unread = b""
    while True:
        for ready in select.select([requests, *jobs], [], [])[0]:
            if ready != requests:
                number, process = jobs.pop(ready)
                os.close(ready)
                status = os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])
                with suppress(BrokenPipeError):
                    os.write(replies, f"{json.dumps([number, status])}\n".encode())
                continue
            if not (received := os.read(requests, 65536)):
                for _, process in jobs.values():
                    os.kill(process, signal.SIGKILL)
                return
            *lines, unread = (unread + received).split(b"\n")
            for number, folder, script in map(json.loads, lines):
                _import(_imports_of(Path(folder, script)))
                ended, alive = os.pipe()
                if not (process := os.fork()):
                    os.close(replies)
                    _be_the_job(folder, script)
                os.close(alive)
                jobs[ended] = number, process


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the jobs get it, and Snakemake hears from them
    gc.disable()
    _import(sys.argv[3:])
    _serve(int(sys.argv[1]), int(sys.argv[2]))
    os._exit(0)
