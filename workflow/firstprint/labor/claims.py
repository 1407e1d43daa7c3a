"""The main claims of Christiano and Eichenbaum's abstract, as tests on numbers.

Correlations are those of hours with productivity, HP-filtered as in the paper's text.
"""

NEAR_ZERO = 0.3


def hardly_correlate(in_data: float) -> bool:
    return bool(abs(in_data) < NEAR_ZERO)


STRONG = 0.7


def technology_alone_fails(in_model: float, in_data: float) -> bool:
    return bool(in_model > STRONG) and hardly_correlate(in_data)


CLEARLY_CLOSER = 0.1


def spending_helps(gap_without: float, gap_with: float) -> bool:
    """A gap is the model's correlation less the data's."""
    return bool(abs(gap_with) < abs(gap_without) - CLEARLY_CLOSER)


SUBSTANTIAL_FALL = 0.75


def errors_help(j_without: float, j_with: float) -> bool:
    """J is the model's distance from the data."""
    return bool(j_with < (1 - SUBSTANTIAL_FALL) * j_without)
