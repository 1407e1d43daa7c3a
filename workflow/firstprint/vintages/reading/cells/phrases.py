"""Dates that stand among other words: in a vintage's heading, or in the name of a file."""

import datetime as dt
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from firstprint.vintages.reading.cells.labels import (
    DASHES,
    FOOTNOTE,
    MONTHS,
    SEASONS,
    Label,
    parse_label,
)

DAYS, PARTS_OF_YEARS, FISCAL_YEARS, YEARS = range(4)  # how exact a date is, from the most

_Y, _N, _S = r"(?:19|20)\d\d", r"\d\d?", r"[-_./ ,(\[]"
_TH, _DOT = "(?:st|nd|rd|th)?", "[-_./ ]"
_OF = rf"{_S}*(?:(?:of|de){_S})?"
_MONTH = rf"(?:{'|'.join(sorted(MONTHS, key=len, reverse=True))})(?![^\W\d_])"
_SEASON = rf"(?:{'|'.join(SEASONS)})"
_PART = rf"(?:(?:q|qtr|quarter){_DOT}?[1-4]|[hs][12]|(?:w|wk|week|ew|cw|kw){_DOT}?{_N})"
_SPAN = rf"(?:fy{_DOT}?)?{_Y}[-_/](?:{_Y}|\d\d)|fy{_DOT}?(?:{_Y}|\d\d)"
# From the most exact. Within one pattern matches may overlap, as in 2015_05_12_2022.
# They are slow to compile, and most files need none, so that is left to their first use.
_PATTERNS = [
    (exactness, rf"(?=((?:(?<!\d)|(?!\d))(?:{pattern}))(?!\d))")
    for exactness, pattern in [
        (DAYS, rf"{_Y}({_DOT}){_N}\2{_N}|{_N}({_DOT} ?){_N}\3{_Y}"),
        (DAYS, rf"{_Y}[01]\d[0-3]\d(?:\d{{4}}|\d{{6}})?|\d{{4}}{_Y}|{_Y}-w\d\d-[1-7]"),
        (DAYS, rf"{_N}{_TH}{_OF}{_MONTH}{_OF}{_Y}|{_MONTH}{_S}*{_N}{_TH}[-_./ ,]+{_Y}"),
        (DAYS, rf"{_Y}{_S}*{_MONTH}{_S}*{_N}{_TH}|{_Y}{_S}+{_N}{_TH}{_S}*{_MONTH}"),
        (DAYS, rf"{_Y}{_DOT}{_N}{_DOT}{_N}|{_N}{_DOT}{_N}{_DOT}{_Y}|{_Y}{_DOT}[01]\d[0-3]\d"),
        (DAYS, rf"{_N}([-_./]){_N}\2\d\d|{_N}{_DOT}?{_MONTH}{_DOT}?\d\d"),
        (PARTS_OF_YEARS, rf"(?:{_SPAN}){_DOT}?q[1-4]|q[1-4]{_DOT}?(?:{_SPAN})"),
        (
            PARTS_OF_YEARS,
            rf"{_Y}{_S}*(?:{_PART}|m{_N}|{_MONTH}|{_SEASON})|(?:{_MONTH}|{_SEASON}){_S}*{_Y}"
            rf"|(?<![a-z]){_PART}{_S}+{_Y}|[qh][1-4]{_S}*{_Y}|[1-4]{_TH}{_DOT}?(?:q|h|quarter){_S}*{_Y}",
        ),
        (PARTS_OF_YEARS, rf"\d{{6}}|\d\dq[1-4]|{_Y}{_DOT}(?:rev[-_])?{_N}|{_N}{_DOT}{_Y}"),
        (FISCAL_YEARS, _SPAN),
        (YEARS, _Y),
        (PARTS_OF_YEARS, rf"(?<![a-z])(?:{_MONTH}{_DOT}?|[1-4]q|q[1-4]{_DOT})\d\d"),
    ]
]
_BASE_YEAR = re.compile(
    rf"(?<![a-z])(?:base[ds]?|basis|chained|constant)(?:{_DOT}?year)?[-_ =]?{_Y}"
    r"(?!\d|q\d|(?:[-._]\d\d?){1,2}(?![-._]?\d))"
    rf"|(?<!\d){_Y}(?: ?= ?100|[-_ ]?(?:prices|dollars|base)(?![a-z]))"
)
_TIME_OF_DAY = re.compile(r"[-t_ ][0-2]\d(?:[-_.:h]?[0-5]\d){1,2}(?![\dq])")
_PART_OF_A_DATE = re.compile(rf"(?<![a-z])(?:{_MONTH}|{_SEASON}|winter|[qh][1-4](?!\d))")


