from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Case:
    """Work that each side can repeat. `check` gets our answer and one other, and may fail."""

    ours: Callable
    peer_name: str  # the strongest plain version that we know
    peer: Callable
    check: Callable
    library_name: str = ""  # what a user would first reach for
    library: Callable | None = None
