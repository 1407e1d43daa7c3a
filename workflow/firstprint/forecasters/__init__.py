"""Krane (2006): which shocks forecasters take to be permanent."""

from firstprint.forecasters.economies import simulated_panel
from firstprint.forecasters.model import RevisionFit, fit_revisions
from firstprint.forecasters.panel import forecast_revisions, half_year_forecasts
from firstprint.forecasters.persistence import pass_through
from firstprint.forecasters.share import permanent_share
from firstprint.forecasters.targets import Estimate, with_outturns

__all__ = [
    "Estimate",
    "RevisionFit",
    "fit_revisions",
    "forecast_revisions",
    "half_year_forecasts",
    "pass_through",
    "permanent_share",
    "simulated_panel",
    "with_outturns",
]
