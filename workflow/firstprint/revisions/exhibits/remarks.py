"""Remarks on several series, with those that share one named together."""

from collections.abc import Iterable

MOST_NAMED = 6


def shared_remarks(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """From pairs of a name and a text."""
    by_text: dict[str, list[str]] = {}
    for name, text in remarks:
        by_text.setdefault(text, []).append(name)
    found = []
    for text, names in by_text.items():
        more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
        found.append(f"{', '.join(names[:MOST_NAMED])}{more}: {text}")
    return found
