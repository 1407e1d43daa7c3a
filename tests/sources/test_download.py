import json
import os
import subprocess
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.files import sha256
from firstprint.sources.download.manifest import read_manifest
from tests.support.commands import FIRSTPRINT, firstprint, refused, succeeded, write_config
from tests.support.publishers import GDP
from tests.support.server import KEY, serving


def daily(periods, vintages, changed):
    """Each vintage adds a day and revises the `changed` days before it."""
    days = pd.period_range("1990-01-01", periods=periods, freq="D").asi8
    vintage, back = np.divmod(np.arange(vintages * changed), changed)
    period = np.r_[
        days[: periods - vintages - changed + 1], days[periods - vintages + vintage - back]
    ]
    vintage = np.r_[np.zeros(period.size - vintage.size, int), vintage]
    dates = pd.date_range("1990-01-02", periods=periods)[-vintages:]
    return fp.Vintages.from_entries("X", "D", dates, (period, vintage, vintage + 0.5))


def test_each_kind_of_file_arrives_and_is_recorded(fetch, tmp_path):
    assert [fetch(name) for name in ("gdp", "fred/RATE", "PQvQd")] == ["new"] * 3
    assert fp.read_vintages(tmp_path / "alfred/GDP.csv") == GDP
    assert list(fp.read_series(tmp_path / "fred/RATE.csv")) == [4, 5]
    records = read_manifest(tmp_path)
    assert set(records) == {"alfred/GDP", "fred/RATE", "rtdsm/PQvQd"}
    for record in records.values():
        assert record["sha256"] == sha256(tmp_path / record["file"])
        assert record["address"].startswith("http://127.0.0.1") and record["retrieved"]


def test_a_refresh_says_what_changed_and_keeps_the_old_file(fetch, service, tmp_path):
    service.vintages["GDP"] = GDP.until("2009-05-01")
    fetch("GDP")
    assert fetch("GDP") == "unchanged"
    service.vintages["GDP"] = GDP
    assert fetch("GDP") == "1 new vintage, 1 new period, 1 revised value, 1 withdrawn value"
    assert fp.read_vintages(tmp_path / ".previous/alfred/GDP.csv") == GDP.until("2009-05-01")


def test_a_file_fetched_by_hand_is_replaced_not_doubled(fetch, tmp_path):
    (tmp_path / "alfred").mkdir()
    GDP.to_long().to_parquet(tmp_path / "alfred/GDP.parquet")
    assert fetch("GDP") == "unchanged"
    assert [path.name for path in (tmp_path / "alfred").iterdir()] == ["GDP.csv"]


def test_over_2000_vintages_leave_no_false_release_at_a_window_boundary(fetch, service, tmp_path):
    service.vintages["X"] = original = daily(2200, 2100, 1)
    fetch("X")
    assert fp.read_vintages(tmp_path / "alfred/X.csv") == original
    assert len(pd.read_csv(tmp_path / "alfred/X.csv")) == 2200  # no value is listed twice
    assert "alfred/X: vintages 1501 to 2100 of 2100" in fetch.progress


def test_over_100000_rows_are_paged(fetch, service, tmp_path):
    service.vintages["X"] = original = daily(1200, 101, 1000)
    fetch("X")
    assert any("offset=100000" in request for request in service.requests)
    assert fp.read_vintages(tmp_path / "alfred/X.csv") == original


def test_a_window_that_times_out_is_halved(fetch, service, tmp_path):
    service.widest_window = 1
    fetch("GDP")
    assert fp.read_vintages(tmp_path / "alfred/GDP.csv") == GDP


def test_passing_errors_are_retried_with_longer_waits(fetch, service):
    service.faults = [429, 503, None, "cut", 500]
    assert fetch("GDP") == "new"
    waits = [line.split()[-2] for line in fetch.progress if "again in" in line]
    assert waits == ["0.01", "0.02", "0.01", "0.02"]


