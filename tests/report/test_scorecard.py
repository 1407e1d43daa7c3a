import json

import numpy as np
import pandas as pd
import pytest

from firstprint.errors import ConfigError
from firstprint.report.exhibits import Figure, Omitted, Scoring, Table
from firstprint.report.formats import csv_text, latex, number
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import (
    complete_scorecard,
    require_known_labels,
    score_table,
    totals,
)
from firstprint.report.style import house_style, panels

PRINTED = """
Table 1:
  columns: [a, b]
  rows:
    x: 0.50 1.2(0.3)
    y: 10 .
  notes: [{rows: z|x, columns: a, shown: true, text: Known cause.}, {rows: y, text: Background.}]
Table 2:
  rows: {z: 1}
"""


@pytest.fixture
def published(tmp_path):
    (tmp_path / "p.yaml").write_text(PRINTED)
    return Published(tmp_path / "p.yaml")


def table(values, scoring=None):
    return Table(
        name="t",
        label="Table 1",
        title="T",
        frame=pd.DataFrame(values, ["x", "y"], ["a", "b"]),
        scoring=scoring,
    )


def verdicts(scores):
    return [(score.verdict, round(score.tolerance, 6), score.note) for score in scores]


def test_tolerance_is_rounding_plus_margin_whatever_the_gap(published):
    scoring = Scoring("original data", 0.01)
    assert verdicts(
        score_table("s", table([[0.515, 1.27], [9.5, 0]], scoring), published, False)
    ) == [
        ("match", 0.015, ""),
        ("differs", 0.06, "The cause is unknown."),
        ("match", 0.51, ""),
    ]
    far = score_table("s", table([[9, 9], [99, 0]], scoring), published, False)
    assert verdicts(far)[0] == ("differs", 0.015, "Known cause.")
    assert verdicts(far)[2][2] == "The cause is unknown. Background."


def test_other_data_get_two_printed_standard_errors(published):
    scores = score_table(
        "s", table([[0.5, 1.8], [10, 0]], Scoring("later vintage")), published, False
    )
    assert verdicts(scores)[1] == ("match", 0.65, "")


def test_simulated_input_and_other_surveys_are_never_comparable(published):
    exact = [[0.5, 1.2], [10, 0]]
    simulated = score_table("s", table(exact, Scoring("original data")), published, True)
    other = score_table(
        "s", table(exact, Scoring("substitute data", not_comparable="SPF")), published, False
    )
    assert {score.verdict for score in simulated + other} == {"not comparable"}
    assert {score.inputs for score in simulated} == {"simulated"}


def test_every_printed_number_gets_a_row(published):
    card = complete_scorecard("s", [], published, [Omitted("Table 2", "No data.")])
    assert list(card["column"]) == ["a", "b", "b (s.e.)", "a", "value"]
    assert card.iloc[-1]["note"] == "No data."


def test_simulated_input_is_marked_in_every_form():
    exhibit = table(np.ones((2, 2)))
    about = describe(exhibit, simulated=True)
    for text in (
        json.dumps(about),
        exhibit_csv(exhibit, True),
        table_latex(exhibit, about["rows"], True),
    ):
        assert "simulated input" in text.lower()
    with house_style():
        figure = Figure(name="f", title="F", figure=panels()[0], data=exhibit.frame)
        assert b"Simulated input" in figure_files(figure, True, ["svg"])["svg"]


def test_text_stays_text():
    frame = pd.DataFrame({"@a": [-1.5], "b": ["-2+cmd"]}, pd.Index(["=SUM(A1)"], name="n"))
    assert csv_text(frame) == "n,'@a,b\n'=SUM(A1),-1.5,'-2+cmd\n"
    assert latex("\\input{a_b} 5% σ 经") == r"\textbackslash{}input\{a\_b\} 5\% $\sigma$ ?"


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.00076564, "0.000766"), (9.996, "10.0"), (1234.5, "1,234"), (1e-9, "1.0e-09")],
)
def test_numbers_keep_three_digits(value, text):
    assert number(value) == text


def card(tmp_path, text, ours, scoring, changed=""):
    """The scorecard of one row, `x`, in an exhibit with as many columns as `ours`."""
    (tmp_path / "p.yaml").write_text(f"T:\n  columns: {list('abc'[: len(ours)])}\n{text}")
    printed = Published(tmp_path / "p.yaml")
    frame = pd.DataFrame([ours], ["x"], list("abc"[: len(ours)]))
    exhibit = Table(name="t", label="T", title="T", frame=frame, scoring=scoring)
    require_known_labels(printed, [exhibit], [])
    return complete_scorecard("s", score_table("s", exhibit, printed, False, changed), printed, [])


