"""`firstprint backtest`."""

from pathlib import Path
from typing import Annotated

import typer

from firstprint.cli.arguments import (
    ESTIMATES,
    ConfigFile,
    File,
    Page,
    Reading,
    Transform,
    located,
    refuse_overwriting,
)


def backtest(
    file: File,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE.py:FUNCTION",
            help="Takes the data and the periods to forecast; may be repeated. By default, no "
            "change and an autoregression.",
        ),
    ] = None,
    target: Annotated[
        str | None, typer.Option(help="The series to forecast, if the file has several.")
    ] = None,
    transform: Transform = "level",
    steps: Annotated[int, typer.Option(min=1, help="How many periods ahead.")] = 4,
    start: Annotated[str | None, typer.Option(metavar="DATE", help="The first origin.")] = None,
    end: Annotated[str | None, typer.Option(metavar="DATE", help="The last origin.")] = None,
    actual: Annotated[str, typer.Option(help=f"The outcome: {ESTIMATES}")] = "first",
    window: Annotated[int | None, typer.Option(min=1, help="Periods in a rolling window.")] = None,
    cores: Annotated[int, typer.Option(min=1)] = 1,
    report: Page = None,
    option: Reading = None,
    config: ConfigFile = None,
) -> None:
    """Forecast with the data that existed at the time, and see what revised data change."""
    from firstprint.backtesting import running
    from firstprint.backtesting.exhibits.page import terminal_summary, write_page
    from firstprint.backtesting.models import named_models
    from firstprint.vintages.reading import read_archive

    file, options = located(file, option, config)
    refuse_overwriting(report, file, *(Path(name.rpartition(":")[0]) for name in model or []))
    archive = read_archive(file, **options).transform(transform)
    target = running.target_name(archive, target)
    models = named_models(model or [], target, archive[target].freq)
    test = running.backtest(
        models, archive, target, steps, start, actual, end=end, window=window, cores=cores
    )
    print(terminal_summary(test))
    if report:
        write_page(test, report)
        print(f"\nReport: {report}")