@pytest.mark.parametrize("name", ["GDP", "PQvQd"])
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("html", "web page"),
        ("cut", "cut off"),
        ("hang", "timed out"),
        (500, "HTTP 500"),
        (403, "HTTP 403"),
    ],
)
def test_a_failed_download_loses_nothing_and_shows_no_key(
    fetch, service, tmp_path, name, fault, message
):
    fetch(name)
    before = {
        p: p.read_bytes()
        for p in tmp_path.rglob("*")
        if p.is_file() and "last-request" not in p.name
    }
    service.faults = [fault] * 3
    with pytest.raises(fp.FirstprintError, match=f"{message}.*last good file is kept") as caught:
        fetch(name, timeout_seconds=0.2 if fault == "hang" else 10)
    assert KEY not in "".join(traceback.format_exception(caught.value)) + "".join(fetch.progress)
    assert {
        p: p.read_bytes()
        for p in tmp_path.rglob("*")
        if p.is_file() and "last-request" not in p.name
    } == before


def test_each_failure_has_its_own_message(fetch, service, monkeypatch):
    service.current["EMPTY"] = GDP.latest()[:0]
    with serving() as stopped:
        pass
    for call, message in [
        (lambda: fetch("NOPE"), "alfred/NOPE: FRED has no such series"),
        (lambda: fetch("RATE"), "ALFRED has no vintages"),
        (lambda: fetch("fred/EMPTY"), "reply is empty"),
        (lambda: fetch("NOPEQvQd"), "Philadelphia Fed has no file"),
        (lambda: fetch("GDP", **stopped.urls), "Cannot reach 127.0.0.1"),
        (lambda: fetch("real gdp"), "not the name of an input"),
        (lambda: fetch("alfred/../x"), "not the name of an input"),
    ]:
        with pytest.raises(fp.FirstprintError, match=message):
            call()
    monkeypatch.setenv("FRED_API_KEY", "wrong key")
    with pytest.raises(fp.FirstprintError, match="does not accept the key"):
        fetch("GDP")


def test_without_a_key_nothing_is_asked(service, tmp_path):
    config = write_config(tmp_path / "c.yaml", {"live": service.urls})
    for command in (["fetch", "PQvQd", "UNRATE"], ["run", "--data", "live"]):
        result = firstprint(*command, "--config", config, cwd=tmp_path, FRED_API_KEY="")
        refused(result, "FRED_API_KEY is not set", "api_key.html", "alfred/UNRATE.csv")
    assert "`firstprint run revisions --data live`" in result.stderr
    assert not service.requests


def test_parallel_processes_share_the_rate_limit(service, tmp_path):
    service.rate = 2
    config = write_config(tmp_path / "c.yaml", {"live": service.urls})
    names = (["GDP", "fred/RATE"], ["PQvQd", "GDP"], ["fred/RATE", "fred/GDP"])
    with ThreadPoolExecutor() as pool:
        for result in pool.map(
            lambda n: firstprint("fetch", *n, "--config", config, cwd=tmp_path), names
        ):
            succeeded(result)
    assert (len(service.requests), service.too_fast) == (8, 0)
    assert len(read_manifest(tmp_path / "snapshot")) == 4


def test_a_kill_in_mid_download_loses_nothing(fetch, service, tmp_path):
    fetch("PQvQd")
    before = (tmp_path / "rtdsm/PQvQd.xlsx").read_bytes()
    arguments = [
        "fetch",
        "--into",
        tmp_path,
        "--config",
        write_config(tmp_path / "c.yaml", {"live": service.urls}),
    ]
    service.faults = ["stall"]
    with subprocess.Popen([*FIRSTPRINT, *arguments], env=os.environ) as process:
        assert service.stalled.wait(60)
        process.kill()
    assert (tmp_path / "rtdsm/PQvQd.xlsx").read_bytes() == before
    assert succeeded(firstprint(*arguments)).stdout == "[1/1] rtdsm/PQvQd: unchanged\n"


def test_a_manifest_of_a_later_format_is_left_alone(fetch, tmp_path):
    (tmp_path / "manifest.json").write_text(json.dumps({"format_version": 2, "files": {}}))
    with pytest.raises(fp.FirstprintError, match="later firstprint"):
        fetch("GDP")
