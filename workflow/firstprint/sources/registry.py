"""Every input: what it is, who publishes it, where, and on what terms.

An input's key is its place in a snapshot, `folder/stem`. Any other ALFRED, FRED or Philadelphia Fed
series has a key of the same form and takes its folder's address and terms.
"""

import re
from dataclasses import dataclass, replace

from firstprint.errors import DataError
from firstprint.renamed import keep_names
from firstprint.sources.catalog import PUBLISHERS, area

FRED_API = "https://api.stlouisfed.org/fred"
PHILADELPHIA = "https://www.philadelphiafed.org/-/media/FRBP/Assets/Surveys-And-Data"
ECB_SURVEY_FILES = "https://www.ecb.europa.eu/stats/prices/indic/forecast/shared/files"
ECB_SURVEY = "ecb/spf"
GREENBOOK = "greenbook/GBweb_Row_Format"
GREENBOOK_GROWTH = f"{GREENBOOK}.gRGDP"  # another sheet of that workbook
FRED_NOTICE = (
    "This project uses the FRED® API and is not endorsed or certified by the Federal Reserve Bank "
    "of St. Louis."
)

PINNED = "github"  # the service of copies at fixed commits
US, UK = "US", "GB"
BEA, BLS = "Bureau of Economic Analysis", "Bureau of Labor Statistics"
BOARD, PHILADELPHIA_FED = "Federal Reserve Board", "Federal Reserve Bank of Philadelphia"
_ST_LOUIS_FED = "Federal Reserve Bank of St. Louis"
ONS, BANK_OF_ENGLAND = "Office for National Statistics", "Bank of England"
_IMF = "International Monetary Fund"
_OUTLOOK_PAGE = "https://www.imf.org/en/Publications/WEO"
WHOLE_OUTLOOK = "imf/WEOforecasts_prefilter"
_FRED_TERMS = "https://fred.stlouisfed.org/legal"
_PHILADELPHIA_TERMS = "Research and educational use: https://www.philadelphiafed.org"


@dataclass(frozen=True)
class Folder:
    kind: str  # which reader applies
    service: str | None  # None: the user supplies the files
    address: str
    publisher: str
    terms: str
    country: str | None = None  # None: not known


def _philadelphia(kind: str, path: str) -> Folder:
    address = f"{PHILADELPHIA}/{path}/{{stem}}.xlsx"
    return Folder(kind, "philadelphia", address, PHILADELPHIA_FED, _PHILADELPHIA_TERMS, US)


FOLDERS = {
    "alfred": Folder(
        "vintages",
        "fred",
        "https://alfred.stlouisfed.org/series?seid={stem}",
        _ST_LOUIS_FED,
        _FRED_TERMS,
    ),
    "fred": Folder(
        "series", "fred", "https://fred.stlouisfed.org/series/{stem}", _ST_LOUIS_FED, _FRED_TERMS
    ),
    "rtdsm": _philadelphia("vintages", "real-time-data/data-files/xlsx"),
    "spf": _philadelphia("spf", "survey-of-professional-forecasters/data-files/files"),
    "greenbook": _philadelphia("greenbook", "greenbook-data/documentation"),
    "panels": Folder("panel", None, "", "Supplied by the user", "The publisher's own"),
    "imf": Folder("outlook", PINNED, _OUTLOOK_PAGE, _IMF, "The publisher's own"),
    "authors": Folder("authors", None, "", "The paper's authors", "None stated"),
    # These two come with the package, whatever the data mode.
    "uk": Folder(
        "vintages",
        None,
        "https://github.com/bank-of-england/forecast_evaluation",
        f"{ONS}, as compiled by the {BANK_OF_ENGLAND}",
        "Open Government Licence 3.0; the compilation is under the MIT licence",
        UK,
    ),
    "current": Folder("series", None, "", f"{BEA} and {BLS}", "Public domain", US),
    "own": Folder("vintages", None, "", "Supplied by the user", "The publisher's own"),
    **{name: Folder("vintages", name, p.site, p.name, p.terms) for name, p in PUBLISHERS.items()},
}

