"""What one cell says as a period or date, before its neighbours settle any doubt."""

import calendar
import datetime as dt
import re
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

from firstprint.renamed import keep_names

MONTH_NAMES = """january february march april may june july august september october november
december""".split()  # noqa: SIM905
# English first; then German, French, Spanish and Italian.
_SPELLINGS = """jan januar janvier enero gennaio; feb februar février fevrier febrero febbraio;
mar märz maerz mrz mars marzo; apr avril abril aprile; mai mayo maggio; jun juni juin junio giugno;
jul juli juillet julio luglio; aug août aout agosto; sep sept septembre septiembre settembre;
oct okt oktober octobre octubre ottobre; nov novembre noviembre;
dec dez dezember décembre decembre diciembre dicembre"""
MONTHS = {
    spelling: number
    for number, (name, more) in enumerate(zip(MONTH_NAMES, _SPELLINGS.split(";"), strict=True), 1)
    for spelling in (name, *more.split())
}
# By their last months. A winter may begin its year or end it, so it dates nothing.
SEASONS = {"spring": 5, "summer": 8, "autumn": 11, "fall": 11}
_SERIAL_ZERO = dt.date(1899, 12, 30)
# Two-digit years from here on are of the 1900s; US payroll data start in 1939.
CENTURY_PIVOT = 35


def full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (1900 if year >= CENTURY_PIVOT else 2000)


class Label(NamedTuple):
    """A year and, in `part`, the number of the period within it.

    `kind` is Y, H, Q, M, W or D, from years to days; F or G, a fiscal year or quarter, with the
    year in which it ends; or E, a season. Only the whole column can settle two more. N is a year
    and a number, which may count quarters or months. S is a date such as 3/4/2008, with its first
    two fields in `part` and `day` as they were written.

    `form` is what else the spelling tells: `digits` (202103, a month or a week), `hyphen` and
    `slash` (2007-08, a month or a fiscal year), `fy` (FY2021, which names one year only), `epi`
    (an epidemiological week), `name` (a month in words) or `padded` (a year could come first).
    """

    kind: str
    year: int
    part: int = 1
    day: int = 1
    short_year: bool = False
    is_typed: bool = False  # a pandas Period, whose frequency is beyond doubt
    form: str = ""
    year_end: int = 0  # the last month of a fiscal year, if it is known
    says_more: bool = False  # its text holds another date, or a part of one

    def date(self, order: str = "mdy") -> dt.date | None:
        """Its first day. For a week or a fiscal period, only one that puts it in order."""
        year, month, day = self.year, self.part, self.day
        if self.kind == "S":
            if order == "dmy":
                month, day = day, month
            elif order == "ymd":
                if not self.short_year:
                    return None
                year, month, day = full_year(f"{month:02}"), day, year % 100
        elif self.kind == "W":
            return dt.date(year, 1, 1) + dt.timedelta(weeks=month - 1) if 0 < month < 54 else None
        elif self.kind in "QGH":
            month = 6 * month - 5 if self.kind == "H" else 3 * month - 2
        try:
            return dt.date(year, month, day)
        except ValueError:
            return None


