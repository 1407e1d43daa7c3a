"""What one cell says as a period or date, before its neighbours settle any doubt."""

import calendar
import datetime as dt
import re
from typing import Any, NamedTuple

import pandas as pd

_MONTH_NAMES = "january february march april may june july august september october november"
_MONTHS = {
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

    def date(self, order: str = "mdy") -> dt.date | None:
        month, day = self.part, self.day
        if self.kind == "S" and order == "dmy":
            month, day = day, month
        if 1 <= month <= 12 and 1 <= day <= calendar.monthrange(self.year, month)[1]:
            return dt.date(self.year, month, day)
        return None


_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$")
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
]


def _from_text(text: str) -> Label | None:
    text = _TIME.sub("", " ".join(text.casefold().split()))
    if re.fullmatch(r"\d{4,8}\.0+|\d{5}(\.\d+)?", text, re.ASCII):
        return _from_number(float(text))
    for kind, form in _FORMS:
        if match := form.fullmatch(text):
            fields = match.groupdict()
            year, short = int(fields["y"]), len(fields["y"]) == 2
            year += short * (1900 if year >= CENTURY_PIVOT else 2000)
            part = _MONTHS.get(fields["name"], 0) if "name" in fields else int(fields.get("p", 1))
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
            return Label(kind, cell.year, {"Y": 1, "Q": cell.quarter, "M": cell.month}[kind])
        cell = cell.end_time
    if isinstance(cell, dt.date):
        return Label("D", cell.year, cell.month, cell.day) if 1600 <= cell.year <= 9999 else None
    return (
        _from_number(float(cell)) if isinstance(cell, int | float) and -1e8 < cell < 1e8 else None
    )


def parse_vintage_label(cell: Any) -> tuple[str, Label] | None:
    """A vintage's heading: the series that it names, if any, and its date."""
    if label := parse_label(cell):
        return "", label
    if isinstance(cell, str) and len(cell) < 200:
        for form in _NAMED:
            if (match := form.fullmatch(cell)) and (label := _from_text(match["when"])):
                return match["series"].strip("_ "), label._replace(short_year=False)
    return None


def vintage_date(cell: object) -> Label | None:
    parsed = parse_vintage_label(cell)
    return parsed[1] if parsed else None
