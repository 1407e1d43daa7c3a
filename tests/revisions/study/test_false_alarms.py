import numpy as np
import pandas as pd

from firstprint.revisions.hypotheses import HYPOTHESES
from firstprint.revisions.study.false_alarms import NEWS, NOISE, rejections, true_hypotheses


def test_false_alarms_and_power():
    """Each limit is the promised rate plus two standard errors of so few samples."""
    counts = rejections([60], range(60), seed=7).groupby("design").sum()
    rates = counts[list(HYPOTHESES)].div(counts["samples"], axis=0)
    alarms = pd.concat([rates.loc[design, true_hypotheses(design)] for design in (*NEWS, *NOISE)])
    assert alarms.max() <= 0.08 + 2 * np.sqrt(0.08 * 0.92 / 120)
    assert 0.01 < alarms.mean() <= 0.06
    assert rates.loc[["pure noise", "noise with annual benchmarks"], "news"].min() >= 0.8
