"""`firstprint latest`."""

import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from firstprint.cli.arguments import (
    AsJson,
    ConfigFile,
    File,
    Page,
    Reading,
    SeriesNames,
    Transform,
    located,
    refuse_overwriting,
    with_series,
)
from firstprint.errors import SingleVintage


def _lone_releases(file: Path, options: dict[str, Any], transform: str) -> dict[str, Any]:
    """Reading the values as never revised dates them, and `lone_release` drops those dates."""
    from firstprint.revisions.release_day import lone_release
    from firstprint.vintages.reading import read_archive

    archive = read_archive(file, **options | {"unrevised": "0d"})
    return {name: lone_release(own, transform) for name, own in archive.items()}


def latest(
    file: File,
    transform: Transform = "level",
    as_of: Annotated[
        str | None, typer.Option(metavar="DAY", help="Replay this day, with nothing later in view.")
    ] = None,
    final: Annotated[
        str | None,
        typer.Option(
            metavar="ESTIMATE",
            help="The value to guess: 3y (the default), 18m or 90d after the first release; or "
            "second, third or a release's number.",
        ),
    ] = None,
    report: Page = None,
    as_json: AsJson = False,
    series: SeriesNames = None,
    option: Reading = None,
    config: ConfigFile = None,
) -> None:
    """Say what the newest vintage changed, how unusual that is, and what to expect in the end."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small; idle threads spin
    from firstprint.revisions.exhibits.latest import records, terminal
    from firstprint.revisions.release_day import latest_releases
    from firstprint.vintages.reading import read_archive

    file, options = located(file, option, config)
    refuse_overwriting(report, file)
    options = with_series(options, series)
    try:
        releases, failures = latest_releases(read_archive(file, **options), transform, final, as_of)
    except SingleVintage:
        if as_of is not None:
            raise
        releases, failures = _lone_releases(file, options, transform), {}
    one = next(iter(releases.values())) if len(releases) + len(failures) == 1 else None
    if as_json:
        print(records.as_json(releases, failures))
    else:
        print(terminal.release_text(one) if one else terminal.overview_text(releases, failures))
    if report:
        from firstprint.revisions.exhibits.latest import page

        if one:
            page.write_release_page(one, report)
        else:
            page.write_overview_page(releases, failures, report)
        print(f"\nReport: {report}", file=sys.stderr if as_json else sys.stdout)
