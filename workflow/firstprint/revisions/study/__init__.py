"""Aruoba (2004), section 2: what the study needs beyond the analysis of each series."""
