"""The full run on real data, as kept in results/reference, against the four papers."""

import re
import subprocess
from itertools import takewhile

import pandas as pd

from firstprint.report.formats import number
from tests.support.commands import ROOT, program

SCORES = pd.read_csv(
    ROOT / "results/reference/full/scorecard.csv", dtype=str, keep_default_na=False
)


def test_every_difference_has_a_note():
    differing = SCORES[SCORES["verdict"] == "differs"]
    assert len(differing) and differing["note"].str.len().min() > 20


def test_the_printed_cost_of_revisions_differs():
    cost = SCORES.query("exhibit == 'Table 4.6.1' and row == 'steady state'").iloc[0]
    assert (cost["published"], cost["verdict"]) == ("0.47", "differs")
    assert 0.00076 < float(cost["ours"]) < 0.00078


def test_simulated_input_is_never_judged():
    quick = pd.read_csv(ROOT / "results/reference/quick/scorecard.csv")
    assert set(quick.loc[quick["inputs"] == "simulated", "verdict"]) == {"not comparable"}


def saved(study, table):
    return pd.read_csv(ROOT / f"results/reference/full/{study}/tables/{table}.csv", index_col=0)


def test_every_result_in_the_readme_is_the_references():
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    eras, costs = saved("revisions", "eras"), saved("welfare", "costs").iloc[:, 0]
    early, _, late, _ = eras.loc["Series predictable with hindsight"]
    lasting = saved("welfare", "lasting_revisions").filter(like="US output,", axis=0)
    lasting = lasting[["Cost as noise", "Cost as news"]].stack()
    whole, alone = (
        costs[f"The output gap in real time: {part}"]
        for part in ("trend and revisions", "revisions alone")
    )
    assert costs["Revisions that last 10 years"] < whole < costs["Revisions that last 15 years"]
    phrases = [
        f"revisions vary {eras.iloc[1, 2]:.0%} as much",
        f"for {early:.0f} of {eras.iloc[0, 0]:.0f} series up to {eras.columns[0][-4:]}, and for "
        f"{late:.0f} since",
        f"a household {number(lasting.min(), 2)}% to {number(lasting.max(), 2)}%",
        f"trend cost {number(whole, 2)}%, and those from revisions alone {number(alone, 2)}%",
        f"a cost of {number(costs.filter(like='Our cost').item(), 2)}% of consumption, where he "
        f"prints {costs.filter(like='printed').item()}%",
    ]
    for phrase in phrases:
        assert phrase in readme
        readme = readme.replace(phrase, "")
    assert not re.search(r"\d%|\d of \d", readme)
    drawn = re.findall(r"<!-- (.*?) -->", (ROOT / "docs/costs.svg").read_text("utf-8"))
    assert {*costs.index, *(number(cost, 2) for cost in costs)} <= set(drawn)


def test_the_saved_paper_has_the_readmes_thesis_on_its_first_page_and_a_short_main_text():
    command = [program("pdftotext"), ROOT / "results/reference/full/paper.pdf", "-"]
    text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    pages = [" ".join(page.split()) for page in text.replace("\xad\n", "").split("\f")]
    thesis = re.search(r"\*\*(.*?)\*\*", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]
    assert " ".join(thesis.split()) in pages[0] and pages[0].count("•") == 3
    main = list(takewhile(lambda page: not page.startswith("Appendix A"), pages))
    assert len(main) <= 18 < len(pages) and "Conclusion" in " ".join(main)
