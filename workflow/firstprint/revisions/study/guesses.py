"""Replay the likely final values of many series, as they would have been given at the time."""

from collections.abc import Mapping

from firstprint.errors import DataError
from firstprint.revisions.likely import Outlook, moving_final, outlook
from firstprint.revisions.measures import EstimateName
from firstprint.revisions.rebasing import rebasings
from firstprint.vintages import Vintages


def replay_each(
    series: Mapping[str, tuple[Vintages, str]], final: EstimateName
) -> dict[str, Outlook]:
    """Each series comes with its transform. One that allows no guesses is left out."""
    found = {}
    for name, (levels, transform) in series.items():
        if not levels.dated or len(rebasings(levels, transform)):
            continue
        try:
            vintages = levels.transform(transform)
        except DataError:  # the series' own analysis reports why
            continue
        if len((own := outlook(vintages, moving_final(vintages, final))).replay):
            found[name] = own
    return found
