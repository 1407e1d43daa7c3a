"""Two inputs that have no stable address at their publishers, from fixed commits on GitHub."""

import hashlib
from dataclasses import dataclass
from pathlib import PurePosixPath

from firstprint.errors import DownloadError
from firstprint.files import replacing, sha256
from firstprint.sources import imf
from firstprint.sources.download.reply import Download
from firstprint.sources.download.transport import Transport
from firstprint.sources.registry import Entry
from firstprint.sources.snapshot import files_in


@dataclass(frozen=True)
class Copy:
    path: str  # owner, repository, commit and file
    sha256: str


AUTHORS = Copy(
    "SuyongYang/Burnside1999/940f8731ebdda97e22727be042e4dbc03c05806f/distrib/hoarding.dat",
    "2988bbd10eec0bbf4d8197c312ccafe3d9ac37e3ce49f8a4d3a972aa52f0727d",
)
OUTLOOK = Copy(
    "fredbec/uqimf/d10f9690a71b8921a6ca2def8118aa8b48a3a512/data/WEOforecasts_prefilter.parquet",
    "0cac529e2784460448b50233192ec7ac85a31954caee02cef3dbf016381aafe7",
)


def _checked(copy: Copy, transport: Transport) -> Download:
    address = f"{transport.base('github')}/{copy.path}"
    body = transport.get(address)
    if (found := hashlib.sha256(body).hexdigest()) != copy.sha256:
        raise DownloadError(
            f"The file at {address} is not the pinned one: its SHA-256 is {found}, and not "
            f"{copy.sha256}."
        )
    return Download(body, address, PurePosixPath(copy.path).suffix)


def _outlook_panel(entry: Entry, transport: Transport) -> Download:
    folder = transport.folder / "imf"
    # The IMF's own workbook is newer, but may not be downloaded by a script.
    workbooks = [path for path in files_in(folder) if path.suffix.lower().startswith(".xls")]
    if len(workbooks) > 1:
        raise DownloadError(f"{folder} holds several workbooks. Keep one of them.")
    if workbooks:
        panel, address = imf.from_workbook(workbooks[0], entry.request), f"imf/{workbooks[0].name}"
    else:
        kept = folder / OUTLOOK.path.rpartition("/")[2]  # it serves every country
        if not kept.exists() or sha256(kept) != OUTLOOK.sha256:
            content = _checked(OUTLOOK, transport).content
            with replacing(kept) as draft:
                draft.write_bytes(content)
        panel = imf.from_table(kept, entry.request)
        address = f"{transport.base('github')}/{OUTLOOK.path}"
    return Download(panel.to_csv(index=False, lineterminator="\n").encode(), address)


def download(entry: Entry, transport: Transport) -> Download:
    if entry.kind == "panel":
        return _outlook_panel(entry, transport)
    return _checked(OUTLOOK if entry.kind == "outlook" else AUTHORS, transport)


def probe(transport: Transport) -> None:
    _checked(AUTHORS, transport)
