"""A backtest in figures, on a page and on the terminal."""
