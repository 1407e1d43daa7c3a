"""HTTP with a time-out, back-off, and a rate limit that all processes share."""

import datetime as dt
import email.utils
import http.client
import math
import re
import ssl
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass, replace
from email.message import Message
from functools import partial
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import Self, TypeVar

import tenacity

from firstprint.errors import DownloadError
from firstprint.sources.download import pacing
from firstprint.sources.download.connection import CERTIFICATE_CURE, opener
from firstprint.sources.registry import ECB_SURVEY_FILES, FRED_API, PHILADELPHIA
from firstprint.vintages.reading import limits

Parsed = TypeVar("Parsed")
FORBIDDEN, TOO_MANY = 403, 429
_BROKEN = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError)
_BLOCK = 1 << 16
_LONGEST_REPLY = 10  # time-outs: a server that drips bytes must not hold a job for ever
_MARGIN = 1.2  # requests can bunch up on their way to the server
_LONGEST_BACKOFF, _OECD_BACKOFF = 60, 30  # seconds; and a factor, since its 429 lasts minutes


@dataclass(frozen=True)
class Settings:
    """The `live` block of the config, less the snapshot's place."""

    fred_url: str = FRED_API
    philadelphia_url: str = PHILADELPHIA
    timeout_seconds: float = 90  # FRED's gateway gives up at 60, and says so
    attempts: int = 6
    backoff_seconds: float = 2
    requests_per_second: float = 2
    oecd_url: str = "https://sdmx.oecd.org/public/rest"
    eurostat_url: str = "https://ec.europa.eu/eurostat/api/dissemination"
    ecb_url: str = "https://data-api.ecb.europa.eu/service"
    bundesbank_url: str = "https://api.statistiken.bundesbank.de/rest"
    ons_url: str = "https://www.ons.gov.uk"
    github_url: str = "https://raw.githubusercontent.com"
    oecd_downloads_per_hour: int = 60
    longest_wait_seconds: float = 600
    contact: str = "https://firstprint.invalid"
    ecb_spf_url: str = ECB_SURVEY_FILES


def _retry_after(headers: Message) -> float | None:
    """In seconds. A date is counted from the server's own clock, which may differ from ours."""
    text = (headers.get("Retry-After") or "").strip()
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", text):
        return float(text)
    then, now = (email.utils.parsedate_tz(stamp or "") for stamp in (text, headers.get("Date")))
    try:
        start = email.utils.mktime_tz(now) if now else time.time()
        return min(max(email.utils.mktime_tz(then) - start, 0), 1e9) if then else None
    except (ValueError, OverflowError):
        return None


def _come_back(seconds: float) -> str:
    moment = dt.datetime.now().astimezone() + dt.timedelta(seconds=seconds + 59)
    return f"Come back after {moment:%Y-%m-%d %H:%M %Z}, in {math.ceil(seconds / 60):,} min."


class Refused(DownloadError):
    """The server answered with an error status."""

    def __init__(
        self, host: str, status: int, body: bytes, retry_after: float | None = None
    ) -> None:
        advice = " It is busy or down; try again later." if self.passes(status) else ""
        if status == FORBIDDEN:
            advice = (
                " It is blocking this network address, as it may after many requests, or for a VPN "
                "or a cloud machine. Wait some hours, use another network, or download in a "
                "browser."
            )
        if retry_after is not None:
            advice = f" It asks for a pause of {retry_after:,.0f} s."
        super().__init__(f"{host} answered with HTTP {status}.{advice}")
        self.status, self.body, self.retry_after = status, body, retry_after
        self.is_final = False  # its request has had all its attempts

    @staticmethod
    def passes(status: int) -> bool:
        return status in (423, TOO_MANY) or status >= 500


class Interrupted(DownloadError):
    """The reply stalled or broke off."""


class TimedOut(Interrupted):
    """The server took the request, and did not answer in time."""


class Unreachable(DownloadError):
    """No connection could be made."""


class BadKey(DownloadError):
    """Every further request would fail in the same way."""


def closes_service(error: BaseException) -> bool:
    """Whether asking the same service for another series is pointless, or would do harm."""
    is_shut_out = isinstance(error, Refused) and (
        error.status in (FORBIDDEN, TOO_MANY) or bool(error.retry_after)
    )
    return is_shut_out or isinstance(error, BadKey | Unreachable)


def _is_passing(error: BaseException) -> bool:
    return isinstance(error, Interrupted) or (
        isinstance(error, Refused) and error.passes(error.status) and not error.is_final
    )


def _not_connected(host: str, reason: object) -> DownloadError:
    if isinstance(reason, ssl.SSLCertVerificationError):
        return Unreachable(
            f"The certificate of {host} cannot be verified ({reason.verify_message}). "
            f"{CERTIFICATE_CURE}"
        )
    if isinstance(reason, _BROKEN):
        return Interrupted(f"{host} reset the connection.")
    return Unreachable(
        f"Cannot reach {host} ({reason}). Check the network and any proxy. "
        "Files already in the snapshot need no network."
    )


