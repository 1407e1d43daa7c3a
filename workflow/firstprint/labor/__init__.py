"""Christiano and Eichenbaum (1990): hours, productivity and measurement error."""

from firstprint.labor.gmm import Estimate, estimate
from firstprint.labor.model import Parameters, Solution, solve
from firstprint.labor.spectral import Moments, population_moments

__all__ = [
    "Estimate",
    "Moments",
    "Parameters",
    "Solution",
    "estimate",
    "population_moments",
    "solve",
]
