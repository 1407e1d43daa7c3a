"""The HTML pages: the report, and a page for one series. Both hold all that they show."""

import base64
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup, escape

from firstprint.files import replacing
from firstprint.report.exhibits import Figure, Section, Table
from firstprint.report.formats import cell_text, write_csv
from firstprint.report.rendering import describe, exhibit_csv, figure_files
from firstprint.report.rule_graph import rule_graph_svg
from firstprint.report.section import outline
from firstprint.report.style import house_style
from firstprint.sources.registry import FRED_NOTICE


def _subscripts(text: str) -> Markup:
    """σ_r with a real subscript. The text is escaped first."""
    return Markup(re.sub(r"(?<=[α-ω])_([A-Za-zα-ω0-9]+)", r"<sub>\1</sub>", str(escape(text))))


def _data_address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _render(template: str, path: Path | str, **values: Any) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["sub"] = _subscripts
    environment.filters["number"] = lambda text: cell_text(float(text)) if text else ""
    with replacing(Path(path)) as draft:
        draft.write_text(environment.get_template(template).render(**values), encoding="utf-8")


def _read_text_table(path: str) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _load_section(path: Path) -> dict[str, Any]:
    section = json.loads(path.read_text(encoding="utf-8"))
    for exhibit in section["exhibits"]:
        stem = f"{exhibit['kind']}/{exhibit['name']}"
        exhibit["csv"] = f"{section['study']}/{stem}.csv"
        if exhibit["kind"] == "figures":
            exhibit["image"] = _data_address(
                (path.parent / f"{stem}.svg").read_bytes(), "image/svg+xml"
            )
    return section


def write_report(
    sections: Sequence[str],
    scores: Sequence[str],
    inputs: str,
    run: dict[str, Any],
    rules: dict[str, list[str]],
    page: str,
    scorecard: str,
    claims: str | None = None,
) -> None:
    table = pd.concat(map(_read_text_table, scores), ignore_index=True)
    table.to_csv(scorecard, index=False, lineterminator="\n")
    loaded = [_load_section(Path(path)) for path in sections]
    if claims:
        rows = [{"study": one["study"], **claim} for one in loaded for claim in one["claims"]]
        columns = ["study", "claim", "verdict", "evidence"]
        write_csv(pd.DataFrame(rows, columns=columns).set_index("study"), claims)
    _render(
        "report.html",
        page,
        run=run,
        sections=loaded,
        scores=table.to_dict("records"),
        inputs=_read_text_table(inputs).to_dict("records"),
        notice=FRED_NOTICE,
        rule_graph=_data_address(rule_graph_svg(rules), "image/svg+xml"),
    )


def embedded(exhibit: Table | Figure) -> dict[str, Any]:
    """For a page that holds its own pictures and CSV files."""
    about = describe(exhibit, simulated=False)
    about["csv"] = _data_address(exhibit_csv(exhibit, False).encode(), "text/csv")
    if isinstance(exhibit, Figure):
        with house_style():
            picture = figure_files(exhibit, False, ["svg"])["svg"]
        about["image"] = _data_address(picture, "image/svg+xml")
    return about


def write_single_page(
    section: Section, path: Path | str, first: Sequence[dict[str, Any]] = ()
) -> None:
    """A section on a page of its own. `first` are further exhibits, already embedded."""
    exhibits = [*first, *map(embedded, section.exhibits)]
    contents = outline(section) | {"study": "series", "exhibits": exhibits}
    _render("single.html", path, section=contents)