class Mention(NamedTuple):
    text: str
    start: int
    exactness: int
    label: Label | None  # None for what is shaped like a day, and is none


def _label(text: str) -> Label | None:
    text = re.sub(r"^(\d{8})\d+$", r"\1", text.replace("rev", ""))  # a time of day may follow
    text = re.sub(rf"{_S}+(?:(?:of|de){_S})?", "-", text)
    text = re.sub(rf"^({_Y})-([01]\d[0-3]\d)$", r"\1\2", text)
    text = re.sub(rf"^({_Y})-({_N}{_TH})-?({_MONTH})$", r"\2-\3-\1", text)
    if re.fullmatch(r"\d{6}", text) and not parse_label(text):
        is_month = re.fullmatch(rf"(0[1-9]|1[0-2]){_Y}", text)
        text = f"{text[:2]}-{text[2:]}" if is_month else f"{text[:2]}-{text[2:4]}-{text[4:]}"
    return parse_label(text)


def blanked(text: str, start: int, length: int) -> str:
    return text[:start] + "|" * length + text[start + length :]


def without_base_years(phrase: str) -> str:
    return _BASE_YEAR.sub(lambda match: "|" * len(match[0]), phrase.lower())


def mentions(name: str) -> list[Mention]:
    """The dates in a name, the most exact first. A base year counts only if it is alone."""
    name = name.translate(DASHES)
    return list(_mentions(without_base_years(name))) or list(_mentions(name.lower()))


def _mentions(text: str) -> Iterator[Mention]:
    for exactness, pattern in _PATTERNS:
        found = [
            Mention(m[1], m.start(), exactness, _label(m[1])) for m in re.finditer(pattern, text)
        ]
        is_day = exactness == DAYS and any(re.search(rf"(?<!\d){_Y}", m.text) for m in found)
        for mention in [m for m in found if m.label] or (found if is_day else []):
            end = mention.start + len(mention.text)
            if is_day and (time := _TIME_OF_DAY.match(text, end)):
                end = time.end()
            text = blanked(text, mention.start, end - mention.start)
            yield mention


def month_ending(word: str) -> str:
    """The "apr" of "weoapr", but also the "mar" of "myanmar"; else nothing."""
    ending = re.search(rf"(?<=[a-z]){_MONTH}$", word.lower())
    return ending[0] if ending and word.lower() not in MONTHS else ""


def has_part_of_a_date(text: str) -> bool:
    return bool(_PART_OF_A_DATE.search(text.lower()))


