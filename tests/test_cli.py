import io

import numpy as np
import pandas as pd
import pytest

from tests.support.commands import firstprint, refused, succeeded, write_config
from tests.support.made_up import NAN, from_releases, triangle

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


def test_real_payrolls(shared, tmp_path):
    file = shared / "snapshot/rtdsm/employMvMd.xlsx"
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
