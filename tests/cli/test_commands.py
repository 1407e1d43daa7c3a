import io
import json
import tomllib

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import firstprint as fp
from firstprint.cli import app
from tests.support.commands import ROOT, firstprint, refused, succeeded, write_config
from tests.support.made_up import NAN, from_releases, triangle

FILES = ROOT / "tests/vintages/files"
HOSTILE = "=1+1 <script>alert(1)</script> $x_$ {{7*7}} \\input{x}"


def test_releases_prints_csv(tmp_path):
    triangle([[100, 100], [101, 102], [NAN, 102]], "2008Q2").to_wide().to_csv(tmp_path / "a.csv")
    result = succeeded(firstprint("releases", tmp_path / "a.csv", "--transform", "growth"))
    assert result.stdout == "period,first,second,third,latest\n2008Q3,1,2,,2\n2008Q4,0,,,0\n"


def test_revisions_prints_verdicts_and_keeps_a_name_as_text(tmp_path):
    rng = np.random.default_rng(0)
    table = from_releases(
        rng.normal(2, 2, (70, 1)) + rng.normal(-1, 1, (70, 3)) * [1, 0.5, 0]
    ).to_long()
    table.rename(columns={"value": HOSTILE}).to_csv(tmp_path / "a.csv", index=False)
    result = succeeded(firstprint("revisions", "a.csv", "--report", "out/page.html", cwd=tmp_path))
    assert (
        "Initial values are too low" in result.stdout and "nan" not in result.stdout.lower().split()
    )
    page = (tmp_path / "out/page.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page and "{{7*7}}" in page
    assert page.count("data:image/svg+xml") == 5 and 'src="http' not in page


def test_a_series_that_was_never_revised_gets_a_page_that_says_so(tmp_path):
    from_releases(np.arange(1.0, 30)[:, None]).to_wide().to_csv(tmp_path / "a.csv")
    result = succeeded(firstprint("revisions", "a.csv", "--report", "page.html", cwd=tmp_path))
    assert (
        "Never revised" in result.stdout and "Never revised" in (tmp_path / "page.html").read_text()
    )
    refused(firstprint("revisions", "a.csv", "--report", "a.csv", cwd=tmp_path), "would overwrite")


def test_real_payrolls(real_snapshot, tmp_path):
    file = real_snapshot / "rtdsm/employMvMd.xlsx"
    result = succeeded(
        firstprint("revisions", file, "--transform", "growth", "--report", tmp_path / "p.html")
    )
    assert "736 vintages" in result.stdout and (tmp_path / "p.html").stat().st_size > 100_000
    table = pd.read_csv(
        io.StringIO(succeeded(firstprint("releases", file)).stdout), index_col="period"
    )
    assert table.at["2008-11", "first"] > table.at["2008-11", "third"]


@pytest.mark.parametrize(
    ("arguments", "settings", "words"),
    [
        (["releases", "gone.csv"], None, ["gone.csv does not exist"]),
        (["run", "--data", "gone"], None, ["gone", "a folder that exists"]),
        (["run", "welfare", "--data", "."], None, ["lacks these inputs", "rtdsm/ROUTPUTQvQd"]),
        (["run", "wellfare"], None, ["'wellfare'", "welfare"]),
        (
            ["run"],
            {"welfare": {"calibraton": {}}},
            ["c.yaml", "'welfare.calibraton'", "'calibration'"],
        ),
        (["run"], {"welfare": {"calibration": {"beta": 1.2}}}, ["welfare.calibration.beta is 1.2"]),
        (
            ["run"],
            {"revisions": {"series": {"mine": {"file": "gone.csv"}}}},
            ["gone.csv", "'mine'"],
        ),
    ],
)
def test_mistakes_get_one_plain_message(tmp_path, arguments, settings, words):
    config = ["--config", write_config(tmp_path / "c.yaml", settings)] if settings else []
    refused(firstprint(*arguments, *config, cwd=tmp_path), *words)


def test_releases_keeps_every_digit():
    result = succeeded(firstprint("releases", FILES / "thirteen_digits.csv"))
    assert "2020Q1,1234567890123,1234567890124,," in result.stdout


def test_projections_are_called_that():
    result = succeeded(firstprint("revisions", FILES / "projections.csv", "--no-models"))
    assert result.stdout.startswith("Caution") and "are projections" in result.stdout


def test_json_for_an_example_which_gets_no_us_recessions():
    command = ["revisions", "example:uk/gdp", "--transform", "growth", "--no-models", "--json"]
    record = json.loads(succeeded(firstprint(*command)).stdout, parse_constant=pytest.fail)
    assert list(record["statistics"]) == ["all"] and record["periods"] == 89
    assert set(record["verdicts"]["real_time"]) == {"p", "rejected", "text"}


def test_several_series_share_one_table_and_page(tmp_path):
    uk = fp.example("uk")
    negative = from_releases(-np.arange(1.0, 30)[:, None] * [1, 2])
    fp.Archive({HOSTILE: uk["gdp"], "cpi": uk["cpi"], "deficit": negative}).to_parquet(
        tmp_path / "a.pq"
    )
    command = ["revisions", tmp_path / "a.pq", "--transform", "growth"]
    result = succeeded(firstprint(*command, "--report", tmp_path / "p.html"))
    assert "\ncpi " in result.stdout and "deficit: deficit is -1" in result.stdout
    page = (tmp_path / "p.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page and "<img" in page
    chosen = succeeded(firstprint(*command, "--series", "cpi", "--series", HOSTILE, "--json"))
    assert list(json.loads(chosen.stdout)["series"]) == ["cpi", HOSTILE]


def test_real_output_in_levels_leads_with_the_change_of_base(real_snapshot):
    result = succeeded(firstprint("revisions", real_snapshot / "rtdsm/ROUTPUTQvQd.xlsx"))
    assert result.stdout.startswith("No verdicts") and "p <" not in result.stdout
    assert "--transform annualized" in result.stdout


def test_the_version_is_the_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert succeeded(firstprint("--version")).stdout == f"firstprint {project['version']}\n"
    assert fp.__version__ == project["version"]


def test_every_command_explains_itself_and_a_missing_argument():
    """Some versions of typer fail here, and only here, under a newer click."""
    for command in typer.main.get_command(app).commands:
        assert (
            "Usage" in CliRunner().invoke(app, [command, "--help"], catch_exceptions=False).output
        )
    result = CliRunner().invoke(app, ["revisions"], catch_exceptions=False)
    assert result.exit_code == 2 and "Missing argument" in result.output


def test_reading_options_reach_the_reader(tmp_path):
    (file := tmp_path / "a.csv").write_text("period,vintage,value\n2008Q1,01/05/2008,1\n")
    result = succeeded(firstprint("releases", file, "--option", "date-order=dmy"))
    assert "only one vintage" in result.stderr
    refused(firstprint("releases", file, "--option", "dmy"), "NAME=VALUE")
