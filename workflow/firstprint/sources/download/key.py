"""The FRED API key. It is read from the environment where it is used, and stored nowhere."""

import os
from collections.abc import Iterable
from pathlib import Path

from firstprint.errors import DownloadError
from firstprint.sources.registry import Entry

KEY_VARIABLE = "FRED_API_KEY"
KEY_PAGE = "https://fred.stlouisfed.org/docs/api/api_key.html"


def api_key() -> str:
    return os.environ.get(KEY_VARIABLE, "").strip()


def require_key(entries: Iterable[Entry], snapshot: Path, otherwise: str = "") -> None:
    needing = [entry for entry in entries if entry.service == "fred"]
    if needing and not api_key():
        by_hand = "".join(
            f"\n  {snapshot / entry.key}.csv  from  {entry.address}" for entry in needing
        )
        lines = [
            f"{KEY_VARIABLE} is not set. Get a free key at {KEY_PAGE} and export it.",
            otherwise,
            "Or download these by hand (from ALFRED, all vintages), in any format "
            f"offered:{by_hand}",
        ]
        raise DownloadError("\n".join(filter(None, lines)))
