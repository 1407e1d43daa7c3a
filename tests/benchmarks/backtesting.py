"""A backtest against the Bank of England's forecast-realtime, in an environment of its own."""

import json
import os
import subprocess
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


CASES = [backtest]
