import pandas as pd

from firstprint.revisions.study.spf import repeats_of_announcement
from tests.support.made_up import NAN, triangle


def test_forecasters_are_compared_with_the_vintage_of_their_survey():
    output = triangle([[100.2, 105], [NAN, 110]], "2008Q3")
    surveys = pd.PeriodIndex(["2008Q4"] * 4 + ["2009Q1"], freq="Q")
    answers = pd.DataFrame({"survey": surveys, "RGDP1": [100.2, 100, 105, NAN, 110]})
    assert repeats_of_announcement(answers, output).to_numpy().tolist() == [[3, 2], [1, 1]]
