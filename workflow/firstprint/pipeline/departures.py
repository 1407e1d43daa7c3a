"""Which of a paper's parameters and samples a run has changed."""

from collections.abc import Iterator
from typing import Any


def changed_settings(ours: Any, default: Any, name: str) -> Iterator[str]:
    """The dotted names below `name` whose values differ."""
    if isinstance(ours, dict) and isinstance(default, dict):
        for key in default | ours:
            yield from changed_settings(ours.get(key), default.get(key), f"{name}.{key}")
    elif ours != default:
        yield name


def setting(block: Any, dotted: str) -> Any:
    for key in dotted.split("."):
        block = block.get(key) if isinstance(block, dict) else None
    return block
