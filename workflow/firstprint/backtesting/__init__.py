"""How a forecast would have done on the data that existed at the time."""

from firstprint.backtesting.benchmarks import autoregression, no_change
from firstprint.backtesting.external import score_forecasts
from firstprint.backtesting.result import Backtest
from firstprint.backtesting.running import backtest

__all__ = ["Backtest", "autoregression", "backtest", "no_change", "score_forecasts"]
