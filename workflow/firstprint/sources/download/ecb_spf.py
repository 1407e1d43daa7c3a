"""The ECB's Survey of Professional Forecasters: one zip, which is kept as it comes."""

from firstprint.errors import DownloadError
from firstprint.sources.download.reply import Download, is_web_page
from firstprint.sources.download.transport import Transport
from firstprint.sources.registry import ECB_SURVEY, ECB_SURVEY_FILES, Entry, entry


def download(entry: Entry, transport: Transport) -> Download:
    address = entry.address.replace(ECB_SURVEY_FILES, transport.base("ecb_spf"))
    if is_web_page(body := transport.get(address)):
        raise DownloadError(f"The ECB answered {address} with a web page. The file may have moved.")
    return Download(body, address, ".zip")


def probe(transport: Transport) -> None:
    download(entry(ECB_SURVEY), transport)
