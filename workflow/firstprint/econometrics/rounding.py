"""How far a result can move because its inputs were printed rounded."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

Parameters = TypeVar("Parameters")


def carried_rounding(
    result: Callable[[Parameters], Any], parameters: Parameters, half_units: Mapping[str, float]
) -> Any:
    """Sum of the absolute effects of moving each field of a dataclass by half its last digit.

    Each moves toward zero, which keeps it inside its bounds.
    """
    centre, fields = result(parameters), vars(parameters)
    total = abs(centre - centre)
    for name, half_unit in half_units.items():
        if value := fields[name]:
            moved = value - min(half_unit, abs(value) / 2) * (1 if value > 0 else -1)
            total = total + abs(result(replace(parameters, **{name: moved})) - centre)  # type: ignore[type-var]
    return total
