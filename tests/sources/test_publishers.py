"""The sources that need no key, and their traps, against a server on loopback."""

import io
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from firstprint.sources.catalog import PUBLISHERS
from firstprint.sources.download import pacing, pinned
from firstprint.sources.download.manifest import read_manifest
from firstprint.sources.forecasts import read_panel
from firstprint.sources.registry import entry, entry_for_name
from tests.support import publishers as made
from tests.support.commands import firstprint, refused, succeeded, write_config
from tests.support.live import publish
from tests.support.made_up import NAN, write_workbook

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")
GERMANY = "DEU.Q.B1GQ_Q.XDC._T."


@pytest.fixture
def get(fetch, tmp_path):
    def get(name, **changes):
        fetch(name, **changes)
        return fp.read_vintages(tmp_path / f"{entry_for_name(name).key}.csv")

    return get


def check(vintages, expected):
    """`expected` has each vintage's values, from the first period on."""
    table = vintages.to_wide()
    assert list(table.columns.strftime("%Y-%m-%d")) == list(expected)
    np.testing.assert_array_equal(table.T, list(expected.values()))


@pytest.mark.parametrize(
    ("name", "key", "country"),
    [
        ("OECD/de.GDP", "oecd/DEU.gdp", "DE"),
        ("oecd/UK.cpi", "oecd/GBR.prices", "GB"),
        ("oecd/usa.m.prvm.ix.bte.", "oecd/USA.M.PRVM.IX.BTE.", "US"),
        ("eurostat/EI_IS_M_VTG/M..SCA.B-D.I21.DE", "eurostat/ei_is_m_vtg.M..SCA.B-D.I21.DE", "DE"),
        ("ecb/EA.gdp", "ecb/gdp", "EA"),
        ("ecb/RTD.M.S0.N.P_C_OV.X", "ecb/M.S0.N.P_C_OV.X", "EA"),
        ("bundesbank/DEU.gdp", "bundesbank/gdp", "DE"),
        ("ons/economy/trade/timeseries/IKBJ/mret", "ons/economy.trade.timeseries.ikbj.mret", "GB"),
        ("imf/deu", "panels/weo_deu", "DE"),
    ],
)
def test_each_spelling_has_one_place_in_the_snapshot(name, key, country):
    assert entry_for_name(name) == entry(key)
    assert (entry(key).key, entry(key).country) == (key, country)


@pytest.mark.parametrize(
    "name", ["oecd/gdp", "oecd/DEU.gpd", "oecd/XXX.gdp", "eurostat/DE.gdp", "ecb/M..N.P_C_OV.X"]
)
def test_an_unknown_name_shows_the_right_forms(name):
    with pytest.raises(fp.FirstprintError, match=r"short name.*firstprint sources"):
        entry_for_name(name)


def test_every_listed_name_is_valid():
    listing = succeeded(firstprint("sources")).stdout
    names = [word for word in listing.split() if word.partition("/")[0] in PUBLISHERS]
    assert len(names) > 25 and len(PUBLISHERS["oecd"].areas) >= 40
    assert all(entry(name.replace("AREA", "EA").rstrip(",")).request for name in names)


def test_oecd_editions(service, get):
    rows = [
        *(
            ("DEU", e, p, v, 0)
            for e in (202005, 202006)
            for p, v in (("2019-Q4", 1000), ("2020-Q1", 2000))
        ),
        ("DEU", 202008, "2020-Q1", 2.5, 3),  # another scale, and without the first quarter
        ("DEU", 202008, "2020-Q2", 3, 3),
    ]
    service.pages[made.OECD + GERMANY] = made.oecd_reply(GERMANY, rows)
    check(get("oecd/DEU.gdp"), {"2020-06-01": [1000, 2000, NAN], "2020-09-01": [NAN, 2500, 3000]})
    assert get(f"oecd/{GERMANY[:-1]}") == get(f"oecd/{GERMANY}") == get("oecd/DEU.gdp")


