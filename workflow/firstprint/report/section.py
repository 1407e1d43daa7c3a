"""Write a study's tables, figures, scores and section.json."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from firstprint.files import workflow_root
from firstprint.report.exhibits import Figure, Section
from firstprint.report.formats import write_csv
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import Score, complete_scorecard, score_table
from firstprint.report.style import Recessions, house_style


@dataclass(frozen=True)
class Context:
    """What a study's prose and figures may use besides its results."""

    published: Published
    recessions: Recessions


def outline(section: Section, is_simulated: Callable[[Sequence[str]], bool]) -> dict[str, Any]:
    return {
        "title": section.title,
        "paper": section.paper,
        "question": section.question,
        "model": section.model,
        "findings": [
            {"text": f.text, "headline": f.headline, "simulated": is_simulated(f.inputs)}
            for f in section.findings
        ],
        "omitted": [{"label": o.label, "reason": o.reason} for o in section.omitted],
    }


def write_section(build: Callable[[Context], Section], settings: dict[str, Any], path: str) -> None:
    """`settings` is `Plan.presentation`; everything is written beside `path`."""
    study, folder = settings["study"], Path(path).parent
    published = Published(workflow_root() / "config" / "published" / f"{study}.yaml")

    def is_simulated(inputs: Sequence[str]) -> bool:
        return not set(inputs).isdisjoint(settings["simulated"])

    for kind in ("tables", "figures"):
        (folder / kind).mkdir(parents=True, exist_ok=True)
    described, scores = [], list[Score]()
    with house_style():
        section = build(Context(published, settings["recessions"]))
        for exhibit in section.exhibits:
            simulated = is_simulated(exhibit.inputs)
            if isinstance(exhibit, Figure):
                about = describe(exhibit, simulated)
                files = figure_files(exhibit, simulated, ("svg", "pdf"))
            else:
                own = score_table(study, exhibit, published, simulated)
                scores += own
                about = describe(exhibit, simulated, own)
                files = {"tex": table_latex(exhibit, about["rows"], simulated).encode()}
            files["csv"] = exhibit_csv(exhibit, simulated).encode()
            for suffix, content in files.items():
                (folder / about["kind"] / f"{exhibit.name}.{suffix}").write_bytes(content)
            described.append(about)
    scorecard = complete_scorecard(study, scores, published, section.omitted)
    write_csv(scorecard.set_index("study"), folder / "scorecard.csv")
    contents = {"study": study, **outline(section, is_simulated), "exhibits": described}
    Path(path).write_text(json.dumps(contents, ensure_ascii=False, indent=1), encoding="utf-8")
