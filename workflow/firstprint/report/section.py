"""Write a study's tables, figures, scores and section.json."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from firstprint.files import workflow_root
from firstprint.report.context import Context
from firstprint.report.exhibits import Claim, Figure, Section, Table
from firstprint.report.formats import write_csv
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import Score, complete_scorecard, require_known_labels, totals
from firstprint.report.style import house_style

__all__ = ["Context", "judged_claim", "outline", "write_section"]

HOLDS, FAILS, UNTESTED = "holds", "fails", "cannot be tested"
_NEEDS_REAL_DATA = "It needs US vintages or surveys, and this run has only simulated ones."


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
    text = json.dumps(contents | {"exhibits": described}, ensure_ascii=False, indent=1)
    Path(path).write_text(text, encoding="utf-8")
