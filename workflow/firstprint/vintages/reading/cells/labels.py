"""What one cell says as a period or date, before its neighbours settle any doubt."""

import calendar
import datetime as dt
import re
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

_MONTH_NAMES = "january february march april may june july august september october november"
MONTHS = {
    spelling: number
    for number, name in enumerate([*_MONTH_NAMES.split(), "december"], 1)
    for spelling in (name, name[:3], "sept" if number == 9 else name)
}
_SERIAL_ZERO = dt.date(1899, 12, 30)
# Two-digit years from here on are of the 1900s; US payroll data start in 1939.
CENTURY_PIVOT = 35


class Label(NamedTuple):
    """`kind` is Y, Q, M or D, or one of two that only the whole column can settle.

    N is a year and a number, which may count quarters or months. S is a date such as 3/4/2008,
    with its first two fields in `part` and `day` as they were written.
    """

    kind: str
    year: int
    part: int = 1
    day: int = 1
    short_year: bool = False
    is_typed: bool = False  # a pandas Period, whose frequency is beyond doubt

    def date(self, order: str = "mdy") -> dt.date | None:
        month, day = self.part, self.day
        if self.kind == "S" and order == "dmy":
            month, day = day, month
        try:
            return dt.date(self.year, month, day)
        except ValueError:
            return None


