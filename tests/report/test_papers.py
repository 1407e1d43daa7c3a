"""The full run on real data, as kept in results/reference, against the four papers."""

import pandas as pd

from tests.support.commands import ROOT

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
