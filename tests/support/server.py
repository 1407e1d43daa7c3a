"""The publishers on loopback, with their caps, clipping, rate and errors."""

import email.utils
import os
import re
import socket
import ssl
import struct
import threading
import time
from contextlib import contextmanager, suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import numpy as np
import pandas as pd

from firstprint.sources.download.transport import Settings
from tests.support.eurostat import Eurostat

KEY = "0123456789abcdef0123456789abcdef"
OPEN_END = "9999-12-31"
MOST_ROWS, MOST_DATES, MOST_VINTAGES = 100_000, 10_000, 2_000


def validity_rows(vintages):
    """A row a change of value, with both ends of its validity inclusive."""
    changes, days = vintages.changes, vintages.dates.to_numpy("datetime64[D]")
    continues = np.r_[changes.period[1:] == changes.period[:-1], False]
    periods = pd.PeriodIndex.from_ordinals(changes.period, freq=vintages.freq)
    return pd.DataFrame(
        {
            "date": periods.start_time.to_numpy("datetime64[D]").astype(str),
            "start": days[changes.vintage].astype(str),
            "end": np.where(
                continues, (days[np.roll(changes.vintage, -1)] - 1).astype(str), OPEN_END
            ),
            "value": ["." if v != v else repr(v) for v in changes.value.tolist()],
        }
    )


def _error(status, message):
    return status, f'<?xml version="1.0"?><error code="{status}" message="{message}"/>'.encode()


def _page(tag, items, query, limit):
    offset = int(query.get("offset", 0))
    body = "".join(items[offset : offset + limit])
    return (
        200,
        f'<{tag} count="{len(items)}" offset="{offset}" limit="{limit}">{body}</{tag}>'.encode(),
    )


