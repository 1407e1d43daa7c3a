"""HTTP with a time-out, back-off, and a rate limit that all processes share."""

import http.client
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import tenacity
from filelock import FileLock

from firstprint.errors import DownloadError
from firstprint.sources.registry import FRED_API, PHILADELPHIA
from firstprint.vintages.reading import limits

_BLOCK = 1 << 16
_LONGEST_REPLY = 10  # time-outs: a server that drips bytes must not hold a job for ever
_MARGIN = 1.2  # requests can bunch up on their way to the server


@dataclass(frozen=True)
class Settings:
    """The `live` block of the config, less the snapshot's place."""

    fred_url: str = FRED_API
    philadelphia_url: str = PHILADELPHIA
    timeout_seconds: float = 60
    attempts: int = 6
    backoff_seconds: float = 2
    requests_per_second: float = 2


class Refused(DownloadError):
    """The server answered with an error status."""

    def __init__(self, host: str, status: int, body: bytes) -> None:
        advice = " It is busy or down; try again later." if self.passes(status) else ""
        super().__init__(f"{host} answered with HTTP {status}.{advice}")
        self.status, self.body = status, body

    @staticmethod
    def passes(status: int) -> bool:
        return status in (423, 429) or status >= 500


class Interrupted(DownloadError):
    """The reply stalled or broke off."""


class Unreachable(DownloadError):
    """No connection could be made."""


def _is_passing(error: BaseException) -> bool:
    return isinstance(error, Interrupted) or (
        isinstance(error, Refused) and error.passes(error.status)
    )


@dataclass(frozen=True)
class Transport:
    """Addresses may hold the API key, so no message or chained exception quotes one."""

    settings: Settings
    folder: Path  # holds the rate limit's clock
    progress: Callable[[str], None]

    def _wait_turn(self) -> None:
        gap = _MARGIN / self.settings.requests_per_second
        clock = self.folder / ".last-request"
        self.folder.mkdir(parents=True, exist_ok=True)
        with FileLock(self.folder / ".last-request.lock"):
            try:
                elapsed = time.time() - float(clock.read_text())
            except (OSError, ValueError):
                elapsed = gap
            time.sleep(min(max(gap - elapsed, 0), gap))
            clock.write_text(repr(time.time()))

    def _read(self, reply: http.client.HTTPResponse, host: str) -> bytes:
        deadline = time.monotonic() + _LONGEST_REPLY * self.settings.timeout_seconds
        declared = reply.length
        limits.require(declared or 0, limits.DOCUMENT_BYTES, "bytes", f"The reply of {host}")
        body = bytearray()
        while block := reply.read1(_BLOCK):
            body += block
            limits.require(len(body), limits.DOCUMENT_BYTES, "bytes", f"The reply of {host}")
            if time.monotonic() > deadline:
                raise TimeoutError
        if declared and len(body) < declared:
            raise http.client.IncompleteRead(b"")
        return bytes(body)

    def _once(self, url: str) -> bytes:
        host, seconds = urllib.parse.urlsplit(url).hostname or "", self.settings.timeout_seconds
        request = urllib.request.Request(url, headers={"User-Agent": "firstprint"})
        self._wait_turn()
        failure: DownloadError
        try:
            try:
                with urllib.request.urlopen(request, timeout=seconds) as reply:
                    return self._read(reply, host)
            except urllib.error.HTTPError as error:
                with error:
                    failure = Refused(host, error.code, error.read(_BLOCK))
        except urllib.error.URLError as error:
            failure = Unreachable(
                f"Cannot reach {host} ({error.reason}). Check the network and any proxy. "
                "Files already in the snapshot need no network."
            )
        except TimeoutError:
            failure = Interrupted(f"{host} timed out after {seconds:g} s (live.timeout_seconds).")
        except http.client.InvalidURL:
            failure = DownloadError(
                f"The address for {host} is not valid. Check the live settings."
            )
        except (OSError, http.client.HTTPException):
            failure = Interrupted(f"The reply of {host} was cut off.")
        raise failure

    def get(self, url: str, retry_if: Callable[[BaseException], bool] = lambda _: True) -> bytes:
        def announce(state: tenacity.RetryCallState) -> None:
            reason = state.outcome.exception() if state.outcome else ""
            self.progress(f"{reason} Trying again in {state.upcoming_sleep:g} s.")

        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(lambda error: _is_passing(error) and retry_if(error)),
            wait=tenacity.wait_exponential(multiplier=self.settings.backoff_seconds, max=60),
            stop=tenacity.stop_after_attempt(self.settings.attempts),
            before_sleep=announce,
            reraise=True,
        )
        return retrying(self._once, url)