_LISTED: dict[str, tuple[str, str]] = {
    "alfred/GDP": ("Nominal GDP", BEA),
    "alfred/OPHNFB": ("Output per hour, nonfarm business", BLS),
    "alfred/PCEPI": ("PCE price index", BEA),
    "alfred/UNRATE": ("Unemployment rate", BLS),
    "fred/AHETPI": ("Average hourly earnings, production workers", BLS),
    "fred/AWHNONAG": ("Average weekly hours, production workers", BLS),
    "fred/CBI": ("Change in private inventories", BEA),
    "fred/CE16OV": ("Employment, household survey", BLS),
    "fred/CFNAIMA3": (
        "National activity index, three-month mean",
        "Federal Reserve Bank of Chicago",
    ),
    "fred/CNP16OV": ("Civilian population aged 16 and over", BLS),
    "fred/COE": ("Compensation of employees", BEA),
    "fred/COFC": ("Consumption of fixed capital", BEA),
    "fred/CPIAUCNS": ("Consumer price index, not seasonally adjusted", BLS),
    "fred/CPIAUCSL": ("Consumer price index", BLS),
    "fred/DGI": ("Defense gross investment", BEA),
    "fred/FEDFUNDS": ("Federal funds rate", BOARD),
    "fred/FPI": ("Fixed private investment", BEA),
    "fred/GCE": ("Government consumption and gross investment", BEA),
    "fred/GDP": ("Nominal GDP", BEA),
    "fred/GDPC1": ("Real GDP", BEA),
    "fred/HOANBS": ("Hours worked, nonfarm business", BLS),
    "fred/OPHNFB": ("Output per hour, nonfarm business", BLS),
    "fred/PAYEMS": ("Nonfarm payrolls", BLS),
    "fred/PCDG": ("Consumption of durables", BEA),
    "fred/PCECTPI": ("PCE price index, quarterly", BEA),
    "fred/PCEPI": ("PCE price index", BEA),
    "fred/PCEPILFE": ("Core PCE price index", BEA),
    "fred/PCESV": ("Consumption of services", BEA),
    "fred/PCND": ("Consumption of nondurables", BEA),
    "fred/PRFI": ("Residential investment", BEA),
    "fred/PRS85006023": ("Average weekly hours, nonfarm business", BLS),
    "fred/SLINV": ("State and local gross investment", BEA),
    "fred/UNRATE": ("Unemployment rate", BLS),
    "fred/USREC": ("Recession indicator", "National Bureau of Economic Research"),
    "rtdsm/OPHQvQd": ("Output per hour, quarterly vintages", PHILADELPHIA_FED),
    "rtdsm/RCONDQvQd": ("Real consumption of durables", PHILADELPHIA_FED),
    "rtdsm/RCONNDQvQd": ("Real consumption of nondurables", PHILADELPHIA_FED),
    "rtdsm/RCONQvQd": ("Real consumption", PHILADELPHIA_FED),
    "rtdsm/RCONSQvQd": ("Real consumption of services", PHILADELPHIA_FED),
    "rtdsm/RGQvQd": ("Real government purchases", PHILADELPHIA_FED),
    "rtdsm/ROUTPUTQvQd": ("Real output", PHILADELPHIA_FED),
    "rtdsm/cutMvMd": ("Capacity utilization", PHILADELPHIA_FED),
    "rtdsm/employMvMd": ("Nonfarm payrolls", PHILADELPHIA_FED),
    "rtdsm/hMvMd": ("Aggregate weekly hours", PHILADELPHIA_FED),
    "rtdsm/pMvQd": ("Output price index", PHILADELPHIA_FED),
    "rtdsm/popMvMd": ("Civilian population", PHILADELPHIA_FED),
    "rtdsm/rinvbfQvQd": ("Real business fixed investment", PHILADELPHIA_FED),
    "rtdsm/rinvchiQvQd": ("Real change in inventories", PHILADELPHIA_FED),
    "rtdsm/rinvresidQvQd": ("Real residential investment", PHILADELPHIA_FED),
    "rtdsm/routputMvQd": ("Real output, monthly vintages", PHILADELPHIA_FED),
    "rtdsm/rucQvMd": ("Unemployment rate, quarterly vintages", PHILADELPHIA_FED),
    "spf/individual_rgdp": ("SPF individual forecasts of real output", PHILADELPHIA_FED),
    "spf/mean_rgdp10_level": ("SPF mean forecast of ten-year growth", PHILADELPHIA_FED),
    "spf/mean_rgdp_level": ("SPF mean forecast of real output", PHILADELPHIA_FED),
    "greenbook/GBweb_Row_Format": ("Greenbook forecasts", PHILADELPHIA_FED),
    "panels/weo_usa": ("World Economic Outlook, US growth", _IMF),
    "authors/hoarding": (
        "Christiano and Eichenbaum's data",
        "Lawrence Christiano and Martin Eichenbaum, distributed by Craig Burnside",
    ),
}
BANK_PANEL = "uk/bank_forecasts"
_BUNDLED_UK = {
    "uk/gdp": "UK real GDP",
    "uk/cpi": "UK consumer prices",
    "uk/unemployment": "UK unemployment rate",
    "uk/wages": "UK weekly earnings",
    BANK_PANEL: "The Bank of England's forecasts of UK GDP",
}
BUNDLED_UK = tuple(_BUNDLED_UK)
_SPELLING = {key.casefold(): key for key in (*_LISTED, *BUNDLED_UK)}
_OTHER_ADDRESSES = {
    "panels/weo_usa": _OUTLOOK_PAGE,
    "authors/hoarding": "https://github.com/SuyongYang/Burnside1999 (distrib/hoarding.dat)",
}


