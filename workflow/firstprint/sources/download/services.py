"""The interface of a source, and which module serves each service of the registry."""

from typing import Protocol

from firstprint.sources.download import (
    bundesbank,
    ecb,
    eurostat,
    fred,
    oecd,
    ons,
    philadelphia,
    pinned,
)
from firstprint.sources.download.reply import Download
from firstprint.sources.download.transport import Transport
from firstprint.sources.registry import Entry


class Service(Protocol):
    """A module with these two functions. Its base address is the setting `<service>_url`."""

    def download(self, entry: Entry, transport: Transport) -> Download:
        """The file to keep. Checking it and putting it in the snapshot is the caller's job."""

    def probe(self, transport: Transport) -> None:
        """Make one small request, and raise unless its reply is as expected."""


SERVICES: dict[str, Service] = {
    "fred": fred,
    "philadelphia": philadelphia,
    "oecd": oecd,
    "eurostat": eurostat,
    "ecb": ecb,
    "bundesbank": bundesbank,
    "ons": ons,
    "github": pinned,
}
