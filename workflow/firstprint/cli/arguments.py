"""The arguments and options that several commands share."""

import re
import sys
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
Target = Annotated[
    str | None, typer.Option(help="The series to forecast, if the file has several.")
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
        "frequency, fiscal_year_end, weeks, vintage_day, forecasts, absent, join, encoding, "
        "partial, name, country, unrevised.",
    ),
]


def _reading_options(pairs: list[str] | None) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if name in ("partial", "forecasts"):
            options[name] = value.lower() not in ("false", "no", "0")
        elif name == "join" and equals:
            options.setdefault(name, []).extend(
                [value] if value.count("=") == 1 else value.split(",")
            )
        elif equals:
            options[name.replace("-", "_")] = value
        else:
            raise ConfigError(f"Write the option {pair!r} as NAME=VALUE, such as sheet=Data.")
    return options


def _share_with_flags(options: dict[str, Any]) -> None:
    """A date in a flag, such as --start 3/4/2008, is read under the same options as the file."""
    from firstprint.vintages.reading.cells.labels import parse_label
    from firstprint.vintages.reading.cells.typed import COMMAND_OPTIONS
    from firstprint.vintages.reading.options import ReadOptions, Served

    COMMAND_OPTIONS.set(ReadOptions.checked(options))
    labels = [parse_label(word) for argument in sys.argv for word in re.split("[=:]", argument)]
    kinds = {label.kind for label in labels if label}
    for name, served in (("date_order", "S"), ("fiscal_year_end", "FG"), ("weeks", "W")):
        if name in options and not kinds.isdisjoint(served):
            options[name] = Served(options[name])


def located(
    file: Path, pairs: list[str] | None, config: Path | None, shares_options: bool = True
) -> tuple[Path, dict[str, Any]]:
    """The file to read and its options. A published series' name stands for its snapshot's file."""
    from firstprint.sources.registry import entry, is_name

    options = _reading_options(pairs)
    if shares_options:
        _share_with_flags(options)
    if file.exists() or not is_name(file.as_posix()):
        return file, options
    from firstprint.pipeline.fetching import live_settings
    from firstprint.sources.download.on_demand import held_file

    about = entry(file.as_posix())
    labels = {"country": about.country}
    labels |= {"name": about.title} if about.kind == "vintages" else {}
    return held_file(about, *live_settings(config, None)), labels | options


def with_series(options: dict[str, Any], series: list[str] | None) -> dict[str, Any]:
    if series and "series" in options:
        raise ConfigError("Choose series with --series or with -o series, and not with both.")
    return options | {"series": series} if series else options


def refuse_overwriting(report: Path | None, *files: Path) -> None:
    for file in files:
        if report and report.exists() and file.exists() and report.samefile(file):
            raise ConfigError(f"--report would overwrite {file}. Name another page.")
