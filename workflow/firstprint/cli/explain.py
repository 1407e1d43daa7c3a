"""`firstprint explain`."""

from pathlib import Path
from typing import Annotated

import typer

from firstprint.cli.arguments import (
    ConfigFile,
    File,
    Page,
    Reading,
    Target,
    Transform,
    located,
    refuse_overwriting,
)


def explain(
    file: File,
    period: Annotated[str, typer.Option(help="The period that is forecast, such as 2008Q4.")],
    old: Annotated[str, typer.Option(metavar="DATE", help="The day of the earlier forecast.")],
    new: Annotated[
        str | None, typer.Option(metavar="DATE", help="By default, the day of the last vintage.")
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            metavar="FILE.py:FUNCTION", help="As for backtest. By default, an autoregression."
        ),
    ] = None,
    target: Target = None,
    transform: Transform = "level",
    report: Page = None,
    option: Reading = None,
    config: ConfigFile = None,
) -> None:
    """Split the change in a forecast between two days into new data and revisions, by series."""
    from firstprint.backtesting.exhibits.waterfall import terminal_summary, write_page
    from firstprint.backtesting.explaining import explain_change
    from firstprint.backtesting.models import named_models
    from firstprint.backtesting.origins import target_name
    from firstprint.vintages.reading import read_archive

    file, options = located(file, option, config)
    refuse_overwriting(report, file, Path((model or "").rpartition(":")[0]))
    archive = read_archive(file, **options).transform(transform)
    target = target_name(archive, target)
    models = named_models([model] if model else [], target, archive[target].freq)
    chosen = next(iter(models.values())) if model else models["autoregression"]
    last = new or max(series.dates[-1] for series in archive.values())
    parts = explain_change(chosen, archive, target, period, old, last)
    print(terminal_summary(parts))
    if report:
        write_page(parts, report)
        print(f"\nReport: {report}")
