"""The headings that columns go by, without case, spaces or punctuation."""

import re

ALFRED_VINTAGE = ("realtimestart", "realtimestartdate")
ALFRED_END = ("realtimeend", "realtimeenddate")
# Of several candidates for a role, the earliest listed wins.
NAMES = {
    "vintage": (
        *ALFRED_VINTAGE,
        *("vintage", "vintages", "vintagedate", "pubdate", "publicationdate", "published"),
        *("releasedate", "released", "release", "asof", "asofdate", "edition", "validfrom"),
        *("revdate", "revisiondate", "releasetime", "publication", "issue", "issuedate"),
        *("version", "origin", "origindate", "forecastdate", "realtime"),
        *("round", "forecastround", "forecastorigin", "surveydate"),
    ),
    "period": (
        "targetenddate",
        *("period", "observationdate", "periodstartdate", "referenceperiod", "referencedate"),
        *("timeperiod", "obsdate", "date", "time", "quarter", "month", "week", "year"),
        *("refdate", "refperiod", "timevalue", "targetperiod", "targetdate", "target", "sasdate"),
        *("epiweek", "isoweek", "mmwrweek", "yearweek", "weekending", "halfyear", "semester"),
    ),
    "value": ("value", "values", "obsvalue", "estimate", "prediction", "forecast"),
    "end": (*ALFRED_END, "validto", "validuntil"),
    "action": ("action",),
}
# Headings of vintages that are rounds of forecasts.
ROUNDS = re.compile(r"origin\w*|forecast\w*|round|survey\w*")
# Of a column that numbers or names each row's release.
RELEASE_NUMBER = re.compile(
    r"stage|(release|revision|rev|version|estimate)(number|no|nr|num|n|id)?"
)
WEEK_HEADINGS = {"isoweek": "W-SUN", "epiweek": "W-SAT", "mmwrweek": "W-SAT", "week": "W"}
WEEK_HEADINGS["yearweek"] = "W"
WHOLE_KEY = ("key", "serieskey")  # SDMX: all other dimensions and attributes follow from it
SERIES = (*WHOLE_KEY, "series", "seriesid", "id", "variable")
COUNTRY = ("geo", "refarea", "country", "location", "iso", "iso2", "iso3", "countrycode")
KEY = re.compile(
    "|".join([*SERIES, *COUNTRY])
    + r"|(geo|country|region|series|variable|indicator|sector|industry|subject|measure)\w*"
    + r"|\w+code|code|area|state|item|activity|sadj|adjustment|unit|unitmeasure|nace\w*|freq"
)
# These describe an observation, and never tell two series apart.
ATTRIBUTE = re.compile(
    r"\w*(status|flag|flags|comment|comments|remark|remarks|note|notes|footnote|footnotes)"
    r"|obs(conf|com|prebreak)|unitmult|decimals|base(per|period|year)?|symbol|terminated"
    r"|vector|coordinate|scalar(factor|id)|stage|round|(fiscal)?event|(forecast)?horizon|lag"
    r"|age|index|unnamed\d+"
)

_NUMBERED = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
LATEST = 0  # as a stage's number
UNNUMBERED = -1  # a stage whose place differs by publisher, such as "preliminary"
ZERO = -2  # the first, where releases are counted from 0


def stage(heading: str) -> int | None:
    """Which release a word names: its number, LATEST, UNNUMBERED, ZERO, or None."""
    word = re.sub(
        r"release[ds]?|estimate|print|value|vintage|version|^rev(ision)?(?=\d)", "", heading
    )
    if word in _NUMBERED:
        return _NUMBERED.index(word) + 1
    number = re.fullmatch(r"(\d{1,3})(st|nd|rd|th)?", word)
    if number and (number[2] or word != heading):
        return int(number[1]) or ZERO
    if word in ("latest", "mostrecent", "current", "last"):
        return LATEST
    unnumbered = ("advance", "flash", "initial", "preliminary", "provisional", "revised", "final")
    return UNNUMBERED if word in unnumbered else None
