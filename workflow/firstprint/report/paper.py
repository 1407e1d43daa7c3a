"""Typeset with Typst: the paper, and the equations of the HTML report.

The text reaches the template as JSON and never as markup, so a user's title stays text.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typst

from firstprint.files import replacing
from firstprint.report.document import Document

_TEMPLATES = Path(__file__).with_name("templates")


def _compile(template: str, contents: object, kind: Any) -> Any:
    """With Typst's own fonts alone, so that the machine's cannot change a byte."""
    return typst.compile(
        (_TEMPLATES / template).read_bytes(),
        format=kind,
        ignore_system_fonts=True,
        sys_inputs={"contents": json.dumps(contents)},
    )


def write_paper(document: Document, path: Path | str) -> None:
    with replacing(Path(path)) as draft:
        draft.write_bytes(_compile("paper.typ", vars(document), "pdf"))


def equation_pictures(formulas: Sequence[str]) -> list[bytes]:
    """An SVG for each."""
    pages = _compile("equations.typ", list(formulas), "svg") if formulas else []
    return [pages] if isinstance(pages, bytes) else pages
