"""The Philadelphia Fed's workbooks, which are kept as they come."""

import difflib

from firstprint.errors import DownloadError
from firstprint.sources.download.reply import Download, is_web_page
from firstprint.sources.download.transport import Refused, Transport
from firstprint.sources.registry import PHILADELPHIA, REGISTRY, Entry


def _unknown(entry: Entry, address: str, answer: str) -> DownloadError:
    known = {e.stem.casefold(): e.key for e in REGISTRY.values() if e.service == "philadelphia"}
    if entry.key in REGISTRY:
        return DownloadError(
            f"The Philadelphia Fed answered {address} with {answer}. The site may be down, or the "
            "file may have moved."
        )
    (nearest,) = difflib.get_close_matches(entry.stem.casefold(), known, n=1, cutoff=0)
    return DownloadError(
        f"The Philadelphia Fed has no file at {address}: it answered with {answer}. The nearest "
        f"known series is {known[nearest]}; `firstprint sources` lists the others."
    )


def download(entry: Entry, transport: Transport) -> Download:
    address = entry.address.replace(PHILADELPHIA, transport.base("philadelphia"))
    try:
        body = transport.get(address)
    except Refused as refusal:
        if refusal.status == 404:
            raise _unknown(entry, address, "HTTP 404") from None
        raise
    if is_web_page(body):  # how it answers an unknown name, under status 200
        raise _unknown(entry, address, "a web page")
    return Download(body, address, ".xlsx")


def probe(transport: Transport) -> None:
    download(REGISTRY["spf/mean_rgdp10_level"], transport)