@pytest.mark.parametrize(
    ("text", "ours", "margin", "words"),
    [
        ("  rows: {x: 8}", 185.0, 200, "over half of the printed value"),
        ("  rows: {x: 0.00}", 0.001, 0.004, "over half of the printed value"),
        ("  rows: {x: 0.041}\n  tests: [{critical: 0.05}]", 0.045, 0.015, "test's verdict"),
        ("  rows: {x: 0.5}\n  identities: [{text: An input.}]", 0.5, 0, "An input."),
    ],
)
def test_an_agreement_that_could_not_fail_is_no_match(tmp_path, text, ours, margin, words):
    (score,) = card(tmp_path, text, [ours], Scoring("later vintage", margin)).itertuples()
    assert score.verdict == "not comparable" and words in score.note
    far = card(tmp_path, text, [ours + 1000], Scoring("later vintage", margin))
    assert list(far["verdict"]) == ["differs"]


def test_a_wild_estimate_does_not_widen_its_own_tolerance(tmp_path):
    scoring = Scoring("later vintage", share=0.2)
    cards = [card(tmp_path, "  rows: {x: 8}", [ours], scoring) for ours in (9.0, 185.0)]
    assert [(c.at[0, "verdict"], c.at[0, "tolerance"]) for c in cards] == [
        ("match", 2.1),
        ("differs", 2.1),
    ]


def test_changed_settings_are_not_comparable(tmp_path):
    changed = card(tmp_path, "  rows: {x: 0.5}", [0.5], Scoring("original data"), "Changed.")
    assert list(changed.loc[0, ["verdict", "note"]]) == ["not comparable", "Changed."]


def test_totals_count_an_estimate_once_and_on_the_nearest_inputs(tmp_path, published):
    twice = card(
        tmp_path, "  rows: {x: 0.51 0.51 0.51}", [0.512, 0.512, 0.513], Scoring("original data")
    )
    assert twice.at[1, "note"].startswith("Repeats T, x, a")
    assert totals(twice) == {"match": 2, "differs": 0, "not comparable": 0}

    far, near = (
        score_table("s", table(values, Scoring(basis)), published, False)
        for basis, values in (
            ("substitute data", [[0.5, 1.2], [10, 0]]),
            ("original data", np.ones((2, 2))),
        )
    )
    assert totals(complete_scorecard("s", far + near, published, []))["match"] == 0


def notes_under(tmp_path, **changes):
    """Ours are 0.4 and 0.8, where 0.50 and 0.60 are printed. A change has values and a margin."""
    alternatives = {
        name: Table(
            name="t",
            label="T",
            title="T",
            frame=pd.DataFrame([values], ["x"], ["a", "b"]),
            scoring=Scoring("original data", margin),
        )
        for name, (*values, margin) in changes.items()
    }
    scoring = Scoring("original data", alternatives=alternatives)
    return list(card(tmp_path, "  rows: {x: 0.50 0.60}", [0.4, 0.8], scoring)["note"])


def test_a_cause_is_one_change_that_brings_the_whole_exhibit_nearer(tmp_path):
    unknown, cause = "The cause is unknown.", "the whole exhibit comes nearer, and ours is 0.50000"
    notes = notes_under(tmp_path, Shorter=(0.5, 0.7, 0), Longer=(0.1, 0.6, 0))
    assert notes == [f"Shorter, {cause}, which matches.", unknown]  # and not a change for each
    assert notes_under(tmp_path, Worse=(0.5, 9.0, 0)) == [unknown] * 2
    assert notes_under(tmp_path, Looser=(0.45, 0.7, 0.2)) == [unknown] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("  rows: {x: 1.61(0.13}", r"'1.61\(0.13' is not a printed number"),
        ("  rows: {x: nan}", "not a printed number"),
        ("  rows: {xx: 1}", "the row 'xx' matches nothing.*Did you mean 'x'"),
        ("  rows: {x: 1}\nU:\n  rows: {x: 1}", "the exhibit 'U' matches nothing"),
        ("  rows: {x: 1, x: 2}", "'x' is listed twice"),
    ],
)
def test_a_fault_in_the_published_numbers_is_an_error(tmp_path, text, message):
    with pytest.raises(ConfigError, match=message):
        card(tmp_path, text, [1.0], Scoring("original data"))
