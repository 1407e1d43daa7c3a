"""`firstprint fetch`."""

from pathlib import Path
from typing import Annotated

import typer

from firstprint.cli.arguments import ConfigFile
from firstprint.errors import ConfigError


def fetch(
    series: Annotated[
        list[str] | None, typer.Argument(help="Such as oecd/DEU.gdp, GDPC1 or ROUTPUTQvQd.")
    ] = None,
    into: Annotated[Path | None, typer.Option(help="The snapshot; by default ./snapshot.")] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Add every input of the registry.")
    ] = False,
    config: ConfigFile = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only try one small request a source, and report.")
    ] = False,
) -> None:
    """Download series into a snapshot. With none named, refresh it, or fill it if it is empty."""
    from firstprint.pipeline.fetching import live_settings
    from firstprint.sources.download.check import check_services
    from firstprint.sources.download.refresh import refresh

    snapshot, settings = live_settings(config, into)
    if check and (series or everything):
        raise ConfigError("--check tries every source and keeps nothing, so name no series.")
    if check:
        failures = check_services(settings, lambda line: print(line, flush=True))
    else:
        failures = refresh(snapshot, series or [], everything, settings)
    raise typer.Exit(1 if failures else 0)