class Service:
    """`faults` are used up one a request: a status, None, or one of "html", "cut", "hang", "stall",
    "reset", and "short", which ends the reply early, between two rows, and declares that length.
    A status may come in a pair with its Retry-After, as seconds, a timedelta for a date, or text.
    """

    def __init__(self, rate):
        self.vintages, self.current, self.files = {}, {}, {}
        self.faults, self.requests, self.times, self.too_fast = [], [], [], 0
        self.widest_window, self.rate = MOST_VINTAGES, rate
        self.gateway_seconds, self.delay, self.dropped_connections = 0, 0, 0
        self.pages = {}  # of the other publishers, by path and query, or by path alone
        self.eurostat, self.headers = Eurostat(), []
        self.closed_until, self.too_early = 0, 0  # by the last Retry-After
        self.cut_replies = {}  # the ECB's cache, by address and Accept
        self.stalled, self.closing, self.lock = (
            threading.Event(),
            threading.Event(),
            threading.Lock(),
        )

    def _observations(self, name, query):
        if "realtime_start" not in query:
            series = self.current[name] if name in self.current else self.vintages[name].latest()
            rows = [
                (f"{p.start_time:%Y-%m-%d}", "2026-01-01", "2026-01-01", "." if v != v else v)
                for p, v in series.items()
            ]
        else:
            first, last = query["realtime_start"], query["realtime_end"]
            days = self.vintages[name].dates.strftime("%Y-%m-%d")
            inside = ((days >= first) & (days <= last)).sum()
            if inside > MOST_VINTAGES:
                return _error(400, f"There are {inside} vintage dates in the real-time period.")
            if inside > self.widest_window:
                self.closing.wait(self.gateway_seconds)
                return 504, b"<html>Gateway Timeout</html>"
            table = validity_rows(self.vintages[name])
            table = table[(table["start"] <= last) & (table["end"] >= first)]
            rows = [
                (d, max(s, first), min(e, last), v) for d, s, e, v in table.itertuples(index=False)
            ]
        form = '<observation date="{}" realtime_start="{}" realtime_end="{}" value="{}"/>'
        return _page("observations", [form.format(*row) for row in rows], query, MOST_ROWS)

    def answer(self, path, query):
        if path.startswith("/philadelphia/"):
            name = path.rpartition("/")[2].removesuffix(".xlsx")
            return (200, self.files[name]) if name in self.files else (200, b"<html>No</html>")
        if not path.startswith("/fred/"):
            path = unquote(path)
            if answer := self.eurostat.answer(path):
                return answer
            asked = [f"{path}?{name}={value}" for name, value in query.items()]
            page = next((self.pages[key] for key in (*asked, path) if key in self.pages), None)
            return (404, b"NoRecordsFound") if page is None else (200, page)
        name = query.get("series_id")
        if query.get("api_key") != KEY:
            return _error(400, "Bad Request.  The value for variable api_key is not registered.")
        if name not in self.vintages and name not in self.current:
            return _error(400, "Bad Request.  The series does not exist.")
        wants_vintages = path.endswith("vintagedates") or "realtime_start" in query
        if wants_vintages and name not in self.vintages:
            return _error(
                400, "Bad Request.  The series does not exist in ALFRED but may exist in FRED."
            )
        if path.endswith("vintagedates"):
            items = [
                f"<vintage_date>{day:%Y-%m-%d}</vintage_date>" for day in self.vintages[name].dates
            ]
            return _page("vintage_dates", items, query, MOST_DATES)
        return self._observations(name, query)

    def admit(self, path, headers):
        with self.lock:
            now = time.monotonic()
            self.requests.append(path)
            self.times.append(now)
            self.headers.append(headers)
            self.too_early += now < self.closed_until
            is_named = re.fullmatch(r"\S+/\S+ \(\+https?://\S+\)", headers["User-Agent"])
            if path.startswith("/ons/") and not is_named:
                return 403
            if self.rate and sum(now - then < 1 for then in self.times) > self.rate:
                self.too_fast += 1
                return 429
            return self.faults.pop(0) if self.faults else None


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        service, address = self.server.service, urlsplit(self.path)
        fault, pause = service.admit(self.path, self.headers), None
        if isinstance(fault, tuple):
            fault, pause = fault
            if isinstance(pause, pd.Timedelta):
                then = int(time.time() + pause.total_seconds())
                service.closed_until = time.monotonic() + then - time.time()
                pause = email.utils.formatdate(then, usegmt=True)
            elif isinstance(pause, int):
                service.closed_until = time.monotonic() + pause
        if fault == "hang":
            service.closing.wait(30)
            return
        if fault == "reset":
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            os.close(self.connection.detach())
            return
        service.closing.wait(service.delay)
        status, body = service.answer(address.path, dict(parse_qsl(address.query)))
        if isinstance(fault, int):
            status, body = _error(fault, f"Trouble with {self.path.replace('&', ' ')[-50:]}")
        elif fault == "html":
            status, body = 200, b"<!DOCTYPE html><html><body>Down for maintenance</body></html>"
        elif fault == "short":
            body = body[: body.rindex(b"\n", 0, len(body) * 9 // 10) + 1]
        if self.path.startswith("/ecb/"):
            cached = self.path, self.headers["Accept"]
            if fault == "short":
                service.cut_replies[cached] = body
            body = service.cut_replies.get(cached, body)
        with suppress(OSError):
            self.send_response(status)
            if pause is not None:
                self.send_header("Retry-After", str(pause))
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if fault in ("cut", "stall") else body)
        if fault == "stall":
            service.stalled.set()
            service.closing.wait(30)


def _handshake(server, context):
    connection, address = server.socket.accept()
    if server.service.dropped_connections:
        server.service.dropped_connections -= 1
        connection.close()
        raise ConnectionResetError
    return context.wrap_socket(connection, server_side=True), address


@contextmanager
def serving(rate=None, certificate=None):
    server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    server.handle_error = lambda *_: None  # of connections that a test breaks on purpose
    if certificate:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        server.get_request = partial(_handshake, server, context)
    service = server.service = Service(rate)
    base = f"{'https' if certificate else 'http'}://127.0.0.1:{server.server_port}"
    service.urls = {  # every address in the settings, so that no test can reach a real service
        name: f"{base}/{name.removesuffix('_url')}"
        for name in vars(Settings())
        if name.endswith("_url")
    }
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
    thread.start()
    try:
        yield service
    finally:
        service.closing.set()
        server.shutdown()
        server.server_close()
        thread.join()