@dataclass(frozen=True)
class Entry:
    key: str
    title: str
    publisher: str
    address: str
    terms: str
    kind: str
    service: str | None
    country: str | None = None
    request: str = ""  # what the service calls it, if that is not its stem
    is_short: bool = False  # named by one of firstprint's short names

    @property
    def folder(self) -> str:
        return self.key.partition("/")[0]

    @property
    def stem(self) -> str:
        return self.key.partition("/")[2]


def _published_entry(name: str, stem: str) -> Entry:
    folder, series = FOLDERS[name], PUBLISHERS[name].series(name, stem)
    about = folder.publisher, folder.address, folder.terms, folder.kind, folder.service
    return Entry(
        f"{name}/{series.stem}",
        series.title,
        *about,
        series.country,
        series.request,
        series.is_short,
    )


def _outlook_entry(key: str, code: str) -> Entry:
    where = area(code)
    title = f"World Economic Outlook, {where.name if where else code} growth"
    about = _IMF, _OTHER_ADDRESSES["panels/weo_usa"], FOLDERS["panels"].terms, "panel", PINNED
    return Entry(key, _LISTED.get(key, [title])[0], *about, where.short if where else code, code)


def _whole_outlook_entry(key: str) -> Entry:
    if key.casefold() != WHOLE_OUTLOOK.casefold():
        raise DataError(f"{key!r} is not the name of an input. Use ISO's code, as in imf/DEU.")
    own, title = FOLDERS["imf"], "World Economic Outlook, growth in every country"
    return Entry(WHOLE_OUTLOOK, title, _IMF, own.address, own.terms, own.kind, own.service)


def _ecb_survey_entry() -> Entry:
    own, address = FOLDERS["ecb"], f"{ECB_SURVEY_FILES}/SPF_individual_forecasts_by_round.zip"
    title = "Euro area, Survey of Professional Forecasters"
    return Entry(
        ECB_SURVEY, title, own.publisher, address, own.terms, "rounds", own.service, "EA", "SPF"
    )


