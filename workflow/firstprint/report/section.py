"""Write a study's tables, figures, scores and section.json."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from firstprint.files import workflow_root
from firstprint.report.context import Context
from firstprint.report.exhibits import Claim, Control, Figure, Section, Table
from firstprint.report.formats import write_csv
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import Score, complete_scorecard, require_known_labels, totals
from firstprint.report.story import Block, Equation, Finding, Shown, Story
from firstprint.report.style import house_style

__all__ = ["Context", "common_verdict", "judged_claim", "outline", "write_section"]

HOLDS, FAILS, UNTESTED = "holds", "fails", "cannot be tested"
_NEEDS_REAL_DATA = "It needs US vintages or surveys, which this run lacks."
_ALIKE = "The control meets it too, so the evidence does not tell the two apart."
MARGINAL = "So the verdict is marginal."
_REMARKS = {_ALIKE: "its control passes too", MARGINAL: "marginal"}


def _control_text(claim: Claim, is_tested: bool) -> str:
    control = claim.control
    if not isinstance(control, Control):
        return f"None. {control}".strip()
    if not is_tested:
        return control.name
    return " ".join(filter(None, [control.name, control.finds]))


def judged_claim(claim: Claim, context: Context) -> dict[str, str]:
    """Simulated input, and settings other than the paper's, say nothing about a claim."""
    verdict, evidence, is_tested = UNTESTED, str(claim.evidence), False
    if context.is_simulated([*claim.inputs, *getattr(claim.evidence, "inputs", ())]):
        evidence = _NEEDS_REAL_DATA
    elif claim.holds is not None and (departure := context.departure(*claim.rules)):
        evidence = departure
    elif claim.holds is not None:
        verdict, is_tested = {True: HOLDS, False: FAILS, None: UNTESTED}[claim.survives], True
        if claim.threshold:
            evidence += f" Our threshold is {claim.threshold}."
        if claim.holds and verdict == FAILS:
            evidence += f" {_ALIKE}"
    control = _control_text(claim, is_tested)
    return {"claim": claim.text, "verdict": verdict, "evidence": evidence, "control": control}


def remark(judged: dict[str, str]) -> str:
    """What a table that gives a claim's verdict, but not its evidence, must add."""
    texts = judged.get("evidence", "") + judged.get("control", "")
    return next((words for sentence, words in _REMARKS.items() if sentence in texts), "")


def common_verdict(claims: Sequence[Claim], context: Context) -> bool | None:
    """True if they all hold, and False if they all fail."""
    verdicts = {judged_claim(claim, context)["verdict"] for claim in claims}
    return {HOLDS: True, FAILS: False}.get(verdicts.pop()) if len(verdicts) == 1 else None


def _words(block: Block) -> tuple[Block, ...]:
    return block if isinstance(block, tuple) else (block,)


def outline(section: Section, context: Context | None = None) -> dict[str, Any]:
    """What rests on simulated input is a demonstration, and gives no finding."""
    story = section.story or Story()
    argued = [block for chapter in story.chapters for block in chapter.blocks]
    told = [own for block in (*story.results, *story.meaning, *argued) for own in _words(block)]
    told += [claim.evidence for claim in section.claims]
    findings = {
        str(f): {"text": str(f), "headline": f.headline, "is_told": f in told}
        for f in (*told, *section.findings)
        if isinstance(f, Finding) and not (context and context.is_simulated(f.inputs))
    }
    return {
        "title": section.title,
        "paper": section.paper,
        "question": section.question,
        "model": section.model,
        "claims": [judged_claim(claim, context) for claim in section.claims] if context else [],
        "findings": list(findings.values()),
        "omitted": [{"label": o.title, "reason": o.reason} for o in section.omitted],
    }


def _plain_story(section: Section) -> Story:
    figures = [f"figures/{e.name}" for e in section.exhibits if isinstance(e, Figure)]
    tables = [f"tables/{e.name}" for e in section.exhibits if isinstance(e, Table)]
    findings = list(filter(None, section.findings))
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

    def blocks(parts: Sequence[Block], is_brief: bool = False) -> Iterator[dict[str, str]]:
        for part in parts:
            if isinstance(part, Equation):
                yield {"type": "equation", "formula": part.formula}
            elif isinstance(part, Shown):
                if part.exhibit in real:
                    yield {"type": "exhibit", "exhibit": part.exhibit, "caption": part.caption}
            elif text := " ".join(filter(None, (quoted(own, is_brief) for own in _words(part)))):
                yield {"type": "text", "text": text}

    def quoted(words: Block, is_brief: bool) -> str:
        if not isinstance(words, Finding):
            return str(words or "").strip()
        if context.is_simulated(words.inputs):
            return ""
        return words.text.strip() if is_brief else str(words)

    def sentences(block: Block) -> str:
        return " ".join(own["text"] for own in blocks([block], is_brief=True))

    story = section.story or _plain_story(section)
    plain = ("opening", "question", "model", "results", "meaning", "limits", "literature")
    return {name: list(blocks(getattr(story, name))) for name in plain} | {
        "summary": list(blocks(story.summary, is_brief=True)),
        "references": [*filter(None, [story.reference]), *story.cited],
        "chapters": [
            vars(chapter)
            | {"blocks": own}
            | {"finding": sentences(chapter.finding), "abstract": sentences(chapter.abstract)}
            for chapter in story.chapters
            if (own := list(blocks(chapter.blocks)))
        ],
        "conclusion": {name: sentences(own) for name, own in vars(story.conclusion).items()},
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
    contents["story"] = _told(section, context, described)
    text = json.dumps(contents | {"exhibits": described}, ensure_ascii=False, indent=1)
    Path(path).write_text(text, encoding="utf-8")
