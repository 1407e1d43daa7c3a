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
    allow_rebasing: Annotated[
        bool, typer.Option("--allow-rebasing", help="Score levels that seem to be rebased.")
    ] = False,
) -> None:
    """Forecast with the data that existed at the time, and see what revised data change."""
    import pandas as pd

    from firstprint.backtesting import running
    from firstprint.backtesting.exhibits.page import terminal_summary, write_page
    from firstprint.backtesting.models import named_models
    from firstprint.backtesting.rebasing import require_one_base
    from firstprint.vintages.reading import read_archive

    file, options = located(file, option, config)
    refuse_overwriting(report, file, *(Path(name.rpartition(":")[0]) for name in model or []))
    levels = read_archive(file, **options)
    archive, target = levels.transform(transform), running.target_name(levels, target)
    if transform in ("log", "diff") and not allow_rebasing:  # the levels show it more plainly
        first = running.origin_days(archive[target], None, start, end)[:1]
        require_one_base(levels[target], pd.DatetimeIndex(first), levels[target].dates[-1:])
    models = named_models(model or [], target, archive[target].freq)
    test = running.backtest(
        models,
        archive,
        target,
        steps,
        start,
        actual,
        end=end,
        window=window,
        cores=cores,
        allow_rebasing=allow_rebasing,
    )
    print(terminal_summary(test))
    if report:
        write_page(test, report)
        print(f"\nReport: {report}")
