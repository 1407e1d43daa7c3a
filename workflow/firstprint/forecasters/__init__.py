"""Krane (2006): which shocks forecasters take to be permanent."""

from firstprint.forecasters.model import RevisionFit, fit_revisions
from firstprint.forecasters.panel import forecast_revisions, half_year_forecasts

__all__ = ["RevisionFit", "fit_revisions", "forecast_revisions", "half_year_forecasts"]
