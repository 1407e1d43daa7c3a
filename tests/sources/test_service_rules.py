"""What the publishers' documentation asks of a client: queues, pauses, versions and caches."""

import datetime as dt
import json
import re

import pandas as pd
import pytest

import firstprint as fp
from firstprint.sources.download import transport
from tests.support import publishers as made
from tests.support.commands import firstprint, succeeded, write_config

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")
PRICES = "economy/inflationandpriceindices/timeseries/d7bt/mm23"
GERMANY = made.OECD + "DEU.Q.B1GQ_Q.XDC._T."


def by_day(path):
    table = fp.read_vintages(path).to_wide()
    return {f"{day:%Y-%m-%d}": list(column.dropna()) for day, column in table.items()}


@pytest.fixture
def production(service):
    def table(day, dates, value):
        rows = {f"M,{day},SCA,B-D,I15,{geo}": [f"{value} "] for geo in ("AT", "DE", "FR")}
        reply = made.eurostat_reply("freq,revdate,s_adj,nace_r2,unit,geo", ["2020-10"], rows)
        return reply, (1, dates, 2, 1, 7, 30), 360

    service.eurostat.tables = {
        "ei_is_m_vtg": table("2021-01-08", 700, 2),
        "ei_is_m_vtgfix": table("2020-12-07", 2619, 1),
    }
    return service.eurostat


def test_eurostats_production_stays_under_the_limit_and_is_collected(production, fetch, tmp_path):
    fetch("eurostat/DE.production")
    assert by_day(tmp_path / "eurostat/DEU.production.csv") == {
        "2020-12-07": [1],
        "2021-01-08": [2],
    }
    assert (production.too_large, len(production.queue)) == (0, 2)


def test_a_key_over_eurostats_limit_is_cut_from_the_whole_table(production, fetch, tmp_path):
    fetch(name := "eurostat/ei_is_m_vtgfix.M..SCA.B-D..DE")
    assert by_day(tmp_path / f"{name}.csv") == {"2020-12-07": [1]} and production.too_large == 1


@pytest.mark.parametrize(("status", "words"), [("EXPIRED", "EXPIRED"), ("PROCESSING", "Come back")])
def test_a_queued_request_that_never_arrives(production, fetch, tmp_path, status, words):
    production.statuses = [status]
    with pytest.raises(fp.FirstprintError, match=words):
        fetch("eurostat/DE.production", longest_wait_seconds=0.2)
    assert len(production.queue) == 1 and not (tmp_path / "eurostat").exists()


@pytest.mark.parametrize(
    ("stated", "first"),
    [("2016-03-22", "2016-03-22"), ("2016-02-26", "2016-04-11"), ("2015-10-13", "2016-04-11")],
)
def test_the_onss_versions_are_dated_by_their_list(service, fetch, tmp_path, stated, first):
    stale = "2016-03-22T00:00:00.000Z"
    versions = [
        (f"{stated}T00:00:00.000Z", "2016-04-11T23:00:00.000Z", {"2016 JAN": "1", "2016 FEB": "2"}),
        (stale, "2016-04-12T08:30:00.000Z", {"2016 JAN": "1", "2016 FEB": "9"}),
        (stale, "2016-05-10T08:30:00.000Z", {"2016 JAN": "1", "2016 FEB": "3"}),
        (stale, None, {"2016 JAN": "", "2016 FEB": "4"}),
    ]
    service.pages |= made.ons_versions(PRICES, versions)
    # Past the end of the list the site need not answer 404.
    service.pages[f"/ons/{PRICES}/previous/v4/data"] = json.dumps({"months": []}).encode()
    fetch("ons/prices")
    expected = {first: [1, 2], "2016-04-12": [1, 3], "2016-05-10": [4]}
    assert by_day(tmp_path / "ons/prices.csv") == expected and len(service.requests) == 4
    del service.pages[f"/ons/{PRICES}/previous/v2/data"]
    assert fetch("ons/prices") == "unchanged" and "listed but missing" in fetch.progress[-1]


