"""How a forecast would have done on the data that existed at the time."""

from firstprint.backtesting.benchmarks import autoregression, no_change
from firstprint.backtesting.explaining import explain_change, plot_change
from firstprint.backtesting.external import score_forecasts
from firstprint.backtesting.replaying import backtest
from firstprint.backtesting.result import Backtest

__all__ = [
    "Backtest",
    "autoregression",
    "backtest",
    "explain_change",
    "no_change",
    "plot_change",
    "score_forecasts",
]
