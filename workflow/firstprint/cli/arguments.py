"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from firstprint.errors import ConfigError

ESTIMATES = "first, second, third or a number; 3y, 18m or 90d after the first; a date; or latest."
File = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="Vintages: a file, a folder, a zip, example:uk/gdp, or a name such as oecd/DEU.gdp.",
    ),
]
Transform = Annotated[
    str, typer.Option(help="level, diff, log, or in percent growth, annualized, yoy.")
]
ConfigFile = Annotated[
    Path | None, typer.Option("--config", help="YAML with the settings to change.")
]
Page = Annotated[Path | None, typer.Option(metavar="PAGE.html", help="Also write this page.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")]
SeriesNames = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="One of a file's series; may be repeated. By default, all."),
]
Workdir = Annotated[Path, typer.Option(help="The folder that holds results/.")]
Reading = Annotated[
    list[str] | None,
    typer.Option(
        "--option",
        "-o",
        metavar="NAME=VALUE",
        help="Settle what the file does not tell: series, sheet, layout, period_column, "
        "vintage_column, value_column, key_columns, ignore_columns, date_order, decimal, missing, "
        "frequency, absent, encoding, partial, name, country, unrevised.",
    ),
]


def _reading_options(pairs: list[str] | None) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if name == "partial":
            options[name] = value.lower() not in ("false", "no", "0")
        elif equals:
            options[name.replace("-", "_")] = value
        else:
            raise ConfigError(f"Write the option {pair!r} as NAME=VALUE, such as sheet=Data.")
    return options


def located(
    file: Path, pairs: list[str] | None, config: Path | None
) -> tuple[Path, dict[str, Any]]:
    """The file to read and its options. A published series' name stands for its snapshot's file."""
    from firstprint.sources.registry import entry, is_name

    options = _reading_options(pairs)
    if file.exists() or not is_name(file.as_posix()):
        return file, options
    from firstprint.pipeline.fetching import live_settings
    from firstprint.sources.download.on_demand import held_file

    about = entry(file.as_posix())
    labels = {"name": about.title, "country": about.country}
    return held_file(about, *live_settings(config, None)), labels | options


def with_series(options: dict[str, Any], series: list[str] | None) -> dict[str, Any]:
    if series and "series" in options:
        raise ConfigError("Choose series with --series or with -o series, and not with both.")
    return options | {"series": series} if series else options


def refuse_overwriting(report: Path | None, *files: Path) -> None:
    for file in files:
        if report and report.exists() and file.exists() and report.samefile(file):
            raise ConfigError(f"--report would overwrite {file}. Name another page.")