@pytest.mark.parametrize("pause", [1, pd.Timedelta(seconds=2), "soon"])
@pytest.mark.parametrize(("name", "status"), [("GDP", 429), ("PQvQd", 503)])
def test_retry_after_is_honoured(service, fetch, name, status, pause):
    service.faults = [(status, pause)]
    assert fetch(name) == "new" and service.too_early == 0


@pytest.mark.parametrize("pause", [7200, pd.Timedelta(hours=2)])
def test_a_pause_over_the_limit_stops_and_says_when_to_come_back(service, tmp_path, pause):
    service.faults = [(503, pause)]
    config = write_config(tmp_path / "c.yaml", {"live": service.urls})
    result = firstprint(
        "fetch", "ons/gdp", "ons/prices", "--config", config, cwd=tmp_path, TZ="UTC"
    )
    assert result.returncode == 1 and len(service.requests) == 1
    assert "limit of 600 s" in result.stderr
    when = pd.Timestamp(re.search("Come back after (.*) UTC", result.stderr)[1], tz="UTC")
    assert abs(when - dt.datetime.now(dt.UTC) - pd.Timedelta(hours=2)) < pd.Timedelta(minutes=10)


def test_the_oecds_429_is_waited_out_for_minutes(service, fetch, monkeypatch):
    pauses = []
    monkeypatch.setattr(transport.time, "sleep", pauses.append)
    service.pages[GERMANY], service.faults = made.oecd_gdp("DEU", quarters=10), [429] * 3
    assert fetch("oecd/DEU.gdp", backoff_seconds=2, attempts=6) == "new"
    assert [pause for pause in pauses if pause > 1] == [60, 120, 240]
    service.faults = [429] * 6
    with pytest.raises(fp.FirstprintError, match="by the hour. Come back after"):
        fetch("oecd/DEU.gdp", backoff_seconds=2, attempts=6)
    assert [pause for pause in pauses if pause > 1][3:] == [60, 120, 240, 180]


def test_a_cut_reply_in_the_ecbs_cache_is_avoided(service, fetch):
    log = [f"2000-Q{q},{q},Replace,2001-0{q}-03T15:30:00.000Z," for q in (1, 2, 3)]
    service.pages |= made.ecb_pages(
        "Q.S0.S.G_GDPM_TO_C.E", log, ["2000-Q1,1", "2000-Q2,2", "2000-Q3,3"]
    )
    service.faults = ["short", None, None, "short"]  # the log, and then today's values
    assert fetch("ecb/gdp") == "new" and len(service.cut_replies) == 2
    assert fetch("ecb/gdp") == "unchanged"


def editions(months):
    return [
        ("DEU", (month + 1).strftime("%Y%m"), str(period), 1, 0)
        for month in months
        for period in pd.period_range(months[0], month)
    ]


@pytest.mark.parametrize(
    ("ago", "words"),
    [
        (range(1, 12), None),
        (range(60, 72), "its last vintage, of .* is long past"),
        ([*range(1, 6), *range(22, 30)], "no vintage between .* first releases of 17 periods"),
    ],
)
def test_a_stale_series_or_a_hole_is_noted_wherever_it_is_read(service, tmp_path, ago, words):
    months, key = sorted(pd.Period.now("M") - n for n in ago), "DEU.M.UNEMP.PT_LF._T."
    service.pages[made.OECD + key] = made.oecd_reply(key, editions(months))
    config, name = (
        write_config(tmp_path / "c.yaml", {"live": service.urls}),
        "oecd/DEU.unemployment",
    )
    for command in (("releases", name), ("fetch", name), ("releases", f"snapshot/{name}.csv")):
        told = succeeded(firstprint(*command, "--config", config, cwd=tmp_path)).stderr
        notes = re.findall("note: .*", told)
        assert len(notes) == bool(words) and all(re.search(words, note) for note in notes), told
    if words:
        with pytest.warns(fp.ReadingNote, match=words):
            fp.fetch(name, tmp_path / "snapshot", config=config)


def test_names_that_are_known_not_to_exist_are_not_offered():
    listing = succeeded(firstprint("sources")).stdout
    assert re.search(r"oecd/AREA.unemployment .*not for CHN, IDN, ZAF", listing)
    assert re.search(r"oecd/AREA.gdp .*not for CHN, IND", listing)
