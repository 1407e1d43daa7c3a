"""Keep a run as a reference, and compare another run with it."""
