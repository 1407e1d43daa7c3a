"""Live runs against a server on loopback: optional inputs, keys, and what was left out."""

import re

import pandas as pd
import pytest
import yaml

from firstprint.pipeline.config import merged
from tests.support import publishers as made
from tests.support.commands import ROOT, TINY, firstprint, refused, succeeded, write_config
from tests.support.server import serving

pytestmark = pytest.mark.workflow


def test_the_docs_comparison_of_the_g7_runs_without_a_key_and_says_what_it_left_out(tmp_path):
    page = (ROOT / "docs/sources.md").read_text("utf-8")
    settings = yaml.safe_load(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    countries = [s["input"][5:8] for s in settings["revisions"]["series"].values()]
    extra = {
        "absent": {"input": "oecd/ZAF.gdp", "optional": True},
        "keyed": {"input": "alfred/INDPRO", "optional": True},
    }
    with serving(rate=2) as service:
        for seed, country in enumerate(countries):
            reply = made.oecd_gdp(country, seed, size=0.8 / 1.6**seed, quarters=48)
            service.pages[f"{made.OECD}{country}.Q.B1GQ_Q.XDC._T."] = reply
        changes = {"live": service.urls, "revisions": {"series": extra}}
        write_config(tmp_path / "c.yaml", merged(merged(TINY, settings), changes))
        succeeded(firstprint("run", "--config", "c.yaml", "--", "--dry-run", cwd=tmp_path))
        assert not service.requests
        runs = [succeeded(firstprint("run", "--config", "c.yaml", cwd=tmp_path)) for _ in range(2)]
    table = pd.read_csv(tmp_path / "results/revisions/tables/comparison.csv", index_col=0)
    assert len(table) == 7 and table.index[-1].startswith("Canada")
    assert table["mean absolute"].iloc[-1] > 5 * table["mean absolute"].iloc[0]
    assert (tmp_path / "results/revisions/figures/comparison.svg").stat().st_size
    assert (len(service.requests), service.too_fast) == (7 + 2, 0)
    for run in runs:
        closing = " ".join(run.stderr.partition("Inputs left out:")[2].split())
        assert re.search("oecd/ZAF.gdp.*has no vintages.*tries again", closing)
        assert re.search("alfred/INDPRO.*free key in FRED_API_KEY", closing)
        assert closing.count("Report: ") == 1


@pytest.mark.parametrize("study", ["revisions", "welfare"])
def test_a_refused_key_stops_the_run_at_the_first_refusal(tmp_path, study):
    first = {"default_series": False, "series": {"productivity": {}, "unemployment": {}}}
    with serving() as service:
        write_config(tmp_path / "c.yaml", {"live": service.urls, "revisions": first})
        arguments = [
            "--data",
            "live",
            "--config",
            "c.yaml",
            "--cores",
            2,
            "--",
            "--keep-going",  # this server has no other files either
            "--until",
            "download_input",
        ]
        result = firstprint("run", study, *arguments, cwd=tmp_path, FRED_API_KEY="wrong")
    assert result.returncode == 1 and "does not accept the key" in result.stderr
    assert sum("/fred/" in path for path in service.requests) == 1


def test_null_switches_a_default_series_off_even_if_its_file_is_there(tmp_path):
    (tmp_path / "data/rtdsm").mkdir(parents=True)
    (tmp_path / "data/rtdsm/ROUTPUTQvQd.csv").write_text("not a table")
    off = dict.fromkeys(["output", "consumption", "investment", "prices", "payrolls", "uk_cpi"])
    write_config(tmp_path / "c.yaml", {"data": "data", "revisions": {"series": off}})
    arguments = ["run", "revisions", "--config", "c.yaml", "--", "--dry-run"]
    assert re.search(
        r"analyze_revisions +3\n", succeeded(firstprint(*arguments, cwd=tmp_path)).stdout
    )
    write_config(
        tmp_path / "c.yaml", {"data": "data", "revisions": {"series": off | {"prices": {}}}}
    )
    refused(firstprint(*arguments, cwd=tmp_path), "rtdsm/pMvQd")


def test_a_failure_shows_the_rule_the_cause_and_the_log(tmp_path):
    write_config(tmp_path / "c.yaml", TINY | {"welfare": {"calibration": {"sigma_eps": 0.9}}})
    result = firstprint("run", "welfare", "--config", "c.yaml", cwd=tmp_path)
    refused(result, "did not converge")
    # Several rules solve the model, and any of them may be the first to fail.
    rule, log = re.search(r"Rule: (\w+).*\n +Log: +(.*)", result.stderr).groups()
    assert f"rule {rule}:" in (ROOT / "rules/welfare.smk").read_text("utf-8") and rule in log
    assert "did not converge" in (tmp_path / log).read_text("utf-8")