_TIME = re.compile(
    r"[t ](?P<h>\d{1,2}):(?P<m>\d\d)(:(?P<s>\d\d)(\.\d+)?)? ?"
    r"((?P<half>[ap]m)|z|utc|(?P<zone>[+-]\d\d):?(?P<minutes>\d\d)?)?$"
)
FOOTNOTE = re.compile(r" ?(\[[^\]]*\]|\([^)]*\)|[*†‡⁰¹²³⁴-⁹]+)")
# As in 2021e and 2021-22 Outturn.
_STATUS = re.compile(
    r"(?<=\d\d)([efp]| (outturn|actual|forecast|estimate|est\.?|projection|plans?))$"
)
DASHES = str.maketrans("‐‑–—−", "-----")
# The Bundesbank writes day 40 or 41 where it does not know the day.
_UNKNOWN_DAY = re.compile(r"4[01]\.(?P<month>\d\d\.\d{4})|(?P<iso>\d{4}[-.]\d\d)[-.]4[01]")
_YEAR, _ANY_YEAR, _GAP = r"(?P<y>\d{4})", r"(?P<y>\d{4}|\d\d)", r"[-:/._, ]*"
_NAME, _PART, _DAY = r"(?P<name>[a-zäéû]{3,10})", r"(?P<p>\d\d?)", r"(?P<d>\d\d?)"
_TH, _SEASON = "(?:st|nd|rd|th)?", f"(?P<name>{'|'.join(SEASONS)})"
_QUARTER = r"(?:q|qtr|quarter)[-_ ]?0?(?P<p>[1-4])"
_WEEK = rf"(?:(?P<epi>ew|epi ?week)|w|wk|week|cw|kw)[-_ ]?{_PART}"
_FORMS = [
    (kind, form, re.compile(pattern, re.ASCII))
    for kind, form, pattern in [
        ("D", "", rf"{_YEAR}[-/._ ]{_PART}[-/._ ]{_DAY}"),
        ("D", "", rf"{_YEAR}(?P<p>\d\d)(?P<d>\d\d)"),
        ("D", "", rf"\d{{4}}-\d\d-\d\d/{_YEAR}-{_PART}-{_DAY}"),  # a week, as pandas writes it
        ("S", "padded", r"(?P<p>\d\d)[-/._](?P<d>\d\d)[-/._](?P<y>\d\d)"),
        ("S", "", rf"{_PART}[-/.] ?{_DAY}[-/.] ?{_ANY_YEAR}"),
        ("S", "", rf"{_PART}[_ ]{_DAY}[_ ]{_YEAR}"),
        ("S", "", r"(?P<p>\d\d)(?P<d>\d\d)(?P<y>(19|20)\d\d)"),
        ("Y", "", _YEAR),
        ("Q", "", rf"{_ANY_YEAR}{_GAP}{_QUARTER}"),
        ("Q", "", rf"{_QUARTER}{_GAP}{_ANY_YEAR}"),
        ("Q", "", rf"(?P<p>[1-4]){_TH}[-_ ]?(?:q|qtr|quarter){_GAP}{_ANY_YEAR}"),
        ("H", "", rf"{_YEAR}{_GAP}[hs](?P<p>[12])"),
        ("H", "", rf"[hs](?P<p>[12]){_GAP}{_YEAR}"),
        ("H", "", rf"(?P<p>[12]){_TH}[-_ ]?(?:h|half){_GAP}{_ANY_YEAR}"),
        ("M", "name", rf"{_ANY_YEAR}{_GAP}m{_PART}"),
        ("M", "digits", rf"{_YEAR}(?P<p>\d\d)"),
        ("W", "digits", r"(?P<y>(19|20)\d\d)(?P<p>\d\d)"),
        ("M", "", rf"{_YEAR}[-_](?P<p>\d\d)"),
        ("N", "", rf"(?P<p>[1-4])[-/.]{_YEAR}"),
        ("M", "", rf"{_PART}[-/._]{_YEAR}"),
        ("N", "", rf"{_YEAR}[-:/]{_PART}"),
        ("W", "", rf"{_YEAR}{_GAP}{_WEEK}"),
        ("W", "", rf"{_WEEK}[-:/._, ]+{_YEAR}"),
        ("M", "name", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
        ("M", "name", rf"{_YEAR}{_GAP}{_NAME}"),
        ("M", "name", rf"{_NAME}{_GAP}(?P<y>(19|20)\d\d)\d"),  # a footnote's number, run on
        ("E", "", rf"{_SEASON}(?: budget| statement| forecast)?{_GAP}{_YEAR}"),
        ("E", "", rf"{_YEAR}{_GAP}{_SEASON}"),
        ("D", "", rf"{_DAY}{_TH}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}"),
        ("D", "", rf"{_NAME}{_GAP}{_DAY}{_TH}[-,._ ]+{_ANY_YEAR}"),
        ("D", "", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}{_TH}"),
    ]
]
_FISCAL = re.compile(
    r"(?:(?:q(?P<before>[1-4])|(?P<number>[1-4])q)[-_ ]*)?(?P<fy>(?:fy|fiscal(?: year)?)[-_ ']?)?"
    r"(?P<first>\d{4}|\d\d)(?: ?(?P<mark>[-/_]) ?(?P<last>\d{4}|\d\d))?(?P<yf> ?fy)?"
    r"(?:[-:_ ]*q(?P<after>[1-4]))?",
    re.ASCII,
)
_CODE = re.compile(r"(?!fy)[a-z]+\d\d[qm]\d\d?$")  # ROUTPUT09Q1: quicker to rule out than to try


def _fiscal(text: str) -> Label | None:
    """Two years that follow one another, or one that is marked FY; perhaps with a quarter."""
    if not (match := _FISCAL.fullmatch(text)):
        return None
    first, last, is_marked = match["first"], match["last"], match["fy"] or match["yf"]
    quarter, year = match["before"] or match["number"] or match["after"], full_year(first)
    if not (is_marked or (last and (len(first) == 4 or match["mark"] == "/"))):
        return None
    if not 1600 <= year < 2400 or (last and not str(year + 1).endswith(last)):
        return None
    if last and len(first + last) == 6 and 1 <= int(last) <= 12 and not (is_marked or quarter):
        return Label("M", year, int(last), form="slash" if match["mark"] == "/" else "hyphen")
    kind, form = "G" if quarter else "F", "" if last else "fy"
    return Label(kind, year + bool(last), int(quarter or 1), 1, len(first) == 2, form=form)


def _spelt(text: str) -> Label | None:
    if _CODE.match(text):
        return None
    if label := _fiscal(text):
        return label
    for kind, form, pattern in _FORMS:
        if match := pattern.fullmatch(text):
            fields = match.groupdict()
            names = SEASONS if kind == "E" else MONTHS
            part = names.get(fields["name"], 0) if "name" in fields else int(fields.get("p", 1))
            year, day, short = full_year(fields["y"]), int(fields.get("d", 1)), len(fields["y"]) < 4
            label = Label(kind, year, part, day, short, form="epi" if fields.get("epi") else form)
            if (1600 <= year <= 2400 or year == 9999) and (
                label.date() or label.date("dmy") or (form == "padded" and label.date("ymd"))
            ):
                return label
    return None


@lru_cache(maxsize=50_000)
def _from_text(written: str) -> Label | None:
    written = written.casefold().translate(DASHES)
    # In 2020 (Q1) the brackets hold a part of the date, and no footnote.
    opened, count = re.subn(r" ?[(\[]([^)\]]*[a-z][^)\]]*)[)\]]", r" \1", written)
    if count and (label := _spelt(opened.strip())):
        return label
    text = _STATUS.sub("", _TIME.sub("", " ".join(FOOTNOTE.sub("", written).split())))
    if unknown := _UNKNOWN_DAY.fullmatch(text):
        month = _from_text(unknown["month"] or unknown["iso"].replace(".", "-"))
        if month is None or month.kind != "M":
            return None
        return Label("D", month.year, month.part, calendar.monthrange(*month[1:3])[1])
    if re.fullmatch(r"\d{4,8}\.0+|\d{5}(\.\d+)?", text, re.ASCII):
        return _from_number(float(text))
    if iso := re.fullmatch(r"(\d{4})-?w(\d\d)-?([1-7])", text, re.ASCII):
        try:
            return parse_label(dt.date.fromisocalendar(*map(int, iso.groups())))
        except ValueError:
            return None
    return _spelt(text)


def _from_number(number: float) -> Label | None:
    if 2400 < number < 100_000:  # days since 1899, as spreadsheets count
        day = _SERIAL_ZERO + dt.timedelta(days=int(number))
        return Label("D", day.year, day.month, day.day)
    return _from_text(str(int(number))) if 0 < number < 1e8 and number == int(number) else None


def _from_period(period: pd.Period) -> Label | None:
    letter, first = period.freq.rule_code[0], period.asfreq("M", "start")
    if (letter, period.freq.n) in (("M", 6), ("Q", 2)) and first.month in (1, 7):
        return Label("H", first.year, 1 + first.month // 7, is_typed=True)
    if letter not in "YQM":
        return parse_label(period.end_time)
    if period.freq.n > 1:
        return None
    if letter == "M":
        return Label("M", period.year, period.month, is_typed=True)
    end = MONTHS[period.freqstr[-3:].lower()]
    year, part = (period.qyear, period.quarter) if letter == "Q" else (period.year, 1)
    kind = letter if end == 12 else {"Y": "F", "Q": "G"}[letter]
    return Label(kind, year, part, is_typed=True, year_end=end)


def parse_label(cell: Any) -> Label | None:
    if isinstance(cell, str):
        return _from_text(cell) if len(cell) < 60 else None
    if isinstance(cell, pd.Period):
        return _from_period(cell)
    if isinstance(cell, dt.date):
        return Label("D", cell.year, cell.month, cell.day) if 1600 <= cell.year <= 9999 else None
    return (
        _from_number(float(cell)) if isinstance(cell, int | float) and -1e8 < cell < 1e8 else None
    )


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


_PHRASES = "vintages.reading.cells.phrases"
keep_names(
    __name__,
    parse_vintage_label=f"{_PHRASES}.parse_vintage_label",
    vintage_date=f"{_PHRASES}.vintage_date",
)
