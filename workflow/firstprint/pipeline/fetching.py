"""Published vintages by name, for Python and for the commands that take a file."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from firstprint.pipeline.config import configure, user_settings
from firstprint.sources.download.on_demand import held_file
from firstprint.sources.download.transport import Settings
from firstprint.sources.registry import entry_for_name
from firstprint.vintages import Vintages
from firstprint.vintages.reading import read_vintages

Place: TypeAlias = str | PathLike[str]


def live_settings(
    config: Place | Mapping[str, Any] | None, into: Place | None
) -> tuple[Path, Settings]:
    """The snapshot's folder, and how to download into it."""
    if not isinstance(config, Mapping):
        config = user_settings(Path(config).expanduser() if config else None, {})
    live = configure(dict(config))["live"]
    default = live.pop("snapshot")
    return Path(into or default).expanduser(), Settings(**live)


def fetch(
    name: str,
    into: Place | None = None,
    *,
    config: Place | Mapping[str, Any] | None = None,
    refresh: bool = False,
    series: str | None = None,
) -> Vintages:
    """One published series with its vintages. It is downloaded once, and kept in the snapshot.

    Parameters
    ----------
    name
        Such as ``"oecd/DEU.gdp"``, ``"ecb/prices"`` or ``"ROUTPUTQvQd"``. `firstprint sources`
        lists them. ALFRED's, such as ``"GDPC1"``, need a key in `FRED_API_KEY`.
    into
        The snapshot's folder. By default it is the config's, which is ``./snapshot``.
    config
        A config file, or its settings as a dictionary. Only the `live` block matters.
    refresh
        Download it again although the snapshot holds it.
    series
        One of a survey's series, such as ``"growth.annual"`` of ``"ecb/spf"``.

    Raises
    ------
    FirstprintError
        If the name is unknown or the download fails. A file that was there is then kept.

    Returns
    -------
    Vintages
        In the publisher's units.

    Examples
    --------
    >>> gdp = fetch("oecd/DEU.gdp")  # doctest: +SKIP
    """
    entry = entry_for_name(name)
    path = held_file(entry, *live_settings(config, into), refresh)
    vintages = read_vintages(path, series=series, name=series or entry.stem)
    return replace(vintages, country=entry.country or vintages.country)
