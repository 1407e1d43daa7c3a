"""The publishers whose vintages need no key: their short names, areas and terms.

How each is asked and read is in its own module under `download`. This one imports nothing heavy,
since the rule files read it.
"""

import re
from dataclasses import dataclass, field

from firstprint.errors import DataError

_TABLE = """
AUS AU Australia; AUT AT Austria; BEL BE Belgium; BGR BG Bulgaria; BRA BR Brazil; CAN CA Canada;
CHE CH Switzerland; CHL CL Chile; CHN CN China; COL CO Colombia; CRI CR Costa Rica; CYP CY Cyprus;
CZE CZ Czechia; DEU DE Germany; DNK DK Denmark; ESP ES Spain; EST EE Estonia; FIN FI Finland;
FRA FR France; GBR GB United Kingdom; GRC GR Greece; HRV HR Croatia; HUN HU Hungary;
IDN ID Indonesia; IND IN India; IRL IE Ireland; ISL IS Iceland; ISR IL Israel; ITA IT Italy;
JPN JP Japan; KOR KR Korea; LTU LT Lithuania; LUX LU Luxembourg; LVA LV Latvia; MEX MX Mexico;
MLT MT Malta; NLD NL Netherlands; NOR NO Norway; NZL NZ New Zealand; POL PL Poland;
PRT PT Portugal; ROU RO Romania; SVK SK Slovakia; SVN SI Slovenia; SWE SE Sweden; TUR TR Türkiye;
USA US United States; ZAF ZA South Africa; EA EA Euro area; EU EU European Union
"""


@dataclass(frozen=True)
class Area:
    code: str  # ISO's three letters
    short: str  # and its two
    name: str


AREAS = {
    area.code: area for area in (Area(*row.strip().split(" ", 2)) for row in _TABLE.split(";"))
}
_SPELLINGS = {area.short: area for area in AREAS.values()} | AREAS
_SPELLINGS |= {"UK": AREAS["GBR"], "EL": AREAS["GRC"], "S0": AREAS["EA"]}
_EUROPEAN_UNION = "AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GRC HRV HUN IRL ITA LTU LUX LVA MLT "
_EUROPEAN_UNION += "NLD POL PRT ROU SVK SVN SWE EA EU"

TITLES = {
    "gdp": "real GDP",
    "nominal_gdp": "nominal GDP",
    "consumption": "real consumption",
    "prices": "consumer prices",
    "production": "industrial production",
    "unemployment": "unemployment rate",
    "employment": "employment",
}
_SYNONYMS = {"cpi": "prices", "hicp": "prices", "ip": "production", "unemp": "unemployment"}


def area(code: str) -> Area | None:
    return _SPELLINGS.get(code.upper())


@dataclass(frozen=True)
class Series:
    """What a name such as `DEU.gdp` stands for."""

    stem: str  # the name as it is spelt in a snapshot
    request: str  # the publisher's own key
    title: str
    country: str | None
    is_short: bool


@dataclass(frozen=True)
class Publisher:
    name: str
    site: str
    terms: str
    keys: dict[str, str]  # by short name, with {code} or {short} for the area
    areas: tuple[str, ...]
    raw: str  # the pattern of the publisher's own keys; it may capture an `area`
    example: str  # of such a key
    narrower: dict[str, tuple[str, ...]] = field(default_factory=dict)  # areas, by short name
    prefix: str = ""  # the database's name, which is often written before a key
    # By short name, from users' reports. Such a name is not offered, but may be asked for.
    lacking: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def _short(self, where: Area, measure: str) -> Series:
        # Eurostat calls Greece EL.
        request = self.keys[measure].format(code=where.code, short=where.short.replace("GR", "EL"))
        stem = measure if len(self.areas) == 1 else f"{where.code}.{measure}"
        return Series(stem, request, f"{where.name}, {TITLES[measure]}", where.short, True)

    def series(self, folder: str, name: str) -> Series:
        place, _, word = name.rpartition(".")
        measure = _SYNONYMS.get(word.lower(), word.lower())
        areas = self.narrower.get(measure, self.areas)
        where = area(place) if place else AREAS[areas[0]] if len(self.areas) == 1 else None
        if measure in self.keys and where and where.code in areas:
            return self._short(where, measure)
        key = re.sub(f"^{self.prefix}\\.", "", name, flags=re.IGNORECASE)
        if measure not in TITLES and (raw := re.fullmatch(self.raw, key, re.IGNORECASE | re.ASCII)):
            # Codes are in capitals, and the names of tables and pages in small letters.
            page = (raw.groupdict().get("page") or "").lower()
            key, code = page + key[len(page) :].upper(), raw.groupdict().get("area")
            where = area(code) if code else AREAS[self.areas[0]] if len(self.areas) == 1 else None
            return Series(key, key, key, where.short if where else code or None, False)
        short = self._short(AREAS[self.areas[0]], next(iter(self.keys))).stem
        covered = f" Its {measure} is for {', '.join(areas)}." if measure in self.keys else ""
        raise DataError(
            f"'{folder}/{name}' is not a series that firstprint knows how to ask for.{covered} "
            f"Write a short name, such as {folder}/{short} (one of {', '.join(self.keys)}), or the "
            f"publisher's own key, such as {folder}/{self.example}. `firstprint sources` "
            "lists them."
        )


