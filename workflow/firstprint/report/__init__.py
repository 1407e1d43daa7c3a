"""Exhibits, their files, the scorecard and the pages. Nothing here knows a model."""
