"""The one text behind paper.pdf and report.html: numbered parts, each a list of blocks."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from firstprint.report import passages

Json: TypeAlias = dict[str, Any]
_STORY_HEADINGS = {
    "question": "The question",
    "model": "The model",
    "results": "What we find",
    "meaning": "What holds, what fails, and why it matters",
}


@dataclass(frozen=True)
class Document:
    title: str
    byline: str
    abstract: str
    notice: str  # if this is not the full run on real data
    parts: list[Json]  # each has an id, a title, a subtitle and blocks

    def blocks(self, kind: str) -> list[Json]:
        return [block for part in self.parts for block in part["blocks"] if block["type"] == kind]


def load_section(path: Path | str) -> Json:
    """With each figure's SVG, and the path of each exhibit's CSV file."""
    section = json.loads(Path(path).read_text(encoding="utf-8"))
    for exhibit in section["exhibits"]:
        stem = f"{exhibit['kind']}/{exhibit['name']}"
        exhibit["csv"] = f"{section['study']}/{stem}.csv"
        if exhibit["kind"] == "figures":
            exhibit["svg"] = (Path(path).parent / f"{stem}.svg").read_text(encoding="utf-8")
    return section


def _texts(*paragraphs: str) -> list[Json]:
    return [{"type": "text", "text": text} for text in paragraphs if text]


def _heading(text: str) -> Json:
    return {"type": "heading", "text": text}


def _grid(caption: str, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> Json:
    """A table that no study made, in the shape of those that they do."""
    blank = {"error": "", "printed": "", "printed_error": "", "differs": False}
    lines = [
        {
            "name": name,
            "cells": [blank | {"value": str(c), "is_text": isinstance(c, str)} for c in cells],
        }
        for name, *cells in rows
    ]
    table = {"kind": "tables", "corner": columns[0], "columns": columns[1:], "rows": lines}
    return {"type": "exhibit", "caption": caption, "shown": table | {"caveat": "", "csv": ""}}


def _with_exhibits(section: Json, name: str) -> Iterator[Json]:
    exhibits = {f"{e['kind']}/{e['name']}": e for e in section["exhibits"]}
    for block in section["story"][name]:
        if block["type"] != "exhibit":
            yield dict(block)
            continue
        shown = exhibits[block["exhibit"]]
        shown["is_told"] = True
        caption = block["caption"] or f"{shown['title']}. {shown['note']}".strip()
        yield block | {"shown": shown, "caption": f"{caption} {shown['shading']}".strip()}


def _study(section: Json) -> Json:
    blocks = []
    for name, heading in _STORY_HEADINGS.items():
        own = list(_with_exhibits(section, name))
        if name == "meaning" and section["claims"]:
            own.insert(0, {"type": "claims", "claims": section["claims"]})
        blocks += [_heading(heading), *own] * bool(own)
    title, subtitle = section["title"], section["paper"]
    return {"id": section["study"], "title": title, "subtitle": subtitle, "blocks": blocks}


def _introduction(sections: Sequence[Json]) -> list[Json]:
    example = next((s for s in sections if s["story"]["opening"]), None)
    verdicts = ("holds", "fails", "cannot be tested")
    rows = [
        [
            ": ".join(filter(None, [section["title"], section["paper"]])),
            *(sum(claim["verdict"] == v for claim in section["claims"]) for v in verdicts),
            *section["totals"].values(),
        ]
        for section in sections
    ]
    columns = ["Study", "Claims that hold", "Claims that fail", "Claims not tested"]
    columns += ["Numbers that match", "Numbers that differ", "Not comparable"]
    return [
        *_texts(passages.REVISIONS),
        *(_with_exhibits(example, "opening") if example else ()),
        *_texts(passages.PURPOSE, passages.JUDGING),
        _grid("The papers' main claims and printed numbers, by verdict.", columns, rows),
    ]


def _data(inputs: Sequence[Json]) -> list[Json]:
    real = [row for row in inputs if row["origin"] != "simulated"]
    titles: dict[str, list[str]] = {}
    for row in real:
        titles.setdefault(row["publisher"], []).append(row["title"])
    rows = [[publisher, len(own), own[0]] for publisher, own in sorted(titles.items())]
    table = _grid("The real inputs of this run.", ["Publisher", "Inputs", "For example"], rows)
    return [*_texts(passages.data(len(real), len(inputs) - len(real))), *[table] * bool(rows)]


def _number(parts: list[Json]) -> None:
    """Number the exhibits and the equations, and resolve what the text calls them."""
    counts = Counter[str]()
    for part in parts:
        names = {}
        for block in part["blocks"]:
            if block["type"] == "exhibit":
                counts[kind := "Figure" if block["shown"]["kind"] == "figures" else "Table"] += 1
                names[f"@{block.get('exhibit')}"] = block["number"] = f"{kind} {counts[kind]}"
        for block in (block for block in part["blocks"] if block["type"] == "text"):
            pieces = re.split(r"(@(?:figures|tables)/[\w-]+)", block["text"])
            block["text"] = "".join(names.get(piece, piece) for piece in pieces)


def compose(sections: Sequence[Json], inputs: Sequence[Json], run: Json) -> Document:
    """`sections` are from `load_section`, and `inputs` are the rows of inputs.csv."""

    def gathered(name: str) -> list[str]:
        return [block["text"] for section in sections for block in section["story"][name]]

    def part(name: str, title: str, blocks: list[Json]) -> Json:
        return {"id": name, "title": title, "subtitle": "", "blocks": blocks}

    cited = sorted({section["story"]["reference"] for section in sections} - {""})
    limits = [*gathered("limits"), *passages.LIMITS]
    parts = [
        part("introduction", "Why revisions matter", _introduction(sections)),
        *map(_study, sections),
        part("data", "Data", [*_data(inputs), *_texts(passages.CREDIT)]),
        part("limits", "Limits", [{"type": "list", "entries": limits}]),
        part("references", "References", [{"type": "list", "entries": cited}]),
    ]
    _number(parts)
    abstract = " ".join([passages.ABSTRACT, *gathered("summary")])
    return Document(passages.TITLE, passages.byline(run), abstract, passages.notice(run), parts)