_CODE, _CREDIT = r"[\w+-]*", "Free reuse with credit"
_ONS_SERIES = "economy.{}.timeseries.{}"
PUBLISHERS = {
    "oecd": Publisher(
        "OECD",
        "https://data-explorer.oecd.org",
        _CREDIT,
        {
            "gdp": "{code}.Q.B1GQ_Q.XDC._T.",
            "prices": "{code}.M.CP.IX._Z.",
            "production": "{code}.M.PRVM.IX.BTE.",
            "unemployment": "{code}.M.UNEMP.PT_LF._T.",
        },
        tuple(code for code in AREAS if code not in ("BGR", "CYP", "HRV", "MLT", "ROU", "EU")),
        rf"(?P<area>[\w+]+)(\.{_CODE}){{4,5}}",
        "DEU.Q.B1GQ_Q.XDC._T",
        lacking={"gdp": ("CHN", "IND"), "unemployment": ("CHN", "IDN", "ZAF")},
    ),
    "eurostat": Publisher(
        "Eurostat",
        "https://ec.europa.eu/eurostat/databrowser",
        _CREDIT,
        {
            # The unit is left open, since it changes with the base year.
            "gdp": "ei_na_q_vtg.Q..SCA..{short}",
            "production": "ei_is_m_vtg.M..SCA.B-D..{short}",
            "unemployment": "ei_lm_m_vtg",
        },
        ("EA", *(code for code in _EUROPEAN_UNION.split() if code != "EA")),
        rf"(?P<page>ei_\w+)(\.{_CODE})+\.(?P<area>[\w+]*)",
        "ei_is_m_vtg.M..SCA.B-D.I21.DE",
        {"gdp": ("EA", "EU")},
    ),
    "ecb": Publisher(
        "European Central Bank",
        "https://data.ecb.europa.eu/data/datasets/RTD",
        f"{_CREDIT}; meant for research",
        {
            "gdp": "Q.S0.S.G_GDPM_TO_C.E",
            "prices": "M.S0.N.P_C_OV.X",
            "production": "M.S0.Y.I_XCONS.X",
            "unemployment": "M.S0.S.L_UNETO.F",
        },
        ("EA",),
        r"\w\.(?P<area>\w+)(\.\w+){3}",  # no wildcards: their replies lose the deletions
        "Q.S0.S.G_GDPM_TO_C.E",
        prefix="RTD",
    ),
    "bundesbank": Publisher(
        "Deutsche Bundesbank",
        "https://www.bundesbank.de/en/statistics/time-series-databases",
        f"{_CREDIT}, except for third parties' data",
        {
            "gdp": "Q.DE.Y.A.AG1.CA010.A.I",
            "consumption": "Q.DE.Y.A.CA1.BA100.A.I",
            "prices": "M.DE.Y.P.PC1.PC100.R.I",
            "production": "M.DE.Y.I.IP1.ACM01.C.I",
            "employment": "M.DE.S.L.BE1.CA010.P.A",
        },
        ("DEU",),
        r"\w(\.\w+){7}",
        "Q.DE.Y.A.AG1.CA010.C.A",
        prefix="BBKRT",
    ),
    "ons": Publisher(
        "Office for National Statistics",
        "https://www.ons.gov.uk",
        "Open Government Licence 3.0",
        {
            "gdp": "realtimedatabaseforukgdpabmi",
            "nominal_gdp": "realtimedatabaseforukgdpybha",
            "prices": _ONS_SERIES.format("inflationandpriceindices", "d7bt.mm23"),
            "production": _ONS_SERIES.format("economicoutputandproductivity.output", "k222.diop"),
            "unemployment": "employmentandlabourmarket.peoplenotinwork.unemployment.timeseries."
            "mgsx.lms",
        },
        ("GBR",),
        r"(?P<page>[a-z0-9]{12,}|(\w+\.)+timeseries\.\w+\.\w+)",
        "economy/nationalaccounts/balanceofpayments/timeseries/ikbj/mret",
    ),
}
