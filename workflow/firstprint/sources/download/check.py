"""`firstprint fetch --check`: one small request a source, in lines fit for a bug report."""

import platform
import tempfile
import time
import urllib.request
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from firstprint.errors import FirstprintError
from firstprint.sources.download.connection import named_bundles
from firstprint.sources.download.fetch import readable_replies
from firstprint.sources.download.key import KEY_VARIABLE, api_key
from firstprint.sources.download.services import SERVICES
from firstprint.sources.download.transport import Settings, Transport

_LONGEST_WAIT = 30  # seconds


def _surroundings() -> str:
    """Names only: a proxy's address may hold a password."""
    proxies = [scheme for scheme in ("http", "https") if scheme in urllib.request.getproxies()]
    return (
        f"firstprint {version('firstprint')}, Python {platform.python_version()}, "
        f"{platform.system()}; proxy for: {', '.join(proxies) or 'nothing'}; certificates from: "
        f"{', '.join(named_bundles()) or 'the system and certifi'}"
    )


def check_services(settings: Settings, say: Callable[[str], None]) -> int:
    """Returns how many failed."""
    say(_surroundings())
    seconds, failures = min(settings.timeout_seconds, _LONGEST_WAIT), 0
    once = replace(settings, attempts=1, timeout_seconds=seconds)
    with tempfile.TemporaryDirectory() as folder:
        transport = Transport(once, Path(folder), lambda _: None, waits_for_quota=False)
        for name, service in SERVICES.items():
            start = time.monotonic()
            if name == "fred" and not api_key():
                say(f"{name:13} skipped  {KEY_VARIABLE} is not set")
                continue
            try:
                with readable_replies():
                    service.probe(transport)
            except FirstprintError as error:
                failures += 1
                say(f"{name:13} failed   {error}")
            else:
                say(f"{name:13} ok       {time.monotonic() - start:.1f} s")
    return failures
