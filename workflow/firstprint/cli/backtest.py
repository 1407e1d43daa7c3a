"""`firstprint backtest`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firstprint.cli.arguments import (
    ESTIMATES,
    ConfigFile,
    File,
    Page,
    Reading,
    Target,
    Transform,
    located,
    refuse_overwriting,
)
from firstprint.errors import ConfigError

if TYPE_CHECKING:
    from firstprint.vintages import Vintages


def _rival(
    text: str,
    target: str,
    transform: str,
    own_transform: str | None,
    pairs: list[str] | None,
    config: Path | None,
    report: Path | None,
) -> tuple[str, "Vintages"]:
    """From [NAME=]FILE[#SERIES]."""
    from firstprint.vintages.reading import read_archive, read_vintages

    name, file, series = "", text, ""
    if "=" in file and not Path(file.rpartition("#")[0] or file).exists():
        name, _, file = file.partition("=")
    if "#" in file and not Path(file).exists():
        file, _, series = file.rpartition("#")
    path, options = located(Path(file), pairs, config, shares_options=False)
    refuse_overwriting(report, path)
    options |= {"series": series} if series else {}
    if not file.startswith("example:"):
        found = read_vintages(path, **{"forecasts": True} | options)
    elif target in (examples := read_archive(path, **options)):
        found = examples[target]
    else:
        found = read_vintages(path, **options)
    found = found.transform(own_transform or ("level" if found.rate else transform))
    return name or series or Path(file.removeprefix("example:")).stem, found


def _levels(text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(level) for level in text.split(",")]
    except ValueError:
        raise ConfigError(f"Write --quantiles as 0.05,0.5,0.95, and not as {text!r}.") from None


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
    target: Target = None,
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
    rival: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[NAME=]FILE[#SERIES]",
            help="Vintages of others' forecasts, such as a survey's; may be repeated.",
        ),
    ] = None,
    rival_transform: Annotated[
        str | None,
        typer.Option(help="By default as --transform, unless the file is known to hold rates."),
    ] = None,
    rival_option: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="As --option, for the rivals.")
    ] = None,
    origins: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Forecast on the days of this rival's rounds."),
    ] = None,
    quantiles: Annotated[
        str | None, typer.Option(metavar="LEVELS", help="Such as 0.05,0.5,0.95.")
    ] = None,
    backcasts: Annotated[
        int, typer.Option(min=0, help="Also foresee the revisions of so many published periods.")
    ] = 0,
    refit_every: Annotated[
        int | None, typer.Option(min=1, help="Origins between the fits of a model with fit().")
    ] = None,
    by: Annotated[str, typer.Option(help="Group the scores by step, horizon or days.")] = "step",
) -> None:
    """Forecast with the data that existed at the time, and see what revised data change."""
    import pandas as pd

    from firstprint.backtesting import replaying
    from firstprint.backtesting.exhibits.page import terminal_summary, write_page
    from firstprint.backtesting.models import named_models
    from firstprint.backtesting.origins import target_name
    from firstprint.backtesting.rebasing import require_one_base
    from firstprint.vintages.reading import read_archive

    if by not in ("step", "horizon", "days"):
        raise ConfigError(f"--by is step, horizon or days, and not {by!r}.")
    file, options = located(file, option, config)
    refuse_overwriting(report, file, *(Path(name.rpartition(":")[0]) for name in model or []))
    levels = read_archive(file, **options)
    archive, target = levels.transform(transform), target_name(levels, target)
    rivals = dict(
        _rival(text, target, transform, rival_transform, rival_option, config, report)
        for text in rival or []
    )
    if len(rivals) < len(rival or []):
        raise ConfigError("Two rivals have one name. Tell them apart, as in --rival SPF=FILE.")
    if origins is not None and origins not in rivals:
        raise ConfigError(f"--origins must name a rival. They are: {', '.join(rivals) or 'none'}.")
    days = rivals[origins].dates if origins else None
    if days is not None:
        days = days[days >= archive[target].dates[0]]
    if transform in ("log", "diff") and not allow_rebasing:  # the levels show it more plainly
        first = replaying.origin_days(archive[target], days, start, end)[:1]
        require_one_base(levels[target], pd.DatetimeIndex(first), levels[target].dates[-1:])
    test = replaying.backtest(
        named_models(model or [], target, archive[target].freq),
        archive,
        target,
        steps,
        start,
        actual,
        end=end,
        origins=days,
        window=window,
        cores=cores,
        allow_rebasing=allow_rebasing,
        rivals=rivals,
        quantiles=_levels(quantiles),
        backcasts=backcasts,
        refit_every=refit_every,
    )
    print(terminal_summary(test, by))
    if report:
        write_page(test, report)
        print(f"\nReport: {report}")
