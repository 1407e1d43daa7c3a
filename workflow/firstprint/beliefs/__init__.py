"""Pruitt (2008): the Fed's beliefs under data uncertainty."""

from firstprint.beliefs.model.phelps import Objective, optimal_inflation

__all__ = ["Objective", "optimal_inflation"]
