"""The one text behind paper.pdf and report.html: numbered parts, each a list of blocks."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from typing import Any, TypeAlias

from firstprint.report import passages
from firstprint.report.section import FAILS, HOLDS, UNTESTED, remark

Json: TypeAlias = dict[str, Any]
_STORY_HEADINGS = {
    "question": "The question",
    "model": "The model",
    "results": "What we find",
    "meaning": "The paper's claims",
}


@dataclass(frozen=True)
class Document:
    title: str
    byline: str
    abstract: str
    notice: str  # if this is not the full run on real data
    parts: list[Json]  # each has an id, a number or letter, a title, a subtitle and blocks
    thesis: str = ""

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


def _texts(*paragraphs: str, lead: str = "") -> list[Json]:
    """`lead` opens each in bold."""
    return [{"type": "text", "text": text, "lead": lead} for text in paragraphs if text]


def _joined(texts: Iterable[str]) -> str:
    return " ".join(filter(None, texts))


def _part(name: str, title: str, blocks: list[Json], subtitle: str = "") -> Json:
    return {"id": name, "number": "", "title": title, "subtitle": subtitle, "blocks": blocks}


def _list(entries: Iterable[str]) -> list[Json]:
    return [{"type": "list", "entries": own}] if (own := list(filter(None, entries))) else []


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


def _with_exhibits(section: Json, blocks: Sequence[Json]) -> Iterator[Json]:
    exhibits = {f"{e['kind']}/{e['name']}": e for e in section["exhibits"]}
    for block in ({"study": section["study"], "lead": ""} | own for own in blocks):
        if block["type"] == "exhibit":
            shown = exhibits[block["exhibit"]]
            shown["is_told"] = True
            caption = block["caption"] or f"{shown['title']}. {shown['note']}".strip()
            block.update(shown=shown, caption=f"{caption} {shown['shading']}".strip())
        yield block


def _gathered(sections: Sequence[Json], name: str) -> list[str]:
    return [block["text"] for section in sections for block in section["story"][name]]


def _argument(sections: Sequence[Json]) -> list[Json]:
    """The chapters of all studies, joined by step."""
    steps: dict[int, list[Json]] = {}
    for section in sections:
        for chapter in section["story"]["chapters"]:
            blocks = list(_with_exhibits(section, chapter["blocks"]))
            steps.setdefault(chapter["step"], []).append(chapter | {"blocks": blocks})
    parts = []
    for step, chapters in sorted(steps.items()):
        chapters.sort(key=lambda chapter: not chapter["answer"])
        answer, blocks = chapters[0]["answer"], [b for own in chapters for b in own["blocks"]]
        title = f"Revisions {answer}" if answer else chapters[0]["title"]
        words = {name: _joined(own[name] for own in chapters) for name in ("finding", "abstract")}
        parts.append(_part(f"argument-{step}", title, blocks) | words | {"answer": answer})
    return parts


def _introduction(sections: Sequence[Json], argument: Sequence[Json], thesis: str) -> list[Json]:
    example = next((s for s in sections if s["story"]["opening"]), None)
    return [
        *_texts(passages.QUESTION),
        *_texts(thesis, lead="Our answer."),
        *_list(part["finding"] for part in argument),
        *(_with_exhibits(example, example["story"]["opening"]) if example else ()),
        *_texts(passages.METHOD, _joined(_gathered(sections, "literature"))),
        *_texts(passages.plan([own["paper"] for own in sections])),
    ]


def _verdicts(sections: Sequence[Json], shows_saved: bool) -> list[Json]:
    """On the papers, apart from our own results."""
    names = [": ".join(filter(None, [own["title"], own["paper"]])) for own in sections]
    rows = [
        [
            name,
            *(sum(c["verdict"] == v for c in own["claims"]) for v in (HOLDS, FAILS, UNTESTED)),
            *own["totals"].values(),
        ]
        for name, own in zip(names, sections, strict=True)
    ]
    columns = ["Study", "Claims that hold", "Claims that fail", "Claims not tested"]
    columns += ["Numbers that match", "Numbers that differ", "Not comparable"]
    blocks = _texts(passages.JUDGING, passages.FAIRNESS, passages.SAVED * shows_saved)
    blocks.append(_grid(passages.TOTALS, columns, rows))
    for name, own in zip(names, sections, strict=True):
        blocks += _texts(_joined(_gathered([own], "summary")), lead=f"{name}.")
        claims = [claim | {"remark": remark(claim["saved"] or claim)} for claim in own["claims"]]
        blocks += [{"type": "verdicts", "claims": claims}] * bool(claims)
    return blocks


def _conclusion(sections: Sequence[Json]) -> list[Json]:
    blocks = list[Json]()
    for name, lead in passages.CONCLUSIONS.items():
        blocks += _texts(_joined(own["story"]["conclusion"][name] for own in sections), lead=lead)
    limits = [*_gathered(sections, "limits"), *passages.LIMITS]
    return [*blocks, _heading("Limits"), *_list(limits)]


def _appendix(section: Json) -> Json:
    blocks = []
    for name, heading in _STORY_HEADINGS.items():
        own = list(_with_exhibits(section, section["story"][name]))
        if name == "meaning" and section["claims"]:
            own.insert(0, {"type": "claims", "claims": section["claims"]})
        blocks += [_heading(heading), *own] * bool(own)
    return _part(section["study"], section["title"], blocks, section["paper"])


def _data(inputs: Sequence[Json]) -> list[Json]:
    real = [row for row in inputs if row["origin"] != "simulated"]
    titles: dict[str, list[str]] = {}
    for row in real:
        titles.setdefault(row["publisher"], []).append(row["title"])
    rows = [[publisher, len(own), own[0]] for publisher, own in sorted(titles.items())]
    table = _grid("The real inputs of this run.", ["Publisher", "Inputs", "For example"], rows)
    return [*_texts(passages.data(len(real), len(inputs) - len(real))), *[table] * bool(rows)]


def _number_exhibits(blocks: Sequence[Json]) -> None:
    """And resolve what each study's text calls them."""
    counts, names = Counter[str](), dict[object, str]()
    for block in (block for block in blocks if block["type"] == "exhibit"):
        counts[kind := "Figure" if block["shown"]["kind"] == "figures" else "Table"] += 1
        block["number"] = f"{kind} {counts[kind]}"
        names[block.get("study"), f"@{block.get('exhibit')}"] = block["number"]
    for block in (block for block in blocks if block["type"] == "text"):
        pieces: list[str] = re.split(r"(@(?:figures|tables)/[\w-]+)", block["text"])
        block["text"] = "".join(names.get((block.get("study"), piece), piece) for piece in pieces)


