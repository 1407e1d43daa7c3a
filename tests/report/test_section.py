"""One text: what the paper, the page, the claims and the terminal each take from a finding."""

import json

from firstprint.pipeline.closing import Closing
from firstprint.report.exhibits import Claim, Control, Finding, Omitted, Section
from firstprint.report.published import Published
from firstprint.report.section import remark, write_section
from firstprint.report.story import Story
from tests.support.commands import ROOT

FOUND = Finding("It is 3.", ["real"], "new", "The paper prints 4.")
MADE_UP = Finding("It is 9.", ["made up"])


def written(folder, changed=(), **parts):
    labels = {
        exhibit for exhibit, _, _ in Published(ROOT / "config/published/revisions.yaml").numbers
    }
    section = Section(title="A study", omitted=[Omitted(label, "No.") for label in labels], **parts)
    settings = {
        "study": "revisions",
        "recessions": [],
        "simulated": ["made up"],
        "changed": {"fit": changed},
    }
    write_section(lambda _: section, settings, path := folder / "results/revisions/section.json")
    return json.loads(path.read_text("utf-8"))


def test_every_place_quotes_the_same_words(tmp_path, monkeypatch):
    story = Story(summary=[(FOUND, MADE_UP)], results=[("Look.", FOUND, None, MADE_UP)])
    claims = [Claim("It is large.", True, FOUND, threshold="2")]
    section = written(tmp_path, story=story, claims=claims, findings=[Finding("Also."), None])
    assert section["story"]["results"] == [{"type": "text", "text": f"Look. {FOUND}"}]
    assert section["claims"][0]["evidence"] == "It is 3. The paper prints 4. Our threshold is 2."
    assert [(f["text"], f["is_told"]) for f in section["findings"]] == [
        (str(FOUND), True),
        ("Also.", False),
    ]
    monkeypatch.chdir(tmp_path)
    assert "- revisions: It is 3.\n" in Closing({}, ["revisions"]).text()


def test_a_verdict_follows_the_claim_unless_the_input_is_simulated_or_a_setting_changed(tmp_path):
    claims = [Claim("", holds, FOUND) for holds in (True, False, None)]
    claims += [
        Claim("", True, MADE_UP),
        Claim("", True, "It is.", ["made up"]),
        Claim("", True, FOUND, rules=["fit"]),
    ]
    verdicts = [claim["verdict"] for claim in written(tmp_path, ["beta"], claims=claims)["claims"]]
    assert verdicts == ["holds", "fails", *["cannot be tested"] * 4]


def test_a_claim_that_its_control_passes_too_does_not_hold(tmp_path):
    controls = [Control("A placebo.", "It finds 1.", passes) for passes in (False, True, None)]
    claims = [Claim("", True, FOUND, control=own) for own in (*controls, "It is a fact.")]
    claims.append(Claim("", True, MADE_UP, control=controls[0]))
    rows = written(tmp_path, claims=claims)["claims"]
    assert [row["verdict"] for row in rows[:4]] == ["holds", "fails", "cannot be tested", "holds"]
    assert ["does not tell the two apart" in row["evidence"] for row in rows[:2]] == [False, True]
    assert [remark(row) for row in rows[:2]] == ["", "its control passes too"]
    texts = [row["control"] for row in rows[2:]]
    assert texts == ["A placebo. It finds 1.", "None. It is a fact.", "A placebo."]


def test_a_section_without_a_story_prints_its_question_model_and_findings(tmp_path):
    story = written(tmp_path, question="Why?", model="So.", findings=[FOUND, MADE_UP])["story"]
    parts = {
        name: [block["text"] for block in story[name]] for name in ("question", "model", "results")
    }
    assert parts == {"question": ["Why?"], "model": ["So."], "results": [str(FOUND)]}
