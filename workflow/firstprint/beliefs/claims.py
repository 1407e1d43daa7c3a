"""The main claims of Pruitt's conclusion, as tests on the posterior medians of the two models."""

TIMES_SMALLER = 3


def far_smaller(without_doubt: float, with_doubt: float) -> bool:
    """Of the constant's shock, or of the error in forecasting unemployment."""
    return bool(without_doubt > TIMES_SMALLER * with_doubt)


CRITICAL = 1.96


def as_accurate_as_the_greenbook(statistic: float) -> bool:
    """Diebold and Mariano's, on squared errors. It is positive if the model is the worse."""
    return bool(statistic < CRITICAL)


STRONG = -0.5


def inflation_follows_beliefs(correlation: float) -> bool:
    """Of inflation with the believed trade-off, over cycles of one to ten years."""
    return bool(correlation < STRONG)
