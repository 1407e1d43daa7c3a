"""`firstprint run`."""

from pathlib import Path
from typing import Annotated

import typer

from firstprint.cli.arguments import ConfigFile, Workdir


def run(
    context: typer.Context,
    studies: Annotated[list[str] | None, typer.Argument(help="By default, all.")] = None,
    data: Annotated[
        str | None, typer.Option(help="bundled (default), live, or a snapshot folder.")
    ] = None,
    effort: Annotated[str | None, typer.Option(help="quick (default) or full.")] = None,
    config: ConfigFile = None,
    workdir: Workdir = Path(),
    cores: Annotated[int | None, typer.Option(min=1, help="By default, all.")] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Show Snakemake's own output.")
    ] = False,
) -> None:
    """Run the studies and write results/report.html. Arguments after -- go to Snakemake."""
    from firstprint.pipeline.config import user_settings
    from firstprint.pipeline.launch import launch

    settings = user_settings(config, {"studies": studies, "data": data, "effort": effort})
    launch(settings, workdir, cores, context.obj or [], verbose)
