"""The command line. Each command imports what it needs, so that the others start fast."""

import atexit
import gc
import os
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from firstprint.errors import ConfigError, FirstprintError, ReadingNote

app = typer.Typer(
    help="What follows from acting on economic data that will later be revised.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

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
Workdir = Annotated[Path, typer.Option(help="The folder that holds results/.")]
Reading = Annotated[
    list[str] | None,
    typer.Option(
        "--option",
        "-o",
        metavar="NAME=VALUE",
        help="Settle what the file does not tell: series, sheet, layout, period_column, "
        "vintage_column, value_column, key_columns, ignore_columns, date_order, decimal, missing, "
        "frequency, absent, encoding, partial, name, country.",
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


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"firstprint {version('firstprint')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command()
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
    from firstprint.pipeline.launch import launch, user_settings

    settings = user_settings(config, {"studies": studies, "data": data, "effort": effort})
    launch(settings, workdir, cores, context.obj or [], verbose)


@app.command()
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
    from firstprint.fetching import live_settings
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


@app.command()
def sources() -> None:
    """List the series that can be fetched. Needs no network."""
    from firstprint.sources.overview import overview

    print(overview())


def _located(
    file: Path, pairs: list[str] | None, config: Path | None
) -> tuple[Path, dict[str, Any]]:
    """The file to read and its options. A published series' name stands for its snapshot's file."""
    from firstprint.sources.registry import entry, is_name

    options = _reading_options(pairs)
    if file.exists() or not is_name(file.as_posix()):
        return file, options
    from firstprint.fetching import live_settings
    from firstprint.sources.download.on_demand import held_file

    about = entry(file.as_posix())
    labels = {"name": about.title, "country": about.country}
    return held_file(about, *live_settings(config, None)), labels | options


@app.command()
def releases(
    file: File, transform: Transform = "level", option: Reading = None, config: ConfigFile = None
) -> None:
    """Print each period's first three releases and latest value as CSV."""
    from firstprint.vintages import period_labels
    from firstprint.vintages.reading import read_vintages

    file, options = _located(file, option, config)
    vintages = read_vintages(file, **options).transform(transform)
    if len(vintages.dates) == 1:
        warnings.warn(f"{file.name} holds only one vintage, and so no releases.", ReadingNote, 1)
    table = vintages.releases()
    table = table.set_axis(period_labels(table.index))
    # A level keeps every digit. The last digits of a computed rate are only rounding.
    form = {"level": _every_digit, "diff": "%.15g"}.get(transform, "%.12g")
    sys.stdout.write(table.to_csv(float_format=form, lineterminator="\n"))


def _every_digit(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def _span(text: str) -> list[str]:
    if text.count(":") != 1:
        raise ConfigError(f"Write the span {text!r} as FIRST:LAST, such as 1966:2000Q4.")
    return text.split(":")


def _refuse_overwriting(report: Path | None, *files: Path) -> None:
    for file in files:
        if report and report.exists() and file.exists() and report.samefile(file):
            raise ConfigError(f"--report would overwrite {file}. Name another page.")


_ESTIMATES = "first, second, third or a number; 3y, 18m or 90d after the first; a date; or latest."


@app.command()
def revisions(
    file: File,
    transform: Transform = "level",
    report: Page = None,
    initial: Annotated[str, typer.Option(help=_ESTIMATES)] = "first",
    final: Annotated[str, typer.Option(help="As for --initial.")] = "latest",
    sample: Annotated[
        list[str] | None, typer.Option(metavar="FIRST:LAST", help="A subsample; may be repeated.")
    ] = None,
    leave_out: Annotated[
        str | None, typer.Option(metavar="FIRST:LAST", help="Periods to ignore.")
    ] = None,
    benchmark: Annotated[
        list[str] | None,
        typer.Option(metavar="DATE", help="A benchmark vintage; by default they are detected."),
    ] = None,
    remove_benchmarks: Annotated[
        bool, typer.Option("--remove-benchmarks", help="Count their changes as none.")
    ] = False,
    recessions: Annotated[
        bool | None,
        typer.Option(
            help="Use the NBER's dates for the US. By default, unless the series is of another "
            "country."
        ),
    ] = None,
    models: Annotated[
        bool | None,
        typer.Option(help="Fit the state-space models. By default, for a single series."),
    ] = None,
    option: Reading = None,
    series: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="One of a file's series; may be repeated. By default, all."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")] = False,
    seed: Annotated[int, typer.Option(min=0, help="Of the tests' random signs.")] = 0,
    config: ConfigFile = None,
) -> None:
    """Say how a series gets revised: bias, size, news or noise, predictability."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small; idle threads spin
    from firstprint.page_writer import PageWriter

    page = PageWriter() if report else None

    from firstprint.pipeline.config import configure, defaults, read_yaml
    from firstprint.revisions.analysis import analyze_each, with_models
    from firstprint.revisions.exhibits import records
    from firstprint.revisions.exhibits.terminal import terminal_summary
    from firstprint.sources.registry import is_american
    from firstprint.vintages.reading import read_archive

    file, options = _located(file, option, config)
    _refuse_overwriting(report, file)
    if series and "series" in options:
        raise ConfigError("Choose series with --series or with -o series, and not with both.")
    archive = read_archive(file, **options, **({"series": series} if series else {}))
    nber = (configure(read_yaml(config), config.name) if config else defaults())["recessions"]
    dates: dict[str, list[list[str]]] = {
        name: nber if (is_american(own.country) if recessions is None else recessions) else []
        for name, own in archive.items()
    }
    analyses, failures = analyze_each(
        archive,
        dates,
        transform=transform,
        initial=initial,
        final=final,
        benchmarks=benchmark or None,
        remove_benchmarks=remove_benchmarks,
        samples={text: _span(text) for text in sample or []},
        leave_out=_span(leave_out) if leave_out else None,
        models=bool(models) and len(archive) > 1,
        seed=seed,
    )
    if len(archive) > 1:
        from firstprint.revisions.exhibits import several

        print((records.as_json if as_json else several.terminal_overview)(analyses, failures))
        if report:
            several.write_overview_page(analyses, failures, report, dates)
    else:
        ((name, analysis),) = analyses.items()
        if page:
            page.begin(analysis, dates[name])
        analysis = analysis if models is False else with_models(analysis, seed=seed)
        print(records.as_json({name: analysis}, {}) if as_json else terminal_summary(analysis))
        if page and report:
            page.finish(analysis, report, dates[name])
    if report:
        print(f"\nReport: {report}", file=sys.stderr if as_json else sys.stdout)


@app.command()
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
    actual: Annotated[str, typer.Option(help=f"The outcome: {_ESTIMATES}")] = "first",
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

    file, options = _located(file, option, config)
    _refuse_overwriting(report, file, *(Path(name.rpartition(":")[0]) for name in model or []))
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


@app.command()
def verify(
    workdir: Workdir = Path(),
    against: Annotated[
        Path | None,
        typer.Option(help="A reference or another run; by default the one that firstprint ships."),
    ] = None,
    save: Annotated[
        Path | None, typer.Option(help="Compare nothing, and keep this run there as a reference.")
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="List every table that differs, and not only a few.")
    ] = False,
) -> None:
    """Compare a run with a reference, table by table.

    Exit status: 0 if they agree, 1 if results changed on the same inputs, 3 if only those results
    changed whose inputs or settings did.
    """
    from firstprint.verification.comparison import compare_runs, summary
    from firstprint.verification.record import Run, find_reference

    ours = Run.open(workdir.expanduser() / "results")
    if save:
        ours.save(save.expanduser())
        print(f"Saved {len(ours.tables)} tables in {save}.")
        return
    reference = find_reference(ours, against and against.expanduser())
    text, status = summary(ours, reference, compare_runs(ours, reference), everything)
    print(text)
    raise typer.Exit(status)


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(
        f"{'note' if issubclass(category, ReadingNote) else 'warning'}: {message}", file=sys.stderr
    )


def main() -> None:
    arguments, passed_on = sys.argv[1:], []
    if arguments[:1] == ["run"] and "--" in arguments:
        split = arguments.index("--")
        arguments, passed_on = arguments[:split], arguments[split + 1 :]
    warnings.showwarning = _show_warning
    gc.set_threshold(200_000, 50)  # imports make many objects and little garbage
    atexit.register(gc.freeze)  # nor is there any point in collecting it at the end
    try:
        app(arguments, prog_name="firstprint", obj=passed_on)
    except FirstprintError as error:
        sys.exit(f"error: {error}")
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        sys.exit(f"error: {error.filename or 'a file'}: {error.strerror or error}.")
