"""Bring one input into a snapshot without ever harming what is there."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from firstprint.errors import DataError, DownloadError, FirstprintError
from firstprint.files import replacing, sha256
from firstprint.sources.catalog import PUBLISHERS
from firstprint.sources.download import manifest
from firstprint.sources.download.differences import describe_change
from firstprint.sources.download.key import require_key
from firstprint.sources.download.reply import Download
from firstprint.sources.download.services import SERVICES
from firstprint.sources.download.transport import Settings, Transport
from firstprint.sources.loading import read_input
from firstprint.sources.registry import Entry
from firstprint.sources.snapshot import copies_of, find, stem_of
from firstprint.sources.tidy import Data, content_digest
from firstprint.vintages import Vintages
from firstprint.vintages.reading.checks import check_coverage, unchecked_coverage

PREVIOUS = ".previous"
_MAY_VANISH = 0.001  # a share of the values in the vintages that are held


@contextmanager
def readable_replies() -> Iterator[None]:
    """A reply of an unforeseen shape is the service's fault, and gets a message like any other."""
    try:
        yield
    except FirstprintError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError):
        raise DownloadError(
            "The reply holds a date, a value or a field that cannot be read."
        ) from None


def _require_no_loss(old: Data, new: Data) -> None:
    """Publishers add vintages and may mend old ones, but values vanish when a reply is cut."""
    if isinstance(old, Vintages) and isinstance(new, Vintages):
        before = old.to_wide().count()
        after = new.to_wide().count().reindex(before.index, fill_value=0)
        if after.sum() < (1 - _MAY_VANISH) * before.sum() or new.dates[-1] < old.dates[-1]:
            raise DownloadError(
                f"The reply lacks {(before - after).clip(lower=0).sum():,} values that the last "
                "download had, so it may be cut short. To accept it, move the old file away."
            )


def _readable(path: Path | None, entry: Entry) -> Data | None:
    try:
        return read_input(path, entry.kind) if path else None
    except DataError:
        return None


def _install(download: Download, entry: Entry, snapshot: Path) -> tuple[str, Data]:
    held = find(snapshot, entry)
    # A file fetched by hand may be in another format. Formats are told by content, so the new
    # data first replace it under its own name: at no moment are there two copies, or none.
    target = held or snapshot / f"{entry.key}{download.suffix}"
    old = _readable(held, entry)
    with replacing(target) as draft:
        draft.write_bytes(download.content)
        try:
            new = read_input(draft, entry.kind)
        except DataError as error:
            raise DownloadError(str(error).replace(draft.name, "The download")) from None
        recorded = manifest.read_manifest(snapshot).get(entry.key, {}).get("sha256")
        if entry.folder in PUBLISHERS and held and old is not None and recorded == sha256(held):
            _require_no_loss(old, new)
        unchanged = old is not None and content_digest(old) == content_digest(new)
        if held and not unchanged:
            with replacing(snapshot / PREVIOUS / entry.folder / held.name) as backup:
                shutil.copyfile(held, backup)
    named = target.with_name(stem_of(target) + download.suffix)
    manifest.record(snapshot, entry.key, target.replace(named), download.address)
    if unchanged or held is None:
        return "unchanged" if unchanged else "new", new
    return "replaced an unreadable file" if old is None else describe_change(old, new), new


def fetch_input(
    entry: Entry,
    snapshot: Path,
    settings: Settings,
    progress: Callable[[str], None],
    notes: bool = True,
) -> str:
    """Download, parse, and only then replace. Returns what changed, in words.

    A caller that goes on to read the file gets its notes then, and can leave out these `notes`.
    """
    if entry.service is None:
        raise DownloadError(f"{entry.key} cannot be downloaded; put your copy in the snapshot.")
    require_key([entry], snapshot)
    manifest.read_manifest(snapshot)  # a damaged one stops the fetch before anything is replaced
    transport = Transport(settings, snapshot, lambda text: progress(f"{entry.key}: {text}"))
    try:
        with readable_replies(), unchecked_coverage():
            download = SERVICES[entry.service].download(entry, transport)
        with FileLock(snapshot / ".install.lock"), unchecked_coverage():
            for leftover in (snapshot / entry.folder).glob(".*.partial.*"):  # of a killed run
                leftover.unlink()
            change, new = _install(download, entry, snapshot)
    except FirstprintError as error:
        kept = " The last good file is kept." if copies_of(snapshot, entry) else ""
        error.args = (f"{entry.key}: {error}{kept}",)
        raise
    if notes and isinstance(new, Vintages):
        check_coverage(new, entry.key, is_current=True)
    return change
