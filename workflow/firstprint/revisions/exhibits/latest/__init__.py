"""The newest release of a series, or of several, in words, as data and on a page."""
