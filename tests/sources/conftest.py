import pytest

from firstprint.sources.download.fetch import fetch_input
from firstprint.sources.download.transport import Settings
from firstprint.sources.registry import entry_for_name
from tests.support.made_up import write_workbook
from tests.support.publishers import GDP
from tests.support.server import KEY, serving


@pytest.fixture
def service(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    monkeypatch.setenv("FIRSTPRINT_CACHE", str(tmp_path_factory.mktemp("cache")))
    rows = [["DATE", "P08Q4", "P09Q1"], ["2008:Q3", 1, 2], ["2008:Q4", "#N/A", 3]]
    workbook = write_workbook(tmp_path_factory.mktemp("files") / "p.xlsx", {"P": rows})
    with serving() as service:
        service.vintages["GDP"], service.current["RATE"] = GDP, GDP.latest()
        service.files["PQvQd"] = workbook.read_bytes()
        yield service


@pytest.fixture
def fetch(service, tmp_path):
    def fetch(name, **changes):
        quick = {"requests_per_second": 1000, "backoff_seconds": 0.01, "attempts": 3}
        settings = Settings(**service.urls | quick | changes)
        return fetch_input(entry_for_name(name), tmp_path, settings, fetch.progress.append)

    fetch.progress = []
    return fetch