def test_the_oecds_euro_areas_are_one_series_but_two_countries_are_not(service, get):
    rows = [
        ("EA19", 202212, "2022-Q3", 1, 0),
        ("EA19", 202301, "2022-Q3", 2, 0),
        ("EA20", 202301, "2022-Q3", 3, 0),
    ]
    service.pages[made.OECD + GERMANY.replace("DEU", "EA11+EA18+EA19+EA20")] = made.oecd_reply(
        GERMANY, rows
    )
    check(get("oecd/EA.gdp"), {"2023-01-01": [1], "2023-02-01": [3]})
    both = GERMANY.replace("DEU", "DEU+FRA")
    service.pages[made.OECD + both] = made.oecd_reply(
        both, [(a, 202301, "2022-Q3", 1, 0) for a in ("DEU", "FRA")]
    )
    with pytest.raises(fp.FirstprintError, match="several series. Choose one REF_AREA"):
        get(f"oecd/{both}")


def test_a_monthly_name_falls_back_on_quarters(service, get):
    key = "NZL.Q.CP.IX._Z."
    service.pages[made.OECD + key] = made.oecd_reply(key, [("NZL", 202301, "2022-Q3", 1, 0)])
    assert get("oecd/NZL.prices").frequency == "quarterly"


def test_an_oecd_reply_that_ends_between_rows_is_asked_for_again(service, fetch, tmp_path):
    service.pages[made.OECD + GERMANY] = made.oecd_gdp("DEU")
    service.faults = ["short"] * 3
    with pytest.raises(fp.FirstprintError, match="cut short"):
        fetch("oecd/DEU.gdp")
    assert not list(tmp_path.glob("oecd/*"))
    service.faults = ["short"]
    assert [fetch("oecd/DEU.gdp"), fetch("oecd/DEU.gdp")] == ["new", "unchanged"]


def test_the_oecds_quota_holds_across_commands_and_snapshots(service, tmp_path):
    service.pages[made.OECD + GERMANY] = made.oecd_gdp("DEU", quarters=10)
    config = write_config(tmp_path / "c.yaml", {"live": service.urls})
    log = pacing.quota_log(service.urls["oecd_url"].split("/")[2], tmp_path)
    log.write_text(" ".join([str(time.time())] * 59))

    def command(*arguments):
        return firstprint("fetch", *arguments, "--config", config, cwd=tmp_path)

    succeeded(command("oecd/DEU.gdp", "--into", "one"))
    assert "60 downloads of an hour are used up" in command("--check").stdout
    assert sum("/oecd/" in path for path in service.requests) == 1


def test_a_request_waits_until_the_quota_has_room(service, fetch, tmp_path):
    service.pages[made.OECD + GERMANY] = made.oecd_gdp("DEU", quarters=10)
    log, now = pacing.quota_log(service.urls["oecd_url"].split("/")[2], tmp_path), time.time()
    log.write_text(" ".join(map(str, [now - pacing.HOUR + 1, now - pacing.HOUR + 2, *[now] * 58])))
    start = time.monotonic() - (time.time() - now)
    with ThreadPoolExecutor() as pool:
        list(pool.map(fetch, ["oecd/DEU.gdp"] * 2))
    assert service.times[0] - start >= 1 and service.times[1] - start >= 2
    assert any("Waiting" in line for line in fetch.progress)


def test_eurostat_joins_its_two_tables_and_its_base_years(service, get):
    dimensions, months = "freq,revdate,s_adj,nace_r2,unit,geo", ["2020-10", "2020-11", "2020-12"]
    service.pages[f"{made.EUROSTAT}ei_is_m_vtg/M..SCA.B-D..EL"] = made.eurostat_reply(
        dimensions,
        months,
        {
            "M,2021-02-11,SCA,B-D,I21,EL": [": ", "51 ", "52 p"],
            "M,2021-02-11,SCA,B-D,I15,EL": ["100 ", "102 ", "104 "],
            "M,2021-01-08,SCA,B-D,I15,EL": ["100 ", "101 e", ": c"],
            "M,2021-01-09,SCA,B-D,RT1,EL": ["0.1 ", "1.0 ", ": "],
            "M,2021-01-10,SCA,B-D,I15,FR": ["7 ", "7 ", ": "],
        },
    )
    service.pages[f"{made.EUROSTAT}ei_is_m_vtgfix"] = made.eurostat_reply(
        dimensions, months[:1], {"M,2020-12-07,SCA,B-D,I15,EL": ["99 "]}
    )
    check(
        get("eurostat/GRC.production"),
        {"2020-12-07": [99, NAN, NAN], "2021-01-08": [100, 101, NAN], "2021-02-11": [NAN, 51, 52]},
    )


