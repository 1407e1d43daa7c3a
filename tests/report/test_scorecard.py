import json

import numpy as np
import pandas as pd
import pytest

from firstprint.report.exhibits import Figure, Omitted, Scoring, Table
from firstprint.report.formats import csv_text, latex, number
from firstprint.report.published import Published
from firstprint.report.rendering import describe, exhibit_csv, figure_files, table_latex
from firstprint.report.scorecard import complete_scorecard, score_table
from firstprint.report.style import house_style, panels

PRINTED = """
Table 1:
  columns: [a, b]
  rows:
    x: 0.50 1.2(0.3)
    y: 10 .
  notes: [{rows: z|x, columns: a, text: Known cause.}]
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
