"""Each claim, on both sides of its threshold, and on its control's results."""

import numpy as np
import pandas as pd
import pytest
import yaml

from firstprint.labor import claims
from firstprint.labor.cases import fit_cases, printed_parameters
from firstprint.labor.controls import control_verdicts
from firstprint.labor.exhibits.results import Source
from firstprint.labor.exhibits.text import _claims
from firstprint.labor.model import solve
from firstprint.labor.settings import PrintedCases
from firstprint.labor.simulation import simulate
from firstprint.report.exhibits import Finding
from tests.support.commands import ROOT


@pytest.mark.parametrize(
    ("claim", "holding", "failing"),
    [
        (claims.hardly_correlate, [0.29], [0.31]),
        (claims.hardly_correlate, [-0.29], [-0.31]),
        (claims.technology_alone_fails, [0.71, 0.0], [0.69, 0.0]),
        (claims.technology_alone_fails, [0.9, 0.29], [0.9, 0.31]),
        (claims.spending_helps, [1.0, 0.89], [1.0, 0.91]),
        (claims.spending_helps, [-1.0, -0.89], [1.0, -0.91]),
        (claims.errors_help, [40, 9.9], [40, 10.1]),
    ],
)
def test_a_claim_turns_at_its_threshold(claim, holding, failing):
    assert claim(*holding) is True and claim(*failing) is False


def test_no_claim_holds_on_data_from_an_economy_driven_by_technology_alone():
    config = yaml.safe_load((ROOT / "config/config.yaml").read_text("utf-8"))
    parameters = printed_parameters(PrintedCases.of(config["labor"]["parameters"]))
    rng = np.random.default_rng(1)
    levels = simulate(solve(parameters["baseline"]["indivisible"]), 114, 1, rng)
    quarters = pd.period_range("1955Q4", periods=114, freq="Q")
    data = pd.DataFrame({name: x[:, 0] for name, x in levels.items()}, quarters)
    data["household_hours"] = data["hours"] * np.exp(rng.normal(0, 0.0005, 114))
    data["establishment_hours"] = data["hours"]
    controls = control_verdicts(parameters, 113, 12, 0)
    judged = _claims(Source(fit_cases(data), True, [], False), Finding("So."), controls)
    assert [claim.holds for claim in judged] == [False] * 4
    assert controls.mean().max() < 0.3 and controls.count().min() > 2
