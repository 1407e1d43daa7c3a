"""Made-up replies in the layouts of the publishers that need no key."""

import gzip
import io
import json
import zipfile

import numpy as np
import pandas as pd

from tests.support.made_up import NAN, triangle

# The third vintage changes nothing, and the last withdraws a value.
GDP = triangle([[1, 2, 2, NAN], [NAN, 3, 3, 4], [NAN, NAN, NAN, 5]], "2008Q3")
OECD = "/oecd/data/OECD.SDD.STES,DSD_STES_REVISIONS@DF_STES_REVISIONS,4.0/"
EUROSTAT, ECB = "/eurostat/sdmx/2.1/data/", "/ecb/data/RTD/"
BUNDESBANK, ONS = "/bundesbank/data/BBKRT/", "/ons/economy/grossdomesticproductgdp/datasets/"


def lines(*rows):
    return "".join(f"{row}\r\n" for row in rows).encode()


def oecd_reply(key, rows):
    """`rows` hold an area, an edition, a period, a value and its power of ten."""
    header = "DATAFLOW,REF_AREA,FREQ,MEASURE,UNIT_MEASURE,ACTIVITY,EDITION,TIME_PERIOD,OBS_VALUE,"
    middle = ",".join(key.split(".")[1:5])
    body = [f"FLOW,{a},{middle},{e},{p},{v},A,{power},0," for a, e, p, v, power in rows]
    order = np.random.default_rng(0).permutation(len(body))
    return lines(f"{header}OBS_STATUS,UNIT_MULT,DECIMALS,BASE_PER", *(body[i] for i in order))


def oecd_gdp(area, seed=0, size=0.3, quarters=60):
    """Monthly editions, of which every third has a new quarter and revises the eight before."""
    rng, rows = np.random.default_rng(seed), []
    periods = pd.period_range("2000Q1", periods=quarters, freq="Q")
    growth = rng.normal(0.5, 0.6, quarters)
    for last in range(8, quarters):
        growth[last - 8 : last] += rng.normal(0, size / np.sqrt(8), 8)
        levels = 100 * np.exp(growth[: last + 1].cumsum() / 100)
        for later in (2, 3, 4):
            edition = (periods[last].asfreq("M", "end") + later).strftime("%Y%m")
            rows += [
                (area, edition, f"{p.year}-Q{p.quarter}", round(v, 4), 0)
                for p, v in zip(periods, levels, strict=False)
            ]
    return oecd_reply(f"{area}.Q.B1GQ_Q.XDC._T.", rows)


def eurostat_reply(dimensions, periods, rows):
    header = "\t".join([f"{dimensions}\\TIME_PERIOD", *(f"{period} " for period in periods)])
    return gzip.compress(lines(header, *("\t".join([key, *cells]) for key, cells in rows.items())))


def ecb_pages(key, log, today):
    header = "KEY,TIME_PERIOD,OBS_VALUE,ACTION,VALID_FROM,VALID_TO"
    return {
        f"{ECB}{key}?includeHistory=true": lines(header, *(f"RTD.{key},{row}" for row in log)),
        ECB + key: lines("KEY,TIME_PERIOD,OBS_VALUE", *(f"RTD.{key},{row}" for row in today)),
    }


def ons_pages(slug, content, file="data.xlsx"):
    edition = f"{ONS.removeprefix('/ons')}{slug}/latest"
    return {
        f"{ONS}{slug}/data": json.dumps({"datasets": [{"uri": edition}]}).encode(),
        f"/ons{edition}/data": json.dumps({"downloads": [{"file": file}]}).encode(),
        f"/ons/file?uri={edition}/{file}": content,
    }


def ons_versions(path, versions):
    """Each version has its releaseDate, the stamp at which it was replaced, and its months."""
    uris = [f"/{path}/previous/v{n}" for n in range(1, len(versions))]
    listed = [{"uri": u, "updateDate": v[1]} for u, v in zip(uris, versions, strict=False)]
    pages = {}
    for count, (uri, (stamp, _, months)) in enumerate(
        zip([*uris, f"/{path}"], versions, strict=True)
    ):
        page = {
            "description": {"releaseDate": stamp},
            "months": [{"date": date, "value": value} for date, value in months.items()],
            "quarters": [],
            "years": [{"date": "2015", "value": "9"}],
            "versions": listed[:count],
        }
        pages[f"/ons{uri}/data"] = json.dumps(page).encode()
    return pages


def ecb_survey(rounds=("2009Q1", "2009Q2")):
    """Made up, in the shape of the ECB's zip."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as members:
        for fall, survey in enumerate(rounds, 2):
            rows = [
                "CORE INFLATION EXPECTATIONS; YEAR-ON-YEAR CHANGE IN CORE,,,",
                ",,,",
                "GROWTH EXPECTATIONS; YEAR-ON-YEAR CHANGE IN REAL GDP,,,",
                "TARGET_PERIOD,FCT_SOURCE,POINT,T0_0",
                f"2009,1,-{fall},100",
                f"2009,2,-{fall + 1},90",
                "2009,3,,80",
                f"2009Q{fall + 1},1,-1,",
                *["2010,1,1,"] * (survey == rounds[0]),
            ]
            members.writestr(f"{survey}.csv", "\r\n".join(rows))
    return content.getvalue()