def test_eurostats_unemployment_is_found_whatever_the_order_of_dimensions(service, get, fetch):
    rows = {"M,PC_ACT,EA,SA,2021-02-01": ["8.3 "], "M,THS_PER,EA,SA,2021-02-01": ["13000 "]}
    whole = made.eurostat_reply("freq,unit,geo,s_adj,revdate", ["2020-12"], rows)
    service.pages[f"{made.EUROSTAT}ei_lm_m_vtg"] = whole
    check(get("eurostat/EA.unemployment"), {"2021-02-01": [8.3]})
    assert "no vintages before 2021" in fetch.progress[-1]
    for page, words in (
        (whole[:-9], "cut short"),
        (b"<env:Body><ns0:queued>", "put the request off"),
    ):
        service.pages[f"{made.EUROSTAT}ei_lm_m_vtg"] = page
        with pytest.raises(fp.FirstprintError, match=f"{words}.*last good file is kept"):
            get("eurostat/EA.unemployment")


ECB_LOG = [
    "2000-Q1,1,Replace,2001-01-03T15:30:00.000+01:00,",
    "2000-Q2,2,Replace,2001-01-03T15:30:00.000+01:00,",
    "2000-Q2,2,Replace,2001-02-01T15:30:01.000Z,",  # restored a second after it was deleted
    "2000-Q3,3,Replace,2001-03-01T15:30:00.000Z,",
    "2000-Q2,,Delete,,2001-02-01T15:30:00.000Z",
    "2000-Q1,,Delete,,2001-04-01T15:30:00.000Z",
]


def test_the_ecbs_deletions_are_dated_and_never_lost_to_a_cut(service, get):
    service.pages |= made.ecb_pages("Q.S0.S.G_GDPM_TO_C.E", ECB_LOG, ["2000-Q2,2", "2000-Q3,3"])
    service.faults = ["short", None] * 3
    with pytest.raises(fp.FirstprintError, match="cut short"):
        get("ecb/gdp")
    service.faults = ["short"]
    check(
        get("ecb/gdp"),
        {"2001-01-03": [1, 2, NAN], "2001-03-01": [1, 2, 3], "2001-04-01": [NAN, 2, 3]},
    )


def test_the_ecb_gets_longer_to_answer(service, fetch):
    service.pages |= made.ecb_pages("Q.S0.S.G_GDPM_TO_C.E", ECB_LOG, ["2000-Q2,2", "2000-Q3,3"])
    service.delay = 1.1
    assert fetch("ecb/gdp", timeout_seconds=1, attempts=1) == "new"


BUNDESBANK = b"\xef\xbb\xbf" + made.lines(
    '"",01.06.2005,40.08.2005,41.08.2005,15.11.2005',
    'unit,"index, 2000",index,index,index',
    "Decimals,2,2,2,2",
    "2005-Q1,100,101,101.5,",
    "2005-Q2,,102,102.5,103",
    "2005-Q3,,,,104",
)


def test_the_bundesbanks_unknown_days_are_dated_the_end_of_their_month(service, get):
    service.pages[f"{made.BUNDESBANK}Q.DE.Y.A.AG1.CA010.A.I"] = BUNDESBANK
    check(
        get("bundesbank/gdp"),
        {
            "2005-06-01": [100, NAN, NAN],
            "2005-08-31": [101.5, 102.5, NAN],
            "2005-11-15": [NAN, 103, 104],
        },
    )


@pytest.mark.parametrize("page", [BUNDESBANK[:-8], BUNDESBANK[: BUNDESBANK.index(b"2005-Q3")]])
def test_a_refresh_that_lost_rows_replaces_nothing(service, fetch, tmp_path, page):
    service.pages[path := f"{made.BUNDESBANK}Q.DE.Y.A.AG1.CA010.A.I"] = BUNDESBANK
    fetch("bundesbank/gdp")
    before, service.pages[path] = (tmp_path / "bundesbank/gdp.csv").read_bytes(), page
    with pytest.raises(fp.FirstprintError, match="cut short.*last good file is kept"):
        fetch("bundesbank/gdp")
    assert (tmp_path / "bundesbank/gdp.csv").read_bytes() == before


