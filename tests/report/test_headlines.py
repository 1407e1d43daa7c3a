"""Each study at absurd parameters, or on damaged results, claims to replicate nothing."""

import json
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from firstprint.pipeline.config import merged
from firstprint.pipeline.stages import read_stage, write_stage
from tests.support.commands import TINY, firstprint, succeeded, write_config

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("claims")]

ABSURD = {
    "revisions": {
        "final": "second",
        "series": dict.fromkeys(["uk_cpi", "uk_wages", "uk_unemployment"])
        | {"uk_gdp": {"models": True}},
    },
    "welfare": {"calibration": {"sigma_eps": 0.03, "sigma_r": 0.03}},
    "labor": {"parameters": {"baseline": {"theta": 0.7}}, "sample": ["1990Q1", "2015Q4"]},
    "forecasters": {"printed": {"var_e": 9.0}, "comparison": {"sample": ["1975Q1", "2019Q4"]}},
    "beliefs": {"zeta2": 5, "other_horizons": [], "objective": {"inflation_target": 9}},
}


def outcome(folder, study):
    section = json.loads((folder / f"results/{study}/section.json").read_text(encoding="utf-8"))
    return section, pd.read_csv(folder / f"results/{study}/scorecard.csv", keep_default_na=False)


@pytest.fixture(scope="module")
def absurd(tmp_path_factory):
    folder = tmp_path_factory.mktemp("absurd")
    settings = merged({key: TINY[key] for key in TINY.keys() - {"beliefs"}}, ABSURD)  # no chains
    succeeded(firstprint("run", "--config", write_config(folder / "c.yaml", settings), cwd=folder))
    return folder


@pytest.mark.parametrize("study", ABSURD)
def test_absurd_parameters_replicate_nothing(absurd, study):
    section, scores = outcome(absurd, study)
    assert set(scores["verdict"]) == {"not comparable"} and section["totals"]["match"] == 0
    assert {claim["verdict"] for claim in section["claims"]} == {"cannot be tested"}
    assert section["findings"] and 3 <= len(section["claims"]) <= 5
    assert not {finding["headline"] for finding in section["findings"]} & {"replicates", "differs"}


def test_the_reason_names_the_changed_setting(absurd):
    section, scores = outcome(absurd, "welfare")
    assert "welfare.calibration.sigma_r" in scores["note"][0] in section["findings"][0]["text"]


def test_bundled_data_give_findings_only_on_real_input(absurd):
    page = (absurd / "results/report.html").read_text(encoding="utf-8")
    report, appendix = page.split('<section id="demonstrations">')
    assert "Simulated input" not in report and "Simulated input" in appendix
    assert (
        'href="paper_full_run.pdf"' in report and (absurd / "results/paper_full_run.pdf").exists()
    )
    assert report.index('id="claims"') < report.index("not comparable")
    for study, panel in (("revisions", "_uk"), ("forecasters", "_uk_bank_forecasts")):
        british = [e for e in outcome(absurd, study)[0]["exhibits"] if e["name"].endswith(panel)]
        assert len(british) > 5 and not any(exhibit["simulated"] for exhibit in british)
        assert {key[:3] for exhibit in british for key in exhibit["inputs"]} == {"uk/"}
        assert not any("NBER" in exhibit["note"] + exhibit["shading"] for exhibit in british)
    assert "recessions" not in (absurd / "results/revisions/tables/statistics.csv").read_text(
        "utf-8"
    )
    beliefs = {exhibit["name"]: exhibit for exhibit in outcome(absurd, "beliefs")[0]["exhibits"]}
    assert not beliefs["fit_printed"]["simulated"] and beliefs["start_sensitivity"]["simulated"]


def test_damaged_results_at_the_papers_parameters_are_filed_as_differing(tmp_path):
    command = ["run", "labor", "--config", write_config(tmp_path / "c.yaml", TINY)]
    succeeded(firstprint(*command, cwd=tmp_path))
    section, _ = outcome(tmp_path, "labor")
    assert {"replicates", "differs"} <= {finding["headline"] for finding in section["findings"]}

    stage = tmp_path / "results/labor/stages/printed.npz"
    result = read_stage(stage)
    ours = result["printed"]
    result["printed"] = replace(
        ours,
        **{name: 50 + 2 * getattr(ours, name) for name in ("rules", "experiments", "simulated")},
        population={case: 50 + 2 * table for case, table in ours.population.items()},
    )
    write_stage(result, stage)
    shutil.rmtree(tmp_path / "results/labor/tables")
    succeeded(firstprint(*command, "--", "--forcerun", "present_labor", cwd=tmp_path))
    section, scores = outcome(tmp_path, "labor")
    assert "replicates" not in {finding["headline"] for finding in section["findings"]}
    assert "match" not in set(scores.loc[scores["inputs"] == "published parameters", "verdict"])
