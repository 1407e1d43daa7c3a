"""A digest of each input's values, which is what decides whether anything reruns.

Snakemake fixes its list of jobs before it runs any, and goes by modification times. So the digests
are worked out while the rules are read, and reach them as params. A file is parsed for this only
when its bytes, its options or the readers have changed.
"""

import hashlib
import json
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from firstprint.code_digest import code_digest
from firstprint.errors import ReadingNote
from firstprint.files import EXAMPLE, PACKAGE, replacing, sha256

CACHE = Path(".snakemake/firstprint/fingerprints")


def _parse_and_digest(source: dict[str, Any], parsed: Path) -> str:
    # Imported on demand: a run with nothing to do need not load pandas.
    from firstprint.sources.loading import Source, load
    from firstprint.sources.tidy import content_digest, write_tidy
    from firstprint.vintages import Vintages

    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", ReadingNote)
        tidy = load(Source(**source))
    for message in dict.fromkeys(str(n.message) for n in notes if n.category is ReadingNote):
        print(f"note: {message}", file=sys.stderr)
    with replacing(parsed) as draft:
        write_tidy(tidy, draft)
    labels = f":{tidy.data.country}" if isinstance(tidy.data, Vintages) else ""
    return ("simulated:" if tidy.simulated else "") + content_digest(tidy.data) + labels


def _cached(source: dict[str, Any]) -> Path:
    path = source["path"]
    is_bundled = not path or path.startswith(EXAMPLE)
    bundle = PACKAGE / "sources" / "bundled"
    files = (
        sorted([*bundle.glob("*.csv"), *bundle.glob("*.parquet")]) if is_bundled else [Path(path)]
    )
    identity = [
        source,
        [sha256(file) for file in files],
        code_digest(PACKAGE / "sources" / "loading.py"),
    ]
    return CACHE / hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()


def parsed_copy(source: dict[str, Any]) -> Path:
    """Where `fingerprint` leaves what it parsed, for `tidy_input` to take and not parse again."""
    return _cached(source).with_suffix(".parquet")


def fingerprint(source: dict[str, Any]) -> str:
    """`source` holds the fields of `sources.loading.Source`."""
    cached = _cached(source)
    with suppress(OSError):
        return cached.read_text()
    digest = _parse_and_digest(source, cached.with_suffix(".parquet"))
    with replacing(cached) as draft:
        draft.write_text(digest)
    return digest