def test_the_onss_workbook_and_its_zipped_triangle(service, get, tmp_path):
    rows = [
        ["", "May-18\n1st", "Jun-18\nQNA", "July-18", "Aug-18\n1st"],
        ["Q1 2018", 1, 2, 2, 2],
        ["Q2 2018", "", "", "", 3],
    ]
    workbook = write_workbook(tmp_path / "a.xlsx", {"Cover": [["About"]], "2018 - ": rows})
    service.pages |= made.ons_pages("realtimedatabaseforukgdpabmi", workbook.read_bytes())
    check(get("ons/gdp"), {"2018-06-01": [1, NAN], "2018-07-01": [2, NAN], "2018-09-01": [2, 3]})
    rows = [
        ["Relating to Period", "1992 Q1", "1992 Q2"],
        ["Apr-92", 0.1, ""],
        ["Jul-92", 0.2, 0.3],
        ["Latest estimate", 0.2, 0.3],
    ]
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.write(
            write_workbook(tmp_path / "b.xlsx", {"triangle": rows, "other": rows}), "b.xlsx"
        )
    service.pages |= made.ons_pages(
        slug := "revisionstrianglesforukgdpabmi", packed.getvalue(), "t.zip"
    )
    check(get(f"ons/{slug}"), {"1992-05-01": [0.1, NAN], "1992-08-01": [0.2, 0.3]})


@pytest.mark.parametrize(
    "name",
    ["oecd/DEU.gdp", "eurostat/EA.gdp", "ecb/gdp", "bundesbank/gdp", "ons/gdp", "ons/prices"],
)
@pytest.mark.parametrize(
    ("fault", "words"), [(None, "has no"), ("html", "web page"), (503, "busy")]
)
def test_each_failure_is_named(service, fetch, name, fault, words):
    service.faults = [fault] * 3
    with pytest.raises(fp.FirstprintError, match=f"{name.rpartition('.')[2]}: .*{words}"):
        fetch(name)


def test_a_name_works_in_python_and_in_place_of_a_file(service, tmp_path):
    service.pages[made.OECD + GERMANY] = made.oecd_gdp("DEU")
    config = write_config(tmp_path / "c.yaml", {"live": service.urls})
    table = succeeded(firstprint("releases", "oecd/DEU.gdp", "--config", config, cwd=tmp_path))
    gdp = fp.fetch("oecd/DEU.gdp", tmp_path / "snapshot", config=config)
    np.testing.assert_allclose(pd.read_csv(io.StringIO(table.stdout), index_col=0), gdp.releases())
    assert (gdp.country, len(gdp.dates)) == ("DE", 52)
    arguments = ["oecd/DEU.gdp", "--transform", "growth", "--no-models", "--config", config]
    assert (
        "Germany, real GDP" in succeeded(firstprint("revisions", *arguments, cwd=tmp_path)).stdout
    )
    assert len(service.requests) == 1
    assert (
        fp.fetch("oecd/DEU.gdp", tmp_path / "snapshot", config={"live": service.urls}, refresh=True)
        == gdp
    )
    assert len(service.requests) == 2
    refused(firstprint("releases", "oecd/gone.csv", "--config", config, cwd=tmp_path), "gone.csv")


def test_a_pinned_copy_must_have_its_checksum(service, fetch, tmp_path):
    service.pages[f"/github/{pinned.AUTHORS.path}"] = b"1 2 3"
    with pytest.raises(fp.FirstprintError, match="not the pinned one"):
        fetch("authors/hoarding")
    assert not (tmp_path / "authors").exists()