@dataclass(frozen=True)
class Transport:
    """Addresses may hold the API key, so no message or chained exception quotes one."""

    settings: Settings
    folder: Path  # the snapshot, which holds the rate limit's clock
    progress: Callable[[str], None]
    waits_for_quota: bool = True
    accept: Callable[[int], str | None] = lambda _: None  # the header, by attempt from 1

    def base(self, service: str) -> str:
        return str(getattr(self.settings, f"{service}_url")).rstrip("/")

    def patient(self, factor: float) -> Self:
        seconds = factor * self.settings.timeout_seconds
        return replace(self, settings=replace(self.settings, timeout_seconds=seconds))

    def unhurried(self) -> Self:
        """At half the usual rate."""
        rate = self.settings.requests_per_second / 2
        return replace(self, settings=replace(self.settings, requests_per_second=rate))

    def _is_oecd(self, url: str) -> bool:
        return url.startswith(f"{self.base('oecd')}/data/OECD")

    def _wait_turn(self, url: str) -> None:
        if self._is_oecd(url):
            parts = urllib.parse.urlsplit(url)
            log = pacing.quota_log(f"{parts.hostname}:{parts.port or ''}", self.folder)
            announce = self.progress if self.waits_for_quota else None
            pacing.wait_for_quota(log, self.settings.oecd_downloads_per_hour, announce)
        pacing.wait_turn(self.folder, _MARGIN / self.settings.requests_per_second)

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

    def _once(self, url: str, attempt: int) -> bytes:
        host, seconds = urllib.parse.urlsplit(url).hostname or "", self.settings.timeout_seconds
        # The form that the ONS asks for.
        headers = {"User-Agent": f"firstprint/{version('firstprint')} (+{self.settings.contact})"}
        if accept := self.accept(attempt):
            headers["Accept"] = accept
        request = urllib.request.Request(url, headers=headers)
        self._wait_turn(url)
        failure: DownloadError
        try:
            try:
                with opener(request.type).open(request, timeout=seconds) as reply:
                    return self._read(reply, host)
            except urllib.error.HTTPError as error:
                with error:
                    failure = Refused(
                        host, error.code, error.read(_BLOCK), _retry_after(error.headers)
                    )
        except urllib.error.URLError as error:
            failure = _not_connected(host, error.reason)
        except TimeoutError:
            failure = TimedOut(f"{host} timed out after {seconds:g} s (live.timeout_seconds).")
        except http.client.InvalidURL:
            failure = DownloadError(
                f"The address for {host} is not valid. Check the live settings."
            )
        except (OSError, http.client.HTTPException):
            failure = Interrupted(f"The reply of {host} was cut off.")
        raise failure

    def _pause(self, url: str, state: tenacity.RetryCallState) -> float:
        """What the server asks for, and at least the back-off."""
        error = state.outcome.exception() if state.outcome else None
        seconds = self.settings.backoff_seconds * 2.0 ** min(state.attempt_number - 1, 30)
        if isinstance(error, Refused) and error.retry_after is not None:
            return max(error.retry_after, min(seconds, _LONGEST_BACKOFF))
        if isinstance(error, Refused) and error.status == TOO_MANY and self._is_oecd(url):
            left = self.settings.longest_wait_seconds - state.idle_for
            return min(_OECD_BACKOFF * seconds, left) if left > 0 else math.inf
        return min(seconds, _LONGEST_BACKOFF)

    def _gives_up(self, state: tenacity.RetryCallState) -> bool:
        error = state.outcome.exception() if state.outcome else None
        asked = error.retry_after if isinstance(error, Refused) else None
        return (
            state.attempt_number >= self.settings.attempts
            or state.upcoming_sleep == math.inf
            or (asked or 0) > self.settings.longest_wait_seconds
        )

    def _with_return_time(self, refusal: Refused, url: str) -> Refused:
        seconds, limit = refusal.retry_after, self.settings.longest_wait_seconds
        if refusal.is_final:
            return refusal
        refusal.is_final = True
        if seconds is None and refusal.status == TOO_MANY and self._is_oecd(url):
            refusal.args = (f"{refusal} Its limit is by the hour. {_come_back(3600)}",)
        elif seconds is not None:
            over = f" That is over the limit of {limit:,g} s (live.longest_wait_seconds)."
            refusal.args = (f"{refusal}{over if seconds > limit else ''} {_come_back(seconds)}",)
        return refusal

    def get(self, url: str, retry_if: Callable[[BaseException], bool] = lambda _: True) -> bytes:
        return self.read(url, bytes, retry_if)

    def read(
        self,
        url: str,
        parse: Callable[[bytes], Parsed],
        retry_if: Callable[[BaseException], bool] = lambda _: True,
    ) -> Parsed:
        """A reply that `parse` finds `Interrupted` is asked for again, like one that broke off."""

        def announce(state: tenacity.RetryCallState) -> None:
            reason = state.outcome.exception() if state.outcome else ""
            self.progress(f"{reason} Trying again in {state.upcoming_sleep:g} s.")

        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(lambda error: _is_passing(error) and retry_if(error)),
            wait=partial(self._pause, url),
            stop=self._gives_up,
            before_sleep=announce,
            reraise=True,
        )
        attempts = count(1)
        try:
            return retrying(lambda: parse(self._once(url, next(attempts))))
        except Refused as refusal:
            raise self._with_return_time(refusal, url) from None
