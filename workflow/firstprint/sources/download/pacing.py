"""Limits on the rate of requests, kept in files so that they hold across processes."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from firstprint.errors import DownloadError
from firstprint.files import cache_folder, replacing

HOUR = 3600 + 30  # seconds, with a margin for the server's clock


def wait_turn(folder: Path, gap: float) -> None:
    """Until `gap` seconds have passed since the last request for this snapshot."""
    clock = folder / ".last-request"
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / ".last-request.lock"):
        try:
            elapsed = time.time() - float(clock.read_text())
        except (OSError, ValueError):
            elapsed = gap
        time.sleep(min(max(gap - elapsed, 0), gap))
        clock.write_text(repr(time.time()))


def quota_log(server: str, snapshot: Path) -> Path:
    """A quota is the user's and not one snapshot's, so it is kept in the cache if that can be."""
    folder = cache_folder() / "quotas"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return (folder if os.access(folder, os.W_OK) else snapshot) / f".{server.replace(':', '_')}"


def _take(log: Path, most: int) -> float:
    """Note a request and return zero, or return the seconds until one is allowed."""
    with FileLock(f"{log}.lock"):
        now = time.time()
        try:
            times = sorted(min(float(word), now) for word in log.read_text().split())
        except (OSError, ValueError):
            times = []
        times = [then for then in times if now - then < HOUR]
        is_free = len(times) < most
        with replacing(log) as draft:
            draft.write_text(" ".join(map(repr, [*times, now] if is_free else times)))
        return 0 if is_free else times[-most] + HOUR - now


def wait_for_quota(log: Path, most: int, announce: Callable[[str], None] | None) -> None:
    """Until fewer than `most` requests lie in the last hour. Without `announce`, raise instead."""
    while seconds := _take(log, most):
        until = time.strftime("%H:%M", time.localtime(time.time() + seconds + 59))
        used = f"The {most} downloads of an hour are used up until {until}."
        if announce is None:
            raise DownloadError(used)
        announce(f"{used} Waiting; if you stop, what was fetched is kept.")
        time.sleep(seconds)
