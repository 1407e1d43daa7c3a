"""Eurostat's limits on loopback: the cost of a key, and the queue for large requests."""

import math
import re

MOST_CELLS, MOST_AT_ONCE = 5_000_000, 500_000
_ENVELOPE = '<?xml version="1.0"?><env:Envelope><env:Body>{}</env:Body></env:Envelope>'


class Eurostat:
    def __init__(self):
        self.tables = {}  # by name: the reply, the positions of each dimension, and the periods
        self.statuses = ["PROCESSING", "AVAILABLE"]  # what each queued request goes through
        self.queue, self.too_large = [], 0

    def _data(self, name, key):
        reply, positions, periods = self.tables[name]
        parts = key.split(".") if key else [""] * len(positions)
        asked = (p.count("+") + 1 if p else n for p, n in zip(parts, positions, strict=True))
        cost = periods * math.prod(asked)
        if key and cost > MOST_CELLS:
            self.too_large += 1
            return 413, b"<S:Fault>EXTRACTION_TOO_BIG</S:Fault>"
        if cost <= MOST_AT_ONCE:
            return 200, reply
        self.queue.append({"reply": reply, "statuses": list(self.statuses), "is_ready": False})
        queued = f"<queued><id>job-{len(self.queue)}</id><status>SUBMITTED</status></queued>"
        return 200, _ENVELOPE.format(queued).encode()

    def answer(self, path):
        data = re.fullmatch(r"/eurostat/sdmx/2.1/data/(\w+)/?(.*)", path)
        if data and data[1] in self.tables:
            return self._data(*data.groups())
        if not (queued := re.fullmatch(r"/eurostat/1.0/async/(status|data)/job-(\d+)", path)):
            return None
        job = self.queue[int(queued[2]) - 1]
        if queued[1] == "data":
            return (200, job["reply"]) if job["is_ready"] else (400, b"DATA_NOT_YET_AVAILABLE")
        status = job["statuses"].pop(0) if len(job["statuses"]) > 1 else job["statuses"][0]
        job["is_ready"] = status == "AVAILABLE"
        inner = f"<ns1:status><ns1:key>k</ns1:key><ns1:status>{status}</ns1:status></ns1:status>"
        return 200, _ENVELOPE.format(inner).encode()
