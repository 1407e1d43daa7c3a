"""What a run says last: what it found, what it left out and why, and where the report is."""

import json
import shlex
import sys
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from firstprint.errors import printable
from firstprint.sources.registry import entry

_MOST_NAMED = 6


@dataclass(frozen=True)
class Lack:
    why: str
    how: str


def lack_of(key: str, mode: str, snapshot: Path, failure: str = "") -> Lack:
    """Inputs that are missing for one reason get equal values, and so are listed together."""
    if entry(key).service is None:
        return Lack("It cannot be downloaded.", f"Put your own copy in a snapshot as {key}.csv.")
    if mode == "bundled":
        return Lack("The bundled data lack these, or only simulate them.", "Run with --data live.")
    if mode == "snapshot":
        command = f"firstprint fetch NAME --into {shlex.quote(str(snapshot))}"
        return Lack("The snapshot lacks these.", f"Add each with `{command}`.")
    return Lack(failure, f"A later run tries again, or you can put your own copy in {snapshot}.")


def _input_lines(left_out: Mapping[tuple[str, str], Lack]) -> Iterator[str]:
    groups: dict[Lack, dict[str, list[str]]] = {}
    for (study, key), lack in left_out.items():
        groups.setdefault(lack, {}).setdefault(study, []).append(key)
    for lack, by_study in groups.items():
        # All of a snapshot's are named, since each must be asked for.
        most = _MOST_NAMED if "--data live" in lack.how else None
        parts = []
        for study, keys in by_study.items():
            more = f" and {len(keys) - most} more" if most and len(keys) > most else ""
            parts.append(f"{study}: {', '.join(keys[:most])}{more}")
        yield f"{'; '.join(parts)}. {lack.why} {lack.how}"


def _sections(results: Path, studies: Sequence[str]) -> dict[str, Any]:
    paths = {study: results / study / "section.json" for study in studies}
    return {study: json.loads(p.read_text("utf-8")) for study, p in paths.items() if p.exists()}


def _finding_lines(sections: Mapping[str, Any]) -> Iterator[str]:
    for study, section in sections.items():
        if summary := section.get("story", {}).get("summary"):
            yield f"{study}: {' '.join(block['text'] for block in summary)}"


def _exhibit_lines(sections: Mapping[str, Any]) -> Iterator[str]:
    for study, section in sections.items():
        labels: dict[str, list[str]] = {}
        for item in section["omitted"]:
            labels.setdefault(item["reason"], []).append(item["label"])
        yield from (f"{study}: {'; '.join(own)}. {reason}" for reason, own in labels.items())


class Closing:
    """Snakemake calls no handler when it has nothing to do, so the launcher asks as well."""

    pending: "Closing | None" = None

    def __init__(self, left_out: Mapping[tuple[str, str], Lack], studies: Sequence[str]) -> None:
        self.left_out, self.studies, self.results = left_out, studies, Path("results").resolve()

    @classmethod
    def say_once(cls) -> None:
        closing, cls.pending = cls.pending, None
        if closing and (closing.results / "report.html").exists():
            print(closing.text(), file=sys.stderr)

    def text(self) -> str:
        sections = _sections(self.results, self.studies)
        parts = {
            "Main findings:": list(_finding_lines(sections)),
            "Inputs left out:": list(_input_lines(self.left_out)),
            "Exhibits left out, numbered as in the papers that we rebuild:": list(
                _exhibit_lines(sections)
            ),
        }
        wrapper = textwrap.TextWrapper(
            100, "- ", "  ", break_long_words=False, break_on_hyphens=False
        )
        blocks = [
            "\n".join([heading, *(wrapper.fill(printable(line)) for line in lines)])
            for heading, lines in parts.items()
            if lines
        ]
        paths = f"Paper:  {self.results / 'paper.pdf'}\nReport: {self.results / 'report.html'}"
        return "\n" + "\n\n".join([*blocks, paths])