# ALFRED's GDPC1_20090227 and the Philadelphia Fed's ROUTPUT09Q1, P09M2.
_NAMED = [
    re.compile(pattern, re.I)
    for pattern in (
        r"(?P<series>.*[a-z].*?)[_ ](?P<when>\d{8}|\d{4}-\d\d-\d\d|\d{4}[qm]\d\d?)",
        r"(?P<series>[a-z_]+)(?P<when>(19|20)\d\d([qm]\d\d?|\d{4}|[-.]\d\d[-.]\d\d))",
        r"(?P<series>[a-z]\w*?)(?P<when>\d\d[qm]\d\d?)",
        r"(?P<series>[a-z][\w.]*)\.(?P<when>\d{4}\.\d\d\.\d\d)",
        rf"(?P<series>[a-z]\w*?)[_ ](?P<when>{_N}{_DOT}{_N}{_DOT}{_Y}|{_Y}_\d\d_\d\d)",
        rf"(?P<series>[a-z]\w*?)_(?P<when>(q[1-4]|{_MONTH})_?{_Y})",
    )
]
# The IMF's S1990ngdp_rpch and F1990ngdp_rpch, for its April and October forecasts.
_SEASONAL = re.compile(r"(?P<season>[sf])(?P<year>(19|20)\d\d)(?P<series>[a-z]\w*)", re.I)
_ROUND = re.compile(
    r"((spring|summer|autumn|fall|winter|emergency|pre)[- ])?"
    r"(budget( report)?|statement|forecast|outlook|round|vintage|edition|release|as of)[:,]? ",
    re.I,
)
_EXACTNESS = {"D": DAYS, "S": DAYS, "F": FISCAL_YEARS, "Y": YEARS}


def _with_remark(text: str) -> Label | None:
    """Such as "Aug-18 1st" or "Oct 30, 2024 GDI not published"."""
    words = FOOTNOTE.sub("", text).split()
    for count in range(min(len(words) - 1, 3), 0, -1):
        date = " ".join(words[:count]).rstrip(":;,")
        is_remark = re.match(r"[^\W\d]|\d(st|nd|rd|th)|[-–]$", words[count])
        is_number = date.replace(".", "", 1).isdigit() and not words[count - 1].endswith(":")
        if is_remark and not is_number and (label := parse_label(date)):
            return label
    return None


def _all_told(label: Label, text: str) -> Label | None:
    """A remark may hold a more exact date than the one before it, or a later one."""
    own = _EXACTNESS.get(label.kind, PARTS_OF_YEARS)
    found = [(m.exactness, m.label) for m in _mentions(without_base_years(text)) if m.label]
    exactness, most = min([(own, label), *found], key=lambda pair: pair[0])
    if exactness == YEARS:
        return None if has_part_of_a_date(text) or len(found) > 1 else label
    rivals = {one[1:4]: one for level, one in [*found, (own, label)] if level == exactness}
    if len(rivals) > 1:
        most = max(rivals.values(), key=lambda one: one.date() or one.date("dmy") or dt.date.min)
    has_day = exactness > DAYS and re.search(r"[ (\[][123]\d(st|nd|rd|th)?[)\]]|\d\dth\b", text)
    return most._replace(says_more=len(rivals) > 1 or bool(has_day))


@lru_cache(maxsize=50_000)
def _from_heading(text: str) -> tuple[str, Label] | None:
    if label := parse_label(text):
        told = _all_told(label, text) if FOOTNOTE.search(text) else label
        return ("", told) if told else None
    for form in _NAMED:
        if (match := form.fullmatch(text)) and (label := parse_label(match["when"])):
            return match["series"].strip("_ "), label._replace(short_year=False)
    if match := _SEASONAL.fullmatch(text):
        month = 4 if match["season"] in "Ss" else 10
        return match["series"], Label("M", int(match["year"]), month, form="name")
    if (word := _ROUND.match(text)) and (label := parse_label(text[word.end() :])):
        return "", label
    told = _all_told(label, text) if (label := _with_remark(text)) else None
    return ("", told) if told else None


def parse_vintage_label(cell: Any) -> tuple[str, Label] | None:
    """A vintage's heading: the series that it names, if any, and its date."""
    if isinstance(cell, str):
        return _from_heading(cell) if len(cell) < 200 else None
    return ("", label) if (label := parse_label(cell)) else None


def vintage_date(cell: object) -> Label | None:
    parsed = parse_vintage_label(cell)
    return parsed[1] if parsed else None
