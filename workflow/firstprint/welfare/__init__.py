"""Aruoba (2004): what data revisions cost in a growth model."""

from firstprint.welfare.calibration import Calibration
from firstprint.welfare.information import Information
from firstprint.welfare.solver import Grid, Rules, solve
from firstprint.welfare.value import cost_of_revisions

__all__ = ["Calibration", "Grid", "Information", "Rules", "cost_of_revisions", "solve"]
