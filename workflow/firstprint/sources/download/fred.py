"""FRED and ALFRED through fredapi, with the paging, windows and errors that it lacks."""

import datetime as dt
import urllib.parse
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from fredapi import Fred

from firstprint.errors import DownloadError
from firstprint.sources.download.key import KEY_PAGE, KEY_VARIABLE, api_key
from firstprint.sources.download.reply import Download, as_download
from firstprint.sources.download.transport import FORBIDDEN, BadKey, Refused, TimedOut, Transport
from firstprint.sources.registry import Entry
from firstprint.vintages import Vintages
from firstprint.vintages.reading import read_series
from firstprint.vintages.reading.grid import quoted

WINDOW_VINTAGES = 1_500  # the API refuses a window of over 2,000
_GATEWAY_TIMEOUT = 504


def _is_gateway_timeout(error: BaseException) -> bool:
    """Its own 504, or our time-out if that is the shorter."""
    is_504 = isinstance(error, Refused) and error.status == _GATEWAY_TIMEOUT
    return is_504 or isinstance(error, TimedOut)


class Client(Fred):
    """Fredapi builds the requests and parses the rows; its one network call is replaced."""

    def __init__(self, transport: Transport) -> None:
        # Fredapi's constructor is not called: it replaces the proxies of the whole process. The key
        # stays off the instance, and so out of anything that prints it.
        self.root_url = transport.base("fred")
        self._transport = transport
        self._can_split, self._too_wide = False, WINDOW_VINTAGES + 1

    def _parse(self, date_str: str, format: str | None = None) -> dt.datetime:
        return dt.datetime.fromisoformat(date_str)  # a hundred times faster than fredapi's

    def _page(self, url: str) -> ElementTree.Element:
        secret = urllib.parse.quote(api_key(), safe="")
        try:
            body = self._transport.get(
                f"{url}&api_key={secret}",
                retry_if=lambda error: not (self._can_split and _is_gateway_timeout(error)),
            )
        except Refused as refusal:
            if refusal.passes(refusal.status) or refusal.status == FORBIDDEN:
                raise
            raise _explained(refusal, secret) from None
        try:
            root = None if b"<!DOCTYPE" in body else ElementTree.fromstring(body)
        except ElementTree.ParseError:
            root = None
        if root is None or root.tag not in ("observations", "vintage_dates"):
            raise DownloadError("FRED sent a web page or a broken reply instead of data.")
        return root

    def _Fred__fetch_data(self, url: str) -> ElementTree.Element:
        root = self._page(url)
        total = int(root.get("count", len(root)))
        while len(root) < total:
            self._transport.progress(f"{len(root):,} of {total:,} rows")
            page = self._page(f"{url}&offset={len(root)}")
            if not len(page) or page.get("count") != root.get("count"):
                raise DownloadError("FRED's reply changed or ended between two pages. Try again.")
            root.extend(page)
        return root

    def _window(self, series: str, dates: list[dt.datetime]) -> list[pd.DataFrame]:
        if len(dates) >= self._too_wide:  # each failure costs a minute, so none is repeated
            return self._halves(series, dates)
        self._can_split = len(dates) > 1
        try:
            start, end = f"{dates[0]:%Y-%m-%d}", f"{dates[-1]:%Y-%m-%d}"
            return [self.get_series_all_releases(series, start, end)]
        except DownloadError as error:
            if not (self._can_split and _is_gateway_timeout(error)):
                raise
        finally:
            self._can_split = False
        self._too_wide = len(dates)
        self._transport.progress(f"{len(dates)} vintages are too many for the server; halving.")
        return self._halves(series, dates)

    def _halves(self, series: str, dates: list[dt.datetime]) -> list[pd.DataFrame]:
        half = len(dates) // 2
        return self._window(series, dates[:half]) + self._window(series, dates[half:])

    def vintages(self, series: str) -> Vintages:
        dates = self.get_series_vintage_dates(series)
        frames = []
        for start in range(0, len(dates), WINDOW_VINTAGES):
            window = dates[start : start + WINDOW_VINTAGES]
            self._transport.progress(
                f"vintages {start + 1} to {start + len(window)} of {len(dates)}"
            )
            frames += self._window(series, window)
        frames = [frame for frame in frames if len(frame)]
        if not frames:
            raise DownloadError("ALFRED's reply is empty: it holds no observations.")
        # Each window restates the values in force at its start. Vintages keeps only changes, so
        # those rows make no false releases.
        found = Vintages.from_frame(pd.concat(frames, ignore_index=True), name=series)
        # A vintage that changed nothing has no row, but it counts when releases are numbered.
        every = found.dates.union(pd.DatetimeIndex(dates).as_unit("s"))
        changes = found.changes
        position = np.asarray(every.get_indexer(found.dates))[changes.vintage]
        return Vintages.from_entries(
            series, found.freq, every, (changes.period, position, changes.value)
        )

    def current(self, series: str) -> pd.Series:
        values = self.get_series(series)
        if values.empty:
            raise DownloadError("FRED's reply is empty: it holds no observations.")
        return read_series(values.rename("value").rename_axis("date").reset_index(), name=series)


def _explained(refusal: Refused, secret: str) -> DownloadError:
    """A bad key, an unknown series and one without vintages all come as HTTP 400."""
    try:
        message = ElementTree.fromstring(refusal.body.replace(b"<!DOCTYPE", b"<")).get(
            "message", ""
        )
    except ElementTree.ParseError:
        return DownloadError(f"{refusal} Check live.fred_url.")
    if "variable api_key" in message.lower():
        return BadKey(f"FRED does not accept the key in {KEY_VARIABLE}. Check it at {KEY_PAGE}.")
    if "ALFRED" in message:
        return DownloadError(
            "ALFRED has no vintages of this series. FRED may have its current values: "
            "put fred/ before its name."
        )
    if "does not exist" in message:
        return DownloadError(
            "FRED has no such series. Look its id up at https://fred.stlouisfed.org."
        )
    for form in filter(None, (secret, api_key())):
        message = message.replace(form, "<key>")
    return DownloadError(f"{refusal} It said {quoted(message)}.")


def download(entry: Entry, transport: Transport) -> Download:
    client = Client(transport)
    data = client.vintages(entry.stem) if entry.kind == "vintages" else client.current(entry.stem)
    address = f"{client.root_url}/series/observations?series_id={entry.stem}"
    return as_download(data, entry.stem, address)


def probe(transport: Transport) -> None:
    client = Client(transport)
    client._page(f"{client.root_url}/series/vintagedates?series_id=GDP&limit=1")
