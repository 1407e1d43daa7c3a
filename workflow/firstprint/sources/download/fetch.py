"""Bring one input into a snapshot without ever harming what is there."""

import shutil
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from firstprint.errors import DataError, DownloadError, FirstprintError
from firstprint.files import replacing
from firstprint.sources.download import fred, manifest
from firstprint.sources.download.differences import describe_change
from firstprint.sources.download.key import require_key
from firstprint.sources.download.transport import Refused, Settings, Transport
from firstprint.sources.loading import read_input
from firstprint.sources.registry import PHILADELPHIA, Entry
from firstprint.sources.snapshot import copies_of, find
from firstprint.sources.tidy import Data, as_frame, content_digest
from firstprint.vintages import period_labels

PREVIOUS = ".previous"


def _from_fred(entry: Entry, transport: Transport) -> tuple[bytes, str]:
    client = fred.Client(transport)
    try:
        data = (
            client.vintages(entry.stem) if entry.kind == "vintages" else client.current(entry.stem)
        )
    except FirstprintError:
        raise
    except (ValueError, TypeError):
        raise DownloadError("FRED's reply holds a date or a value that cannot be read.") from None
    table = as_frame(data).rename(columns={"value": entry.stem})
    table["period"] = period_labels(table.set_index("period").index)
    address = f"{client.root_url}/series/observations?series_id={entry.stem}"
    return table.to_csv(index=False, na_rep=".", lineterminator="\n").encode(), address


def _from_philadelphia(entry: Entry, transport: Transport) -> tuple[bytes, str]:
    address = entry.address.replace(PHILADELPHIA, transport.settings.philadelphia_url.rstrip("/"))
    try:
        return transport.get(address), address
    except Refused as refusal:
        if refusal.status == 404:
            raise DownloadError(f"The Philadelphia Fed has no file at {address}.") from None
        raise


def _readable(path: Path | None, entry: Entry) -> Data | None:
    try:
        return read_input(path, entry.kind) if path else None
    except DataError:
        return None


def _install(content: bytes, entry: Entry, snapshot: Path, address: str) -> str:
    suffix = ".csv" if entry.service == "fred" else ".xlsx"
    held = find(snapshot, entry)
    # A file fetched by hand may be in another format. Formats are told by content, so the new
    # data first replace it under its own name: at no moment are there two copies, or none.
    target = held or snapshot / f"{entry.key}{suffix}"
    old = _readable(held, entry)
    with replacing(target) as draft:
        draft.write_bytes(content)
        try:
            new = read_input(draft, entry.kind)
        except DataError as error:
            raise DownloadError(str(error).replace(draft.name, "The download")) from None
        unchanged = old is not None and content_digest(old) == content_digest(new)
        if held and not unchanged:
            with replacing(snapshot / PREVIOUS / entry.folder / held.name) as backup:
                shutil.copyfile(held, backup)
    manifest.record(snapshot, entry.key, target.replace(target.with_suffix(suffix)), address)
    if unchanged or held is None:
        return "unchanged" if unchanged else "new"
    return "replaced an unreadable file" if old is None else describe_change(old, new)


def fetch_input(
    entry: Entry, snapshot: Path, settings: Settings, progress: Callable[[str], None]
) -> str:
    """Download, parse, and only then replace. Returns what changed, in words."""
    if entry.service is None:
        raise DownloadError(f"{entry.key} cannot be downloaded; put your copy in the snapshot.")
    require_key([entry], snapshot)
    manifest.read_manifest(snapshot)  # a damaged one stops the fetch before anything is replaced
    transport = Transport(settings, snapshot, lambda text: progress(f"{entry.key}: {text}"))
    try:
        content, address = (_from_fred if entry.service == "fred" else _from_philadelphia)(
            entry, transport
        )
        with FileLock(snapshot / ".install.lock"):
            for leftover in (snapshot / entry.folder).glob(".*.partial.*"):  # of a killed run
                leftover.unlink()
            return _install(content, entry, snapshot, address)
    except FirstprintError as error:
        kept = " The last good file is kept." if copies_of(snapshot, entry) else ""
        error.args = (f"{entry.key}: {error}{kept}",)
        raise
