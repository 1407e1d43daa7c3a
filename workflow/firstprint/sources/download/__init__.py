"""Downloads from FRED, ALFRED and the Philadelphia Fed into a snapshot."""
