"""A backtest against the Bank of England's forecast-realtime, in an environment of its own."""

import json
import os
import subprocess
from functools import partial
from pathlib import Path

import numpy as np

import firstprint as fp
from firstprint.backtesting import autoregression
from tests.benchmarks.case import Case


def backtest():
    python = Path(os.environ.get("PEER_VENV", ".venv-peer"), "bin", "python")
    peer = subprocess.Popen(
        [python, Path(__file__).with_name("peers") / "forecast_realtime_peer.py"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        text=True,
    )
    gdp = fp.example("uk")["gdp"]

    def ours():
        def model(data, periods):
            return autoregression(data, len(periods))

        return fp.backtest(model, gdp.transform("growth"), steps=4).forecasts

    def theirs():
        print(file=peer.stdin, flush=True)
        return json.loads(peer.stdout.readline())

    def check(own, other):
        real_time = own.query("data == 'real time'")["forecast"]
        np.testing.assert_allclose(real_time, 100 * np.array(other), rtol=1e-7, atol=1e-9)

    return Case(ours, "forecast-realtime", theirs, check)


def backtest_extras():
    """A ratio of 2/3 or more means that intervals and a rival add at most half to the time."""
    gdp, bank = (fp.example(name)["gdp"].transform("growth") for name in ("uk", "uk_forecasts"))
    plain = partial(
        fp.backtest, lambda data, periods: autoregression(data, len(periods)), gdp, steps=4
    )

    def check(own, other):
        ours = own.forecasts.query("model == 'model'")["forecast"]
        np.testing.assert_array_equal(ours, other.forecasts["forecast"])
        assert own.quantiles.notna().mean(axis=None) > 0.5

    extras = partial(plain, rivals={"Bank": bank}, quantiles=[0.05, 0.5, 0.95])
    return Case(extras, "the same without intervals and a rival", plain, check)


CASES = [backtest, backtest_extras]