def _abstract(sections: Sequence[Json], argument: Sequence[Json], thesis: str) -> str:
    found = _joined(part["abstract"] for part in argument)
    return _joined([passages.ABSTRACT, thesis, found or _joined(_gathered(sections, "summary"))])


def _add_saved(sections: Sequence[Json], saved: Sequence[Json]) -> bool:
    """Beside each claim that this run cannot test. Says whether there was any."""
    rows = {(row["study"], row["claim"]): row for row in saved}
    for section in sections:
        for claim in section["claims"]:
            key = section["study"], claim["claim"]
            claim["saved"] = rows.get(key) if claim["verdict"] == UNTESTED else None
    return any(claim["saved"] for section in sections for claim in section["claims"])


def compose(
    sections: Sequence[Json], inputs: Sequence[Json], run: Json, saved: Sequence[Json] = ()
) -> Document:
    """`sections` are from `load_section`. The rows of inputs.csv are `inputs`, and those of the
    saved full run's claims.csv are `saved`.
    """
    shows_saved, argument = _add_saved(sections, saved), _argument(sections)
    thesis = passages.thesis([part["answer"] for part in argument if part["answer"]])
    main = [
        _part("introduction", "Introduction", _introduction(sections, argument, thesis)),
        *argument,
        _part(
            "verdicts", "Verdicts on the papers that we rebuild", _verdicts(sections, shows_saved)
        ),
        _part("conclusion", "Conclusion", _conclusion(sections)),
    ]
    cited = sorted({work for section in sections for work in section["story"]["references"]})
    data = _part("data", "Data", [*_data(inputs), *_texts(passages.CREDIT)])
    appendix = [*map(_appendix, sections), data]
    for number, part in enumerate(main, 1):
        part["number"] = str(number)
    for letter, part in zip(ascii_uppercase, appendix, strict=False):
        part["number"] = f"Appendix {letter}"
    parts = [*main, _part("references", "References", _list(cited)), *appendix]
    _number_exhibits([block for part in parts for block in part["blocks"]])
    reads_files = any(row["origin"] == "file" for row in inputs)
    byline, abstract = passages.byline(run, reads_files), _abstract(sections, argument, thesis)
    notice = passages.notice(run, shows_saved, reads_files)
    return Document(passages.TITLE, byline, abstract, notice, parts, thesis)
