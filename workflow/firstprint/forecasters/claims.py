"""The main claims of Krane's abstract and conclusions, as tests on numbers."""

from collections.abc import Iterable, Sequence

HALF = 0.5


def mostly_permanent(share: float) -> bool:
    return bool(share > HALF)


FADED = 0.25  # the share of a shock that counts as gone
_TWO_YEARS = 4  # in half-years


def left_after_two_years(responses: Sequence[float]) -> float:
    """Of the level to a transitory shock, by half-year."""
    return responses[min(_TWO_YEARS, len(responses) - 1)]


def transitory_shocks_fade(responses: Sequence[float]) -> bool:
    return bool(abs(left_after_two_years(responses)) < FADED)


LEVEL = 0.05


def shocks_follow_activity(p_values: Iterable[float]) -> bool:
    """Of the index of activity, in the regression of each shock."""
    return all(p < LEVEL for p in p_values)


def forecasters_revise_less(forecasters: float, models: Iterable[float]) -> bool:
    """The sizes of their revisions."""
    return all(forecasters < model for model in models)