def test_the_imfs_own_workbook_gives_any_countrys_panel_without_a_download(
    service, fetch, tmp_path
):
    header = [
        "country",
        "WEO_Country_Code",
        "ISOAlpha_3Code",
        "year",
        "S1990ngdp_rpch",
        "F1990ngdp_rpch",
    ]
    rows = [
        ["Germany", 134, "DEU", year, spring, fall]
        for year, spring, fall in ((1989, 4, 3.9), (1990, 3.5, 3.9), (1991, ".", 3.3))
    ]
    rows += [["France", 132, "FRA", year, 1, 1] for year in (1989, 1990, 1991)]
    (tmp_path / "imf").mkdir()
    write_workbook(
        tmp_path / "imf/WEOhistorical.xlsx", {"ngdp_rpch": [header, *rows], "pcpi_pch": [header]}
    )
    fetch("imf/DEU")
    assert read_panel(tmp_path / "panels/weo_deu.csv").astype(str).to_numpy().tolist() == [
        ["1990-04", "1990", "3.5"],
        ["1990-10", "1990", "3.9"],
        ["1990-10", "1991", "3.3"],
    ]
    assert not service.requests


def test_the_pinned_copies_give_the_snapshots_inputs(
    service, fetch, tmp_path, real_snapshot, published_files
):
    publish(service, real_snapshot, published_files, only="github")
    for name in ("authors/hoarding", "imf/USA", "imf/JPN"):
        fetch(name)
    assert len(service.requests) == 2 and len(read_manifest(tmp_path)) == 3
    for file, read in (
        ("authors/hoarding.dat", lambda path: pd.Series(path.read_bytes())),
        ("panels/weo_usa.csv", read_panel),
    ):
        assert read(tmp_path / file).equals(read(real_snapshot / file))
    with pytest.raises(fp.FirstprintError, match="no forecasts for XXX"):
        fetch("imf/XXX")


def test_the_publishers_real_files(service, get, published_files):
    def content(pattern):
        return next((published_files / "world").glob(pattern)).read_bytes()

    slovak = pd.read_csv(published_files / "world/oecd/SVK_gdp_level.csv")
    key = GERMANY.replace("DEU", "SVK")
    service.pages |= made.ons_pages("realtimedatabaseforukgdpabmi", content("ons/*")) | {
        made.OECD + key: made.oecd_reply(key, [("SVK", *row, 0) for row in slovak.to_numpy()]),
        f"{made.EUROSTAT}ei_is_m_vtg/M..SCA.B-D..DE": content("eurostat/*.tsv.gz"),
        f"{made.ECB}A.S0.N.F_UMD_CGG_D0.F?includeHistory=true": content("ecb/include*"),
        f"{made.BUNDESBANK}M.DE.S.L.BE1.CA010.P.A": content("bundesbank/*"),
    }
    found = get("oecd/SVK.gdp")
    assert len(found.dates) == 305 - 173
    assert list(found.as_of("2001-03-01")) == list(slovak.loc[slovak["edition"] == 200102, "value"])
    assert len(get("eurostat/DE.production").dates) == 38 + 18  # across the change of base
    for name, file in (
        ("ecb/A.S0.N.F_UMD_CGG_D0.F", "ecb/include*"),
        ("bundesbank/employment", "bundesbank/*"),
        ("ons/gdp", "ons/*"),
    ):
        found, read = get(name), fp.read_vintages(next((published_files / "world").glob(file)))
        assert found.latest().equals(read.latest()) and found.release(1).equals(read.release(1))
        assert (found.release_dates(1).dropna() >= read.release_dates(1).dropna()).all()


def test_the_ecbs_survey_is_kept_as_it_comes_and_a_cut_zip_replaces_nothing(
    service, fetch, tmp_path
):
    address = "/ecb_spf/SPF_individual_forecasts_by_round.zip"
    service.pages[address] = whole = made.ecb_survey()
    assert (fetch("ecb/spf"), fetch("ECB/SPF")) == ("new", "unchanged")
    for service.pages[address] in (whole[:200], b"<html>Moved</html>"):
        with pytest.raises(fp.FirstprintError, match="last good file is kept"):
            fetch("ecb/spf")
    assert (tmp_path / "ecb" / "spf.zip").read_bytes() == whole
    growth = fp.fetch("ecb/spf", tmp_path, config={"live": service.urls}, series="growth.annual")
    assert (growth.latest().item(), growth.country) == (-3.5, "EA")
