"""`firstprint latest`, as typed."""

import json

import pytest

from tests.support.commands import firstprint, refused, succeeded
from tests.support.made_up import payrolls

NAME = "<script>x</script> $a$ \x1b[31m"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("latest")
    payrolls(120).to_changes().to_csv(folder / "jobs.csv", index=False)
    (folder / "lone.csv").write_text("date,rate\n2020-01,1.5\n2020-02,1.25\n")
    rows = "".join(f"{2000 + i}Q1,1,{1 + i % 3},2\n" for i in range(24))
    (folder / "table.csv").write_text(f"period,first,second,third\n{rows}")
    return folder


def words(result):
    return " ".join(succeeded(result).stdout.split())


def test_the_text_the_data_and_the_page_tell_the_same(folder):
    arguments = ["latest", "jobs.csv", "--transform=diff", "--as-of=1974-06-20", "--final=third"]
    text = words(firstprint(*arguments, "-o", f"name={NAME}", "--report", "a.html", cwd=folder))
    record = json.loads(succeeded(firstprint(*arguments, "--json", cwd=folder)).stdout)
    page = (folder / "a.html").read_text("utf-8")
    assert (record["format_version"], record["vintage"]) == (1, "1974-06-15")
    assert [row["period"] for row in record["likely_values"]] == ["1974-04", "1974-05"]
    for shown in (text, page):
        assert f"sum of the revisions is {record['sum_of_revisions']:+.0f}." in shown
        assert f"expect {record['likely_values'][-1]['expected']:.0f}," in shown
        assert "Final means the third release" in shown and "Caution" not in shown
    assert "\x1b" not in text and "<script>x" not in page and page.count("<img") == 2


def test_several_series_share_one_table_and_page(tmp_path):
    arguments = ["latest", "example:uk", "--transform", "growth", "--as-of", "2019-12-31"]
    text = succeeded(firstprint(*arguments, "--report", "a.html", cwd=tmp_path)).stdout
    records = json.loads(succeeded(firstprint(*arguments, "--json")).stdout)["series"]
    ranks = [record["rank"] for record in records.values()]
    assert ranks == sorted(ranks, reverse=True)
    assert [line.split()[0] for line in text.splitlines() if "2019Q3" in line] == list(records)
    assert "<table" in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("lone.csv --transform diff", ["only one vintage", "2020-02 is -0.25"]),
        ("table.csv --final second", ["table of releases", "is 2", "revised by 1.0 on average"]),
        ("jobs.csv --as-of 1965-02-15", ["only one vintage", "1965-01 is"]),
        ("jobs.csv --as-of 1966-06-15", ["history is too short", "Revised 1966-03 from"]),
        ("example:uk/gdp", ["levels are rebased", "--transform annualized", "days old"]),
    ],
)
def test_a_file_that_allows_less_says_why_and_says_the_rest(folder, arguments, expected):
    text = words(firstprint("latest", *arguments.split(), "--report", "b.html", cwd=folder))
    assert [own for own in expected if own not in text] == []
    assert "90% band" not in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("jobs.csv --as-of 1950-01-01", "no vintage by 1950-01-01"),
        ("jobs.csv --as-of soon", "not a date"),
        ("jobs.csv --final latest", "such as third"),
        ("table.csv --as-of 2010-01-01", "without dates"),
        ("lone.csv --as-of 2020-03-01", "-o unrevised=5d"),
        ("jobs.csv --report jobs.csv", "would overwrite"),
    ],
)
def test_mistakes_get_one_plain_message(folder, arguments, cause):
    refused(firstprint("latest", *arguments.split(), cwd=folder), cause)
