"""`firstprint revisions`."""

import os
import sys
from typing import Annotated

import typer

from firstprint.cli.arguments import (
    ESTIMATES,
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
from firstprint.errors import ConfigError


def _span(text: str) -> list[str]:
    if text.count(":") != 1:
        raise ConfigError(f"Write the span {text!r} as FIRST:LAST, such as 1966:2000Q4.")
    return text.split(":")


def revisions(
    file: File,
    transform: Transform = "level",
    report: Page = None,
    initial: Annotated[str, typer.Option(help=ESTIMATES)] = "first",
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
    series: SeriesNames = None,
    as_json: AsJson = False,
    seed: Annotated[int, typer.Option(min=0, help="Of the tests' random signs.")] = 0,
    config: ConfigFile = None,
) -> None:
    """Say how a series gets revised: bias, size, news or noise, predictability."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small; idle threads spin
    from firstprint.cli.page_writer import PageWriter

    page = PageWriter() if report else None

    from firstprint.pipeline.config import configure, defaults, read_yaml
    from firstprint.revisions.analysis import analyze_each, with_models
    from firstprint.revisions.exhibits import records
    from firstprint.revisions.exhibits.terminal import terminal_summary
    from firstprint.sources.registry import is_american
    from firstprint.vintages.reading import read_archive

    file, options = located(file, option, config)
    refuse_overwriting(report, file)
    archive = read_archive(file, **with_series(options, series))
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
