"""One run at a time in a working folder, and no lock that outlives a run on this machine.

Snakemake's lock is a file, which stays when a run is killed. So a run also holds a lock of the
operating system's, which ends with its process, and writes down the name of its machine.
"""

import atexit
import shlex
import socket
from pathlib import Path

from filelock import FileLock, Timeout

from firstprint.errors import ConfigError


def claim(workdir: Path) -> FileLock:
    """Hold the folder for as long as the returned lock lives, at most until this process ends."""
    own = workdir / ".snakemake" / "firstprint"
    own.mkdir(parents=True, exist_ok=True)
    lock, machine = FileLock(own / "run.lock", thread_local=False), own / "machine.txt"
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise ConfigError(
            f"{workdir} is locked: another run is using it. Wait for that one, or set --workdir."
        ) from None
    except (NotImplementedError, OSError):  # this file system has no locks, so nothing is proved
        machine.unlink(missing_ok=True)
    left = list((workdir / ".snakemake" / "locks").glob("*.lock"))
    if left and not (machine.exists() and machine.read_text("utf-8") == socket.gethostname()):
        lock.release()
        raise ConfigError(
            f"{workdir} is locked by a run that may still be going, perhaps on another machine. If "
            "it is not, unlock the folder and run again:\n  firstprint run --workdir "
            f"{shlex.quote(str(workdir))} -- --unlock"
        )
    for path in left:
        path.unlink()
    machine.write_text(socket.gethostname(), "utf-8")
    atexit.register(machine.unlink, missing_ok=True)
    return lock
