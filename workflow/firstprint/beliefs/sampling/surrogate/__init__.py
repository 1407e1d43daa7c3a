"""A cheap surrogate for the likelihood with data uncertainty, and moves that follow it."""
