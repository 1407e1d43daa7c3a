"""Runs in the peer's own environment: for each line read, one backtest, printed as JSON."""

import contextlib
import json
import sys
from pathlib import Path

import forecast_evaluation as fe
import forecast_realtime as rt
import pandas as pd
from forecast_realtime.models import ForecastOLS

outturns = pd.read_parquet(Path(fe.__file__).parent / "data/files/fer_outturns.parquet")
data = fe.ForecastData(outturns_data=outturns[outturns["variable"] == "gdpkp"])

for _ in sys.stdin:
    with contextlib.redirect_stdout(sys.stderr):
        model = rt.RealTimeModel(data=data, models=ForecastOLS(label="ar"))
        model.forecast(
            ["gdpkp"],
            data_transformation={"gdpkp": "pop"},
            steps=4,
            y_lags=2,
            reconstruct_levels=False,
        )
    rows = model.data.forecasts.query("metric == 'pop'").sort_values(["vintage_date", "date"])
    print(json.dumps(rows["value"].tolist()), flush=True)