def entry(key: str) -> Entry:
    if key.casefold() == ECB_SURVEY:
        return _ecb_survey_entry()
    if key == GREENBOOK_GROWTH:
        return replace(entry(GREENBOOK), key=key, title="Greenbook, real output growth")
    name, _, stem = _SPELLING.get(key.casefold(), key).partition("/")
    if name.lower() in PUBLISHERS and re.fullmatch(r"[A-Za-z0-9][\w.+/-]{0,149}", stem, re.ASCII):
        return _published_entry(name.lower(), stem.replace("/", "."))
    if outlook := re.fullmatch(r"(?:imf/|panels/weo_)([a-z]{3})", key, re.IGNORECASE | re.ASCII):
        return _outlook_entry(f"panels/weo_{outlook[1].lower()}", outlook[1].upper())
    if name.lower() == "imf":
        return _whole_outlook_entry(key)
    if name not in FOLDERS or not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,99}", stem, re.ASCII):
        raise DataError(
            f"{key!r} is not the name of an input. Write folder/name, such as alfred/GDPC1, with "
            f"letters, digits, dots, dashes and underscores. Folders: {', '.join(FOLDERS)}."
        )
    folder, key = FOLDERS[name], f"{name}/{stem}"
    title, publisher = _LISTED.get(key, (stem, folder.publisher))
    address = _OTHER_ADDRESSES.get(key, folder.address.format(stem=stem))
    country = US if key in _LISTED else folder.country
    if key == BANK_PANEL:
        return Entry(
            key, _BUNDLED_UK[key], BANK_OF_ENGLAND, address, "MIT licence", "panel", None, UK
        )
    if name == "current":
        original = _LISTED.get(f"rtdsm/{stem}") or _LISTED.get(f"alfred/{stem}") or [stem]
        title = f"{original[0].partition(', ')[0]}, as of October 2022"
    title = _BUNDLED_UK.get(key, title)
    service = PINNED if key == "authors/hoarding" else folder.service
    return Entry(key, title, publisher, address, folder.terms, folder.kind, service, country)


def is_american(country: str | None) -> bool:
    """Whether US recessions and indicators apply. They do unless another country is known."""
    spellings = ("us", "usa", "unitedstates", "unitedstatesofamerica")
    return not country or re.sub(r"\W", "", country).casefold() in spellings


def entry_for_name(name: str) -> Entry:
    """A key, or a bare name: a Philadelphia Fed file if it looks like one, else an ALFRED id."""
    stem = name.removesuffix(".xlsx")
    if "/" in stem:
        return entry(stem)
    if re.search(r"[MQ]v[MQ]d$", stem, re.IGNORECASE):
        return entry(f"rtdsm/{stem}")
    if re.match(r"(mean|median|individual)_", stem, re.IGNORECASE):
        return entry(f"spf/{stem}")
    return entry(
        f"greenbook/{stem}" if stem.lower().startswith("gbweb") else f"alfred/{stem.upper()}"
    )


def is_name(text: str) -> bool:
    """Whether a command's FILE is meant as the name of a published series, as `oecd/DEU.gdp` is."""
    folder, slash, stem = text.partition("/")
    is_file = stem.lower().endswith((".csv", ".xlsx", ".xls", ".parquet", ".zip", ".gz", ".txt"))
    folders = (*PUBLISHERS, "alfred", "rtdsm", "spf", "greenbook")
    return bool(slash) and not is_file and folder.lower() in folders


REGISTRY = {key: entry(key) for key in _LISTED}

BUNDLED_REAL = tuple(
    key for key, e in REGISTRY.items() if e.folder == "fred" and e.publisher in (BEA, BLS, BOARD)
)
BUNDLED_SIMULATED = (
    *("alfred/OPHNFB", "alfred/PCEPI", "alfred/UNRATE", "rtdsm/ROUTPUTQvQd", "rtdsm/routputMvQd"),
    *("rtdsm/RCONQvQd", "rtdsm/RCONDQvQd", "rtdsm/RCONNDQvQd", "rtdsm/RCONSQvQd"),
    *("rtdsm/rinvbfQvQd", "rtdsm/rinvresidQvQd", "rtdsm/pMvQd", "rtdsm/employMvMd", "rtdsm/hMvMd"),
    *("spf/individual_rgdp", "greenbook/GBweb_Row_Format", "panels/blue_chip", "rtdsm/RGQvQd"),
)
# By file of vintages: the real series that serves in bundled mode, where one vintage is enough.
SUBSTITUTES = {
    key: f"current/{entry(key).stem}" for key in BUNDLED_SIMULATED if entry(key).kind == "vintages"
}


keep_names(__name__)