_TIME = re.compile(
    r"[t ](?P<h>\d{1,2}):(?P<m>\d\d)(:(?P<s>\d\d)(\.\d+)?)? ?"
    r"((?P<half>[ap]m)|z|utc|(?P<zone>[+-]\d\d):?(?P<minutes>\d\d)?)?$"
)
_FOOTNOTE = re.compile(r" ?(\[[^\]]*\]|\([^)]*\)|\*+)")
# The Bundesbank writes day 40 or 41 where it does not know the day.
_UNKNOWN_DAY = re.compile(r"4[01]\.(?P<month>\d\d\.\d{4})|(?P<iso>\d{4}[-.]\d\d)[-.]4[01]")
_YEAR, _ANY_YEAR, _GAP = r"(?P<y>\d{4})", r"(?P<y>\d{4}|\d\d)", r"[-:/._, ]*"
_NAME, _PART, _DAY = r"(?P<name>[a-z]{3,9})", r"(?P<p>\d\d?)", r"(?P<d>\d\d?)"
_FORMS = [
    (kind, re.compile(pattern, re.ASCII))
    for kind, pattern in [
        ("D", rf"{_YEAR}[-/.]{_PART}[-/.]{_DAY}"),
        ("D", rf"{_YEAR}(?P<p>\d\d)(?P<d>\d\d)"),
        ("D", rf"\d{{4}}-\d\d-\d\d/{_YEAR}-{_PART}-{_DAY}"),  # a week, as pandas writes it
        ("Y", _YEAR),
        ("Q", rf"{_ANY_YEAR}{_GAP}q ?0?(?P<p>[1-4])"),
        ("Q", rf"q(?P<p>[1-4]){_GAP}{_ANY_YEAR}"),
        ("Q", rf"(?P<p>[1-4])q{_GAP}{_ANY_YEAR}"),
        ("M", rf"{_ANY_YEAR}{_GAP}m{_PART}"),
        ("M", rf"{_YEAR}-?(?P<p>\d\d)"),
        ("M", rf"{_PART}[-/.]{_YEAR}"),
        ("N", rf"{_YEAR}[-:/]{_PART}"),
        ("M", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
        ("M", rf"{_YEAR}{_GAP}{_NAME}"),
        ("S", rf"{_PART}[-/.] ?{_DAY}[-/.] ?{_ANY_YEAR}"),
        ("D", rf"{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}"),
        ("D", rf"{_NAME}{_GAP}{_DAY}(?:st|nd|rd|th)?[-, ]+{_ANY_YEAR}"),
    ]
]
# ALFRED's GDPC1_20090227 and the Philadelphia Fed's ROUTPUT09Q1, P09M2.
_NAMED = [
    re.compile(r"(?P<series>.*[a-z].*?)[_ ](?P<when>\d{8}|\d{4}-\d\d-\d\d|\d{4}[qm]\d\d?)", re.I),
    re.compile(r"(?P<series>[a-z_]+)(?P<when>(19|20)\d\d([qm]\d\d?|\d{4}|[-.]\d\d[-.]\d\d))", re.I),
    re.compile(r"(?P<series>[a-z]\w*?)(?P<when>\d\d[qm]\d\d?)", re.I),
    re.compile(r"(?P<series>[a-z][\w.]*)\.(?P<when>\d{4}\.\d\d\.\d\d)", re.I),
]
# The IMF's S1990ngdp_rpch and F1990ngdp_rpch, for its April and October forecasts.
_SEASONAL = re.compile(r"(?P<season>[sf])(?P<year>(19|20)\d\d)(?P<series>[a-z]\w*)", re.I)
_IN_NAME = re.compile(
    r"(?<!\d)(?:(?:19|20)\d\d(?:[-_.]?\d\d[-_.]?\d\d|[-_.]?(?:rev[-_])?(?:\d\d|[qm]\d\d?))"
    rf"|(?:\d\d?[-_ ]?)?(?:{'|'.join(MONTHS)})[-_ ]?(?:19|20)\d\d"
    rf"|(?:19|20)\d\d[-_ ]?(?:{'|'.join(MONTHS)})(?![a-z]))(?!\d)",
    re.I,
)


@lru_cache(maxsize=50_000)
def _from_text(text: str) -> Label | None:
    text = _TIME.sub("", " ".join(_FOOTNOTE.sub("", text.casefold()).split()))
    if unknown := _UNKNOWN_DAY.fullmatch(text):
        month = _from_text(unknown["month"] or unknown["iso"].replace(".", "-"))
        return month and month._replace(kind="D", day=calendar.monthrange(*month[1:3])[1])
    if re.fullmatch(r"\d{4,8}\.0+|\d{5}(\.\d+)?", text, re.ASCII):
        return _from_number(float(text))
    for kind, form in _FORMS:
        if match := form.fullmatch(text):
            fields = match.groupdict()
            year, short = int(fields["y"]), len(fields["y"]) == 2
            year += short * (1900 if year >= CENTURY_PIVOT else 2000)
            part = MONTHS.get(fields["name"], 0) if "name" in fields else int(fields.get("p", 1))
            label = Label(kind, year, part, int(fields.get("d", 1)), short)
            if (1600 <= year <= 2400 or year == 9999) and (label.date() or label.date("dmy")):
                return label
    return None


def _from_number(number: float) -> Label | None:
    if 2400 < number < 100_000:  # days since 1899, as spreadsheets count
        day = _SERIAL_ZERO + dt.timedelta(days=int(number))
        return Label("D", day.year, day.month, day.day)
    return _from_text(str(int(number))) if 0 < number < 1e8 and number == int(number) else None


def parse_label(cell: Any) -> Label | None:
    if isinstance(cell, str):
        return _from_text(cell) if len(cell) < 60 else None
    if isinstance(cell, pd.Period):
        kind = cell.freqstr[0]
        if kind in "YQM":
            part = {"Y": 1, "Q": cell.quarter, "M": cell.month}[kind]
            return Label(kind, cell.year, part, is_typed=True)
        cell = cell.end_time
    if isinstance(cell, dt.date):
        return Label("D", cell.year, cell.month, cell.day) if 1600 <= cell.year <= 9999 else None
    return (
        _from_number(float(cell)) if isinstance(cell, int | float) and -1e8 < cell < 1e8 else None
    )


@lru_cache(maxsize=50_000)
def _from_heading(text: str) -> tuple[str, Label] | None:
    for form in _NAMED:
        if (match := form.fullmatch(text)) and (label := _from_text(match["when"])):
            return match["series"].strip("_ "), label._replace(short_year=False)
    if match := _SEASONAL.fullmatch(text):
        month = 4 if match["season"] in "Ss" else 10
        return match["series"], Label("M", int(match["year"]), month)
    # A date with a remark after it, such as "Aug-18 1st" or "Oct 30, 2024 GDI not published".
    words = _FOOTNOTE.sub("", text).split()
    for count in range(min(len(words) - 1, 3), 0, -1):
        date = " ".join(words[:count]).rstrip(":;,")
        is_remark = re.match(r"[^\W\d]|\d(st|nd|rd|th)|[-–]$", words[count])
        is_number = date.replace(".", "", 1).isdigit() and not words[count - 1].endswith(":")
        if is_remark and not is_number and (label := _from_text(date)):
            return "", label
    return None


def parse_vintage_label(cell: Any) -> tuple[str, Label] | None:
    """A vintage's heading: the series that it names, if any, and its date."""
    if label := parse_label(cell):
        return "", label
    return _from_heading(cell) if isinstance(cell, str) and len(cell) < 200 else None


def vintage_date(cell: object) -> Label | None:
    parsed = parse_vintage_label(cell)
    return parsed[1] if parsed else None


def time_of_day(cell: Any) -> int:
    """Seconds from midnight UTC, which put one day's stamps in order. Zero without a time."""
    if isinstance(cell, dt.datetime):
        offset = (cell.utcoffset() or dt.timedelta()).total_seconds()
        return 3600 * cell.hour + 60 * cell.minute + cell.second - int(offset)
    if isinstance(cell, float) or re.fullmatch(r"\d{5}\.\d+", str(cell)):
        return round(float(cell) % 1 * 86_400)
    if not (time := _TIME.search(str(cell).casefold())):
        return 0
    hour = int(time["h"]) % 12 + 12 * (time["half"] == "pm") if time["half"] else int(time["h"])
    zone = time["zone"] or "+0"
    offset = 60 * int(zone) + int(zone[0] + (time["minutes"] or "0"))
    return 60 * (60 * hour + int(time["m"]) - offset) + int(time["s"] or 0)


def vintage_day(day: dt.date, kind: str) -> dt.date:
    """A vintage that is named by its year, quarter or month is dated the middle of it."""
    if kind in "DS":
        return day
    if kind == "Y":
        return day.replace(month=7)
    return day.replace(month=3 * day.month - 1 if kind == "Q" else day.month, day=15)


def date_in_name(path: str) -> tuple[int, str] | None:
    """The vintage that a file, sheet or folder is named for, in days since 1970, and the rest of
    the file's name.
    """
    parts = path.split("/")
    for part in reversed(parts):
        dates = _IN_NAME.findall(part) or re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", part)
        text = dates[0].lower().replace("rev", "") if len(dates) == 1 else ""
        label = _from_text(re.sub(r"[-_.]+", "-", text)) if text else None
        if label and label.kind != "N" and (day := label.date()):
            days = (vintage_day(day, label.kind) - dt.date(1970, 1, 1)).days
            return days, parts[-1].replace(dates[0], "")
    return None
