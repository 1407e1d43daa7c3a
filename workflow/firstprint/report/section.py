"""Write a study's tables, figures, scores and section.json."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from firstprint.files import workflow_root
from firstprint.report.context import Context
from firstprint.report.exhibits import Claim, Figure, Section, Table
from firstprint.report.formats import write_csv
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import Score, complete_scorecard, require_known_labels, totals
from firstprint.report.story import Block, Equation, Shown, Story, Text
from firstprint.report.style import house_style

__all__ = ["Context", "judged_claim", "outline", "write_section"]

HOLDS, FAILS, UNTESTED = "holds", "fails", "cannot be tested"
_NEEDS_REAL_DATA = "It needs US vintages or surveys, which this run lacks."


def judged_claim(claim: Claim, context: Context) -> dict[str, str]:
    """Simulated input, and settings other than the paper's, say nothing about a claim."""
    if context.is_simulated(claim.inputs):
        verdict, evidence = UNTESTED, _NEEDS_REAL_DATA
    elif claim.holds is None:
        verdict, evidence = UNTESTED, claim.evidence
    elif departure := context.departure(*claim.rules):
        verdict, evidence = UNTESTED, departure
    else:
        verdict, evidence = HOLDS if claim.holds else FAILS, claim.evidence
    return {"claim": claim.text, "verdict": verdict, "evidence": evidence}


def outline(section: Section, context: Context | None = None) -> dict[str, Any]:
    """What rests on simulated input is a demonstration, and gives no finding."""
    real = [f for f in section.findings if not (context and context.is_simulated(f.inputs))]
    return {
        "title": section.title,
        "paper": section.paper,
        "question": section.question,
        "model": section.model,
        "claims": [judged_claim(claim, context) for claim in section.claims] if context else [],
        "findings": [{"text": f.text, "headline": f.headline, "simulated": False} for f in real],
        "omitted": [{"label": o.title, "reason": o.reason} for o in section.omitted],
    }


def _plain_story(section: Section) -> Story:
    figures = [f"figures/{e.name}" for e in section.exhibits if isinstance(e, Figure)]
    tables = [f"tables/{e.name}" for e in section.exhibits if isinstance(e, Table)]
    findings = [Text(finding.text, finding.inputs) for finding in section.findings]
    return Story(
        summary=findings[:1],
        question=[section.question],
        model=[section.model],
        results=[*findings, *map(Shown, figures[:1] + tables[:1])],
        reference=section.paper,
    )


def _told(section: Section, context: Context, exhibits: list[dict[str, Any]]) -> dict[str, Any]:
    """The story as JSON, without what rests on simulated input."""
    real = {f"{e['kind']}/{e['name']}" for e in exhibits if not e["simulated"]}

    def blocks(parts: Sequence[Block]) -> Iterator[dict[str, str]]:
        for part in (Text(part) if isinstance(part, str) else part for part in parts):
            if isinstance(part, Equation):
                yield {"type": "equation", "formula": part.formula}
            elif isinstance(part, Shown):
                if part.exhibit in real:
                    yield {"type": "exhibit", "exhibit": part.exhibit, "caption": part.caption}
            elif part.text and not context.is_simulated(part.inputs):
                yield {"type": "text", "text": part.text.strip()}

    story = vars(section.story or _plain_story(section))
    return {name: own if name == "reference" else list(blocks(own)) for name, own in story.items()}


def write_section(build: Callable[[Context], Section], settings: dict[str, Any], path: str) -> None:
    """`settings` is `Plan.presentation`; everything is written beside `path`."""
    study, folder = settings["study"], Path(path).parent
    published = Published(workflow_root() / "config" / "published" / f"{study}.yaml")
    context = Context(
        published, settings["recessions"], settings["simulated"], settings.get("changed", {}), study
    )
    for kind in ("tables", "figures"):
        (folder / kind).mkdir(parents=True, exist_ok=True)
    described, scores = [], list[Score]()
    with house_style():
        section = build(context)
        tables = [exhibit for exhibit in section.exhibits if isinstance(exhibit, Table)]
        require_known_labels(published, tables, section.omitted)
        for exhibit in section.exhibits:
            simulated = context.is_simulated(exhibit.inputs)
            if isinstance(exhibit, Figure):
                about = describe(exhibit, simulated)
                files = figure_files(exhibit, simulated, ("svg", "pdf"))
            else:
                scores += (own := context.scores(exhibit))
                about = describe(exhibit, simulated, own)
                files = {"tex": table_latex(exhibit, about["rows"], simulated).encode()}
            files["csv"] = exhibit_csv(exhibit, simulated).encode()
            for suffix, content in files.items():
                (folder / about["kind"] / f"{exhibit.name}.{suffix}").write_bytes(content)
            described.append(about)
    scorecard = complete_scorecard(study, scores, published, section.omitted)
    write_csv(scorecard.set_index("study"), folder / "scorecard.csv")
    contents = {"study": study, **outline(section, context), "totals": totals(scorecard)}
    contents["story"] = _told(section, context, described)
    text = json.dumps(contents | {"exhibits": described}, ensure_ascii=False, indent=1)
    Path(path).write_text(text, encoding="utf-8")
